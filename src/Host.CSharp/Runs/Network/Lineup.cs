using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Runs;

/// <summary>One receiver or station, as a scenario of one antenna at each end for each branch and direction.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="Down">The link from each branch.</param>
/// <param name="Up">The uplink to each; none if there is no uplink.</param>
/// <param name="Noise">Its noise temperature.</param>
internal sealed record Party(string Name, Scenario[] Down, Scenario[] Up, ReceiverNoise Noise);

/// <summary>A scenario taken apart into the simple links that it is made of, with every default filled in.</summary>
internal sealed class Lineup
{
    private readonly WarningLog warnings = new();

    public Lineup(Scenario scenario, OpenInputs inputs)
    {
        LineupCheck.Check(scenario);
        var body = inputs.Heights(scenario).Body;
        scenario = Defaults.On(body, scenario);
        RadioTerminal[] receivers = scenario.Receivers.IsEmpty ? [scenario.Receiver] : [.. scenario.Receivers];
        Parties = [.. receivers.SelectMany(Split).Select(each => PartyOf(scenario, each.Name, each.Receiver, body))];

        var whole = scenario with
        {
            Radio = scenario.Radio with { NoiseTemperature = Parties[0].Noise.Reference },
            Receiver = receivers.Contains(scenario.Receiver) ? scenario.Receiver : receivers[0],
            Source = ScenarioSource.Program,
        };
        var isAsRead = scenario.Source.AsRead == scenario with { Source = ScenarioSource.Program };
        Scenario = whole with { Source = isAsRead ? scenario.Source with { AsRead = whole } : scenario.Source };
    }

    /// <summary>The whole scenario. Its radio has the first receiver's noise temperature, to which the others' powers are referred.</summary>
    public Scenario Scenario { get; }

    public Party[] Parties { get; }

    /// <summary>The link from the first branch to the first receiver.</summary>
    public Scenario First => Parties[0].Down[0];

    public IEnumerable<Scenario> Links => Parties.SelectMany(party => party.Down.Concat(party.Up));

    public IEnumerable<Warning> Warnings => warnings.All;

    /// <summary>A receiver, or each of its stations.</summary>
    private static IEnumerable<(string Name, RadioTerminal Receiver)> Split(RadioTerminal receiver) =>
        receiver.Location is OnEarth { Stations: { IsDefault: false, Length: > 1 } stations } network
            ? stations.Select(station => (station.Name, receiver with { Location = network with { Stations = [station] } }))
            : [(receiver.Name ?? "receiver", receiver)];

    private static Scenario WithBranch(Scenario scenario, Branch branch)
    {
        var vehicle = scenario.Transmitter;
        return scenario with
        {
            Transmitter = vehicle with
            {
                Location = (vehicle.Location, branch.Height) switch
                {
                    (Track track, { } height) => track with { Height = height, Heights = [] },
                    (Site site, { } height) => site with { Height = height },
                    _ => vehicle.Location,
                },
                Forward = branch.Forward ?? vehicle.Forward,
                Right = branch.Right ?? vehicle.Right,
                Antenna = branch.Antenna ?? vehicle.Antenna,
                Branches = [],
            },
        };
    }

    /// <summary>A receiver with the gain that its dish has at a carrier, if it is one of the Deep Space Network's.</summary>
    private static RadioTerminal AtCarrier(RadioTerminal receiver, DsnAntenna? station, double hertz)
    {
        if (NetworkDish(receiver, station) is not { } diameter)
            return receiver;
        var dish = new DishAntenna(diameter, Stations.Performance(diameter, hertz).Efficiency);
        return receiver with { Antenna = receiver.Antenna with { Design = dish } };
    }

    /// <summary>The diameter of a receiver's dish, if it is one of the Deep Space Network's.</summary>
    private static double? NetworkDish(RadioTerminal receiver, DsnAntenna? station) =>
        receiver.UsesStationDishes && station is not null ? station.Diameter
        : ReferenceEquals(receiver.Antenna.Design, DishAntenna.Dsn34m) ? DishAntenna.Dsn34m.Diameter
        : null;

    private Party PartyOf(Scenario scenario, string name, RadioTerminal receiver, Body body)
    {
        var named = receiver.Location is OnEarth { Stations: { IsDefault: false } and [var only] } ? only.Name : "";
        var station = Stations.Dsn.GetValueOrDefault(named);
        var isNetwork = station is not null || NetworkDish(receiver, station) is not null;
        var noise = new ReceiverNoise(scenario, AtCarrier(receiver, station, scenario.Radio.Frequency), isNetwork, body);

        Scenario Link(Branch branch, Radio radio, RadioTerminal end)
        {
            if (station is not null)
                CheckStation(named, station, radio.Frequency, Timeline.Of(scenario).TimeAt(0));
            return WithBranch(scenario, branch) with
            {
                Radio = radio,
                Receiver = AtCarrier(end, station, radio.Frequency),
                Receivers = [],
                Uplink = null,
            };
        }
        Scenario Down(Branch branch) =>
            Link(
                branch,
                scenario.Radio with
                {
                    Frequency = branch.Frequency ?? scenario.Radio.Frequency,
                    NoiseTemperature = noise.Reference,
                },
                receiver
            );
        Scenario Up(Branch branch, Radio uplink)
        {
            if (station is null || receiver.Location is not OnEarth site)
                return Link(branch, uplink, receiver);
            var least = Math.Max(site.LeastElevationDeg, Stations.LeastSendingElevationDeg(uplink.Power));
            return Link(branch, uplink, receiver with { Location = site with { LeastElevationDeg = least } });
        }

        Branch[] branches = scenario.Transmitter.Branches.IsEmpty ? [new Branch()] : [.. scenario.Transmitter.Branches];
        Scenario[] up = scenario.Uplink is { } uplink ? [.. branches.Select(branch => Up(branch, uplink))] : [];
        return new Party(name, [.. branches.Select(Down)], up, noise);
    }

    private void CheckStation(string name, DsnAntenna station, double hertz, DateTime? start)
    {
        var band = Stations.BandOf(hertz);
        if (band is null || !station.Bands.Split(' ').Contains(band))
            warnings.Add(
                "station-band",
                $"{name} is not known to work at {hertz / 1e9:G4} GHz{(band is null ? "" : $", in {band} band")}: its bands are {station.Bands.Replace(" ", ", ")}. Choose another station, or confirm it with the network."
            );
        if (start?.Year >= station.Closed)
            warnings.Add("station-closed", $"{name} closed in {station.Closed}, so it cannot be booked. Choose another station.");
        if (start?.Year < station.Opens)
            warnings.Add("station-closed", $"{name} is not due to open until {station.Opens}. Choose another station.");
    }
}

namespace Multipath.Simulation.Runs;

/// <summary>
/// Earth crosses the same small patch of a lander's sky month after month. So between the rows of a long run, each cell of that
/// patch is solved once, and stands for every later visit at that visit's own range.
/// </summary>
internal sealed class SkyMemory
{
    /// <summary>A sample that is remembered costs little but its memory, which this bounds.</summary>
    public const int MostSamples = 60_000;

    /// <summary>In a shorter run Earth seldom comes back to a cell.</summary>
    private const double LeastSeconds = 120 * 86400;

    /// <summary>The ground that reflects is alike over about this many degrees of azimuth.</summary>
    private const double AzimuthDeg = 1;

    /// <summary>Earth climbs by up to 0.065° an hour, and a station on it by 0.3°. In radians a second.</summary>
    private static readonly double EarthClimb = Units.Radians(0.065) / 3600;
    private static readonly double StationClimb = Units.Radians(0.3) / 3600;

    private readonly Network network;
    private readonly Contacts contacts;
    private readonly double elevationDeg;
    private readonly Dictionary<Cell, Sample> solved = [];

    private SkyMemory(Network network, Contacts contacts, Sample[] rows)
    {
        this.network = network;
        this.contacts = contacts;
        var alike = network.Solvers.Min(solver =>
            TimeSteps.AlikeElevation(solver.Scenario.Radio.Wavelength, solver.Scene.Height)
        );
        elevationDeg = Units.Degrees(alike);
        var hasStations = network.Solvers.Any(solver => solver.Scenario.Receiver.Location is OnEarth);
        Step = alike / (hasStations ? StationClimb : EarthClimb);
        foreach (var (row, epoch) in rows.Select(row => (row, row.Epoch)))
            solved.TryAdd(CellOf(epoch.Listener, epoch.AzimuthDeg, epoch.ElevationDeg, epoch.InView), row);
    }

    /// <summary>The seconds in which the receiver can cross a cell.</summary>
    public double Step { get; }

    /// <summary>The memory of a long run from a fixed site to Earth; null for any other.</summary>
    public static SkyMemory? For(Network network, Contacts contacts, Sample[] rows) =>
        Serves(network, contacts.Seconds) ? new SkyMemory(network, contacts, rows) : null;

    public static bool Serves(Network network, double seconds) =>
        seconds > LeastSeconds
        && network.Solvers.All(solver =>
            solver.Scenario is { Transmitter.Location: Site, Receiver.Location: EarthCentre or OnEarth }
        );

    public Sample[] At(Instant[] instants, WorkOptions options)
    {
        var visits = Workers.Map(instants.Length, i => Visit(instants[i]));
        int[] firsts =
        [
            .. Enumerable.Range(0, visits.Length).Where(i => !solved.ContainsKey(visits[i].Cell)).DistinctBy(i => visits[i].Cell),
        ];
        var fresh = Runner.SampleAt(network, contacts, [.. firsts.Select(i => instants[i])], options.Counter(firsts.Length));
        foreach (var (first, sample) in firsts.Zip(fresh))
            solved[visits[first].Cell] = sample;

        return Workers.Map(instants.Length, i =>
        {
            var (cell, link) = visits[i];
            var known = solved[cell];
            return known with { Epoch = EpochBuilder.Moved(known.Epoch, instants[i].Time!.Value, link.Range) };
        });
    }

    private (Cell Cell, Link Link) Visit(Instant instant)
    {
        var listener = contacts.Booked(instant);
        var placement = instant.Locate(network.Listeners[listener].Solver);
        var toward = placement.Axes.Apply(placement.Link.Direction);
        var inView = contacts.PassOf(listener, Times.Elapsed(contacts.Start, instant.Time!.Value)) is not null;
        return (CellOf(listener, Horizon.Azimuth(toward), Horizon.Elevation(toward), inView), placement.Link);
    }

    private Cell CellOf(int listener, double azimuth, double elevation, bool inView) =>
        new(listener, (int)Math.Floor(azimuth / AzimuthDeg), (int)Math.Floor(elevation / elevationDeg), inView);

    private readonly record struct Cell(int Listener, int Azimuth, int Elevation, bool InView);
}

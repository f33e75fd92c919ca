using System.Collections.Immutable;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A whole run at each of a grid of sites, centred on the end that is moved and along the axes of the finest DEM's map.</summary>
/// <param name="Rows">The rows of sites.</param>
/// <param name="Columns">The sites in a row.</param>
/// <param name="Spacing">The metres between them.</param>
public sealed record SiteMap(int Rows, int Columns, double Spacing) : Variation
{
    /// <summary>Which end is put at each site.</summary>
    public MovedEnd Moves { get; init; }

    /// <summary>The heights of mast to try at each; empty for the scenario's.</summary>
    public ImmutableArray<double> Heights { get; init; } = [];

    /// <summary>The area that a moved receiver is to serve, in place of the transmitter's route; null for the route.</summary>
    public ServedArea? Area { get; init; }

    internal override Plan AddTo(Plan plan, PreparedScenario first)
    {
        var scenario = first.Scenario;
        var end = Names.Of(Moves);
        if (End(scenario).Location is not Site)
            throw scenario.Error(
                $"[study.map] moves the {end}, which must stand at one site on the ground. Give {end}.latitude_deg and longitude_deg, or change study.map.moves."
            );
        if (!(Rows > 0 && Columns > 0 && Spacing > 0))
            throw scenario.Error("a site map needs rows, columns and a spacing above zero.");
        if (Area is not null && (Moves != MovedEnd.Receiver || scenario.Radio.LeastPowerDbw is null))
            throw scenario.Error(
                "study.map.area_m needs study.map.moves = \"receiver\", and a required power or data rate in [link]."
            );
        var centre = (Moves == MovedEnd.Receiver ? first.ReceiverRoute! : first.Route).Places[0];
        var map = first.Heights.MapAbout(centre, Spacing * Math.Max(Rows, Columns) / 2);
        return plan with
        {
            Map = SiteGrid.Of(Lattices.Centred(map, centre, Spacing, Columns, Rows)),
            Moves = Moves,
            Heights = Heights.IsEmpty ? null : [.. Heights],
        };
    }

    internal override Scenario Apply(Scenario scenario, Plan plan, int number)
    {
        if (Moves == MovedEnd.Receiver ? !scenario.Receivers.IsEmpty : !Heights.IsEmpty && !scenario.Transmitter.Branches.IsEmpty)
            throw scenario.Error(
                "a site map can move one [receiver], or try heights for one antenna. Leave out [[receivers]] or the branches."
            );
        var place = plan.Map!.Site(plan.CellOf(number));
        var site = (Site)End(scenario).Location;
        var moved = End(scenario) with
        {
            Location = new Site(place.Latitude, place.Longitude, plan.HeightOf(number) ?? site.Height),
        };
        return Moves == MovedEnd.Receiver ? scenario with { Receiver = moved } : scenario with { Transmitter = moved };
    }

    internal override object? TerrainOf(Plan plan, int number) => plan.CellOf(number);

    internal override CaseResult? InPlaceOfRun(Scenario scenario, Plan plan, int number) =>
        Area?.Served(scenario, plan.Map!, plan.CellOf(number));

    private RadioTerminal End(Scenario scenario) => Moves == MovedEnd.Receiver ? scenario.Receiver : scenario.Transmitter;
}

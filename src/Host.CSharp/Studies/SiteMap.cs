using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A whole run at each of a grid of sites, centred on the transmitter and along the axes of the finest DEM's map.</summary>
/// <param name="Rows">The rows of sites.</param>
/// <param name="Columns">The sites in a row.</param>
/// <param name="Spacing">The metres between them.</param>
public sealed record SiteMap(int Rows, int Columns, double Spacing) : Variation
{
    internal override Plan AddTo(Plan plan, PreparedScenario first)
    {
        if (first.Route.Moves)
            throw first.Scenario.Error(
                "[study.map] needs a centre, and the transmitter has a track. Give transmitter.latitude_deg and longitude_deg."
            );
        if (!(Rows > 0 && Columns > 0 && Spacing > 0))
            throw first.Scenario.Error("a site map needs rows, columns and a spacing above zero.");
        var centre = first.Route.Places[0];
        var map = first.Heights.MapAbout(centre, Spacing * Math.Max(Rows, Columns) / 2);
        return plan with { Map = SiteGrid.Of(Lattices.Centred(map, centre, Spacing, Columns, Rows)) };
    }

    internal override Scenario Apply(Scenario scenario, Plan plan, int number)
    {
        var place = plan.Map!.Site(number);
        var site = (Site)scenario.Transmitter.Location with { LatitudeDeg = place.Latitude, LongitudeDeg = place.Longitude };
        return scenario with { Transmitter = scenario.Transmitter with { Location = site } };
    }

    internal override object? TerrainOf(Plan plan, int number) => number;
}

using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>sites.csv and the GeoTIFFs of a site map.</summary>
internal static class SiteMapWriter
{
    /// <summary>Each map's file, and its value.</summary>
    private static readonly (string Name, Func<Headline, double> Value)[] Layers =
    [
        ("availability", each => each.Availability),
        ("margin_db", each => each.MarginDb),
        ("longest_outage_s", each => each.LongestOutage),
        ("link_margin_db", each => each.LinkMarginDb),
        ("link_margin_low_db", each => each.Ranges?.LinkMarginDb.Low ?? each.LinkMarginDb),
        ("closing_chance", each => each.ClosingChance),
    ];

    public static StudyPart Write(StudyResult study, Staging staging)
    {
        var lattice = study.Manifest.Plan.Map!.ToLattice();
        var order = study
            .Ranking.Union(Enumerable.Range(0, study.Sites.Length))
            .Select(i => study.Sites[i])
            .Where(site => site.LandingChance != 0);
        string Line(SiteResult site, int rank) =>
            Csv.Line([
                rank < study.Ranking.Length ? rank + 1 : null,
                site.Row,
                site.Column,
                site.Place.Latitude,
                site.Place.Longitude,
                .. HeadlineColumns.Cells(site.Headline),
                site.Height,
                site.LandingChance,
            ]);
        staging.Write(
            "sites.csv",
            order
                .Select(Line)
                .Prepend("rank,row,column,latitude_deg,longitude_deg," + HeadlineColumns.Header + ",height_m,landing_chance")
        );
        foreach (var layer in Layers)
        {
            var values = SiteMapReport
                .BestAtEachCell(study)
                .Select(site => layer.Value(site.Headline))
                .Select(value => double.IsFinite(value) ? value : double.NaN);
            GeoTiffWriter.Write(staging.PathOf(layer.Name + ".tif"), lattice, (layer.Name, Plot.Numbers(values)));
        }
        return new StudyPart(SiteMapReport.Headlines(study), page => SiteMapReport.Draw(page, study, lattice));
    }
}

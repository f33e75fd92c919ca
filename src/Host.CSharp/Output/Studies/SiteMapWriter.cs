using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>sites.csv and the GeoTIFFs of a site map.</summary>
internal static class SiteMapWriter
{
    private const int MostRanked = 15;

    /// <summary>Each map: its file's name, its title on the page, its value, the factor to the page's unit, and its colours.</summary>
    private static readonly (string Name, string Title, Func<Headline, double> Value, double Scale, string Colours)[] Layers =
    [
        ("availability", "Availability (%)", each => each.Availability, 100, "Viridis"),
        ("margin_db", "Margin needed (dB)", each => each.MarginDb, 1, "Reds"),
        ("longest_outage_s", "Longest outage (days)", each => each.LongestOutage, 1 / 86400.0, "Reds"),
    ];

    public static StudyPart Write(StudyResult study, Staging staging)
    {
        var lattice = study.Manifest.Plan.Map!.ToLattice();
        var order = study.Ranking.Union(Enumerable.Range(0, study.Sites.Length)).Select(i => study.Sites[i]);
        string Line(SiteResult site, int rank) =>
            Csv.Line([
                rank < study.Ranking.Length ? rank + 1 : null,
                site.Row,
                site.Column,
                site.Place.Latitude,
                site.Place.Longitude,
                .. HeadlineColumns.Cells(site.Headline),
            ]);
        staging.Write(
            "sites.csv",
            order.Select(Line).Prepend("rank,row,column,latitude_deg,longitude_deg," + HeadlineColumns.Header)
        );
        foreach (var layer in Layers)
        {
            var values = study
                .Sites.Select(site => layer.Value(site.Headline))
                .Select(value => double.IsFinite(value) ? value : double.NaN);
            GeoTiffWriter.Write(staging.PathOf(layer.Name + ".tif"), lattice, (layer.Name, Plot.Numbers(values)));
        }
        return new StudyPart([.. study.Ranking.Take(1).Select(best => Best(study.Sites[best]))], page =>
            Draw(page, study, lattice)
        );
    }

    private static Card Best(SiteResult site)
    {
        var words = HeadlineColumns.InWords(site.Headline);
        return new Card(
            "Best site",
            $"{site.Place.Latitude:0.0000}°, {site.Place.Longitude:0.0000}°",
            $"availability {words[0]}, margin needed {words[1]}"
        );
    }

    private static void Draw(Page page, StudyResult study, Lattice lattice)
    {
        var kilometres = lattice.Spacing / 1000;
        double[] Axis(int count) => [.. Enumerable.Range(0, count).Select(i => (i - (count - 1) / 2.0) * kilometres)];
        var x = Axis(lattice.Columns);
        var y = Axis(lattice.Rows);
        SiteResult[] ranked = [.. study.Ranking.Take(MostRanked).Select(i => study.Sites[i])];
        var numbered = ranked.Take(3).ToArray();
        var marks = new
        {
            x = numbered.Select(site => x[site.Column]),
            y = numbered.Select(site => -y[site.Row]),
            text = numbered.Select((_, i) => $"{i + 1}"),
            mode = "markers+text",
            marker = new
            {
                size = 17,
                color = "#fff",
                line = new { width = 1 },
            },
        };
        var fromBottom = study.Sites.OrderByDescending(site => site.Row).Select(site => site.Headline).ToArray();

        page.Section(
            "Candidate sites",
            $"Distances from the scenario's site along the DEM's own axes ({lattice.Map}). The best three are numbered. "
                + HeadlineColumns.Legend
        );
        page.Figures([
            .. Layers.Select(layer => new Figure(
                [Plot.Heatmap(fromBottom.Select(each => layer.Scale * layer.Value(each)), x, y, layer.Colours, ""), marks],
                Plot.MapLayout(layer.Title, "x (km)", "y (km)")
            )),
        ]);
        static string[] Row(SiteResult site, int rank) =>
            [
                $"{rank + 1}",
                $"{site.Place.Latitude:0.00000}",
                $"{site.Place.Longitude:0.00000}",
                .. HeadlineColumns.InWords(site.Headline),
            ];
        page.Table(["Rank", "Latitude (°)", "Longitude (°)", .. HeadlineColumns.Titles], ranked.Select(Row));
    }
}

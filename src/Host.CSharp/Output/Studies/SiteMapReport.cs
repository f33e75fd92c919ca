using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>The headlines and the page's section of a site map, which lies over its terrain.</summary>
internal static class SiteMapReport
{
    private const int MostRanked = 15;
    private const int MostNumbered = 3;
    private const int Height = 540;
    private const double Hour = 3600;

    /// <summary>Viridis backward, so that yellow is best on every map that has it.</summary>
    private static readonly object[][] LessIsBetter =
    [
        [0, "#fde725"],
        [0.25, "#5ec962"],
        [0.5, "#21918c"],
        [0.75, "#3b528b"],
        [1, "#440154"],
    ];

    public static Card[] Headlines(StudyResult study)
    {
        if (study.Ranking.IsEmpty)
            return [new Card("Best site", "no ground", "every site is off the DEM or on no-data")];
        var serves = study.Manifest.Plan.Moves == MovedEnd.Receiver;
        Card Site(string label, SiteResult site) =>
            new(
                label,
                $"{site.Place.Latitude:0.0000}°, {site.Place.Longitude:0.0000}°",
                $"{(double.IsNaN(site.Height) ? "" : $"a mast of {Words.Length(site.Height)}; ")}{(serves ? "serves" : "availability")} {Words.Percent(site.Headline.Availability)}, {HeadlineColumns.Margins(site.Headline)}"
            );
        Card[] cards =
        [
            .. HeadlineColumns.Closing([.. study.Ranking.Select(i => study.Sites[i].Headline)], "sites"),
            Site("Best site", study.Sites[study.Ranking[0]]),
        ];
        if (study.Manifest.Plan.Chances is null)
            return cards;
        Card[] chance = double.IsNaN(study.EllipseClosingChance)
            ? []
            :
            [
                new Card(
                    "Chance of closing",
                    Words.Percent(study.EllipseClosingChance, 0),
                    "over the ellipse, with each site weighed by the chance of landing there"
                ),
            ];
        return [.. chance, .. cards, Site("Worst site", study.Sites[study.Ranking[^1]])];
    }

    /// <summary>Each cell's best height, row by row.</summary>
    public static IEnumerable<SiteResult> BestAtEachCell(StudyResult study) =>
        study
            .Ranking.Union(Enumerable.Range(0, study.Sites.Length))
            .Select(i => study.Sites[i])
            .DistinctBy(site => (site.Row, site.Column))
            .OrderBy(site => (site.Row, site.Column));

    public static void Draw(Page page, StudyResult study, Lattice lattice)
    {
        if (study.Ranking.IsEmpty)
            return;
        page.Section(
            "Candidate sites",
            $"Distances are from the scenario's site. {MapFigure.Axes} The best sites are numbered, and one with no value is left bare. "
                + HeadlineColumns.Legend
        );
        foreach (var pair in Maps(page, study, lattice).Chunk(2))
            page.Figures(pair);

        (int Index, SiteResult Site)[] ranked = [.. study.Ranking.Take(MostRanked).Select(i => study.Sites[i]).Index()];
        page.Table(
            TextTable.Of(
                ranked,
                [
                    new("Rank", each => $"{each.Index + 1}"),
                    new("Latitude", each => $"{each.Site.Place.Latitude:0.00000}°"),
                    new("Longitude", each => $"{each.Site.Place.Longitude:0.00000}°"),
                    study.Manifest.Plan.Heights is null ? null : new("Mast", each => Words.Length(each.Site.Height)),
                    .. HeadlineColumns.Columns(ranked, each => each.Site.Headline),
                ]
            )
        );
    }

    /// <summary>A map of each figure that any site has.</summary>
    private static IEnumerable<Figure> Maps(Page page, StudyResult study, Lattice lattice)
    {
        double[] Edges(int cells) => [.. Enumerable.Range(0, cells + 1).Select(i => (i - cells / 2.0) * lattice.Spacing)];
        var x = Edges(lattice.Columns);
        var y = Edges(lattice.Rows);
        var corner = new MapPoint(x[^1], y[^1]);
        var map = new MapFigure(page, study.Relief, Math.Max(corner.X, corner.Y));
        SiteResult[] numbered = [.. study.Ranking.Select(i => study.Sites[i]).DistinctBy(site => site.Place).Take(MostNumbered)];
        var marks = new
        {
            x = map.Scaled(numbered.Select(site => x[site.Column] + lattice.Spacing / 2)),
            y = map.Scaled(numbered.Select(site => -y[site.Row] - lattice.Spacing / 2)),
            text = numbered.Select((_, i) => $"{i + 1}"),
            mode = "markers+text",
            marker = new
            {
                size = 17,
                color = "#fff",
                line = new { width = 1 },
            },
            hoverinfo = "skip",
        };

        Headline[] fromBottom = [.. BestAtEachCell(study).OrderByDescending(site => site.Row).Select(site => site.Headline)];
        static double Low(Headline each) => each.Ranges?.LinkMarginDb.Low ?? each.LinkMarginDb;
        var end = Array.Exists(fromBottom, each => each.Ranges is not null) ? ", low end" : "";
        var margins = MapFigure.MarginRange(fromBottom.Select(Low));
        // A scale of under one per cent would paint sites that are alike as if they differed.
        var (least, most) = Ranges.Bulk(fromBottom.Select(each => 100 * each.Availability));
        var lowest = Math.Min(99, Math.Floor(least));
        var availabilities = (lowest, Math.Max(lowest + 1, Math.Ceiling(most)));
        (string Title, Func<Headline, double> Value, object Colours, (double, double)? Range)[] layers =
        [
            ("Availability (%)", each => 100 * each.Availability, "Viridis", availabilities),
            ($"Link margin{end} (dB)", Low, MapFigure.MarginColours, margins),
            ("Chance of closing (%)", each => 100 * each.Ranges?.ClosingChance ?? double.NaN, "Viridis", (0, 100)),
            ("Fade margin (dB)", each => each.MarginDb, LessIsBetter, null),
            ("Longest outage (hours)", each => each.LongestOutage / Hour, LessIsBetter, null),
        ];
        return layers
            .Where(layer => fromBottom.Select(layer.Value).Any(double.IsFinite))
            .Select(layer =>
                map.Draw(
                    "",
                    [
                        map.Layer(fromBottom.Select(layer.Value), x, y, layer.Colours, layer.Title, layer.Range, lattice.Columns),
                        marks,
                    ],
                    corner,
                    Height
                )
            );
    }
}

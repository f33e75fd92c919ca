using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;

namespace Multipath.Simulation.Studies;

/// <summary>sites.csv and the GeoTIFFs of a site map.</summary>
internal static class SiteMap
{
    private const int MostRanked = 15;

    /// <summary>Writes the files, and returns what adds their section to the report.</summary>
    public static Action Write(Merge merge, SiteGrid grid, Staging staging)
    {
        var (page, lattice) = (merge.Page, grid.ToLattice());
        var figures = Workers.Map(merge.Plan.Cases, cell => SweepResults.Figures(merge.OutcomeOf(cell)));
        var ranked = SweepResults.Rank(figures);
        staging.Write(
            "sites.csv",
            ranked
                .Concat(Enumerable.Range(0, figures.Length).Except(ranked))
                .Select(
                    (cell, rank) =>
                        Csv.Line([
                            rank < ranked.Length ? rank + 1 : null,
                            cell / grid.Columns,
                            cell % grid.Columns,
                            grid.Site(cell).Latitude,
                            grid.Site(cell).Longitude,
                            .. figures[cell].Cast<object>(),
                        ])
                )
                .Prepend("rank,row,column,latitude_deg,longitude_deg," + SweepResults.OutcomeHeader)
        );
        (int Figure, string Name, string Title, double Scale, object Colours)[] layers =
        [
            (0, "availability", "Availability (%)", 100, "Viridis"),
            (1, "margin_db", "Margin needed (dB)", 1, "Reds"),
            (3, "longest_outage_s", "Longest outage (days)", 1 / 86400.0, "Reds"),
        ];
        foreach (var layer in layers)
            GeoTiffWriter.Write(
                staging.PathOf(layer.Name + ".tif"),
                lattice,
                (
                    layer.Name,
                    Plot.Numbers(figures.Select(cell => double.IsFinite(cell[layer.Figure]) ? cell[layer.Figure] : double.NaN))
                )
            );
        if (ranked.Length < figures.Length)
            merge.Warnings.Add(
                $"{figures.Length - ranked.Length} of {figures.Length} cells are off the DEM or on no-data, and are left empty."
            );
        if (ranked is [var best, ..])
        {
            var words = SweepResults.Words(figures[best]);
            merge.Headlines.Add(
                (
                    "Best site",
                    $"{grid.Site(best).Latitude:0.0000}°, {grid.Site(best).Longitude:0.0000}°",
                    $"availability {words[0]}, margin needed {words[1]}"
                )
            );
        }
        return () =>
        {
            var spacing = lattice.Spacing / 1000;
            double[] Axis(int count) => [.. Enumerable.Range(0, count).Select(i => (i - (count - 1) / 2.0) * spacing)];
            var (x, y) = (Axis(grid.Columns), Axis(grid.Rows));
            var top = ranked.Take(3).ToArray();
            var stars = new
            {
                x = top.Select(cell => x[cell % grid.Columns]),
                y = top.Select(cell => -y[cell / grid.Columns]),
                text = top.Select((_, i) => $"{i + 1}"),
                mode = "markers+text",
                marker = new
                {
                    size = 17,
                    color = "#fff",
                    line = new { width = 1 },
                },
            };
            page.Section(
                "Candidate sites",
                $"Distances from the scenario's site along the DEM's own axes ({lattice.Map}). The best three are numbered. "
                    + SweepResults.OutcomeLegend
            );
            page.Figures([
                .. layers.Select(layer => new Figure(
                    [
                        Plot.Heatmap(
                            figures
                                .Chunk(grid.Columns)
                                .Reverse()
                                .SelectMany(row => row)
                                .Select(cell => layer.Scale * cell[layer.Figure]),
                            x,
                            y,
                            layer.Colours,
                            ""
                        ),
                        stars,
                    ],
                    Plot.MapLayout(layer.Title, "x (km)", "y (km)")
                )),
            ]);
            page.Table(
                ["Rank", "Latitude (°)", "Longitude (°)", .. SweepResults.OutcomeTitles],
                ranked
                    .Take(MostRanked)
                    .Select(
                        (cell, rank) =>
                            (string[])
                                [
                                    $"{rank + 1}",
                                    $"{grid.Site(cell).Latitude:0.00000}",
                                    $"{grid.Site(cell).Longitude:0.00000}",
                                    .. SweepResults.Words(figures[cell]),
                                ]
                    )
            );
        };
    }
}

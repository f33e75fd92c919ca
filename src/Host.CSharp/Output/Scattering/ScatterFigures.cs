using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Output.Scattering;

/// <summary>The pages of the scatter and sphere commands.</summary>
internal static class ScatterFigures
{
    private const int MostCurves = 48,
        ReadableCurves = 9,
        MostMaps = 24;

    /// <summary>The 400 geometries of Soja (2009), section 8.3, drawn with a fixed seed.</summary>
    public static Bistatic[] RandomGeometries { get; } =
    [
        .. Enumerable
            .Range(0, 400)
            .Select(i => new Seed(2009).Split(i))
            .Select(draw => Bistatic.OfDegrees(5 + 70 * draw.Uniform(0), 75 * draw.Uniform(1), 180 * draw.Uniform(2))),
    ];

    /// <summary>
    /// Curves against whichever input takes the most values, one for each combination of the others. When there
    /// are many, each geometry gets figures of its own.
    /// </summary>
    /// <param name="page">Receives a figure for each result that has any value.</param>
    /// <param name="names">The inputs' names.</param>
    /// <param name="rows">Each row's inputs and results.</param>
    /// <param name="results">The results' titles.</param>
    /// <param name="unit">Their axis.</param>
    public static void Cuts(Page page, string[] names, (object[] Inputs, double[] Results)[] rows, string[] results, string unit)
    {
        int Distinct(int input) => rows.Select(row => row.Inputs[input]).Distinct().Count();
        var along = Enumerable.Range(2, names.Length - 2).MaxBy(Distinct);
        // An input that follows the axis, as θs does θi in backscatter, does not tell curves apart.
        bool Follows(int input) =>
            rows.Select(row => (row.Inputs[input], row.Inputs[along])).Distinct().Count() == Distinct(along);
        int[] telling = [.. Enumerable.Range(0, names.Length).Where(input => input == 0 || !Follows(input))];
        var curves = rows.GroupBy(row => Label(names, row.Inputs, telling)).ToArray();
        if (curves.Length > MostCurves)
            throw new InputException(
                $"--plot would draw {curves.Length} curves against {names[along]}, and the limit is {MostCurves}. Give fewer values of the other inputs, or use --figure hemisphere."
            );
        int[] angles =
        [
            .. telling.Where(input =>
                names[input].StartsWith("theta", StringComparison.Ordinal)
                || names[input].StartsWith("phi", StringComparison.Ordinal)
            ),
        ];
        if (curves.Length > ReadableCurves && angles.Length > 0)
        {
            foreach (var geometry in rows.GroupBy(row => Label(names, row.Inputs, angles)))
                Cuts(page, names, [.. geometry], results, unit);
            return;
        }
        page.Paragraph(Label(names, rows[0].Inputs, Enumerable.Range(1, names.Length - 1).Where(input => Distinct(input) == 1)));
        foreach (
            var result in Enumerable
                .Range(0, results.Length)
                .Where(result => rows.Any(row => double.IsFinite(row.Results[result])))
        )
        {
            var finite = rows.Select(row => row.Results[result]).Where(double.IsFinite).ToArray();
            page.Figures(
                new Figure(
                    [
                        .. curves.Select(curve =>
                            Plot.Line(
                                curve.Key,
                                curve.Select(row => row.Inputs[along] is string text ? Page.Label(text) : row.Inputs[along]),
                                curve.Select(row => row.Results[result])
                            )
                        ),
                    ],
                    new
                    {
                        title = new { text = results[result] },
                        xaxis = Plot.Axis(names[along]),
                        yaxis = Plot.Axis(
                            unit,
                            range: finite.Max() - finite.Min() > 80 ? [finite.Max() - 80, finite.Max() + 3] : null
                        ),
                        height = 420,
                        showlegend = true,
                        legend = new
                        {
                            orientation = "v",
                            x = 1.01,
                            xanchor = "left",
                            yanchor = "top",
                        },
                    }
                )
            );
        }
    }

    /// <summary>σ⁰ over θs and φs, in HH and VV, for each combination of the other inputs.</summary>
    public static void Hemispheres(Page page, ScatterCase[] cases, Shadowing shadowing)
    {
        var maps = cases.GroupBy(each => Label(ScatterCase.Inputs, each.Cells(), Enumerable.Range(0, 6))).ToArray();
        double[] thetas = [.. cases.Select(each => each.ThetaS).Distinct().Order()],
            phis = [.. cases.Select(each => each.PhiS).Distinct().Order()];
        if (
            maps.Length > MostMaps
            || thetas.Length < 2
            || phis.Length < 2
            || maps.Any(map => map.Count() != thetas.Length * phis.Length)
        )
            throw new InputException(
                $"--figure hemisphere needs ranges for --theta-s-deg and --phi-s-deg, and at most {MostMaps} combinations of the other inputs. Leave those two out to take the whole hemisphere."
            );
        foreach (var map in maps)
        {
            double[][] levels =
            [
                .. map.OrderBy(each => (each.ThetaS, each.PhiS)).Select(each => ScatterTable.Levels(each.Scatter(shadowing))),
            ];
            var top = levels.SelectMany(level => level[..2]).Where(double.IsFinite).DefaultIfEmpty().Max();
            page.Paragraph(map.Key);
            page.Figures([
                .. Enumerable
                    .Range(0, 2)
                    .Select(i => new Figure(
                        [
                            Plot.Heatmap(
                                levels.Select(level => Math.Round(level[i], 2)),
                                phis,
                                thetas,
                                "Viridis",
                                "σ⁰ (dB)",
                                (top - 40, top)
                            ),
                        ],
                        Plot.Layout(i == 0 ? "HH" : "VV", Plot.Axis("φs (°, 0 is forward)"), Plot.Axis("θs (°)"), 340)
                    )),
            ]);
        }
    }

    /// <summary>The RMS difference of the first model from each of the others, over ks and kl. Returns it as CSV too.</summary>
    public static List<string> Differences(Page page, Specimen[] specimens)
    {
        var (models, lines) = (
            specimens.GroupBy(specimen => specimen.Name).ToArray(),
            new List<string> { "model,correlation,ks,kl,permittivity,reference,rms_difference_db" }
        );
        double[] ks = [.. specimens.Select(each => each.Surface.Ks).Distinct().Order()],
            kl = [.. specimens.Select(each => each.Surface.Kl).Distinct().Order()];
        if (models.Length < 2 || ks.Length < 2 || kl.Length < 2 || models[0].Count() != ks.Length * kl.Length)
            throw new InputException(
                "--figure difference needs two or more models, ranges for --ks and --kl, and one permittivity and correlation."
            );
        Specimen[] first = [.. models[0].OrderBy(each => (each.Surface.Kl, each.Surface.Ks))];
        foreach (var other in models.Skip(1))
        {
            var levels = Workers.Map(first.Length, i =>
                Units.Decibels(Models.RmsDifference(first[i].Model, other.First().Model, first[i].Surface, RandomGeometries))
            );
            lines.AddRange(first.Select((each, i) => Csv.Line([.. each.Cells(), other.Key, levels[i]])));
            page.Figures(
                new Figure(
                    [Plot.Heatmap(levels, ks, kl, "Viridis", "RMS difference of σ⁰ (dB)", (-20, 0))],
                    Plot.Layout($"{models[0].Key} against {other.Key}", Plot.Axis("ks"), Plot.Axis("kl"), 420)
                )
            );
        }
        return lines;
    }

    private static string Label(string[] names, object[] cells, IEnumerable<int> inputs) =>
        string.Join(", ", inputs.Select(input => input < 2 ? $"{cells[input]}" : $"{names[input]} {cells[input]:G5}"));
}

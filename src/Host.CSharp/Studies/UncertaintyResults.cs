using MathNet.Numerics.Statistics;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>uncertainty.csv and sensitivity.csv, from the realisations.</summary>
internal static class UncertaintyResults
{
    private const int MostDrawn = 3;
    private static readonly double[] Quantiles = [0.05, 0.5, 0.95];

    /// <summary>Each quantity, with what an empty cell stands for: no power, or no margin that is enough.</summary>
    private static readonly (Column Column, double Empty)[] Quantities =
    [
        (Column.TotalDbw, double.NegativeInfinity),
        (Column.FadeMargin99Db, double.PositiveInfinity),
        (Column.CoherentDbw, double.NegativeInfinity),
        (Column.NoncoherentDbw, double.NegativeInfinity),
        (Column.ClearanceDeg, double.NaN),
    ];

    /// <summary>Writes the files, and returns what adds their section to the report.</summary>
    public static Action Write(Merge merge, Staging staging)
    {
        var (plan, page) = (merge.Plan, merge.Page);
        using var table = staging.Create("uncertainty.csv");
        table.WriteLine(
            SweepResults.Prefix(plan)
                + Csv.Line([
                    "time_utc",
                    "azimuth_deg",
                    "elevation_deg",
                    .. Quantities.SelectMany(quantity => Quantiles.Select(q => $"{quantity.Column.Name()}_p{100 * q:00}")),
                    "coherent_rms_change",
                ])
        );
        var (lines, sections) = (
            new List<string> { SweepResults.Prefix(plan) + "input,total_db,fade_margin_99_db,coherent_amplitude" },
            new List<Action>()
        );
        for (var point = 0; point < plan.Points; point++)
        {
            var plain = merge.Rows(point * plan.CasesPerPoint);
            Row[][] Load(int? input) => [.. plan.Drawn(point, input).Select(merge.Rows)];
            var drawn = Load(null);
            double[][][] bands =
            [
                .. Quantities.Select(quantity =>
                    plain
                        .Select(
                            (_, epoch) =>
                                Band(
                                    drawn.Select(rows =>
                                        double.IsNaN(rows[epoch][quantity.Column]) ? quantity.Empty : rows[epoch][quantity.Column]
                                    )
                                )
                        )
                        .ToArray()
                ),
            ];
            for (var epoch = 0; epoch < plain.Length; epoch++)
            {
                table.WriteLine(
                    SweepResults.Prefix(plan, point)
                        + Csv.Line([
                            plain[epoch].Time,
                            plain[epoch][Column.AzimuthDeg],
                            plain[epoch][Column.ElevationDeg],
                            .. bands.SelectMany(band => band[epoch]).Cast<object>(),
                            drawn.Select(rows => (rows[epoch].Coherent - plain[epoch].Coherent).Magnitude).RootMeanSquare(),
                        ])
                );
            }
            var effects = plan
                .Uncertain.Select((input, i) => (Input: input, Effect: Effect(plain, Load(i))))
                .OrderByDescending(each => each.Effect[1])
                .Append((Input: "all", Effect: Effect(plain, drawn)))
                .ToArray();
            lines.AddRange(
                effects.Select(each => SweepResults.Prefix(plan, point) + Csv.Line([each.Input, .. each.Effect.Cast<object>()]))
            );
            var label = plan.Sweep.Length == 0 ? "" : $" with {plan.Label(point)}";
            if (point == 0)
            {
                var margins = Band(
                    drawn
                        .Select(rows => new Outcome(rows, plan.Availability).Margin)
                        .Select(margin => double.IsNaN(margin) ? double.PositiveInfinity : margin)
                );
                merge.Headlines.Add(
                    (
                        "Margin needed",
                        Summary.Decibels(margins[1]),
                        $"median of {plan.Realizations} realisations{label}; {Summary.Decibels(margins[0])} to {Summary.Decibels(margins[2])} from the 5th to the 95th percentile"
                    )
                );
                if (effects.Length > 1)
                    merge.Headlines.Add(
                        (
                            "Matters most",
                            effects[0].Input,
                            $"alone it moves an epoch's 99 % margin by {effects[0].Effect[1]:0.00} dB rms"
                        )
                    );
            }
            if (point < MostDrawn)
                sections.Add(() => Draw(page, label, plain, bands, effects));
        }
        staging.Write("sensitivity.csv", lines);
        return () => sections.ForEach(section => section());
    }

    private static double[] Band(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return Array.ConvertAll(Quantiles, q => Interpolation.Quantile(sorted, q));
    }

    /// <summary>The rms change from the plain run, over realisations and the epochs in view: of total power, of margin, and of the coherent sum.</summary>
    private static double[] Effect(Row[] plain, Row[][] drawn)
    {
        double Rms(Func<Row, Row, double> change) =>
            drawn
                .SelectMany(rows =>
                    plain.Zip(rows).Where(pair => pair.First.InView).Select(pair => change(pair.First, pair.Second))
                )
                .Where(double.IsFinite)
                .RootMeanSquare();
        return
        [
            Rms((a, b) => b[Column.TotalDbw] - a[Column.TotalDbw]),
            Rms((a, b) => b[Column.FadeMargin99Db] - a[Column.FadeMargin99Db]),
            Rms((a, b) => (b.Coherent - a.Coherent).Magnitude),
        ];
    }

    private static void Draw(Page page, string label, Row[] plain, double[][][] bands, (string Input, double[] Effect)[] effects)
    {
        page.Section(
            $"How sure the answer is{label}",
            "The rms change from the plain run over the epochs in view, with each input drawn alone and then all together."
        );
        page.Table(
            ["Input", "Mean power", "99 % margin", "Coherent sum, over the free-space amplitude"],
            effects.Select(each =>
                new[] { each.Input, $"{each.Effect[0]:0.00} dB", $"{each.Effect[1]:0.00} dB", $"{each.Effect[2]:0.000}" }
            )
        );
        var kept = Plot.Thin(plain, 3000);
        var (title, x) = Plot.Abscissa([.. kept.Select(i => plain[i])]);
        foreach (
            var (quantity, axis) in new[]
            {
                (0, "Mean power (dBW)"),
                (1, "99 % fade margin (dB)"),
                (2, "Coherent reflection (dBW)"),
            }
        )
        {
            double[] Curve(Func<int, double> value) => [.. kept.Select(i => plain[i].InView ? value(i) : double.NaN)];
            page.Figures(
                new Figure(
                    [
                        Plot.Band(
                            "5th to 95th percentile",
                            x,
                            Curve(i => bands[quantity][i][0]),
                            Curve(i => bands[quantity][i][2])
                        ),
                        Plot.Line("median", x, Curve(i => bands[quantity][i][1]), "#0072b2"),
                        Plot.Line("plain run", x, Curve(i => plain[i][Quantities[quantity].Column]), "#d55e00", "dot"),
                    ],
                    Plot.Layout("", Plot.Axis(title), Plot.Axis(axis), 320)
                )
            );
        }
    }
}

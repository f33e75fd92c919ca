using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>study.csv and cases.csv, from the plain run at each point of a sweep.</summary>
internal static class SweepResults
{
    public const string OutcomeLegend =
        "Margin is below free space, over the time in view. Availability is the mean chance of meeting the required power, and an outage "
        + "is a stretch of epochs whose own chance is under link.availability. With no required power, both go by line of sight.";

    public const string OutcomeHeader = "availability,margin_db,worst_fade_margin_99_db,longest_outage_s";
    public static readonly string[] OutcomeTitles = ["Availability", "Margin needed", "Worst 99 % fade", "Longest outage"];
    private const int MostCurves = 8,
        MostRows = 200;

    public static double[] Figures(Outcome? outcome) =>
        [
            outcome?.Availability ?? double.NaN,
            outcome?.Margin ?? double.NaN,
            outcome?.Worst?[Column.FadeMargin99Db] ?? double.NaN,
            outcome?.LongestOutage ?? double.NaN,
        ];

    public static string[] Words(double[] figures) =>
        [
            $"{figures[0]:P1}",
            Summary.Decibels(figures[1]),
            Summary.Decibels(figures[2]),
            double.IsFinite(figures[3]) ? Times.Span(figures[3]) : "",
        ];

    /// <summary>The best first: by availability, then by least margin.</summary>
    public static int[] Rank(double[][] figures) =>
        [
            .. Enumerable
                .Range(0, figures.Length)
                .Where(i => double.IsFinite(figures[i][0]))
                .OrderBy(i =>
                    (-Math.Round(figures[i][0], 4), double.IsNaN(figures[i][1]) ? double.PositiveInfinity : figures[i][1])
                ),
        ];

    /// <summary>The cells for a point's swept values, each with its comma; or with no point, for their keys.</summary>
    public static string Prefix(Plan plan, int? point = null) =>
        string.Concat(
            (point is { } at ? plan.ValuesAt(at) : plan.Sweep.Select(key => key.Key)).Select(text => Csv.Text(text) + ",")
        );

    /// <summary>Writes the files, and returns what adds their section to the report.</summary>
    public static Action Write(Merge merge, Staging staging)
    {
        var (plan, page) = (merge.Plan, merge.Page);
        int[] points = [.. Enumerable.Range(0, plan.Points)];
        staging.Write(
            "study.csv",
            points
                .SelectMany(point =>
                    merge.Rows(point * plan.CasesPerPoint).Select(row => Prefix(plan, point) + EpochTable.Line(row))
                )
                .Prepend(Prefix(plan) + EpochTable.Header)
        );
        var figures = Workers.Map(plan.Points, point => Figures(merge.OutcomeOf(point * plan.CasesPerPoint)));
        staging.Write(
            "cases.csv",
            points
                .Select(point => Prefix(plan, point) + Csv.Line(figures[point].Cast<object>()))
                .Prepend(Prefix(plan) + OutcomeHeader)
        );
        if (plan.Sweep.Length == 0)
            return () => { };
        var best = Rank(figures)[0];
        merge.Headlines.Add(
            (
                "Best case",
                $"{Words(figures[best])[0]}, {Words(figures[best])[1]}",
                $"availability and margin needed with {plan.Label(best)}"
            )
        );
        return () =>
        {
            page.Section("The sweep", OutcomeLegend);
            page.Table(
                [.. plan.Sweep.Select(key => key.Key), .. OutcomeTitles],
                points.Take(MostRows).Select(point => (string[])[.. plan.ValuesAt(point), .. Words(figures[point])])
            );
            var along = plan.Sweep[^1];
            object[] x =
            [
                .. along.Values.Select(text => Values.TryNumber(text, out var number) ? number : (object)Page.Label(text)),
            ];
            Figure Trade(int figure, string axis, double scale) =>
                new(
                    [
                        .. points
                            .Chunk(x.Length)
                            .Take(MostCurves)
                            .Select(run =>
                                Plot.Line(
                                    string.Join(", ", plan.ValuesAt(run[0])[..^1]),
                                    x,
                                    run.Select(point => scale * figures[point][figure])
                                )
                            ),
                    ],
                    Plot.Layout("", Plot.Axis(along.Key), Plot.Axis(axis))
                );
            page.Figures(Trade(1, "Margin needed (dB)", 1), Trade(0, "Availability (%)", 100));
            var curves = points
                .Take(MostCurves)
                .Select(point => merge.Rows(point * plan.CasesPerPoint))
                .Select(rows => Plot.Thin(rows, 4000).Select(i => rows[i]).ToArray())
                .ToArray();
            page.Paragraph(
                $"The margin that each epoch in view needs{(plan.Points > MostCurves ? $", for the first {MostCurves} cases" : "")}."
            );
            page.Figures(
                new Figure(
                    [
                        .. curves.Select(
                            (rows, point) =>
                                Plot.Line(
                                    string.Join(", ", plan.ValuesAt(point)),
                                    Plot.Abscissa(rows).Values,
                                    rows.Select(row => row.InView ? row[Column.FadeMargin99Db] : double.NaN)
                                )
                        ),
                    ],
                    Plot.Layout("", Plot.Axis(Plot.Abscissa(curves[0]).Title), Plot.Axis("99 % fade margin (dB)"), 380)
                )
            );
        };
    }
}

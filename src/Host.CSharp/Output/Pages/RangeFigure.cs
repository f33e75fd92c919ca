using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>Each drawn ground's margin as a dot, over the range that they make.</summary>
internal static class RangeFigure
{
    /// <summary>The pixels of the axis and the margins, and of each row.</summary>
    private const int Frame = 90;
    private const int Row = 44;

    public static void Draw(Page page, RunResult run)
    {
        if (run.Outcome.Ranges is not { } ranges)
            return;
        var isJudged = !double.IsNaN(ranges.ClosingChance);
        (string Name, Outcome? Outcome)[] all =
        [
            (run.Diversity is null ? "link" : "all antennas", run.Outcome),
            ("first antenna", run.Diversity?.FirstBranch),
            ("uplink", !isJudged || run.Uplink?.Outcome.Radio.LeastPowerDbw is not null ? run.Uplink?.Outcome : null),
        ];
        (string Name, Outcome Outcome)[] rows =
        [
            .. all.Where(row => row.Outcome is not null).Select(row => (row.Name, row.Outcome!)),
        ];
        var effects = run.Outcome.Effects;
        var shares = effects.Select(effect =>
            $"{Names.Of(effect.Unknown)} {(double.IsFinite(effect.RmsDb) ? Words.Decibels(effect.RmsDb) : "without bound")}"
        );
        page.Section(
            "The range",
            $"A lander gets one ground for its whole life, and nobody knows which. Each dot is the whole run on one that agrees with the DEM, and the bar holds {Words.Target(ranges.Confidence)} of all such."
                + (
                    effects.Length > 1
                        ? $" Drawn alone, each unknown moves the margin by this much rms: {string.Join(", ", shares)}."
                        : ""
                )
        );

        object[] closing = isJudged
            ? [Plot.Line("closes", (double[])[0, 0], [-0.5, rows.Length - 0.5], "#000", "dot", "lines")]
            : [];
        var layout = new
        {
            xaxis = Plot.Axis(isJudged ? "Link margin (dB)" : "Fade margin (dB)"),
            yaxis = new
            {
                tickvals = Enumerable.Range(0, rows.Length),
                ticktext = rows.Select(row => row.Name),
                range = new[] { rows.Length - 0.5, -0.5 },
                showgrid = false,
                fixedrange = true,
            },
            height = Frame + Row * rows.Length,
            margin = new { t = 10 },
            showlegend = false,
        };
        page.Figures(new Figure([.. rows.SelectMany((row, i) => Traces(row.Outcome, i, isJudged)), .. closing], layout));
    }

    private static object[] Traces(Outcome outcome, int row, bool isJudged)
    {
        var range = isJudged ? outcome.Ranges!.LinkMarginDb : outcome.Ranges!.MarginDb;
        var margins = outcome.Promises.Select(each =>
            isJudged ? Units.Decibels(outcome.Radio.Margin(each.Power)) : each.MarginDb
        );
        return
        [
            new
            {
                x = Plot.Numbers([range.Low, range.High]),
                y = new[] { row, row },
                mode = "lines",
                line = new { width = 24, color = Plot.BandFill },
                hoverinfo = "skip",
            },
            new
            {
                x = Plot.Numbers(margins.Select(margin => Math.Round(margin, 1))),
                y = margins.Select(_ => row),
                mode = "markers",
                marker = new
                {
                    size = 8,
                    opacity = 0.7,
                    color = margins.Select(margin => isJudged && margin < 0 ? Plot.Orange : Plot.Blue),
                },
                hoverinfo = "x",
            },
        ];
    }
}

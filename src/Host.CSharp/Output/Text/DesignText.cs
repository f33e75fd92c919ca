using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A run's uplink, diversity and tracking errors, in words and tables.</summary>
internal static class DesignText
{
    /// <summary>The sentences that they add to the verdict.</summary>
    public static IEnumerable<string> Sentences(RunResult run) => [.. Uplink(run), .. Diversity(run)];

    public static IEnumerable<Card> Cards(RunResult run)
    {
        if (run.Uplink is { Outcome: var up } uplink && !double.IsNaN(up.LinkMarginDb))
        {
            var margin = up.Ranges is { } ranges ? RangeText.Margins(ranges.LinkMarginDb) : Words.Margin(up.LinkMarginDb);
            yield return new("Uplink margin", margin, $"at {Words.Quantity(up.Radio.Frequency, "Hz")}");
            yield return new(
                "Both ways",
                Words.Percent(uplink.BothUsableShare, 0),
                $"of {Verdicts.Whole(run)}, both directions are usable at once"
            );
        }
        if (run.Diversity is { } diversity && double.IsFinite(diversity.GainDb))
            yield return new("Diversity gain", Gain(diversity), $"over the first antenna alone, by {Combiner(run)}");
        if (run.Tracking is { } tracking && double.IsFinite(tracking.Range.P95))
            yield return new(
                "Range error",
                Words.Quantity(tracking.Range.P95, "m", digits: 2),
                "from reflections, at most, for 95 % of the time"
            );
    }

    public static IEnumerable<string> Uplink(RunResult run)
    {
        if (run.Uplink is not { } uplink || run.Verdict.Uplink is not { } verdict)
            yield break;
        var answer = verdict switch
        {
            { Kind: VerdictKind.NeverInView } => "does not close, as the far end can never transmit to the vehicle",
            { Kind: VerdictKind.NoSignal } => "does not close, for want of a signal",
            { Ranges: { } ranges } => RangeText.Summary(verdict, ranges, RangeText.Drawn(run.Verdict)),
            { Kind: VerdictKind.NotJudged } => $"needs a fade margin of {Words.Decibels(uplink.Outcome.MarginDb)}",
            { Kind: VerdictKind.Fails } => $"does not close: its margin is {Words.Margin(verdict.PlanningMarginDb)}",
            _ => $"closes with {Words.Margin(verdict.PlanningMarginDb)} to spare",
        };
        yield return $"The uplink {answer}. Both directions are usable at once for {Words.Percent(uplink.BothUsableShare, 0)} of {Verdicts.Whole(run)}.";
    }

    public static IEnumerable<string> Diversity(RunResult run)
    {
        if (run.Diversity is not { FirstBranch: var first } diversity)
            yield break;
        var alone = first switch
        {
            { Ranges: { ClosingChance: >= 0 } ranges } =>
                $" Alone, that one {RangeText.Summary(DirectionVerdict.Of(first), ranges, RangeText.Drawn(run.Verdict))}.",
            { LinkMarginDb: not double.NaN } => $" Alone, that one has a margin of {Words.Margin(first.LinkMarginDb)}.",
            _ => "",
        };
        var gain = double.IsFinite(diversity.GainDb)
            ? $"gain {Gain(diversity)} over the first"
            : "cannot be compared in decibels with the first";
        var alike = double.IsFinite(diversity.Correlation)
            ? $" The diffuse fields of the first two are correlated by {diversity.Correlation:0.00}."
            : "";
        yield return $"By {Combiner(run)}, the {run.Scenario.Transmitter.Branches.Length} antennas {gain}.{alone}{alike}";
    }

    public static TextTable Tracking(TrackingSummary tracking)
    {
        (string Name, ErrorPercentiles Sizes, Func<double, string> InWords)[] loops =
        [
            ("Range", tracking.Range, metres => Words.Quantity(metres, "m", digits: 2)),
            ("Carrier phase", tracking.Phase, radians => $"{Units.Degrees(radians):0.#}°"),
            ("Doppler shift", tracking.Doppler, hertz => Words.Quantity(hertz, "Hz", digits: 2)),
        ];
        return TextTable.Of(
            loops.Where(loop => double.IsFinite(loop.Sizes.P50)),
            new("Error stays under", loop => loop.Name),
            new("50 % of the time", loop => loop.InWords(loop.Sizes.P50)),
            new("95 %", loop => loop.InWords(loop.Sizes.P95)),
            new("99 %", loop => loop.InWords(loop.Sizes.P99))
        );
    }

    private static string Gain(DiversityGain diversity) =>
        diversity.GainRangeDb is { } range ? RangeText.Decibels(range) : Words.Decibels(diversity.GainDb);

    private static string Combiner(RunResult run) =>
        run.Scenario.Radio.Combining == Combining.Selection ? "selection" : "maximal-ratio combining";
}

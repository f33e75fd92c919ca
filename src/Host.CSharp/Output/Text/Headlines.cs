using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>The figures that go with a run's verdict. One that does not exist is left out, and the verdict says why.</summary>
internal static class Headlines
{
    public static IEnumerable<Card> Of(RunResult run) => [.. Link(run), .. DesignText.Cards(run), .. Time(run), .. Channel(run)];

    private static IEnumerable<Card> Link(RunResult run)
    {
        var outcome = run.Outcome;
        var scope = Verdicts.Scope(run);
        var ranges = outcome.Ranges;
        var digits = ranges is null ? 3 : 2;
        if (double.IsFinite(outcome.LinkMarginDb))
        {
            var margin = ranges is null ? Words.Margin(outcome.LinkMarginDb) : RangeText.Margins(ranges.LinkMarginDb);
            yield return new("Link margin", margin, $"over the required power, {scope}");
        }
        if (outcome.PromisedRate > 0)
            yield return ranges is null
                ? new("Promised rate", Words.Rate(outcome.PromisedRate), scope)
                : new(
                    "Rate to plan on",
                    RangeText.Rate(ranges.PromisedRate.Low),
                    $"{scope}; up to {RangeText.Rate(ranges.PromisedRate.High)} at the top of the range"
                );
        if (run.Scenario.Radio.DataRate is { } rate && double.IsFinite(outcome.Volume))
        {
            // A surface link works behind the skyline too, so its times in view do not bound what it can move.
            var best = PassText.HasPasses(run)
                ? $"; {Words.Volume(outcome.BestVolume, digits)} at the best rate for each pass"
                : "";
            yield return new("Data volume", Words.Volume(outcome.Volume, digits), $"at {Words.Quantity(rate, "bit/s")}{best}");
        }
    }

    private static IEnumerable<Card> Time(RunResult run)
    {
        var outcome = run.Outcome;
        var windows =
            double.IsFinite(outcome.LongestOutage) && outcome.Epochs > 1
                ? $"; {Words.Count(outcome.Windows.Length, "window")}, longest outage {(outcome.OutageIsCut ? "at least " : "")}{Times.Span(outcome.LongestOutage)}"
                : "";
        if (run.Scenario.Radio.LeastPowerDbw is not { } required)
        {
            var sighted = $"{outcome.EpochsInView} of {outcome.Epochs} epochs have line of sight{windows}";
            yield return new("In view", Words.Percent(outcome.InViewShare, 0), sighted);
            yield break;
        }

        string Share(double share) => Words.Percent(share, outcome.Ranges is null ? 1 : 0);
        yield return new("Availability", Share(outcome.Availability), $"chance of at least {required:0.0} dBW{windows}");
        if (outcome.Epochs == 1)
            yield break;
        var whole = Verdicts.Whole(run);
        yield return new(
            "Lost out of view",
            Share(outcome.LostOutOfView),
            $"of {whole}; the receiver is in view for {Share(outcome.InViewShare)}"
        );
        yield return new("Lost to fades", Share(outcome.LostToFades), $"of {whole}, in view but too weak");
    }

    private static IEnumerable<Card> Channel(RunResult run)
    {
        var outcome = run.Outcome;
        var scope = Verdicts.Scope(run);
        if (double.IsFinite(outcome.MarginDb))
            yield return new(
                "Fade margin",
                outcome.Ranges is { } ranges ? RangeText.Decibels(ranges.MarginDb) : Words.Decibels(outcome.MarginDb),
                $"below free space, {scope}"
            );
        // On drawn ground no one epoch is the worst, and the range says how deep the fades go.
        if (outcome is { Worst: { } worst, Ranges: null } && (outcome.InViewShare > 0 || worst.TotalPower > 0))
            yield return new(
                "Worst fade",
                worst.TotalPower > 0 ? Words.Decibels(Units.Decibels(worst.FadeMargin99)) : Words.NoSignal,
                $"the 99 % fade margin at {Words.When(worst)}, {Words.Clearance(worst.ClearanceDeg)}"
            );
        if (outcome is { Epochs: 1, Median: { TotalPower: > 0 } only })
        {
            if (only.FreeSpacePower > 0)
                yield return new(
                    "Terrain loss",
                    Words.Decibels(Units.Decibels(only.FreeSpacePower / only.TotalPower)),
                    "of the mean power, below free space"
                );
            yield return new(
                "Received power",
                Words.Decibels(Units.Decibels(only.TotalPower), "dBW"),
                "the mean, before other losses"
            );
        }
        if (run.Convergence is { } check)
            yield return new(
                "Convergence",
                $"{check.Coherent:0.000}, {check.NonCoherentDb:0.00} dB",
                $"greatest change of the steady field and non-coherent power in {check.Epochs} epochs at \"{check.Against}\""
            );
    }
}

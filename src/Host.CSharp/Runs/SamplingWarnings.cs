namespace Multipath.Simulation.Runs;

/// <summary>What is doubtful about how a run sampled its time and its grounds.</summary>
internal static class SamplingWarnings
{
    /// <summary>The headline is meant to be good to this many decibels, and with only the rows asked for to twice that.</summary>
    private const double Noticeable = 0.5;

    /// <summary>Four samples to a turn are the fewest that find a null.</summary>
    private const double SamplesInTurn = 4;

    /// <summary>Past this error of position, in metres, the ground to the sides is no longer that of the scenario's site.</summary>
    private const double NearlyOneSite = 100;

    public static IEnumerable<Warning> Of(RunResult run) =>
        [.. run.Scenario.Method.Sampling == TimeSampling.Rows ? Rows(run) : Adaptive(run), .. Draws(run)];

    /// <summary>Half the difference between the margins of the even and of the odd samples.</summary>
    private static double Doubt(Outcome outcome)
    {
        double MarginOfHalf(int parity) => outcome.MarginOver(outcome.Working.Where(i => i % 2 == parity), epoch => epoch.Fades);
        return Math.Abs(MarginOfHalf(0) - MarginOfHalf(1)) / 2;
    }

    private static string Amount(double doubt) => double.IsFinite(doubt) ? $"about {doubt:0.0} dB" : "an unknown amount";

    private static IEnumerable<Warning> Adaptive(RunResult run)
    {
        var outcome = run.Outcome;
        if (outcome.Record is { HasSpan: true, FollowsFades: false } && outcome.Working.Length > 0)
        {
            var doubt = Doubt(outcome);
            yield return Warning
                .Of(
                    "fades-sampled",
                    $"The run has more fades than its {outcome.Record.Samples.Length:N0} samples can follow, so they are sampled. The margin is uncertain by {Amount(doubt)}, and short windows and outages may be missed. A shorter span or time.step follows them.",
                    ("margin_doubt_db", double.IsFinite(doubt) ? doubt : 0)
                )
                .AsNote(doubt <= Noticeable && run.Scenario.Radio.LeastWindow == 0);
        }
        else if (Coarseness(run) is var (step, period))
            yield return Warning
                .Of(
                    "coarse-step",
                    $"The rows, {Times.Span(step)} apart, miss fades whose nulls can be {Times.Span(period)} apart. The headline does not: it comes from {outcome.Record.Samples.Length:N0} samples.",
                    ("margin_doubt_db", 0)
                )
                .AsNote();
    }

    /// <summary>Where the step cannot follow the nulls, the margins of the even and of the odd epochs show how much that matters.</summary>
    private static IEnumerable<Warning> Rows(RunResult run)
    {
        var outcome = run.Outcome;
        // Rows agree with each other if all miss the worst of the time, such as the start and the end of a pass.
        var areTooFew = outcome.Record.HasSpan && outcome.Working.Length * (1 - outcome.Target) < 1;
        if (Coarseness(run) is not var (step, period))
        {
            if (areTooFew && outcome.Passes.Length > 0 && outcome.Gaps.Length > 0)
                yield return Warning.Of(
                    "coarse-step",
                    $"Only {outcome.Working.Length} samples stand for the time in view, too few to find its worst {1 - outcome.Target:P0}, which is often at a rise or a set. Use a shorter time.step, or model.sampling = \"adaptive\".",
                    ("margin_doubt_db", 0)
                );
            yield break;
        }
        var doubt = Doubt(outcome);
        var matters = !(doubt <= 2 * Noticeable) || areTooFew;
        var finer = Times.Span(RoundStep(Math.Min(step / 2, Math.Max(step, period) / (SamplesInTurn + 1))));
        var advice = matters
            ? $"The margin is uncertain by {Amount(doubt > 2 * Noticeable ? doubt : double.NaN)}; try a step of {finer}, or model.sampling = \"adaptive\"."
            : "Half of the epochs give nearly the same margin, but the very worst fade may fall between rows.";
        yield return Warning
            .Of(
                "coarse-step",
                $"The time step of {Times.Span(step)} is too coarse to follow the fades, whose nulls can be {Times.Span(period)} apart. {advice}",
                ("margin_doubt_db", double.IsFinite(doubt) ? doubt : 0)
            )
            .AsNote(!matters);
    }

    /// <summary>The rows' step and the time between the quicker nulls, if the one is too long for the other.</summary>
    private static (double Step, double Period)? Coarseness(RunResult run)
    {
        var record = run.Outcome.Record;
        double[] periods =
        [
            .. record.Samples.Where(epoch => epoch.InView).Select(epoch => epoch.NullToNull).Where(double.IsFinite).Order(),
        ];
        if (periods.Length == 0 || !record.HasSpan)
            return null;
        var step = run.Scenario.Schedule?.Step ?? run.Outcome.Seconds / (run.Epochs.Length - 1);
        var period = periods[periods.Length / 10];
        return step > period / SamplesInTurn ? (step, period) : null;
    }

    /// <summary>The longest step that people use and that is no longer than some seconds.</summary>
    private static double RoundStep(double seconds) =>
        ((double[])[1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600, 7200, 10800, 21600]).LastOrDefault(
            step => step <= seconds,
            Math.Pow(10, Math.Floor(Math.Log10(seconds)))
        );

    private static IEnumerable<Warning> Draws(RunResult run)
    {
        if (run.Outcome.Ranges is not { } ranges)
            yield break;
        if (ranges.Draws < OrderStatistics.Needed(ranges.Confidence))
            yield return Warning.Of(
                "few-draws",
                $"The range of {ranges.Draws} draws holds only {OrderStatistics.Reach(ranges.Draws):P0} of all grounds, not {ranges.Confidence:P0}. Set model.realizations to {OrderStatistics.Needed(ranges.Confidence)} or more.",
                ("draws", ranges.Draws)
            );
        var error = run.Scenario.Transmitter.PositionError;
        if (error > NearlyOneSite)
            yield return Warning.Of(
                "wide-landing",
                $"The drawn places are {error:G4} m rms from the site, but keep its reflections from the side and its diffuse power. [study.ellipse] solves each place whole.",
                ("position_error_m", error)
            );
    }
}

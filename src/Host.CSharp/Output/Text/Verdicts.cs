using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>Whether a run's link closes, by how much, and what would close it.</summary>
internal static class Verdicts
{
    public const string HowToJudge =
        "To learn whether it closes, give link.data_rate_bps, link.required_ebn0_db and link.noise_temperature_k, or link.required_power_dbw.";

    private const string Hopeless = "No power or data rate would close it.";
    private const string Remedies = "a higher antenna, another site or a relay";

    /// <summary>Under this, a margin would be printed as zero.</summary>
    private const double LeastPrintedDb = 0.05;

    /// <summary>And under this, a share.</summary>
    private const double LeastPrintedShare = 5e-4;

    public static Verdict Of(RunResult run)
    {
        var verdict = run.Verdict;
        var (headline, details) = verdict.Link switch
        {
            { Kind: VerdictKind.NeverInView } => NeverInView(run),
            { Kind: VerdictKind.NoSignal } => NoSignal(run),
            { Ranges: { } ranges } => Ranged(run, ranges),
            { Kind: VerdictKind.NotJudged } => NotJudged(run),
            { Kind: VerdictKind.Fails } => Fails(run),
            _ => Closes(run),
        };
        var butUplink =
            verdict.Kind == verdict.Link.Kind || verdict.Kind == VerdictKind.ClosesInView ? ""
            : verdict.Kind == VerdictKind.Marginal ? " But the uplink may not close."
            : " But the uplink does not close.";
        var butRate = RunWarnings.IsPastBand(run.Outcome.Radio, run.Outcome.PromisedRate)
            ? " Its rate is only what the power allows, which is more than a band could hold."
            : "";
        return new Verdict(
            verdict.Kind,
            headline + butUplink + butRate,
            [.. details, .. DesignText.Sentences(run), .. RangeText.Widest(run), RangeText.Known(run)]
        );
    }

    /// <summary>What the margins and the promised rate are over, as in "for 99 % of the time in view".</summary>
    public static string Scope(RunResult run)
    {
        var outcome = run.Outcome;
        var part =
            outcome.IsAllWorking && (outcome.IncludesShadow || run.Epochs.Length == 1) ? ""
            : outcome.IncludesShadow ? " for which a station could listen"
            : " in view";
        return $"for {Words.Target(outcome.Target)} of the time{part}";
    }

    /// <summary>What a share is a share of.</summary>
    public static string Whole(RunResult run) =>
        run.Epochs.Length > 1 && run.Epochs[0].Time is null ? "the directions" : "the time";

    private static (string Headline, string[] Details) Ranged(RunResult run, DrawnRanges ranges)
    {
        var verdict = run.Verdict;
        var outcome = run.Outcome;
        var hidden = run.Scenario is { Receivers.Length: > 1 }
            ? "no receiver is in view"
            : run.Scenario.Receiver.Location switch
            {
                EarthCentre => "Earth is down",
                OnEarth { Stations.Length: > 1 } => "no station is in view",
                OnEarth => "the station is out of view",
                _ => "the receiver is out of view",
            };
        var down =
            outcome.IsAllWorking ? ""
            : verdict.LongestOutOfView > 0
                ? $"; {hidden} for {(outcome.OutOfViewIsCut ? "at least" : "up to")} {Times.Span(verdict.LongestOutOfView)} at a time"
            : $"; {Words.Percent(1 - outcome.WorkingShare, 0)} of {Whole(run)} are out of view";
        string[] how = verdict.Link.Kind == VerdictKind.NotJudged ? [HowToJudge] : [];
        return (
            $"The link {RangeText.Summary(verdict.Link, ranges, RangeText.Drawn(verdict))}{down}.",
            [.. RangeText.Power(verdict.Link, run.Scenario.Radio), .. Context(run), .. how]
        );
    }

    private static (string Headline, string[] Details) Closes(RunResult run)
    {
        var outcome = run.Outcome;
        var enough = $"{Words.Power(outcome.ClosingPower)} would be enough, in place of {run.Scenario.Radio.Power:G6} W";
        var spare = double.IsFinite(outcome.PromisedRate)
            ? $"It could carry {Words.Rate(outcome.PromisedRate)}; or at the given rate, {enough}."
            : $"{enough}.";
        return (
            $"The link closes with {Amount(outcome.LinkMarginDb)} to spare{OnlyInView(run, ", but only")}.",
            [spare, .. Context(run)]
        );
    }

    private static (string Headline, string[] Details) Fails(RunResult run)
    {
        var outcome = run.Outcome;
        var radio = run.Scenario.Radio;
        var slower = radio.DataRate is { } rate
            ? $", or lower the data rate from {Words.Quantity(rate, "bit/s")} to {Words.Rate(outcome.PromisedRate)}"
            : "";
        var where = outcome.IsAllWorking || outcome.IncludesShadow ? "" : " while in view";
        return (
            $"The link does not close: it is {Amount(-outcome.LinkMarginDb)} short{OnlyInView(run, " even")}.",
            [
                $"To close it{where}, raise the power from {radio.Power:G6} W to {Words.Power(outcome.ClosingPower)}{slower}.",
                .. Context(run),
            ]
        );
    }

    private static (string Headline, string[] Details) NotJudged(RunResult run)
    {
        var outcome = run.Outcome;
        var level = Words.Decibels(Units.Decibels(outcome.PromisedPower), "dBW");
        var need =
            !double.IsFinite(outcome.MarginDb) ? $"The link can count on {level}"
            : outcome.MarginDb <= -LeastPrintedDb
                ? $"The link needs no fade margin: it stays {Amount(-outcome.MarginDb)} above free space"
            : $"The link needs a fade margin of {Words.Decibels(outcome.MarginDb)} below free space";
        string[] rate = double.IsFinite(outcome.PromisedRate) ? [$"It could carry {Words.Rate(outcome.PromisedRate)}."] : [];
        return ($"{need}{OnlyInView(run, "")}.", [.. rate, .. Context(run), HowToJudge]);
    }

    private static (string Headline, string[] Details) NoSignal(RunResult run)
    {
        var outcome = run.Outcome;
        var silent = outcome.Weakest!;
        var remedy =
            silent.TransmitGain == 0
                ? $"{Hopeless} The transmitting antenna has no gain toward the receiver: point it, or choose another."
            : silent.ReceiveGain == 0
                ? $"{Hopeless} The receiving antenna has no gain toward the transmitter: point it, or choose another."
            : silent.FreeSpacePower == 0 ? $"{Hopeless} The antennas are cross-polarised: give both the same polarization."
            : $"The terrain's loss is too great to compute, so no power or data rate can be promised to close it. It needs {Remedies}.";
        var isAlways = outcome.Working.All(sample => !(outcome.Record.Samples[sample].TotalPower > 0));
        var when = isAlways ? "" : $" for more than the {Words.Target(1 - outcome.Target)} of the time that is allowed";
        return ($"The link does not close: there is no signal{when}.", [remedy, .. isAlways ? [] : Losses(run)]);
    }

    private static (string Headline, string[] Details) NeverInView(RunResult run)
    {
        var nearest = run.Epochs.Max(epoch => epoch.ClearanceDeg);
        var why =
            nearest >= 0
                ? "Whenever the station is above the skyline, it sees the body under receiver.min_elevation_deg: add a station, or choose other times."
                : $"The receiver is at least {Words.Clearance(nearest)}, so the link needs {Remedies}.";
        string[] method =
            nearest < 0 && Choices.Diffraction(run.Scenario) == Diffraction.KnifeEdge
                ?
                [
                    "A knife edge's power cannot be planned on behind the skyline; model.diffraction = \"wave\" gives what arrives there.",
                ]
                : [];
        return ("The link does not close: the receiver is never in view.", [$"{Hopeless} {why}", .. method]);
    }

    /// <summary>The end of a headline whose margin leaves out some time, so that it cannot pass for one over all the time.</summary>
    private static string OnlyInView(RunResult run, string lead)
    {
        var outcome = run.Outcome;
        if (outcome.InViewShare == 0 && outcome.IsAllWorking)
            return "; the receiver is out of view";
        var state = outcome.IncludesShadow ? "a station could listen" : "the receiver is in view";
        return outcome.IsAllWorking
            ? ""
            : $"{lead} while {state}, which is {Words.Percent(outcome.WorkingShare, 0)} of {Whole(run)}";
    }

    /// <summary>What the margin covers, and where the rest of the time goes.</summary>
    private static IEnumerable<string> Context(RunResult run)
    {
        var outcome = run.Outcome;
        var rest = outcome.IsAllWorking ? "" : " More power does little for the time out of view.";
        if (outcome.IncludesShadow && outcome.InViewShare > 0)
            rest = $" That takes in the {Words.Percent(1 - outcome.InViewShare, 0)} for which the terrain hides the receiver.";
        var margin = run.Scenario.Radio.LeastPowerDbw is null ? "fade margin" : "link margin";
        yield return $"The {margin} is {Scope(run)}.{rest}";
        if (outcome is { OutOfViewIsCut: true, IsAllWorking: false })
            yield return "The run starts or stops during the longest time out of view. To learn its whole length, make the run longer.";
        if (outcome.IncludesShadow && outcome.InViewShare == 0)
            yield return $"Only what bends over the terrain arrives{(outcome.LinkMarginDb >= 0 ? "" : $", so consider {Remedies}")}.";
        foreach (var sentence in Losses(run))
            yield return sentence;
    }

    private static string[] Losses(RunResult run)
    {
        var outcome = run.Outcome;
        if (run.Scenario.Radio.LeastPowerDbw is null || run.Epochs.Length == 1)
            return [];
        string Share(double share) => Words.Percent(share, outcome.Ranges is null ? 1 : 0);
        var inShadow = 1 - outcome.InViewShare - outcome.LostOutOfView;
        var diffracted =
            inShadow < LeastPrintedShare
                ? ""
                : $" For {Share(inShadow)} of all the time it works from behind the skyline, by diffraction.";
        return
        [
            $"In all, the link is up for {Share(outcome.Availability)} of {Whole(run)}: "
                + $"{Share(outcome.LostOutOfView)} is lost out of view, and {Share(outcome.LostToFades)} to fades.{diffracted}",
        ];
    }

    private static string Amount(double decibels) => decibels < LeastPrintedDb ? "under 0.1 dB" : Words.Decibels(decibels);
}

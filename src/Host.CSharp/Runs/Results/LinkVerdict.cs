using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>The kinds of answer. summary.json gives their names, which do not change.</summary>
public enum VerdictKind
{
    /// <summary>The margin is met over the whole range, and covers all the time.</summary>
    Closes,

    /// <summary>The margin is met over the whole range, but leaves out some time out of view.</summary>
    ClosesInView,

    /// <summary>On a map, the margin is met in some places.</summary>
    ClosesInPart,

    /// <summary>There is no required power.</summary>
    NotJudged,

    /// <summary>The margin is met on the middle ground, but not at the low end of the range.</summary>
    Marginal,

    /// <summary>The margin is not met on the middle ground, and more power would meet it.</summary>
    Fails,

    /// <summary>There is no signal for longer than the availability allows.</summary>
    NoSignal,

    /// <summary>The receiver is never in view, and no power can be planned on.</summary>
    NeverInView,
}

/// <summary>What would narrow a range.</summary>
public enum Remedy
{
    /// <summary>A DEM that shows more of the craters.</summary>
    FinerDem,

    /// <summary>A mast that crosses more lobes, and so depends less on any one.</summary>
    TallerMast,

    /// <summary>A second antenna, whose nulls fall elsewhere.</summary>
    SecondAntenna,

    /// <summary>A landing that is more exact, or a site with less relief round it.</summary>
    SmallerEllipse,

    /// <summary>An antenna that a tilt turns less: one that is steered, or has a broader beam.</summary>
    BroaderBeam,
}

/// <summary>The answer for one direction of a link. A figure that does not exist is not finite.</summary>
/// <param name="Kind">Whether it closes.</param>
/// <param name="Ranges">Its margins and its rate over the drawn grounds; null if nothing is drawn.</param>
/// <param name="PlanningMarginDb">The link margin to plan on: the low end of the range, or the one value.</param>
/// <param name="PlanningRate">The data rate that this margin would bring to zero.</param>
/// <param name="PlanningPower">The transmitted watts that would bring it to zero.</param>
public sealed record DirectionVerdict(
    VerdictKind Kind,
    DrawnRanges? Ranges,
    double PlanningMarginDb,
    double PlanningRate,
    double PlanningPower
)
{
    internal static DirectionVerdict Of(Outcome outcome)
    {
        var margin = outcome.Ranges?.LinkMarginDb.Low ?? outcome.LinkMarginDb;
        // A surface link is expected to work behind the skyline, so its fault is the want of a signal.
        var isHidden = outcome.Median is null || (outcome.InViewShare == 0 && outcome.HasPasses);
        var kind =
            !(outcome.PromisedPower > 0) ? (isHidden ? VerdictKind.NeverInView : VerdictKind.NoSignal)
            : outcome.Radio.LeastPowerDbw is null ? VerdictKind.NotJudged
            : outcome.LinkMarginDb < 0 ? VerdictKind.Fails
            : margin < 0 ? VerdictKind.Marginal
            : outcome.IsAllWorking ? VerdictKind.Closes
            : VerdictKind.ClosesInView;
        var rate = outcome.Ranges?.PromisedRate.Low ?? outcome.PromisedRate;
        return new DirectionVerdict(kind, outcome.Ranges, margin, rate, outcome.Radio.Power / Units.Ratio(margin));
    }
}

/// <summary>A run's answer, as data.</summary>
/// <param name="Kind">Whether it closes: the worse of its two directions, if it has two.</param>
/// <param name="Link">The answer from the vehicle to the receiver.</param>
/// <param name="Uplink">The answer for the other direction; null if there is none.</param>
/// <param name="LongestOutOfView">The longest seconds for which no receiver is in view.</param>
/// <param name="Widest">What widens the range most; null if nothing is drawn.</param>
/// <param name="Remedies">What would narrow it.</param>
/// <param name="TakenAsKnown">What was not drawn.</param>
public sealed record LinkVerdict(
    VerdictKind Kind,
    DirectionVerdict Link,
    DirectionVerdict? Uplink,
    double LongestOutOfView,
    Unknown? Widest,
    ImmutableArray<Remedy> Remedies,
    ImmutableArray<Unknown> TakenAsKnown
)
{
    internal static LinkVerdict Of(RunResult run)
    {
        var outcome = run.Outcome;
        var link = DirectionVerdict.Of(outcome);
        var uplink = run.Uplink is { } up ? DirectionVerdict.Of(up.Outcome) : null;
        var widest = outcome.Effects.FirstOrDefault()?.Unknown;
        ImmutableArray<Remedy> remedies = widest switch
        {
            Unknown.Craters when run.Diversity is null => [Remedy.FinerDem, Remedy.TallerMast, Remedy.SecondAntenna],
            Unknown.Craters => [Remedy.FinerDem, Remedy.TallerMast],
            Unknown.Position => [Remedy.SmallerEllipse, Remedy.TallerMast],
            Unknown.Tilt => [Remedy.BroaderBeam],
            _ => [],
        };
        // The kinds are in order from best to worst.
        return new LinkVerdict(
            uplink?.Kind > link.Kind && uplink.Kind != VerdictKind.NotJudged ? uplink.Kind : link.Kind,
            link,
            uplink,
            outcome.LongestOutOfView,
            widest,
            remedies,
            [.. Enum.GetValues<Unknown>().Except(outcome.Effects.Select(effect => effect.Unknown))]
        );
    }
}

using System.Text.Json.Serialization;
using System.Text.RegularExpressions;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>The headline results of one case. A figure that does not exist is not finite.</summary>
/// <param name="Availability">As <see cref="Outcome.Availability"/>.</param>
/// <param name="MarginDb">As <see cref="Outcome.MarginDb"/>.</param>
/// <param name="WorstFadeDb">The greatest 99 % fade margin of an epoch in view.</param>
/// <param name="LongestOutage">As <see cref="Outcome.LongestOutage"/>.</param>
/// <param name="LinkMarginDb">As <see cref="Outcome.LinkMarginDb"/>.</param>
/// <param name="PromisedRate">As <see cref="Outcome.PromisedRate"/>.</param>
public sealed record Headline(
    double Availability,
    double MarginDb,
    double WorstFadeDb,
    double LongestOutage,
    double LinkMarginDb,
    double PromisedRate
)
{
    /// <summary>As <see cref="Outcome.Ranges"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public DrawnRanges? Ranges { get; init; }

    /// <summary>As <see cref="Outcome.InViewShare"/>; null for a case that was stored without it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? InViewShare { get; init; }

    /// <summary>As <see cref="DiversityGain.GainDb"/>; null with one antenna.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? DiversityGainDb { get; init; }

    /// <summary>The uplink's link margin; null if there is no uplink.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? UplinkMarginDb { get; init; }

    /// <summary>The uplink's margin to plan on; null if there is no uplink.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? UplinkPlanningMarginDb { get; init; }

    /// <summary>As <see cref="UplinkResult.BothClosingChance"/>; null unless both directions are judged on drawn grounds.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? BothClosingChance { get; init; }

    /// <summary>The share of the grounds on which every direction closes; with one ground, 1 or 0.</summary>
    internal double ClosingChance => BothClosingChance ?? (UplinkMarginDb < 0 && Ranges is null ? 0 : LinkClosingChance);

    private double LinkClosingChance =>
        Ranges?.ClosingChance
        ?? (
            LinkMarginDb >= 0 ? 1
            : LinkMarginDb < 0 ? 0
            : double.NaN
        );

    /// <summary>What cases are ranked by: the low end of the lesser link margin or, with none, minus the high end of the fade margin.</summary>
    internal double PlanningMarginDb =>
        Ranking.OrLeast(
            double.IsNaN(LinkMarginDb)
                ? -(Ranges?.MarginDb.High ?? MarginDb)
                : double.MinNumber(Ranges?.LinkMarginDb.Low ?? LinkMarginDb, UplinkPlanningMarginDb ?? double.NaN)
        );

    internal static readonly Headline Nothing = new(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);

    internal static Headline Of(Outcome outcome) =>
        new(
            outcome.Availability,
            outcome.MarginDb,
            Units.Decibels(outcome.Worst?.FadeMargin99 ?? double.NaN),
            outcome.LongestOutage,
            outcome.LinkMarginDb,
            outcome.PromisedRate
        );

    internal static Headline Of(RunResult run) =>
        Of(run.Outcome) with
        {
            Ranges = run.Outcome.Ranges,
            InViewShare = run.Outcome.InViewShare,
            DiversityGainDb = run.Diversity?.GainDb,
            UplinkPlanningMarginDb = run.Verdict.Uplink?.PlanningMarginDb,
            BothClosingChance = run.Uplink?.BothClosingChance is >= 0 and var both ? both : null,
            UplinkMarginDb = run.Uplink?.Outcome.LinkMarginDb,
        };
}

/// <summary>What a case keeps from format version 2 on, which its epochs and its warnings' words do not give.</summary>
internal sealed record CaseDetail(Headline Headline, Warning[] Warnings);

/// <summary>A finished case, as it is stored.</summary>
/// <param name="Epochs">The lines of its epochs.csv; none for a map's cell with no ground.</param>
/// <param name="Warnings">In format version 1, its warnings' words.</param>
/// <param name="Availability">The share of the time that its margin covers.</param>
/// <param name="Detail">Null in format version 1.</param>
internal sealed partial record CaseResult(string[] Epochs, string[] Warnings, double Availability, CaseDetail? Detail = null)
{
    public static readonly CaseResult NoGround = new([], [], 0.99, new CaseDetail(Headline.Nothing, []));

    public static CaseResult Of(RunResult run) =>
        new([.. EpochColumns.Lines(run.Epochs)], [], run.Outcome.Target, new CaseDetail(Headline.Of(run), [.. run.Warnings]));

    public Epoch[] ReadEpochs() => Epochs.Length == 0 ? [] : EpochColumns.Parse(Epochs);

    public Headline ReadHeadline() =>
        Detail?.Headline ?? (Epochs.Length == 0 ? Headline.Nothing : Headline.Of(Outcome.OfStored(ReadEpochs(), Availability)));

    /// <summary>A warning of format version 1 has no code, so its words without their figures stand for one.</summary>
    public IEnumerable<Warning> ReadWarnings() =>
        Detail?.Warnings
        ?? Warnings.Select(text => new Warning("uncoded-" + Manifest.Hash(Figures().Replace(text, ""))[..8], text));

    [GeneratedRegex(@"[\d.,]+( ?(s|min|h|d)\b)?")]
    private static partial Regex Figures();
}

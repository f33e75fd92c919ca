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
        new(
            [.. EpochColumns.Lines(run.Epochs)],
            [],
            run.Outcome.Target,
            new CaseDetail(Headline.Of(run.Outcome), [.. run.Warnings])
        );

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

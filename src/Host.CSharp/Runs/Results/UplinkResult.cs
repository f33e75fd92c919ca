namespace Multipath.Simulation.Runs;

/// <summary>What the uplink comes to, at the same instants and on the same grounds as the link.</summary>
/// <param name="Outcome">Its headline results.</param>
/// <param name="Budget">Its budget; null if no epoch has a power to plan on.</param>
/// <param name="BothUsableShare">The share of all the time for which both directions are usable at once.</param>
/// <param name="BothClosingChance">The share of the draws in which both close; NaN if nothing is drawn, or either has no requirement.</param>
public sealed record UplinkResult(Outcome Outcome, BudgetTable? Budget, double BothUsableShare, double BothClosingChance)
{
    internal static UplinkResult Of(Outcome down, Outcome up, Radio radio)
    {
        var record = down.Record;
        var isJudged = double.IsFinite(down.Ranges?.ClosingChance + up.Ranges?.ClosingChance ?? double.NaN);
        var both = down.Promises.Zip(up.Promises, (one, other) =>
            down.Radio.Margin(one.Power) >= 1 && radio.Margin(other.Power) >= 1
        );
        return new UplinkResult(
            up,
            BudgetTable.Of(up, radio),
            record.Mean([.. Enumerable.Range(0, record.Samples.Length)], epoch => epoch.Usable && epoch.Uplink!.Usable ? 1 : 0),
            isJudged ? both.Average(closes => closes ? 1.0 : 0) : double.NaN
        );
    }
}

namespace Multipath.Simulation.Runs;

/// <summary>What a vehicle's branches gain together over the first alone, on the same grounds.</summary>
/// <param name="GainDb">In the promised power; on drawn grounds, the middle gain.</param>
/// <param name="GainRangeDb">Its range; null if nothing is drawn.</param>
/// <param name="Correlation">The size of the correlation of the first two branches' diffuse fields, averaged over the working time.</param>
/// <param name="FirstBranch">What the first branch alone comes to.</param>
public sealed record DiversityGain(double GainDb, ValueRange? GainRangeDb, double Correlation, Outcome FirstBranch)
{
    internal static DiversityGain Of(Outcome combined, Outcome first)
    {
        double[] gains = [.. combined.Promises.Zip(first.Promises, (all, one) => Units.Decibels(all.Power / one.Power))];
        var record = combined.Record;
        int[] scattering = [.. combined.Working.Where(i => double.IsFinite(record.Samples[i].BranchCorrelation))];
        return new DiversityGain(
            OrderStatistics.At(gains, 0.5),
            combined.Ranges is { } ranges ? ValueRange.Of(gains, ranges.Confidence) : null,
            record.Mean(scattering, epoch => epoch.BranchCorrelation),
            first
        );
    }
}

namespace Multipath.Simulation.Output.Pages;

/// <summary>The parts of an axis or a colour scale that matter. Values that are not finite are passed over.</summary>
internal static class Ranges
{
    /// <summary>The share of the values at each end that a colour scale leaves out.</summary>
    private const double Tail = 0.01;

    /// <summary>A null deeper than this under the median is an outage whatever its depth.</summary>
    private const double DeepestNullDb = 40;

    /// <summary>How far an axis follows the level down into shadow.</summary>
    private const double ShadowDb = 10;

    /// <summary>A line of reference farther off than this would flatten the curves, and is left off the axis.</summary>
    private const double FarthestReferenceDb = 60;

    private const double BorderShare = 0.06;
    private const double LeastBorderDb = 0.5;

    /// <summary>The range of all but the few least and greatest values; zero to zero if there are none.</summary>
    public static (double Least, double Most) Bulk(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).DefaultIfEmpty().Order()];
        var tail = (int)(Tail * sorted.Length);
        return (sorted[tail], sorted[^(tail + 1)]);
    }

    /// <summary>An axis in decibels.</summary>
    /// <param name="inView">The levels in view, which it is fitted to if there are any.</param>
    /// <param name="all">Those and the levels in shadow.</param>
    /// <param name="references">Levels that it should take in, such as the required one.</param>
    public static double[] OfLevels(IEnumerable<double> inView, IEnumerable<double> all, params IEnumerable<double> references)
    {
        double[] every = [.. all.Where(double.IsFinite).DefaultIfEmpty().Order()];
        double[] seen = [.. inView.Where(double.IsFinite).Order()];
        var core = seen.Length > 0 ? seen : every;
        var low = Math.Max(core[0], core[core.Length / 2] - DeepestNullDb);
        var high = every[^1];
        double[] near = [.. references.Where(level => level > low - FarthestReferenceDb && level < high + FarthestReferenceDb)];
        low = near.Append(low).Min();
        high = near.Append(high).Max();
        low = Math.Min(low, Math.Max(every[0], low - ShadowDb));
        var border = Math.Max(LeastBorderDb, BorderShare * (high - low));
        return [low - border, high + border];
    }
}

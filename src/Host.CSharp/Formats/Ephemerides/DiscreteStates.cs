namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The layouts of the SPK types that hold a table of states.</summary>
internal static class DiscreteStates
{
    /// <summary>The seconds by which a segment may claim to cover more than its records do, through its writer's rounding.</summary>
    public const double Overhang = 0.01;

    /// <summary>Types 8 and 12: states; then the first time, the step, the window's size less one, and the count.</summary>
    public static StateTable EvenlySpaced(SegmentData data, StateFit fit)
    {
        var trailer = data.Trailer(4);
        var points = data.Whole(trailer[2], 0, Segment.MostTerms - 1) + 1;
        var count = data.Whole(trailer[3], 1, data.Length);
        data.Require((long)Tabulated.RowWidth(fit) * count + trailer.Length == data.Length);
        var times = data.Increasing([.. Enumerable.Range(0, count).Select(i => trailer[0] + i * trailer[1])]);
        return Table(data, times, new Interpolant(fit, points));
    }

    /// <summary>Types 9 and 13: states, their times and directory; then the window's size less one, and the count.</summary>
    public static StateTable Timed(SegmentData data, StateFit fit)
    {
        var trailer = data.Trailer(2);
        var points = data.Whole(trailer[0], 0, Segment.MostTerms - 1) + 1;
        return Table(data, TimesOf(data, fit, trailer), new Interpolant(fit, points));
    }

    /// <summary>Type 18, and a part of type 19: packets, their times and directory; then the subtype, the window's size and the count.</summary>
    public static StateTable Packets(SegmentData data)
    {
        var trailer = data.Trailer(3);
        var fit = data.Whole(trailer[0], 0, 2) switch
        {
            0 => StateFit.SeparateHermite,
            1 => StateFit.Lagrange,
            _ => StateFit.Hermite,
        };
        var points = data.Whole(trailer[1], 2, Segment.MostTerms);
        return Table(data, TimesOf(data, fit, trailer), new Interpolant(fit, points, ShrinksAtEnds: true));
    }

    /// <summary>The times that follow the rows. Their directory leaves out the last of them.</summary>
    private static double[] TimesOf(SegmentData data, StateFit fit, double[] trailer)
    {
        var count = data.Whole(trailer[^1], 1, data.Length);
        var rowValues = (long)Tabulated.RowWidth(fit) * count;
        data.Require(rowValues + count + SegmentData.DirectoryLength(count - 1) + trailer.Length == data.Length);
        return data.ReadTimes(rowValues, count);
    }

    private static StateTable Table(SegmentData data, double[] times, Interpolant interpolant)
    {
        var width = Tabulated.RowWidth(interpolant.Fit);
        return new StateTable(
            times,
            rows => data.Read((long)width * rows.FirstRow, width * rows.RowCount),
            interpolant,
            data.Origin
        );
    }
}

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>SPK types 1 and 21: an integrator's steps; then the time at which each ends, their directory, and a trailer.</summary>
internal sealed class DifferenceLines : IStateSource
{
    private const int TermsOfType1 = 15;

    private readonly SegmentData data;
    private readonly int size;
    private readonly double[] ends;
    private readonly double usualStep;

    private DifferenceLines(SegmentData data, int size, int count, int trailerLength)
    {
        this.data = data;
        this.size = size;
        data.Require(LengthOf(size, count, trailerLength) == data.Length);
        ends = data.ReadTimes((long)size * count, count);
        usualStep = Tabulated.UsualStep(ends);
    }

    public IEnumerable<Interval> Gaps => Enumerable.Range(0, ends.Length).Where(FollowsGap).Select(Served);

    /// <summary>Its trailer is the count of records.</summary>
    public static DifferenceLines OfType1(SegmentData data)
    {
        var count = data.Whole(data.Trailer(1)[0], 1, data.Length);
        return new DifferenceLines(data, SpkRecord.DifferenceLineSize(TermsOfType1), count, trailerLength: 1);
    }

    /// <summary>Its trailer is a size and the count of records.</summary>
    public static DifferenceLines OfType21(SegmentData data)
    {
        var trailer = data.Trailer(2);
        var stated = data.Whole(trailer[0], 1, SpkRecord.DifferenceLineSize(Segment.MostTerms));
        var count = data.Whole(trailer[1], 1, data.Length);
        // SPICE stores the number of terms, where its manual speaks of the record's size. Only one of them fits the length.
        var terms =
            LengthOf(stated, count, trailer.Length) == data.Length ? (stated - SpkRecord.DifferenceLineSize(0)) / 4 : stated;
        data.Require(terms is >= 1 and <= Segment.MostTerms);
        return new DifferenceLines(data, SpkRecord.DifferenceLineSize(terms), count, trailer.Length);
    }

    /// <summary>From the first record that does not end before the time.</summary>
    public State At(double et)
    {
        data.Require(et <= ends[^1] + DiscreteStates.Overhang);
        var found = Array.BinarySearch(ends, et);
        var index = Math.Min(found >= 0 ? found : ~found, ends.Length - 1);
        return et < ends[index] && FollowsGap(index) ? throw data.Origin.InGap(et, Served(index)) : FromRecord(index, et);
    }

    private State FromRecord(int index, double et) => SpkRecord.DifferenceLine(data.Read((long)index * size, size), et);

    private Interval Served(int index) => new(ends[index - 1], ends[index]);

    /// <summary>
    /// A record does not say when it starts. Records are missing before one that serves far longer than its neighbours, and that
    /// does not meet the one before it.
    /// </summary>
    private bool FollowsGap(int index)
    {
        if (index == 0 || !Tabulated.IsHole(ends, usualStep, index - 1))
            return false;
        var before = FromRecord(index - 1, ends[index - 1]).Scaled(1000);
        var after = FromRecord(index, ends[index - 1]).Scaled(1000);
        return Tabulated.Doubt(before.Position, after.Position) > Tabulated.DoubtOfGap;
    }

    private static long LengthOf(int size, int count, int trailerLength) =>
        (size + 1L) * count + SegmentData.DirectoryLength(count) + trailerLength;
}

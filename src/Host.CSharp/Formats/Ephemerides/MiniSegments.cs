namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>
/// SPK type 19: tables laid out as in type 18, each for its own interval; then the intervals' bounds and their directory, where
/// each table starts, a flag that says which interval owns a shared bound, and the count.
/// </summary>
internal sealed class MiniSegments : IStateSource
{
    private readonly SegmentData data;
    private readonly bool laterOwnsBound;
    private readonly double[] bounds;

    /// <summary>Counted from 1, with one more for the end of the last table.</summary>
    private readonly double[] starts;

    private readonly StateTable?[] tables;

    public MiniSegments(SegmentData data)
    {
        this.data = data;
        var trailer = data.Trailer(2);
        // SPICE writes false as −1, and some other writers as 0.
        laterOwnsBound = data.Whole(trailer[0], -1, 1) == 1;
        var count = data.Whole(trailer[1], 1, data.Length - 1);
        var startsAt = data.Length - trailer.Length - (count + 1L);
        var boundsAt = startsAt - SegmentData.DirectoryLength(count) - (count + 1L);
        bounds = data.ReadTimes(boundsAt, count + 1);
        starts = data.Increasing(data.Read(startsAt, count + 1));
        data.Require(starts[0] >= 1 && starts[^1] <= boundsAt + 1 && Array.TrueForAll(starts, double.IsInteger));
        tables = new StateTable?[count];
    }

    public IEnumerable<Interval> Gaps =>
        Enumerable.Range(0, tables.Length).SelectMany(i => Table(i).Gaps.Where(new Interval(bounds[i], bounds[i + 1]).Overlaps));

    public State At(double et)
    {
        var found = Array.BinarySearch(bounds, et);
        var index =
            found < 0 ? ~found - 1
            : laterOwnsBound ? found
            : found - 1;
        index = Math.Clamp(index, 0, tables.Length - 1);
        // A table may stop short of its interval, which leaves a gap up to the next one.
        var table = Table(index);
        if (et > table.Covers.End + DiscreteStates.Overhang && et <= bounds[index + 1])
            throw data.Origin.InGap(et, new Interval(table.Covers.End, bounds[index + 1]));
        return table.At(et);
    }

    private StateTable Table(int index) =>
        tables[index] ??= DiscreteStates.Packets(data.Part((long)starts[index] - 1, (long)(starts[index + 1] - starts[index])));
}

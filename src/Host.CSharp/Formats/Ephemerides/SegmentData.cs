namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The doubles of a segment, or of a part of one, read on demand and within their bounds, from any thread.</summary>
internal sealed class SegmentData(Daf file, Origin origin, long address, int length)
{
    /// <summary>Each thread takes its epochs in order, so a few records kept spare most reads. A prime spreads them evenly.</summary>
    private const int KeptRecords = 31;

    private Kept?[]? kept;

    public Daf File => file;

    public Origin Origin => origin;

    public int Length => length;

    /// <summary>A list of times is followed by a directory of every hundredth one, which is not needed here.</summary>
    public static long DirectoryLength(int times) => times / 100;

    public SegmentData Part(long first, long count)
    {
        Require(first >= 0 && count >= 0 && first + count <= length);
        return new SegmentData(file, origin, address + first, (int)count);
    }

    /// <summary>Doubles that the caller must not change.</summary>
    public double[] Read(long first, int count)
    {
        Require(first >= 0 && count > 0 && first + count <= length);
        var slots = kept ??= new Kept?[KeptRecords];
        var slot = (first + count) % KeptRecords;
        var record = slots[slot];
        if (record is null || record.First != first || record.Values.Length != count)
            slots[slot] = record = new Kept(first, file.Read(address + first, count));
        return record.Values;
    }

    /// <summary>The doubles at the end, which say how the rest is laid out.</summary>
    public double[] Trailer(int count) => Read(length - count, count);

    /// <summary>Times that must increase.</summary>
    public double[] ReadTimes(long first, int count) => Increasing(Read(first, count));

    public double[] Increasing(double[] times)
    {
        for (var i = 1; i < times.Length; i++)
            Require(times[i] > times[i - 1]);
        Require(double.IsFinite(times[^1] - times[0]));
        return times;
    }

    /// <summary>A stored count or code, which must be whole and within a range.</summary>
    public int Whole(double value, int least, int most)
    {
        Require(value >= least && value <= most && double.IsInteger(value));
        return (int)value;
    }

    /// <summary>Refuses the file as damaged unless the condition holds.</summary>
    public void Require(bool condition)
    {
        if (!condition)
            throw origin.Broken();
    }

    private sealed record Kept(long First, double[] Values);
}

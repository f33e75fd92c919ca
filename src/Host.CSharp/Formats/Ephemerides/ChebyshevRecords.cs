namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Types 2 and 3: records of Chebyshev series over equal intervals; then the start, the interval, a record's size and their count.</summary>
internal sealed class ChebyshevRecords : IStateSource
{
    /// <summary>A record starts with the middle and the half-width of its interval.</summary>
    private const int Heading = 2;

    /// <summary>Rounding may put a time just outside its record; more than this many half-widths from the middle is damage.</summary>
    private const double Reach = 1.001;

    private readonly SegmentData data;
    private readonly bool hasVelocity;
    private readonly double start;
    private readonly double interval;
    private readonly int size;
    private readonly int count;

    public ChebyshevRecords(SegmentData data, bool hasVelocity)
    {
        this.data = data;
        this.hasVelocity = hasVelocity;
        var series = hasVelocity ? 6 : 3;
        var trailer = data.Trailer(4);
        start = trailer[0];
        interval = trailer[1];
        size = data.Whole(trailer[2], Heading + series, Heading + series * Segment.MostTerms);
        count = data.Whole(trailer[3], 1, data.Length);
        data.Require(interval > 0 && (size - Heading) % series == 0 && (long)size * count + trailer.Length == data.Length);
    }

    public State At(double et)
    {
        var index = (long)Math.Clamp(Math.Floor((et - start) / interval), 0, count - 1);
        var record = data.Read(index * size, size);
        data.Require(Math.Abs(et - record[0]) <= Reach * record[1]);
        return SpkRecord.Chebyshev(record, hasVelocity, et);
    }
}

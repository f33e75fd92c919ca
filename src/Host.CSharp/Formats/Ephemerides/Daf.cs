using System.Buffers.Binary;
using System.Text;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A SPICE binary kernel's container: records of 1,024 bytes with a chain of summaries (NAIF, DAF Required Reading).</summary>
internal sealed class Daf
{
    private const int RecordBytes = 1024;

    /// <summary>A record of summaries starts with three doubles: the next such record, the one before, and its count.</summary>
    private const int ControlBytes = 24;

    /// <summary>Two times, and five or six integers padded to a whole double.</summary>
    private const int SummaryBytes = 40;

    /// <summary>Where the first record keeps the counts of a summary's doubles and integers.</summary>
    private const int CountsAt = 8;

    /// <summary>Where it keeps the number of the first record of summaries.</summary>
    private const int FirstSummaryAt = 76;

    /// <summary>Where it keeps line ends of every kind, which a transfer in text mode would change.</summary>
    private const int TransferTestAt = 699;

    public Daf(string path, Func<double, string> utc, WarningLog warnings)
    {
        Path = path;
        using var stream = File.OpenRead(path);
        var head = Files.ReadAt(stream, 0, RecordBytes);
        // The summary's count of doubles is 2 in both kinds of file, which shows the byte order even where no word names it.
        BigEndian = head[CountsAt] == 0;
        var doubles = Integer(head.AsSpan(CountsAt));
        var integers = Integer(head.AsSpan(CountsAt + 4));
        var kind = Encoding.ASCII.GetString(head, 0, 8);
        if (doubles != 2 || integers is not (5 or 6) || kind is not ("DAF/SPK " or "DAF/PCK " or "NAIF/DAF"))
            throw new InputException(
                $"{path}: this binary kernel is not an SPK or a PCK, or is damaged. Only those two kinds are used; leave it out."
            );
        IsOrientation = integers == 5;
        var transferTest = head.AsSpan(TransferTestAt);
        if (transferTest.StartsWith("FTPSTR:"u8) && !transferTest.StartsWith("FTPSTR:\r:\n:\r\n:"u8))
            throw Files.Damaged(path, "its line ends were changed, as by a transfer in text mode");

        var visited = new HashSet<double>();
        double next = Integer(head.AsSpan(FirstSummaryAt));
        while (next != 0)
        {
            if (!(next is >= 2 and <= int.MaxValue) || !double.IsInteger(next) || !visited.Add(next))
                throw Files.Damaged(path, "its chain of summaries is broken");
            var record = Files.ReadAt(stream, ((long)next - 1) * RecordBytes, RecordBytes);
            next = Real(record);
            var count = Real(record.AsSpan(16));
            if (!(count is >= 0 and <= (RecordBytes - ControlBytes) / SummaryBytes))
                throw Files.Damaged(path, "a record of summaries is broken");
            for (var i = 0; i < (int)count; i++)
                Segments.Add(Summary(record, ControlBytes + i * SummaryBytes, stream.Length, utc, warnings));
        }
        if (Segments.Count == 0)
            throw Files.Damaged(path, "it holds no segment");
    }

    public string Path { get; }

    public bool BigEndian { get; }

    /// <summary>Whether it is a PCK, not an SPK.</summary>
    public bool IsOrientation { get; }

    public List<Segment> Segments { get; } = [];

    public static bool Recognises(string start) =>
        start.StartsWith("DAF/", StringComparison.Ordinal) || start.StartsWith("NAIF/DAF", StringComparison.Ordinal);

    /// <summary>Doubles from an address counted from 0.</summary>
    public double[] Read(long address, int count)
    {
        using var stream = new FileStream(Path, FileMode.Open, FileAccess.Read, FileShare.Read, bufferSize: 0);
        var bytes = Files.ReadAt(stream, 8 * address, 8L * count);
        var values = new double[count];
        for (var i = 0; i < count; i++)
            values[i] = Real(bytes.AsSpan(8 * i));
        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw Files.Damaged(Path, "it holds a value that is not a number");
    }

    private Segment Summary(byte[] record, int at, long fileBytes, Func<double, string> utc, WarningLog warnings)
    {
        var covers = new Interval(Real(record.AsSpan(at)), Real(record.AsSpan(at + 8)));
        var field = 0;
        int Next() => Integer(record.AsSpan(at + 16 + 4 * field++));
        var target = Next();
        var centre = IsOrientation ? 0 : Next();
        var frame = Next();
        var type = Next();
        var first = Next();
        var last = Next();
        if (first < 1 || last < first || 8L * last > fileBytes || covers.Seconds < 0 || !double.IsFinite(covers.Seconds))
            throw Files.Damaged(Path, "a segment lies outside the file");
        var origin = new Origin(Path, IsOrientation ? $"frame class {target}" : $"body {target}", utc, warnings);
        return new Segment(target, centre, frame, type, covers, new SegmentData(this, origin, first - 1L, last - first + 1));
    }

    private double Real(ReadOnlySpan<byte> bytes) =>
        BigEndian ? BinaryPrimitives.ReadDoubleBigEndian(bytes) : BinaryPrimitives.ReadDoubleLittleEndian(bytes);

    private int Integer(ReadOnlySpan<byte> bytes) =>
        BigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);
}

using System.Text;
using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A SPICE binary kernel's container: records of 1,024 bytes with a chain of summaries (NAIF, DAF Required Reading).</summary>
internal sealed class Daf
{
    private const int RecordBytes = 1024;
    private readonly SampleType real;

    public Daf(string path)
    {
        Path = path;
        using var stream = File.OpenRead(path);
        var head = Files.ReadAt(stream, 0, RecordBytes);
        // The summary's count of doubles is 2 in both kinds of file, which shows the byte order even where no word names it.
        BigEndian = head[8] == 0;
        real = new SampleType(SampleKind.Float, 8, BigEndian);
        var integer = new SampleType(SampleKind.Signed, 4, BigEndian);
        var (doubles, integers) = (integer.Read(head.AsSpan(8)), (int)integer.Read(head.AsSpan(12)));
        if (
            doubles != 2
            || integers is not (5 or 6)
            || Encoding.ASCII.GetString(head, 0, 8) is not ("DAF/SPK " or "DAF/PCK " or "NAIF/DAF")
        )
            throw new InputException(
                $"{path}: this binary kernel is not an SPK or a PCK, or is damaged. Only those two kinds are used; leave it out."
            );
        IsOrientation = integers == 5;
        if (head.AsSpan(699).StartsWith("FTPSTR:"u8) && !head.AsSpan(706).StartsWith("\r:\n:\r\n:"u8))
            throw Files.Damaged(path, "its line ends were changed, as by a transfer in text mode");
        var visited = new HashSet<double>();
        for (var next = integer.Read(head.AsSpan(76)); next != 0; )
        {
            if (!(next is >= 2 and < 1e9) || !visited.Add(next))
                throw Files.Damaged(path, "its chain of summaries is broken");
            var record = Files.ReadAt(stream, ((long)next - 1) * RecordBytes, RecordBytes);
            (next, var count) = (real.Read(record), real.Read(record.AsSpan(16)));
            if (!(count is >= 0 and <= 25))
                throw Files.Damaged(path, "a record of summaries is broken");
            for (var at = 24; at < 24 + 40 * (int)count; at += 40)
            {
                int[] n = [.. Enumerable.Range(0, integers).Select(i => (int)integer.Read(record.AsSpan(at + 16 + 4 * i)))];
                var (start, end) = (real.Read(record.AsSpan(at)), real.Read(record.AsSpan(at + 8)));
                if (n[^2] < 1 || n[^1] < n[^2] || 8L * n[^1] > stream.Length || !(start <= end) || !double.IsFinite(end - start))
                    throw Files.Damaged(path, "a segment lies outside the file");
                Segments.Add(
                    new Segment(this, n[0], IsOrientation ? 0 : n[1], n[^4], n[^3], start, end, n[^2] - 1L, n[^1] - n[^2] + 1)
                );
            }
        }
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
        var (bytes, values) = (Files.ReadAt(stream, 8 * address, 8L * count), new double[count]);
        for (var i = 0; i < count; i++)
            values[i] = real.Read(bytes.AsSpan(8 * i));
        return Array.TrueForAll(values, double.IsFinite)
            ? values
            : throw Files.Damaged(Path, "it holds a value that is not a number");
    }
}

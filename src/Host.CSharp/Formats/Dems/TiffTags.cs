using System.Text;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>
/// One directory of a TIFF or BigTIFF file. It is read here, with every count checked against the file's
/// length, because LibTiff takes memory for whatever a damaged file claims.
/// </summary>
internal sealed class TiffTags
{
    private readonly Dictionary<int, (SampleType Type, byte[] Bytes)> entries = [];
    private readonly string path;

    /// <summary>Where the next directory is; 0 after the last.</summary>
    private readonly long next;

    /// <summary>The directory at an offset, or else the first.</summary>
    public TiffTags(string path, long? offset = null)
    {
        this.path = path;
        using var stream = File.OpenRead(path);
        var head = Files.ReadAt(stream, 0, 8);
        BigEndian = head[0] == 'M';
        IsBigTiff = head[2] + head[3] == 43;
        var word = IsBigTiff ? 8 : 4;
        long Unsigned(ReadOnlySpan<byte> bytes, int size) =>
            (long)new SampleType(SampleKind.Unsigned, size, BigEndian).Bits(bytes);
        var directory = offset ?? Unsigned(Files.ReadAt(stream, word, word), word);
        var countSize = IsBigTiff ? 8 : 2;
        var entrySize = IsBigTiff ? 20 : 12;
        var count = Unsigned(Files.ReadAt(stream, directory, countSize), countSize);
        if (count is < 1 or > 1000)
            throw Files.Damaged(path, $"its directory claims {count} tags");
        var table = Files.ReadAt(stream, directory + countSize, count * entrySize + word);
        next = Unsigned(table.AsSpan(^word), word);
        for (var at = 0; at < table.Length - word; at += entrySize)
        {
            var tag = (int)Unsigned(table.AsSpan(at), 2);
            var code = Unsigned(table.AsSpan(at + 2), 2);
            var length = Unsigned(table.AsSpan(at + 4), word);
            var (kind, size) = code switch
            {
                1 or 2 or 6 or 7 => (SampleKind.Unsigned, 1),
                3 or 8 => (SampleKind.Unsigned, 2),
                4 or 9 or 13 => (SampleKind.Unsigned, 4),
                5 or 10 or 16 or 17 or 18 => (SampleKind.Unsigned, 8),
                11 => (SampleKind.Float, 4),
                12 => (SampleKind.Float, 8),
                _ => throw Files.Damaged(path, $"tag {tag} has the unknown type {code}"),
            };
            if (length < 0 || length > stream.Length)
                throw Files.Damaged(path, $"tag {tag} claims {length:N0} values");
            var inline = table.AsSpan(at + 4 + word, word);
            var bytes =
                length * size <= word
                    ? inline[..(int)(length * size)].ToArray()
                    : Files.ReadAt(stream, Unsigned(inline, word), length * size);
            entries[tag] = (new SampleType(kind, size, BigEndian), bytes);
        }
    }

    public bool BigEndian { get; }

    public bool IsBigTiff { get; }

    /// <summary>Whether an alpha band or a later directory marks pixels as transparent.</summary>
    public bool HasMask()
    {
        var directory = this;
        for (var i = 0; i < Limits.Nesting && directory.next != 0; i++)
        {
            directory = new TiffTags(path, directory.next);
            if (directory.Numbers(254) is [var kind] && ((int)kind & 4) != 0)
                return true;
        }
        return Numbers(338).Any(extra => extra != 0);
    }

    /// <summary>A tag's values; none if it is absent.</summary>
    public double[] Numbers(int tag) =>
        !entries.TryGetValue(tag, out var entry)
            ? []
            :
            [
                .. Enumerable
                    .Range(0, entry.Bytes.Length / entry.Type.Bytes)
                    .Select(i => entry.Type.Read(entry.Bytes.AsSpan(i * entry.Type.Bytes))),
            ];

    /// <summary>A tag's first value, as a count from 1 up.</summary>
    public int Count(int tag, int? otherwise = null) =>
        Numbers(tag) switch
        {
            [>= 1 and var value, ..] => (int)Math.Min(value, int.MaxValue),
            [] when otherwise is { } fallback => fallback,
            _ => throw Files.Damaged(path, $"tag {tag} is missing or zero"),
        };

    public string? Text(int tag) =>
        entries.TryGetValue(tag, out var entry) ? Encoding.UTF8.GetString(entry.Bytes).TrimEnd('\0') : null;
}

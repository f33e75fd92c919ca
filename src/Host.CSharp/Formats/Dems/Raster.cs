using System.Buffers.Binary;

namespace Multipath.Simulation.Formats.Dems;

internal enum SampleKind
{
    Unsigned,
    Signed,
    Float,
}

/// <summary>How one stored value is encoded.</summary>
internal readonly record struct SampleType(SampleKind Kind, int Bytes, bool BigEndian)
{
    public bool IsSupported => Kind == SampleKind.Float ? Bytes is 4 or 8 : Bytes is 1 or 2 or 4 or 8;

    public ulong Bits(ReadOnlySpan<byte> bytes) =>
        (Bytes, BigEndian) switch
        {
            (1, _) => bytes[0],
            (2, false) => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
            (2, true) => BinaryPrimitives.ReadUInt16BigEndian(bytes),
            (4, false) => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
            (4, true) => BinaryPrimitives.ReadUInt32BigEndian(bytes),
            (_, false) => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
            _ => BinaryPrimitives.ReadUInt64BigEndian(bytes),
        };

    public double Value(ulong bits) =>
        Kind switch
        {
            SampleKind.Float => Bytes == 4 ? BitConverter.UInt32BitsToSingle((uint)bits) : BitConverter.UInt64BitsToDouble(bits),
            SampleKind.Signed => (long)bits << (64 - 8 * Bytes) >> (64 - 8 * Bytes),
            _ => bits,
        };

    public double Read(ReadOnlySpan<byte> bytes) => Value(Bits(bytes));

    /// <summary>Fills a row with values that lie <paramref name="stride"/> bytes apart.</summary>
    public void Read(ReadOnlySpan<byte> bytes, int stride, Span<double> row)
    {
        // Nearly every DEM is of one of the first three types, and a loop of its own is several times faster.
        switch (this)
        {
            case (SampleKind.Float, 4, false):
                for (var i = 0; i < row.Length; i++)
                    row[i] = BinaryPrimitives.ReadSingleLittleEndian(bytes[(i * stride)..]);
                break;
            case (SampleKind.Float, 4, true):
                for (var i = 0; i < row.Length; i++)
                    row[i] = BinaryPrimitives.ReadSingleBigEndian(bytes[(i * stride)..]);
                break;
            case (SampleKind.Signed, 2, false):
                for (var i = 0; i < row.Length; i++)
                    row[i] = BinaryPrimitives.ReadInt16LittleEndian(bytes[(i * stride)..]);
                break;
            default:
                for (var i = 0; i < row.Length; i++)
                    row[i] = Read(bytes[(i * stride)..]);
                break;
        }
    }

    public override string ToString() =>
        $"{8 * Bytes}-bit {Kind.ToString().ToLowerInvariant()}, {(BigEndian ? "big" : "little")}-endian";
}

/// <summary>Stored values that can be read by window.</summary>
internal interface IRaster
{
    SampleType Type { get; }

    /// <summary>The values in a box that lies on the raster, row by row, with NaN where nothing is stored.</summary>
    double[] Read(PixelBox box);
}

/// <summary>Uncompressed rows of one length, as in a PDS image.</summary>
internal sealed class FlatRaster : IRaster
{
    private readonly string path;
    private readonly long offset;
    private readonly long rowBytes;

    public FlatRaster(string path, SampleType type, long offset, long rowBytes, int columns, int rows)
    {
        this.path = path;
        this.offset = offset;
        this.rowBytes = rowBytes;
        Type = type;
        var needed = offset + (rows - 1.0) * rowBytes + (double)columns * type.Bytes;
        if (needed > Files.Length(path))
            throw Files.Damaged(path, $"its label describes {needed:N0} bytes, but it holds {Files.Length(path):N0}");
    }

    public SampleType Type { get; }

    public double[] Read(PixelBox box)
    {
        using var file = File.OpenHandle(path);
        var values = new double[box.Columns * box.Rows];
        var bytes = new byte[box.Columns * Type.Bytes];
        for (var row = 0; row < box.Rows; row++)
        {
            if (RandomAccess.Read(file, bytes, offset + (box.Top + row) * rowBytes + (long)box.Left * Type.Bytes) < bytes.Length)
                throw Files.Damaged(path, $"it ends before row {box.Top + row}");
            Type.Read(bytes, Type.Bytes, values.AsSpan(row * box.Columns, box.Columns));
        }
        return values;
    }
}

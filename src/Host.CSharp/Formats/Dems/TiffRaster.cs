using System.IO.Compression;
using ZstdSharp;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>The strips or tiles of a TIFF's first band (TIFF 6.0, and Technical Note 3 for the floating-point predictor).</summary>
internal sealed class TiffRaster : IRaster
{
    private const int None = 1,
        Lzw = 5,
        Deflate = 8,
        PackBits = 32773,
        OldDeflate = 32946,
        Zstd = 50000;

    /// <summary>No supported codec packs tighter than this.</summary>
    private const double GreatestRatio = 40_000;

    private readonly string path;
    private readonly int compression,
        predictor,
        bands,
        blockWidth,
        blockHeight,
        blocksAcross;
    private readonly bool tiled;
    private readonly double[] offsets,
        sizes;

    public TiffRaster(string path, TiffTags tags)
    {
        this.path = path;
        (Columns, Rows) = (tags.Count(256), tags.Count(257));
        var (bits, format) = (tags.Count(258), tags.Count(339, 1));
        Type = new SampleType(
            format switch
            {
                2 => SampleKind.Signed,
                3 => SampleKind.Float,
                _ => SampleKind.Unsigned,
            },
            bits / 8,
            tags.BigEndian
        );
        if (bits % 8 != 0 || format > 4 || !Type.IsSupported)
            throw new InputException(
                $"{path}: its {bits}-bit samples of format {format} are not supported. Convert it with gdal_translate -ot Float32."
            );
        (compression, predictor) = (tags.Count(259, None), tags.Count(317, 1));
        if (compression is not (None or Lzw or Deflate or PackBits or OldDeflate or Zstd) || predictor > 3)
            throw new InputException(
                $"{path}: compression {compression} with predictor {predictor} is not supported. Convert it with gdal_translate -co COMPRESS=DEFLATE."
            );
        if (tags.Count(277, 1) > 2 && bits == 8)
            throw new InputException(
                $"{path}: it has {tags.Count(277)} bands of bytes, so it is a picture, not a DEM. Download the elevation product."
            );
        bands = tags.Count(284, 1) == 1 ? tags.Count(277, 1) : 1;
        tiled = tags.Numbers(322).Length > 0;
        (blockWidth, blockHeight) = tiled ? (tags.Count(322), tags.Count(323)) : (Columns, Math.Min(Rows, tags.Count(278, Rows)));
        (offsets, sizes) = (tags.Numbers(tiled ? 324 : 273), tags.Numbers(tiled ? 325 : 279));
        blocksAcross = (Columns - 1) / blockWidth + 1;
        if (
            Columns > 1e8
            || Rows > 1e8
            || bands > 64
            || offsets.Length != sizes.Length
            || offsets.Length != blocksAcross * ((Rows - 1) / blockHeight + 1.0) * (tags.Count(277, 1) / bands)
        )
            throw Files.Damaged(path, "its list of strips or tiles does not fit its size");
        var length = Files.Length(path);
        if (offsets.Zip(sizes).Any(block => !(block.First + block.Second <= length)))
            throw Files.Damaged(path, "its data ends early");
        if (compression != None && (double)RowBytes * blockHeight > Limits.TiffBlockBytes)
            throw new InputException(
                $"{path}: one of its blocks unpacks to more than {Limits.TiffBlockBytes >> 20} MB. Convert it with gdal_translate -co TILED=YES."
            );
    }

    public int Columns { get; }

    public int Rows { get; }

    public SampleType Type { get; }

    public string Layout =>
        $"{(tiled ? "tiles" : "strips")}, {compression switch { None => "uncompressed", Lzw => "LZW", PackBits => "PackBits", Zstd => "zstd", _ => "deflate" }}";

    private long RowBytes => (long)blockWidth * bands * Type.Bytes;

    public double[] Read(PixelBox box)
    {
        var values = new double[box.Columns * box.Rows];
        var (left, top) = (box.Left / blockWidth, box.Top / blockHeight);
        var across = box.Right / blockWidth - left + 1;
        Workers.For(box.Bottom / blockHeight - top + 1, down =>
        {
            using var stream = File.OpenRead(path);
            for (var i = 0; i < across; i++)
                CopyBlock(stream, left + i, top + down, box, values);
        });
        return values;
    }

    private void CopyBlock(FileStream stream, int across, int down, PixelBox box, double[] values)
    {
        var (index, left, top) = (down * blocksAcross + across, across * blockWidth, down * blockHeight);
        var part = box.Within(new PixelBox(left, top, left + blockWidth - 1, top + blockHeight - 1));
        var (stride, empty) = (bands * Type.Bytes, sizes[index] == 0);
        var unpacked =
            compression == None || empty ? null : Unpack(stream, index, tiled ? blockHeight : Math.Min(blockHeight, Rows - top));
        var type = unpacked is not null && predictor == 3 ? Type with { BigEndian = true } : Type;
        for (var row = part.Top; row <= part.Bottom; row++)
        {
            var target = values.AsSpan((row - box.Top) * box.Columns + part.Left - box.Left, part.Columns);
            var (start, count) = ((row - top) * RowBytes + (long)(part.Left - left) * stride, (long)part.Columns * stride);
            if (empty)
            {
                target.Fill(double.NaN);
                continue;
            }
            if (unpacked is null && start + count > sizes[index])
                throw Files.Damaged(path, $"block {index} is too short");
            var source = unpacked is null
                ? Files.ReadAt(stream, (long)offsets[index] + start, count)
                : unpacked.AsSpan((int)start);
            for (var column = 0; column < target.Length; column++)
                target[column] = type.Read(source[(column * stride)..]);
        }
    }

    private byte[] Unpack(FileStream stream, int index, int rows)
    {
        if (RowBytes * rows > sizes[index] * GreatestRatio)
            throw Files.Damaged(path, $"block {index} is too short");
        var bytes = new byte[RowBytes * rows];
        var packed = Files.ReadAt(stream, (long)offsets[index], (long)sizes[index]);
        try
        {
            if (compression is Lzw or PackBits)
            {
                LibTiff.Unpack(compression, packed, bytes);
            }
            else
            {
                var source = new MemoryStream(packed);
                using Stream unpacker =
                    compression == Zstd ? new DecompressionStream(source) : new ZLibStream(source, CompressionMode.Decompress);
                unpacker.ReadExactly(bytes);
                // Reading on to the end makes the codec test its checksum.
                unpacker.ReadByte();
            }
        }
        catch (Exception e) when (e is not (InputException or OutOfMemoryException))
        {
            throw Files.Damaged(path, $"block {index} cannot be unpacked");
        }
        for (var row = 0; row < rows && predictor > 1; row++)
            UndoPredictor(bytes.AsSpan((int)(row * RowBytes), (int)RowBytes));
        return bytes;
    }

    private void UndoPredictor(Span<byte> row)
    {
        var size = Type.Bytes;
        if (predictor == 3)
        {
            // Differenced bytes, in planes from the most significant down.
            var planes = row.ToArray();
            for (var i = bands; i < planes.Length; i++)
                planes[i] += planes[i - bands];
            for (int i = 0, count = row.Length / size; i < count; i++)
            {
                for (var plane = 0; plane < size; plane++)
                    row[i * size + plane] = planes[plane * count + i];
            }
            return;
        }
        for (var at = bands * size; at < row.Length; at += size)
        {
            var sum = Type.Bits(row[at..]) + Type.Bits(row[(at - bands * size)..]);
            for (var i = 0; i < size; i++)
                row[at + (Type.BigEndian ? size - 1 - i : i)] = (byte)(sum >> (8 * i));
        }
    }
}

using System.IO.Compression;
using Microsoft.Win32.SafeHandles;
using ZstdSharp;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>The strips or tiles of a TIFF's first band (TIFF 6.0, and Technical Note 3 for the floating-point predictor).</summary>
internal sealed class TiffRaster : IRaster
{
    // TIFF's codes for compression.
    private const int None = 1;
    private const int Lzw = 5;
    private const int Deflate = 8;
    private const int PackBits = 32773;
    private const int OldDeflate = 32946;
    private const int Zstd = 50000;

    // TIFF's tags.
    private const int WidthTag = 256;
    private const int LengthTag = 257;
    private const int BitsTag = 258;
    private const int CompressionTag = 259;
    private const int StripOffsetsTag = 273;
    public const int BandsTag = 277;
    private const int StripRowsTag = 278;
    private const int StripSizesTag = 279;
    private const int PlanarTag = 284;
    private const int PredictorTag = 317;
    private const int TileWidthTag = 322;
    private const int TileLengthTag = 323;
    private const int TileOffsetsTag = 324;
    private const int TileSizesTag = 325;
    private const int SampleFormatTag = 339;

    /// <summary>No supported codec packs tighter than this.</summary>
    private const double GreatestRatio = 40_000;

    private readonly string path;
    private readonly int compression;
    private readonly int predictor;
    private readonly int bands;
    private readonly int blockWidth;
    private readonly int blockHeight;
    private readonly int blocksAcross;
    private readonly bool tiled;
    private readonly double[] offsets;
    private readonly double[] sizes;
    private readonly BlockStore unpacked;

    public TiffRaster(string path, TiffTags tags)
    {
        this.path = path;
        Columns = tags.Count(WidthTag);
        Rows = tags.Count(LengthTag);
        var bits = tags.Count(BitsTag);
        var format = tags.Count(SampleFormatTag, 1);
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
        compression = tags.Count(CompressionTag, None);
        predictor = tags.Count(PredictorTag, 1);
        if (compression is not (None or Lzw or Deflate or PackBits or OldDeflate or Zstd) || predictor > 3)
            throw new InputException(
                $"{path}: compression {compression} with predictor {predictor} is not supported. Convert it with gdal_translate -co COMPRESS=DEFLATE."
            );
        if (tags.Count(BandsTag, 1) > 2 && bits == 8)
            throw new InputException(
                $"{path}: it has {tags.Count(BandsTag)} bands of bytes, so it is a picture, not a DEM. Download the elevation product."
            );
        bands = tags.Count(PlanarTag, 1) == 1 ? tags.Count(BandsTag, 1) : 1;
        tiled = tags.Numbers(TileWidthTag).Length > 0;
        blockWidth = tiled ? tags.Count(TileWidthTag) : Columns;
        blockHeight = tiled ? tags.Count(TileLengthTag) : Math.Min(Rows, tags.Count(StripRowsTag, Rows));
        offsets = tags.Numbers(tiled ? TileOffsetsTag : StripOffsetsTag);
        sizes = tags.Numbers(tiled ? TileSizesTag : StripSizesTag);
        unpacked = new BlockStore(Unpack, areStrips: !tiled);
        blocksAcross = (Columns - 1) / blockWidth + 1;
        if (
            Columns > 1e8
            || Rows > 1e8
            || bands > 64
            || offsets.Length != sizes.Length
            || offsets.Length != blocksAcross * ((Rows - 1) / blockHeight + 1.0) * (tags.Count(BandsTag, 1) / bands)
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
        var left = box.Left / blockWidth;
        var top = box.Top / blockHeight;
        var across = box.Right / blockWidth - left + 1;
        using var file = File.OpenHandle(path);
        Workers.For(box.Bottom / blockHeight - top + 1, down =>
        {
            for (var i = 0; i < across; i++)
                CopyBlock(file, left + i, top + down, box, values);
        });
        return values;
    }

    private void CopyBlock(SafeFileHandle file, int across, int down, PixelBox box, double[] values)
    {
        var index = down * blocksAcross + across;
        var left = across * blockWidth;
        var top = down * blockHeight;
        var part = box.Within(new PixelBox(left, top, left + blockWidth - 1, top + blockHeight - 1));
        var stride = bands * Type.Bytes;
        var count = part.Columns * stride;
        var type = compression != None && predictor == 3 ? Type with { BigEndian = true } : Type;
        long StartOf(int row) => (row - top) * RowBytes + (long)(part.Left - left) * stride;
        Span<double> Target(int row) => values.AsSpan((row - box.Top) * box.Columns + part.Left - box.Left, part.Columns);

        if (sizes[index] == 0)
        {
            for (var row = part.Top; row <= part.Bottom; row++)
                Target(row).Fill(double.NaN);
        }
        else if (compression == None)
        {
            var bytes = new byte[count];
            for (var row = part.Top; row <= part.Bottom; row++)
            {
                if (
                    StartOf(row) + count > sizes[index]
                    || RandomAccess.Read(file, bytes, (long)offsets[index] + StartOf(row)) < count
                )
                    throw Files.Damaged(path, $"block {index} is too short");
                type.Read(bytes, stride, Target(row));
            }
        }
        else
        {
            var first = StartOf(part.Top);
            var bytes = unpacked.Read(index, (int)first, (int)(StartOf(part.Bottom) + count - first));
            for (var row = part.Top; row <= part.Bottom; row++)
                type.Read(bytes[(int)(StartOf(row) - first)..], stride, Target(row));
        }
    }

    private byte[] Unpack(int index)
    {
        var rows = tiled ? blockHeight : Math.Min(blockHeight, Rows - index * blockHeight);
        if (RowBytes * rows > sizes[index] * GreatestRatio)
            throw Files.Damaged(path, $"block {index} is too short");
        var bytes = new byte[RowBytes * rows];
        using var stream = File.OpenRead(path);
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
            for (var band = 0; band < bands; band++)
            {
                byte running = 0;
                for (var i = band; i < planes.Length; i += bands)
                    planes[i] = running += planes[i];
            }
            var count = row.Length / size;
            for (var plane = 0; plane < size; plane++)
            {
                for (var i = 0; i < count; i++)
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

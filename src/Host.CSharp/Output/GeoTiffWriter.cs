using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Multipath.Simulation.Formats.Dems;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Output;

/// <summary>Writes named bands of single-precision values as a GeoTIFF, with NaN for no data.</summary>
internal static class GeoTiffWriter
{
    /// <summary>Few enough that a reader unpacks little to get one pixel, and enough for LZW to find repeats.</summary>
    private const int RowsInStrip = 16;

    /// <summary>The file is made in memory, since LibTiff hides the cause of a failed write, or the failure itself.</summary>
    public static void Write(string path, Lattice lattice, params (string Name, float[] Values)[] bands)
    {
        LibTiff.Prepare();
        var memory = new MemoryStream();
        using (var tiff = Tiff.ClientOpen(path, "wl", memory, new TiffStream()))
        {
            Describe(tiff, lattice, bands);
            WriteRows(tiff, lattice, bands);
        }
        File.WriteAllBytes(path, memory.ToArray());
    }

    private static void Describe(Tiff tiff, Lattice lattice, (string Name, float[] Values)[] bands)
    {
        (TiffTag Tag, object Value)[] layout =
        [
            (TiffTag.IMAGEWIDTH, lattice.Columns),
            (TiffTag.IMAGELENGTH, lattice.Rows),
            (TiffTag.SAMPLESPERPIXEL, bands.Length),
            (TiffTag.BITSPERSAMPLE, 32),
            (TiffTag.SAMPLEFORMAT, SampleFormat.IEEEFP),
            (TiffTag.PHOTOMETRIC, Photometric.MINISBLACK),
            (TiffTag.ROWSPERSTRIP, RowsInStrip),
            (TiffTag.PLANARCONFIG, bands.Length > 1 ? PlanarConfig.SEPARATE : PlanarConfig.CONTIG),
            (TiffTag.COMPRESSION, Compression.LZW),
        ];
        foreach (var (tag, value) in layout)
            tiff.SetField(tag, value);
        if (bands.Length > 1)
            tiff.SetField(TiffTag.EXTRASAMPLES, bands.Length - 1, new short[bands.Length - 1]);

        void Add(int number, TiffType type, params object[] value)
        {
            tiff.MergeFieldInfo(
                [
                    new TiffFieldInfo(
                        (TiffTag)number,
                        TiffFieldInfo.Variable,
                        TiffFieldInfo.Variable,
                        type,
                        FieldBit.Custom,
                        true,
                        type != TiffType.ASCII,
                        $"tag {number}"
                    ),
                ],
                1
            );
            tiff.SetField((TiffTag)number, value);
        }
        var corner = lattice.Point(-0.5, -0.5);
        var (keys, doubles) = GeoKeys.Write(lattice.Map);
        if (lattice.Dx > 0 && lattice.Dy < 0)
        {
            Add(GeoTiff.PixelScaleTag, TiffType.DOUBLE, 3, new[] { lattice.Dx, -lattice.Dy, 0 });
            Add(GeoTiff.TiepointTag, TiffType.DOUBLE, 6, new[] { 0, 0, 0, corner.X, corner.Y, 0 });
        }
        else
        {
            Add(
                GeoTiff.TransformTag,
                TiffType.DOUBLE,
                16,
                new[] { lattice.Dx, 0, 0, corner.X, 0, lattice.Dy, 0, corner.Y, 0, 0, 0, 0, 0, 0, 0, 1 }
            );
        }
        Add(GeoTiff.KeysTag, TiffType.SHORT, keys.Length, keys);
        Add(GeoTiff.DoublesTag, TiffType.DOUBLE, doubles.Length, doubles);
        Add(
            GeoTiff.MetadataTag,
            TiffType.ASCII,
            $"<GDALMetadata>{string.Concat(bands.Select((band, i) => $"<Item name=\"DESCRIPTION\" sample=\"{i}\" role=\"description\">{band.Name}</Item>"))}</GDALMetadata>"
        );
        Add(GeoTiff.NoDataTag, TiffType.ASCII, "nan");
    }

    private static void WriteRows(Tiff tiff, Lattice lattice, (string Name, float[] Values)[] bands)
    {
        for (short band = 0; band < bands.Length; band++)
        {
            for (var row = 0; row < lattice.Rows; row++)
            {
                var values = bands[band].Values.AsSpan(row * lattice.Columns, lattice.Columns);
                if (!tiff.WriteScanline(MemoryMarshal.AsBytes(values).ToArray(), row, band))
                    throw new IOException($"{tiff.FileName()} cannot be written.");
            }
        }
    }
}

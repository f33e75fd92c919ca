using System.Text;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>What a PDS label says of its image, but for how its bytes are laid out.</summary>
internal sealed record ImageLabel(Lattice Lattice, SampleType Type, ValueEncoding Encoding, Warning[] Doubts);

/// <summary>The file that a PDS label points to. A label describes plain rows of numbers, whatever the file really is.</summary>
internal static class Labelled
{
    /// <summary>Enough of a file's start to tell a text header from heights.</summary>
    private const int SignatureBytes = 64;

    /// <summary>The first bytes of formats whose values are packed or rearranged.</summary>
    private static readonly (string Kind, byte[] Start)[] Signatures =
    [
        ("a JPEG 2000 image", [0, 0, 0, 0x0C, 0x6A, 0x50]),
        ("a JPEG 2000 image", [0xFF, 0x4F, 0xFF, 0x51]),
        ("a JPEG image", [0xFF, 0xD8, 0xFF, 0xE0]),
        ("a JPEG image", [0xFF, 0xD8, 0xFF, 0xE1]),
        ("a PNG image", [0x89, 0x50, 0x4E, 0x47]),
        ("an HDF5 or NetCDF file", [0x89, 0x48, 0x44, 0x46]),
        ("an HDF4 file", [0x0E, 0x03, 0x13, 0x01]),
        ("a NetCDF file", [0x43, 0x44, 0x46, 1]),
        ("a NetCDF file", [0x43, 0x44, 0x46, 2]),
        ("a zip archive", [0x50, 0x4B, 3, 4]),
        ("a gzip archive", [0x1F, 0x8B, 8, 0]),
        ("a gzip archive", [0x1F, 0x8B, 8, 8]),
        ("a bzip2 archive", [0x42, 0x5A, 0x68, 0x39]),
        ("an xz archive", [0xFD, 0x37, 0x7A, 0x58]),
    ];

    /// <summary>
    /// A TIFF by way of its label. The TIFF alone says how its values are stored, and its word on their place and meaning
    /// comes first. The label fills in what it leaves unsaid.
    /// </summary>
    /// <param name="label">The label's file.</param>
    /// <param name="tiff">The TIFF.</param>
    /// <param name="describe">Reads the label, which may describe no map, or one that is not supported.</param>
    public static Dem Tiff(string label, string tiff, Func<ImageLabel> describe)
    {
        if (!GeoTiff.IsPlaced(tiff))
            return PlacedByLabel(label, tiff, describe());
        var dem = GeoTiff.Open(tiff);
        ImageLabel said;
        try
        {
            said = describe();
        }
        catch (InputException)
        {
            // The GeoTIFF is whole without it.
            return dem;
        }
        return Fits(said, dem.Lattice.Columns, dem.Lattice.Rows, dem.Type)
            ? dem.Amended(label, Merged(dem.Encoding, said.Encoding), Disagreements(label, dem, said))
            : dem.Amended(label, dem.Encoding, [Overruled(label, dem, "size or type of value")]);
    }

    /// <summary>Refuses an image that is not plain rows of numbers from a byte onward.</summary>
    public static void CheckPlain(string label, string image, long offset, SampleType type)
    {
        using var stream = File.OpenRead(image);
        var start = Files.ReadAt(stream, 0, Math.Min(stream.Length, SignatureBytes));
        var kind = Array.Find(Signatures, signature => start.AsSpan().StartsWith(signature.Start)).Kind;
        // FITS, VICAR and most ISIS files hold plain rows after a header in text, which their labels step over.
        if (
            kind is null
            && type.Bytes > 1
            && offset + SignatureBytes <= stream.Length
            && IsText(Files.ReadAt(stream, offset, SignatureBytes))
        )
            kind = "text, or a header in text, where the label puts the heights";
        if (kind is null && IsTiledCube(stream))
            kind = "an ISIS cube in tiles";
        if (kind is not null)
            throw new InputException(
                $"{label}: the label describes plain rows of numbers, but {Path.GetFileName(image)} is {kind}. Unpack it, or convert it with gdal_translate -of GTiff and give the GeoTIFF."
            );
    }

    private static bool IsText(byte[] bytes) =>
        Array.TrueForAll(bytes, letter => letter is (>= 0x20 and < 0x7F) or 9 or 10 or 13) && bytes.Contains((byte)' ');

    private static bool IsTiledCube(FileStream stream)
    {
        var header = Encoding.Latin1.GetString(Files.ReadAt(stream, 0, Math.Min(stream.Length, 4096)));
        return header.Contains("IsisCube", StringComparison.Ordinal) && header.Contains("TileSamples", StringComparison.Ordinal);
    }

    private static Dem PlacedByLabel(string label, string tiff, ImageLabel said)
    {
        var raster = new TiffRaster(tiff, new TiffTags(tiff));
        return Fits(said, raster.Columns, raster.Rows, raster.Type)
            ? new Dem(
                label,
                tiff,
                $"TIFF ({raster.Layout}) with a PDS label",
                said.Lattice,
                raster,
                Merged(GeoTiff.EncodingOf(tiff), said.Encoding)
            )
            {
                Doubts = said.Doubts,
            }
            : throw new InputException(
                $"{label}: {Path.GetFileName(tiff)} has no place on a map of its own, and is not of the size and type that the label describes. Download both again."
            );
    }

    /// <summary>A global grid may have lost the column that repeats its first.</summary>
    private static bool Fits(ImageLabel said, int columns, int rows, SampleType type) =>
        said.Lattice.Columns - columns is 0 or 1
        && said.Lattice.Rows == rows
        && (said.Type.Kind, said.Type.Bytes) == (type.Kind, type.Bytes);

    /// <summary>A scale and its unit belong together, so a TIFF with a scale of its own takes neither from another.</summary>
    private static ValueEncoding Merged(ValueEncoding own, ValueEncoding label)
    {
        var isBare = own is { Scale: 1, Offset: 0 } && (own.Unit is null || own.Unit == (label.Unit ?? 1));
        var agrees = (own.Scale, own.Offset) == (label.Scale, label.Offset);
        var values = isBare || agrees ? label with { Unit = own.Unit ?? label.Unit } : own;
        return values with
        {
            NoData = [.. own.NoData.Union(label.NoData)],
            LeastValid = label.LeastValid,
            GreatestValid = label.GreatestValid,
        };
    }

    private static IEnumerable<Warning> Disagreements(string label, Dem dem, ImageLabel said)
    {
        // Labels round their corners, and count them in several ways.
        const double SamePlacePixels = 3;
        var here = dem.Lattice.Pixel(dem.Lattice.Middle);
        var there = dem.Lattice.Pixel(dem.Lattice.Map.Adopt(said.Lattice.Map.Shape, said.Lattice.Middle));
        if (!(Math.Max(Math.Abs(here.Column - there.Column), Math.Abs(here.Row - there.Row)) <= SamePlacePixels))
            yield return Overruled(label, dem, "place on the map");
        var merged = Merged(dem.Encoding, said.Encoding);
        if (Math.Abs(merged.Scale * (merged.Unit ?? 1) / (said.Encoding.Scale * (said.Encoding.Unit ?? 1)) - 1) > 1e-6)
            yield return Overruled(label, dem, "scale or unit of height");
    }

    private static Warning Overruled(string label, Dem dem, string what) =>
        Warning.Of(
            "label-overruled",
            $"{Path.GetFileName(label)} and {dem.Name} differ on its {what}. The GeoTIFF's own is used. Check the height of a known place with inspect --at."
        );
}

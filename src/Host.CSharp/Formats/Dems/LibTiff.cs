using BitMiracle.LibTiff.Classic;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>LibTiff's codecs. It is set to print nothing, since callers report failures themselves.</summary>
internal sealed class LibTiff : TiffErrorHandler
{
    private static readonly Lazy<bool> Prepared = new(() => Tiff.SetErrorHandler(new LibTiff()) is null);

    public static void Prepare() => _ = Prepared.Value;

    /// <summary>
    /// Fills an array from one packed block. The block goes to LibTiff as a one-row image of bytes, since LibTiff
    /// misreads the directories of big-endian BigTIFF files and trusts those of damaged ones.
    /// </summary>
    public static void Unpack(int compression, byte[] packed, byte[] bytes)
    {
        Prepare();
        var file = new MemoryStream();
        using (var writer = Tiff.ClientOpen("block", "w", file, new TiffStream()))
        {
            writer.SetField(TiffTag.IMAGEWIDTH, bytes.Length);
            writer.SetField(TiffTag.IMAGELENGTH, 1);
            writer.SetField(TiffTag.BITSPERSAMPLE, 8);
            writer.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
            writer.SetField(TiffTag.COMPRESSION, (Compression)compression);
            writer.WriteRawStrip(0, packed, packed.Length);
        }
        using var reader = Tiff.ClientOpen("block", "r", new MemoryStream(file.ToArray()), new TiffStream());
        if (reader?.ReadEncodedStrip(0, bytes, 0, bytes.Length) != bytes.Length)
            throw new InvalidDataException();
    }

    public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }

    public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }
}

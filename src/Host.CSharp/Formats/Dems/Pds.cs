using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>What PDS3 and PDS4 products share.</summary>
internal static partial class Pds
{
    /// <summary>The image that a label names, which lies beside it in any letter case.</summary>
    public static string Image(string label, string name)
    {
        var path = Path.Combine(Path.GetDirectoryName(label) ?? "", Path.GetFileName(name.Replace('\\', '/')));
        return Files.Find(path)
            ?? throw new InputException(
                $"{label}: the label describes the image {TextFile.Quote(name)}, which is not beside it. Download that file into the same folder; a JPEG 2000 copy cannot be used."
            );
    }

    public static int Size(double value, string where) => (int)Values.InRange(value, 1, 1e8, where);

    public static MapProjection MapOf(string path, string name, Ellipsoid shape, Place centre, double scale, bool planetographic)
    {
        var plain = name.ToUpperInvariant().Replace('_', ' ');
        var projection = plain switch
        {
            "SIMPLE CYLINDRICAL" or "EQUIRECTANGULAR" => new Projection(
                ProjectionKind.Equirectangular,
                shape,
                new Place(0, centre.Longitude),
                plain == "EQUIRECTANGULAR" ? MapGeometry.ParallelScale(centre.Latitude) : 1,
                default
            ),
            "POLAR STEREOGRAPHIC" when centre.Latitude != 0 => MapProjection.Polar(
                shape,
                centre.Latitude,
                centre.Longitude,
                scale,
                default
            ),
            "TRANSVERSE MERCATOR" => new Projection(ProjectionKind.TransverseMercator, shape, centre, scale, default),
            _ => throw new InputException(
                $"{path}: the projection {TextFile.Quote(name)} is not supported. Reproject it with gdalwarp -r bilinear -dstnodata nan -ot Float32 -t_srs SYSTEM LABEL OUT.tif, where SYSTEM is IAU_2015:30100 for the Moon or IAU_2015:49900 for Mars."
            ),
        };
        return MapProjection.OfFile(projection, planetographic);
    }

    /// <summary>
    /// A special value, such as that of missing data, as it is stored. It may be written as a number, or as its bits in a
    /// radix: 16#FF7FFFFB#, 0xFF7FFFFB or FF7FFFFB.
    /// </summary>
    public static double Special(string text, SampleType type, string where)
    {
        // ISIS's special floats are the few nearest −3.4e38, and some labels give their bits in decimal.
        const double FirstIsisFloat = 0xFF7FFFFA;
        var plain = text.Split('<')[0].Trim().Trim('"', '\'');
        if (plain.TrimStart('+', '-').ToUpperInvariant() is "NAN" or "INF" or "INFINITY")
            return double.NaN;
        var written = Bits().Match(plain);
        if (!written.Success)
        {
            var number = Values.Number(plain, where);
            var isBits = type.Kind == SampleKind.Float && number is >= FirstIsisFloat and <= uint.MaxValue;
            return isBits ? BitConverter.UInt32BitsToSingle((uint)number) : number;
        }
        ulong bits;
        try
        {
            bits = Convert.ToUInt64(
                written.Groups["digits"].Value,
                written.Groups["radix"].Success ? int.Parse(written.Groups["radix"].Value) : 16
            );
        }
        catch (Exception e) when (e is FormatException or OverflowException)
        {
            throw new InputException(
                $"{where} is {TextFile.Quote(text)}, whose digits do not fit its radix or 64 bits. Correct the label."
            );
        }
        // Labels of 64-bit images may keep the constants of 32-bit ones.
        return (type.Kind == SampleKind.Float && bits <= uint.MaxValue ? type with { Bytes = 4 } : type).Value(bits);
    }

    [GeneratedRegex(
        "^(?<radix>2|8|16)#(?<digits>[0-9A-F]+)#$|^0X(?<digits>[0-9A-F]+)$|^(?<digits>F[0-9A-F]{7}([0-9A-F]{8})?)$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Bits();
}

using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A GeoTIFF DEM (OGC 19-008), with GDAL's tags for scale, offset, unit and no-data.</summary>
internal static partial class GeoTiff
{
    public const int PixelScaleTag = 33550,
        TiepointTag = 33922,
        TransformTag = 34264,
        KeysTag = 34735,
        DoublesTag = 34736,
        MetadataTag = 42112,
        NoDataTag = 42113;

    public static Dem Open(string path)
    {
        var tags = new TiffTags(path);
        var raster = new TiffRaster(path, tags);
        var keys = new GeoKeys(path, tags);
        var (x, y, dx, dy) = (tags.Numbers(TransformTag), tags.Numbers(PixelScaleTag), tags.Numbers(TiepointTag)) switch
        {
            ({ Length: 16 } m, _, _) when m[1] == 0 && m[4] == 0 => (m[3], m[7], m[0], m[5]),
            ([], [var sx, var sy, ..], [var i, var j, _, var tx, var ty, _]) => (tx - i * sx, ty + j * sy, sx, -sy),
            _ => throw new InputException(
                $"{path}: it has no position on a map, or its rows are rotated. Convert it with gdalwarp."
            ),
        };
        var (centre, unit) = (keys.PixelIsPoint ? 0 : 0.5, keys.HorizontalUnit);
        var lattice = new Lattice(
            keys.Map(),
            (x + centre * dx) * unit,
            (y + centre * dy) * unit,
            dx * unit,
            dy * unit,
            raster.Columns,
            raster.Rows
        );

        var sidecar = Files.Find(path + ".aux.xml");
        var encoding = ReadEncoding(path, tags, keys, sidecar);
        if (encoding.NoData.Length == 0 && (tags.HasMask() || Files.Find(path + ".msk") is not null))
            throw new InputException(
                $"{path}: it marks missing ground with a mask or an alpha band, which is not read. Convert it with gdalwarp -ot Float32 -dstnodata nan."
            );
        return new Dem(
            path,
            sidecar ?? path,
            $"{(tags.IsBigTiff ? "BigTIFF" : "GeoTIFF")} ({raster.Layout})",
            lattice,
            raster,
            encoding
        );
    }

    /// <summary>GDAL keeps these in a file beside the image, in its own tags, or, with a vertical system, in the z of the map's scale.</summary>
    private static ValueEncoding ReadEncoding(string path, TiffTags tags, GeoKeys keys, string? sidecar)
    {
        var band = sidecar is null ? "" : FirstBand().Match(TextFile.Read(sidecar, Limits.LabelBytes)).Value;
        var items = Item()
            .Matches(tags.Text(MetadataTag) ?? "")
            .Where(item => !OtherBand().IsMatch(item.Groups[1].Value))
            .ToArray();
        string? Stated(string name) =>
            Element().Matches(band).FirstOrDefault(element => element.Groups[1].Value == name)?.Groups[2].Value
            ?? items
                .FirstOrDefault(item => item.Groups[1].Value.Contains($"role=\"{name.ToLowerInvariant()}\""))
                ?.Groups[2]
                .Value;
        double Number(string name, double otherwise) =>
            Stated(name) is { } text ? Values.Number(text, $"{path}: its {name}") : otherwise;
        var (scale, offset) =
            (tags.Numbers(PixelScaleTag), tags.Numbers(TiepointTag)) is ([_, _, not 0 and var sz], [_, _, var k, _, _, var tz])
            && keys.HasVerticalSystem
                ? (sz, tz - k * sz)
                : (1, 0);
        var noData = Stated("NoDataValue") ?? tags.Text(NoDataTag);
        return new ValueEncoding(
            Number("Scale", scale),
            Number("Offset", offset),
            ValueEncoding.UnitOf(Stated("UnitType")) ?? keys.VerticalUnit,
            noData is null ? [] : [Values.TryNumber(noData, out var hole) ? hole : double.NaN]
        );
    }

    [GeneratedRegex("<PAMRasterBand[^<>]*band=\"1\".*?</PAMRasterBand>", RegexOptions.Singleline)]
    private static partial Regex FirstBand();

    [GeneratedRegex(@"<(\w+)[^<>]*>([^<>]*)</\1>")]
    private static partial Regex Element();

    [GeneratedRegex("<Item([^<>]*)>([^<>]*)</Item>")]
    private static partial Regex Item();

    [GeneratedRegex("sample=\"[1-9]")]
    private static partial Regex OtherBand();
}

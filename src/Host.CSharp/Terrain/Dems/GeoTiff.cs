using System.Text.RegularExpressions;

namespace Multipath.Sim.Terrain.Dems;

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

        var items = Item()
            .Matches(tags.Text(MetadataTag) ?? "")
            .Where(item => !OtherBand().IsMatch(item.Groups[1].Value))
            .ToArray();
        string? Role(string role) =>
            items.FirstOrDefault(item => item.Groups[1].Value.Contains($"role=\"{role}\""))?.Groups[2].Value;
        double Number(string role, double otherwise) =>
            Role(role) is { } text ? Values.Number(text, $"{path}: its {role}") : otherwise;
        var encoding = new ValueEncoding(
            Number("scale", 1),
            Number("offset", 0),
            ValueEncoding.UnitOf(Role("unittype")) ?? keys.VerticalUnit,
            Values.TryNumber(tags.Text(NoDataTag), out var hole) ? [hole] : []
        );
        return new Dem(path, path, $"{(tags.IsBigTiff ? "BigTIFF" : "GeoTIFF")} ({raster.Layout})", lattice, raster, encoding);
    }

    [GeneratedRegex("<Item([^<>]*)>([^<>]*)</Item>")]
    private static partial Regex Item();

    [GeneratedRegex("sample=\"[1-9]")]
    private static partial Regex OtherBand();
}

using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A GeoTIFF DEM (OGC 19-008), with GDAL's tags for scale, offset, unit and no-data, and the files that GDAL reads beside it.</summary>
internal sealed partial class GeoTiff
{
    public const int PixelScaleTag = 33550;
    public const int TiepointTag = 33922;
    public const int TransformTag = 34264;
    public const int KeysTag = 34735;
    public const int DoublesTag = 34736;
    public const int TextTag = 34737;
    public const int MetadataTag = 42112;
    public const int NoDataTag = 42113;

    /// <summary>Ellipsoids this close to WGS 84's, in metres, are those of datums that agree with GPS.</summary>
    private const double SameEllipsoid = 1.5;

    private readonly string path;
    private readonly TiffTags tags;
    private readonly GeoKeys ownKeys;
    private readonly Sidecar? sidecar;
    private readonly List<Warning> doubts = [];

    /// <summary>The world file, if the position came from one.</summary>
    private string? worldFile;

    private GeoTiff(string path)
    {
        this.path = path;
        tags = new TiffTags(path);
        ownKeys = GeoKeys.Read(path, tags);
        sidecar = Sidecar.Beside(path);
    }

    private string Name => Path.GetFileName(path);

    public static Dem Open(string path) => new GeoTiff(path).Read();

    /// <summary>Whether a file starts as a TIFF or a BigTIFF does, whatever its name.</summary>
    public static bool Recognises(string path)
    {
        using var stream = File.OpenRead(path);
        return stream.Length >= 8 && Files.ReadAt(stream, 0, 4) is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43];
    }

    /// <summary>Whether a TIFF has a coordinate system, in its keys or beside it.</summary>
    public static bool IsPlaced(string path) =>
        new TiffTags(path).Numbers(KeysTag).Length > 0 || Sidecar.Beside(path)?.System() is not null;

    /// <summary>What a TIFF with no coordinate system says of its values.</summary>
    public static ValueEncoding EncodingOf(string path)
    {
        var file = new GeoTiff(path);
        return file.ReadEncoding(file.ownKeys.Vertical, horizontalUnit: 1);
    }

    private Dem Read()
    {
        var raster = new TiffRaster(path, tags);
        if (tags.Count(TiffRaster.BandsTag, 1) is > 1 and var bands)
            doubts.Add(
                Warning.Of(
                    "dem-bands",
                    $"{Name} has {bands} bands, and only the first is read as heights. If another holds them, take it out with gdal_translate -b BAND {Name} OUT.tif."
                )
            );
        var (keys, vertical) = CoordinateSystem();
        var map = keys.Map();
        var unit = keys.HorizontalUnit;
        if (Transform() is not [var x, var dx, 0, var y, 0, var dy])
            throw new InputException(
                $"{path}: its rows are rotated, or it is placed by control points. Convert it with gdalwarp -r bilinear -dstnodata nan -ot Float32 {Name} OUT.tif."
            );
        var lattice = new Lattice(
            map,
            (x + dx / 2) * unit,
            (y + dy / 2) * unit,
            dx * unit,
            dy * unit,
            raster.Columns,
            raster.Rows
        );

        var encoding = ReadEncoding(vertical, unit);
        if (encoding.NoData.Length == 0 && (tags.HasMask() || Files.Find(path + ".msk") is not null))
            throw new InputException(
                $"{path}: it marks missing ground with a mask or an alpha band, which is not read. Convert it with gdalwarp -ot Float32 -dstnodata nan."
            );
        DoubtDatum(map.Shape);
        var format = $"{(tags.IsBigTiff ? "BigTIFF" : "GeoTIFF")} ({raster.Layout})";
        return new Dem(path, worldFile ?? sidecar?.Path ?? path, format, lattice, raster, encoding) { Doubts = doubts };
    }

    /// <summary>The sidecar's system, or else that of the keys, or else that of ESRI's text among them.</summary>
    private (GeoKeys Keys, VerticalAxis Vertical) CoordinateSystem()
    {
        if (sidecar?.System() is { } text)
        {
            var stated = Wkt.Parse(sidecar.Path, text);
            return (stated.Keys(), stated.Vertical.Unit is null ? ownKeys.Vertical : stated.Vertical);
        }
        var esri = ownKeys.EsriText;
        var keys = ownKeys.IsComplete || esri is null ? ownKeys : esri.Keys();
        return (keys, ownKeys.Vertical.Unit is null && esri is not null ? esri.Vertical : ownKeys.Vertical);
    }

    /// <summary>The corner's x, x's steps along a row and down a column, and then the same for y; none for control points.</summary>
    private double[] Transform()
    {
        if (sidecar?.Transform() is { } stated)
            return stated;
        var tiepoints = tags.Numbers(TiepointTag);
        var toCorner = ownKeys.TiesCentres ? 0.5 : 0;
        if (sidecar is { HasControlPoints: true })
            return [];
        if (tags.Numbers(TransformTag) is { Length: 16 } m)
            return [m[3] - toCorner * m[0], m[0], m[1], m[7] - toCorner * m[5], m[4], m[5]];
        if (tags.Numbers(PixelScaleTag) is [var dx, var dy, ..] && tiepoints is [var column, var row, _, var x, var y, _])
            return [x - (column + toCorner) * dx, dx, 0, y + (row + toCorner) * dy, 0, -dy];
        return tiepoints.Length > 0 ? [] : WorldTransform();
    }

    /// <summary>A world file has six lines: the four steps, and the centre of the first pixel.</summary>
    private double[] WorldTransform()
    {
        worldFile = ((string[])[".tfw", ".tifw", ".tiffw", ".wld"])
            .Select(ending => Files.Find(Path.ChangeExtension(path, ending)))
            .FirstOrDefault(found => found is not null)
            ?? throw new InputException(
                $"{path}: it has no position on a map. Give it one with gdal_edit.py -a_ullr LEFT TOP RIGHT BOTTOM {Name}."
            );
        var numbers = Array.ConvertAll(TextFile.Words(TextFile.Read(worldFile, Limits.LabelBytes)), word =>
            Values.Number(word, $"{worldFile}: a line")
        );
        return numbers is [var dx, var yAlong, var xDown, var dy, var x, var y]
            ? [x - dx / 2, dx, xDown, y - dy / 2, yAlong, dy]
            : throw Files.Damaged(worldFile, $"it has {numbers.Length} numbers, not 6");
    }

    /// <summary>GDAL keeps these in the sidecar, in its own tags, or, with a vertical system, in the z of the map's scale.</summary>
    private ValueEncoding ReadEncoding(VerticalAxis vertical, double horizontalUnit)
    {
        var scale = 1.0;
        var offset = 0.0;
        if (
            ownKeys.HasVerticalSystem
            && tags.Numbers(PixelScaleTag) is [_, _, var dz]
            && dz != 0
            && tags.Numbers(TiepointTag) is [_, _, var level, _, _, var z]
        )
        {
            scale = dz;
            offset = z - level * dz;
        }
        double Number(string name, double otherwise) =>
            Stated(name) is { } text ? Values.Number(text, $"{path}: its {name}") : otherwise;
        var up = vertical.IsDepth ? -1 : 1;
        var noData = Stated("NoDataValue") ?? tags.Text(NoDataTag)?.Trim();
        return new ValueEncoding(
            up * Number("Scale", scale),
            up * Number("Offset", offset),
            HeightUnit(vertical, horizontalUnit),
            string.IsNullOrEmpty(noData)
                ? []
                : [NotFinite().IsMatch(noData) ? double.NaN : Values.Number(noData, $"{path}: its no-data value")]
        );
    }

    /// <summary>The band's unit, or else the vertical system's; null if neither names one.</summary>
    private double? HeightUnit(VerticalAxis vertical, double horizontalUnit)
    {
        // The two feet differ by two parts in a million, and writers mix them up.
        const double SameUnit = 1e-4;
        var name = Stated("UnitType");
        var unit = ValueEncoding.UnitOf(name) ?? vertical.Unit;
        var remedy = $"name it with gdal_edit.py -units ft {Name} (or m, or us-ft)";
        if (unit is null)
            doubts.AddRange(ValueEncoding.DoubtUnit(path, name));
        if (unit is null && (ownKeys.HasOddVerticalUnit || horizontalUnit is not (1 or 1000)))
            doubts.Add(
                Warning.Of(
                    ValueEncoding.UnitAssumed,
                    $"{Name} is not all in metres, and names no known unit for its heights, so they are read as metres. To settle their unit, {remedy}."
                )
            );
        if (Math.Abs((unit / vertical.Unit ?? 1) - 1) > SameUnit)
            doubts.Add(
                Warning.Of(
                    ValueEncoding.UnitAssumed,
                    $"{Name} has a band in units of {unit:G6} m and a vertical system in units of {vertical.Unit:G6} m. The band's unit is used; if it is wrong, {remedy}."
                )
            );
        return unit;
    }

    private void DoubtDatum(Ellipsoid shape)
    {
        var gps = Ellipsoid.Earth;
        var isModern =
            Math.Abs(shape.Radius - gps.Radius) < SameEllipsoid
            && Math.Abs(shape.Flattening - gps.Flattening) * gps.Radius < SameEllipsoid;
        if (Body.Of(shape) == Body.Earth && !isModern)
            doubts.Add(
                Warning.Of(
                    "old-datum",
                    $"{Name} is on another datum than WGS 84, and latitudes and longitudes are taken on that datum. Those from GPS may be hundreds of metres "
                        + $"away; to use them, convert it with gdalwarp -r bilinear -dstnodata nan -ot Float32 -t_srs EPSG:4326 {Name} OUT.tif."
                )
            );
    }

    /// <summary>A property of the first band, from the sidecar or else from GDAL's tag.</summary>
    private string? Stated(string name) =>
        sidecar?.Band(name)
        ?? Item()
            .Matches(tags.Text(MetadataTag) ?? "")
            .Where(item => !OtherBand().IsMatch(item.Groups["attributes"].Value))
            .FirstOrDefault(item => item.Groups["attributes"].Value.Contains($"role=\"{name.ToLowerInvariant()}\""))
            ?.Groups["value"]
            .Value;

    [GeneratedRegex("<Item(?<attributes>[^<>]*)>(?<value>[^<>]*)</Item>")]
    private static partial Regex Item();

    [GeneratedRegex("sample=\"[1-9]")]
    private static partial Regex OtherBand();

    /// <summary>NaN and the infinities as C libraries print them, and numbers that round past the largest double.</summary>
    [GeneratedRegex(@"nan|inf|#ind|e\+?308", RegexOptions.IgnoreCase)]
    private static partial Regex NotFinite();
}

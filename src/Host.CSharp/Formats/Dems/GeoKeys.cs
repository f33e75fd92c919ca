using System.Text.RegularExpressions;
using static Multipath.Simulation.Formats.Dems.GeoKey;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A coordinate system as a GeoTIFF's keys give it.</summary>
/// <param name="path">The file that it came from, for messages.</param>
/// <param name="keys">The keys that have numbers.</param>
/// <param name="citations">The text of all the keys that have words.</param>
internal sealed partial class GeoKeys(string path, IReadOnlyDictionary<int, double> keys, string citations = "")
{
    /// <summary>Whether a tie point is the centre of its pixel, and not the corner.</summary>
    public bool TiesCentres => Get(RasterType) == PixelIsPoint;

    /// <summary>Metres, or degrees, in a unit of the file's x and y.</summary>
    public double HorizontalUnit =>
        IsGeographic
            ? 1
            : Get(LinearUnitSize)
                ?? Epsg.LengthOf((int)(Get(LinearUnit) ?? Metre))
                ?? throw Unsupported($"unit of length {Get(LinearUnit)}");

    public bool HasVerticalSystem => keys.ContainsKey(VerticalSystem);

    /// <summary>The well-known text that ESRI's software puts among the citations, if any.</summary>
    public Wkt? EsriText =>
        EsriString().Match(citations) is { Success: true } found ? Wkt.Parse(path, found.Groups[1].Value) : null;

    /// <summary>Whether the keys alone say what the system is. ESRI's may leave that to their text.</summary>
    public bool IsComplete =>
        Get(ModelType) == GeographicModel
            ? Code(Geographic) is not null || keys.ContainsKey(SemiMajor)
            : Get(ModelType) == ProjectedModel
                && (Code(Projected) is { } code ? Epsg.ProjectionOf(code) is not null : keys.ContainsKey(GeoKey.Method));

    /// <summary>The vertical axis. Its unit is null if the keys name none, or one that is not known.</summary>
    public VerticalAxis Vertical =>
        new(
            Get(VerticalUnit) is { } unit and not 0 ? Epsg.LengthOf((int)unit)
                : Code(VerticalSystem) is { } system ? Epsg.VerticalUnitOf(system)
                : null,
            Epsg.IsDepth(Code(VerticalSystem) ?? 0)
        );

    /// <summary>Whether the keys give the heights a unit that is not known.</summary>
    public bool HasOddVerticalUnit => Get(VerticalUnit) is not (null or 0) && Vertical.Unit is null;

    /// <summary>Some writers leave the model undefined for a grid in degrees.</summary>
    private bool IsGeographic =>
        Get(ModelType) == GeographicModel
        || (
            Get(ModelType) != ProjectedModel
            && !keys.Keys.Any(key => key is Projected or ProjectionCode or GeoKey.Method or LinearUnit)
        );

    public static GeoKeys Read(string path, TiffTags tags)
    {
        var keys = new Dictionary<int, double>();
        var doubles = tags.Numbers(GeoTiff.DoublesTag);
        foreach (var key in tags.Numbers(GeoTiff.KeysTag).Chunk(4).Skip(1).Where(key => key.Length == 4))
        {
            if (key[1] == 0)
                keys[(int)key[0]] = key[3];
            else if (key[1] == GeoTiff.DoublesTag && key[3] >= 0 && key[3] < doubles.Length)
                keys[(int)key[0]] = doubles[(int)key[3]];
        }
        return new GeoKeys(path, keys, tags.Text(GeoTiff.TextTag) ?? "");
    }

    /// <summary>The key directory and its doubles for a map.</summary>
    public static (short[] Directory, double[] Doubles) Write(MapProjection map)
    {
        var projection = map.Projection;
        // An oblique stereographic map lays latitudes on a sphere, whatever the body's shape.
        var shape = projection.Kind == ProjectionKind.Stereographic ? new Ellipsoid(map.Shape.Radius, 0) : map.Shape;
        var codes = new SortedDictionary<int, int>
        {
            [ModelType] = GeographicModel,
            [RasterType] = PixelIsArea,
            [Geographic] = Wgs84,
            [AngularUnit] = Degree,
        };
        var numbers = new SortedDictionary<int, double>
        {
            [SemiMajor] = shape.Radius,
            [SemiMinor] = shape.Radius * (1 - shape.Flattening),
        };
        if (!shape.Equals(Ellipsoid.Earth))
        {
            codes[Geographic] = UserDefined;
            codes[Datum] = UserDefined;
            codes[EllipsoidCode] = UserDefined;
        }
        if (projection.Kind != ProjectionKind.Geographic)
        {
            var (method, latitude, longitude) = projection.Kind switch
            {
                ProjectionKind.Equirectangular => (Equirectangular, CentreLatitude, CentreLongitude),
                ProjectionKind.PolarStereographic => (PolarStereographic, OriginLatitude, PoleLongitude),
                ProjectionKind.Stereographic => (Stereographic, CentreLatitude, CentreLongitude),
                _ => (TransverseMercator, OriginLatitude, OriginLongitude),
            };
            codes[ModelType] = ProjectedModel;
            codes[Projected] = UserDefined;
            codes[ProjectionCode] = UserDefined;
            codes[LinearUnit] = Metre;
            codes[GeoKey.Method] = method;
            numbers[FalseEasting] = projection.Offset.X;
            numbers[FalseNorthing] = projection.Offset.Y;
            numbers[latitude] = projection.Origin.Latitude;
            numbers[longitude] = projection.Origin.Longitude;
            if (projection.Kind == ProjectionKind.Equirectangular)
                numbers[StandardParallel] = MapGeometry.ParallelOfScale(projection.Scale);
            else
                numbers[Scale] = projection.Scale;
        }
        var rows = codes
            .Select(code => new[] { code.Key, 0, 1, code.Value })
            .Concat(numbers.Select((number, i) => new[] { number.Key, GeoTiff.DoublesTag, 1, i }))
            .OrderBy(row => row[0])
            .ToList();
        return ([1, 1, 0, (short)rows.Count, .. rows.SelectMany(row => row).Select(value => (short)value)], [.. numbers.Values]);
    }

    public MapProjection Map()
    {
        if (!keys.Keys.Any(key => key is ModelType or Geographic or SemiMajor or Projected))
            throw new InputException(
                $"{path}: it has no coordinate system. Give it one with gdal_edit.py -a_srs; IAU_2015:30135 is the Moon's south polar map."
            );
        var isInDegrees = Get(AngularUnit) is null or Degree or SupplierDegree or UserDefined;
        if (!isInDegrees || Math.Abs(Units.Degrees(Get(AngularUnitSize) ?? Units.Radians(1)) - 1) > 1e-6)
            throw Unsupported("unit of angle, which is not the degree,");
        if (
            Code(PrimeMeridian) is not (null or Greenwich)
            || Get(PrimeMeridianLongitude) is not (null or 0)
            || Epsg.HasOtherMeridian(Code(Geographic) ?? 0)
        )
            throw Unsupported("prime meridian");
        var projection =
            IsGeographic ? Projections.Create(ProjectionKind.Geographic, Shape(), default)
            : Code(Projected) is { } code ? Epsg.ProjectionOf(code) ?? Unlisted(code)
            : Defined();
        return MapProjection.OfFile(projection);
    }

    private double? Get(int key) => keys.TryGetValue(key, out var value) ? value : null;

    /// <summary>A key's EPSG code; null if it has none.</summary>
    private int? Code(int key) => Get(key) is > 0 and < UserDefined ? (int)keys[key] : null;

    private InputException Unsupported(string what) =>
        new(
            $"{path}: its {what} is not supported. Reproject it with gdalwarp -r bilinear -dstnodata nan -ot Float32 -t_srs SYSTEM IN.tif OUT.tif, "
                + "where SYSTEM is EPSG:4326 for Earth, IAU_2015:30100 for the Moon (30135 near its south pole) or IAU_2015:49900 for Mars."
        );

    private Ellipsoid Shape()
    {
        // A datum of the 6000s has the geographic system of the 4000s with the same last digits.
        const int DatumOverSystem = 2000;
        if (Get(SemiMajor) is { } radius)
            return new Ellipsoid(
                radius,
                Get(InverseFlattening) > 0 ? 1 / keys[InverseFlattening] : 1 - (Get(SemiMinor) ?? radius) / radius
            );
        return Epsg.EllipsoidOf(Code(EllipsoidCode) ?? 0)
            ?? (
                (Code(Geographic) ?? Code(Datum) - DatumOverSystem) is { } system
                    ? Epsg.ShapeOf(system)
                    : throw Unsupported("geographic system, which names no ellipsoid,")
            );
    }

    /// <summary>A system newer than the table: its keys may spell it out, or its name say that it is UTM. New datums are on GRS 80.</summary>
    private Projection Unlisted(int code)
    {
        if (keys.ContainsKey(GeoKey.Method) || Code(ProjectionCode) is not null)
            return Defined();
        var name = UtmName().Match(citations);
        return name.Success
            ? Projections.Utm(Ellipsoid.Earth, int.Parse(name.Groups["zone"].Value), name.Groups["half"].Value is "S" or "s")
            : throw Unsupported($"projection EPSG:{code}");
    }

    private Projection Defined()
    {
        var shape = Shape();
        // EPSG numbers UTM's zones from 16001 in the north, and from 16101 in the south.
        if (Code(ProjectionCode) is { } zone and (> 16000 and <= 16060 or > 16100 and <= 16160))
            return Projections.Utm(shape, zone % 100, zone > 16100);
        var scale = Get(Scale) ?? 1;
        var origin = new Place(
            Get(OriginLatitude) ?? Get(CentreLatitude) ?? 0,
            Get(PoleLongitude) ?? Get(OriginLongitude) ?? Get(CentreLongitude) ?? 0
        );
        var offset = new MapPoint((Get(FalseEasting) ?? 0) * HorizontalUnit, (Get(FalseNorthing) ?? 0) * HorizontalUnit);
        return Get(GeoKey.Method) switch
        {
            TransverseMercator => new Projection(ProjectionKind.TransverseMercator, shape, origin, scale, offset),
            PolarStereographic => MapProjection.Polar(
                shape,
                Get(StandardParallel) ?? origin.Latitude,
                origin.Longitude,
                scale,
                offset
            ),
            Stereographic or ObliqueStereographic when Math.Abs(origin.Latitude) == 90 => MapProjection.Polar(
                shape,
                origin.Latitude,
                origin.Longitude,
                scale,
                offset
            ),
            Stereographic or ObliqueStereographic when shape.Flattening == 0 => new Projection(
                ProjectionKind.Stereographic,
                shape,
                origin,
                scale,
                offset
            ),
            Equirectangular => new Projection(
                ProjectionKind.Equirectangular,
                shape,
                origin,
                MapGeometry.ParallelScale(Get(StandardParallel) ?? 0),
                offset
            ),
            null => throw Unsupported("projection"),
            _ => throw Unsupported($"projection (GeoTIFF method {Get(GeoKey.Method)})"),
        };
    }

    [GeneratedRegex(@"ESRI PE String\s*=\s*([^|]+)")]
    private static partial Regex EsriString();

    [GeneratedRegex(@"UTM[ _]zone[ _](?<zone>[1-9]|[1-5][0-9]|60)(?<half>[NS])(?![a-z]| \()", RegexOptions.IgnoreCase)]
    private static partial Regex UtmName();
}

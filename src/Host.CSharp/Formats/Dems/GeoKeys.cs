namespace Multipath.Simulation.Formats.Dems;

/// <summary>A GeoTIFF's coordinate system, to and from its keys.</summary>
internal sealed class GeoKeys
{
    private const int Model = 1024,
        RasterType = 1025,
        Geographic = 2048,
        Datum = 2050,
        AngularUnit = 2054,
        EllipsoidCode = 2056;
    private const int SemiMajor = 2057,
        SemiMinor = 2058,
        InverseFlattening = 2059,
        Projected = 3072,
        ProjectionCode = 3074,
        Method = 3075;
    private const int LinearUnit = 3076,
        LinearUnitSize = 3077,
        Parallel = 3078,
        OriginLongitude = 3080,
        OriginLatitude = 3081;
    private const int FalseEasting = 3082,
        FalseNorthing = 3083,
        CentreLongitude = 3088,
        CentreLatitude = 3089,
        Scale = 3092,
        PoleLongitude = 3095;
    private const int VerticalSystem = 4096,
        VerticalUnitCode = 4099,
        UserDefined = 32767;
    private const int Mercator = 1,
        Stereographic = 14,
        Polar = 15,
        Equirectangular = 17;

    private readonly Dictionary<int, double> keys = [];
    private readonly string path;

    public GeoKeys(string path, TiffTags tags)
    {
        this.path = path;
        var doubles = tags.Numbers(GeoTiff.DoublesTag);
        foreach (var key in tags.Numbers(GeoTiff.KeysTag).Chunk(4).Skip(1).Where(key => key.Length == 4))
        {
            if (key[1] == 0)
                keys[(int)key[0]] = key[3];
            else if (key[1] == GeoTiff.DoublesTag && key[3] >= 0 && key[3] < doubles.Length)
                keys[(int)key[0]] = doubles[(int)key[3]];
        }
        if (!keys.ContainsKey(Model))
            throw new InputException(
                $"{path}: it has no coordinate system. Give it one with gdal_edit -a_srs; IAU_2015:30135 is the Moon's south polar map."
            );
    }

    public bool PixelIsPoint => Get(RasterType) == 2;

    /// <summary>Metres, or degrees, in a unit of the file's x and y.</summary>
    public double HorizontalUnit =>
        Get(Model) == 2
            ? 1
            : Get(LinearUnitSize) ?? Length(Get(LinearUnit) ?? 9001) ?? throw Unsupported($"unit of length {Get(LinearUnit)}");

    public bool HasVerticalSystem => keys.ContainsKey(VerticalSystem);

    public double? VerticalUnit => Length(Get(VerticalUnitCode));

    /// <summary>The key directory and its doubles for a map.</summary>
    public static (short[] Directory, double[] Doubles) Write(MapProjection map)
    {
        var (p, shape) = (map.Projection, map.Shape);
        var wgs84 = shape.Equals(Ellipsoid.Earth);
        var codes = new SortedDictionary<int, int>
        {
            [Model] = 2,
            [RasterType] = 1,
            [Geographic] = wgs84 ? 4326 : UserDefined,
            [AngularUnit] = 9102,
        };
        var numbers = new SortedDictionary<int, double>
        {
            [SemiMajor] = shape.Radius,
            [SemiMinor] = shape.Radius * (1 - shape.Flattening),
        };
        if (!wgs84)
            (codes[Datum], codes[EllipsoidCode]) = (UserDefined, UserDefined);
        if (p.Kind != ProjectionKind.Geographic)
        {
            (codes[Model], codes[Projected], codes[ProjectionCode], codes[LinearUnit]) = (1, UserDefined, UserDefined, 9001);
            (numbers[FalseEasting], numbers[FalseNorthing]) = (p.Offset.X, p.Offset.Y);
            (codes[Method], var latitude, var longitude) = p.Kind switch
            {
                ProjectionKind.Equirectangular => (Equirectangular, CentreLatitude, CentreLongitude),
                ProjectionKind.PolarStereographic => (Polar, OriginLatitude, PoleLongitude),
                ProjectionKind.Stereographic => (Stereographic, CentreLatitude, CentreLongitude),
                _ => (Mercator, OriginLatitude, OriginLongitude),
            };
            (numbers[latitude], numbers[longitude]) = (p.Origin.Latitude, p.Origin.Longitude);
            if (p.Kind == ProjectionKind.Equirectangular)
                numbers[Parallel] = Units.Degrees(Math.Acos(p.Scale));
            else
                numbers[Scale] = p.Scale;
        }
        if (p.Kind == ProjectionKind.Stereographic)
        {
            // This projection lays latitudes on a sphere, whatever the body's shape.
            (codes[Geographic], codes[Datum], codes[EllipsoidCode], numbers[SemiMinor]) = (
                UserDefined,
                UserDefined,
                UserDefined,
                shape.Radius
            );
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
        if (Get(AngularUnit) is not (null or 9102 or 9122 or UserDefined))
            throw Unsupported($"unit of angle {Get(AngularUnit)}");
        var code = (int)(Get(Projected) ?? UserDefined);
        var projection =
            Get(Model) == 2 ? Projections.Create(ProjectionKind.Geographic, Shape(), default)
            : code is UserDefined or 0 ? Defined()
            : Registered(code);
        return MapProjection.OfFile(projection);
    }

    private static double? Length(double? code) =>
        code switch
        {
            9001 => 1,
            9002 => 0.3048,
            9003 => 1200.0 / 3937,
            9036 => 1000,
            _ => null,
        };

    private double? Get(int key) => keys.TryGetValue(key, out var value) ? value : null;

    private InputException Unsupported(string what) =>
        new(
            $"{path}: its {what} is not supported. Reproject it with gdalwarp to polar stereographic, equirectangular, UTM, or latitude and longitude."
        );

    /// <summary>GRS 80 differs from WGS 84 by a tenth of a millimetre.</summary>
    private Ellipsoid Shape() =>
        Get(SemiMajor) is { } a
            ? new Ellipsoid(a, Get(InverseFlattening) is > 0 and var inverse ? 1 / inverse : 1 - (Get(SemiMinor) ?? a) / a)
        : Get(Geographic) is 4326 or 4258 or 4269 or 4283 or 4979 or 7844
        || Get(Datum) == 6326
        || Get(EllipsoidCode) is 7019 or 7030
            ? Ellipsoid.Earth
        : throw Unsupported($"geographic system {Get(Geographic)}");

    private Projection Registered(int code) =>
        code switch
        {
            > 32600 and <= 32660 or > 32700 and <= 32760 => Projections.Utm(Ellipsoid.Earth, code % 100, code > 32700),
            >= 25828 and <= 25838 or >= 26901 and <= 26923 => Projections.Utm(Ellipsoid.Earth, code % 100, false),
            3031 => MapProjection.Polar(Ellipsoid.Earth, -71, 0, 1, default),
            3413 => MapProjection.Polar(Ellipsoid.Earth, 70, -45, 1, default),
            3976 => MapProjection.Polar(Ellipsoid.Earth, -70, 0, 1, default),
            3995 => MapProjection.Polar(Ellipsoid.Earth, 71, 0, 1, default),
            5041 or 32661 or 5042 or 32761 => MapProjection.Polar(
                Ellipsoid.Earth,
                code is 5041 or 32661 ? 90 : -90,
                0,
                0.994,
                new MapPoint(2e6, 2e6)
            ),
            4087 => Projections.Create(ProjectionKind.Equirectangular, Ellipsoid.Earth, default),
            _ => throw Unsupported($"projection EPSG:{code}"),
        };

    private Projection Defined()
    {
        var (shape, scale) = (Shape(), Get(Scale) ?? 1);
        var origin = new Place(
            Get(OriginLatitude) ?? Get(CentreLatitude) ?? 0,
            Get(PoleLongitude) ?? Get(OriginLongitude) ?? Get(CentreLongitude) ?? 0
        );
        var offset = new MapPoint((Get(FalseEasting) ?? 0) * HorizontalUnit, (Get(FalseNorthing) ?? 0) * HorizontalUnit);
        return Get(Method) switch
        {
            _ when Get(ProjectionCode) is > 16000 and <= 16060 or > 16100 and <= 16160 => Projections.Utm(
                shape,
                (int)keys[ProjectionCode] % 100,
                keys[ProjectionCode] > 16100
            ),
            Mercator => new Projection(ProjectionKind.TransverseMercator, shape, origin, scale, offset),
            Polar => MapProjection.Polar(shape, Get(Parallel) ?? origin.Latitude, origin.Longitude, scale, offset),
            Stereographic or 16 when Math.Abs(origin.Latitude) == 90 => MapProjection.Polar(
                shape,
                origin.Latitude,
                origin.Longitude,
                scale,
                offset
            ),
            Stereographic or 16 when shape.Flattening == 0 => new Projection(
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
                Math.Cos(Units.Radians(Get(Parallel) ?? 0)),
                offset
            ),
            var other => throw Unsupported($"projection (GeoTIFF method {other})"),
        };
    }
}

using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A coordinate system in well-known text: version 1, as GDAL and ESRI each write it, or version 2 (OGC 18-010).</summary>
internal sealed partial class Wkt
{
    private static readonly string[] ProjectedNames = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] GeographicNames =
    [
        "GEOGCS",
        "GEOGCRS",
        "GEODCRS",
        "BASEGEOGCRS",
        "BASEGEODCRS",
        "GEOGRAPHICCRS",
        "GEODETICCRS",
    ];
    private static readonly string[] VerticalNames = ["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"];
    private static readonly string[] UnitNames = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    private readonly string path;
    private readonly string keyword;

    /// <summary>The names and numbers inside the brackets, in order.</summary>
    private readonly List<string> values = [];
    private readonly List<Wkt> children = [];

    private Wkt(string path, string keyword)
    {
        this.path = path;
        this.keyword = keyword;
    }

    public VerticalAxis Vertical
    {
        get
        {
            if (Find(VerticalNames) is not { } system)
            {
                // A system of three dimensions has its heights as one of its own axes.
                var third = (Find(ProjectedNames) ?? Find(GeographicNames))?.All("AXIS").FirstOrDefault(axis => axis.Says("up"));
                return new VerticalAxis(third?.OwnUnit, IsDepth: false);
            }
            var isDepth =
                system.All("AXIS").Any(axis => axis.Says("down"))
                || system.All("PARAMETER").Any(parameter => parameter.Name == "direction" && parameter.Number(1) < 0);
            return new VerticalAxis(system.OwnUnit, isDepth);
        }
    }

    /// <summary>The first value, in lower case with nothing but its letters and digits.</summary>
    private string Name => string.Concat((values.FirstOrDefault() ?? "").Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>Metres or radians in the unit that this node gives itself, or its first axis.</summary>
    private double? OwnUnit =>
        All(UnitNames).Concat(All("AXIS").SelectMany(axis => axis.All(UnitNames))).FirstOrDefault()?.Number(1);

    public static Wkt Parse(string path, string text)
    {
        var root = new Wkt(path, "");
        var open = new Stack<Wkt>([root]);
        foreach (var token in Token().Matches(text).Select(match => match.Groups))
        {
            if (token["keyword"].Success)
            {
                var node = new Wkt(path, token["keyword"].Value.ToUpperInvariant());
                open.Peek().children.Add(node);
                open.Push(node);
            }
            else if (token["close"].Success)
            {
                open.Pop();
            }
            else
            {
                open.Peek().values.Add(token["value"].Value);
            }
            if (open.Count is 0 or > Limits.Nesting)
                break;
        }
        return open.Count == 1 ? root : throw Files.Damaged(path, "the brackets of its coordinate system do not match");
    }

    /// <summary>The horizontal system as a GeoTIFF's keys would give it.</summary>
    public GeoKeys Keys()
    {
        if (Find(GeographicNames) is not { } geographic || geographic.Find("SPHEROID", "ELLIPSOID") is not { } ellipsoid)
            throw new InputException(
                $"{path}: its coordinate system is not the well-known text of a map. Write it into the image with gdal_translate IN.tif OUT.tif."
            );
        var keys = new Dictionary<int, double>
        {
            [GeoKey.ModelType] = GeoKey.GeographicModel,
            [GeoKey.SemiMajor] = ellipsoid.Number(1) * (ellipsoid.OwnUnit ?? 1),
            [GeoKey.InverseFlattening] = ellipsoid.Number(2),
            [GeoKey.PrimeMeridianLongitude] = geographic.Find("PRIMEM")?.Number(1) ?? 0,
            [GeoKey.AngularUnitSize] = geographic.OwnUnit ?? Units.Radians(1),
        };
        var projected = Find(ProjectedNames);
        // The axes of a polar map point south or north along a meridian, so only west says that one is reversed.
        if ((projected ?? geographic).All("AXIS").Any(axis => axis.Says("west")))
            throw new InputException(
                $"{path}: its x or longitude counts westward, which is not supported. Reproject it with gdalwarp -t_srs to a system with east longitudes, such as IAU_2015:49900 for Mars."
            );
        projected?.AddProjection(keys);
        return new GeoKeys(path, keys);
    }

    private static int? MethodOf(string name) =>
        name switch
        {
            "transversemercator" or "gausskruger" => GeoKey.TransverseMercator,
            "polarstereographic"
            or "polarstereographicvarianta"
            or "polarstereographicvariantb"
            or "stereographicnorthpole"
            or "stereographicsouthpole" => GeoKey.PolarStereographic,
            "stereographic" or "obliquestereographic" or "doublestereographic" => GeoKey.Stereographic,
            "equirectangular" or "equidistantcylindrical" or "equidistantcylindricalspherical" or "platecarree" =>
                GeoKey.Equirectangular,
            _ => null,
        };

    private static int? ParameterOf(string name) =>
        name switch
        {
            "latitudeoforigin" or "latitudeofnaturalorigin" or "latitudeofcenter" => GeoKey.OriginLatitude,
            "centralmeridian" or "longitudeofnaturalorigin" or "longitudeoforigin" or "longitudeofcenter" =>
                GeoKey.OriginLongitude,
            "standardparallel1" or "latitudeof1ststandardparallel" or "latitudeofstandardparallel" => GeoKey.StandardParallel,
            "scalefactor" or "scalefactoratnaturalorigin" => GeoKey.Scale,
            "falseeasting" => GeoKey.FalseEasting,
            "falsenorthing" => GeoKey.FalseNorthing,
            _ => null,
        };

    private void AddProjection(Dictionary<int, double> keys)
    {
        var unit = OwnUnit ?? 1;
        var conversion = All("CONVERSION").FirstOrDefault() ?? this;
        keys[GeoKey.ModelType] = GeoKey.ProjectedModel;
        keys[GeoKey.LinearUnitSize] = unit;
        if (MethodOf(conversion.All("PROJECTION", "METHOD").FirstOrDefault()?.Name ?? "") is not { } method)
            return;
        keys[GeoKey.Method] = method;
        foreach (var parameter in conversion.All("PARAMETER"))
        {
            if (ParameterOf(parameter.Name) is not { } key)
                continue;
            // In version 2 a parameter may have a unit of its own.
            keys[key] = parameter.Number(1) * (parameter.Find("LENGTHUNIT")?.Number(1) / unit ?? 1);
        }
    }

    private IEnumerable<Wkt> All(params string[] keywords) => children.Where(child => keywords.Contains(child.keyword));

    /// <summary>The first node with one of some keywords, at any depth.</summary>
    private Wkt? Find(params string[] keywords) =>
        children
            .Select(child => keywords.Contains(child.keyword) ? child : child.Find(keywords))
            .FirstOrDefault(node => node is not null);

    private bool Says(string word) => values.Skip(1).Contains(word, StringComparer.OrdinalIgnoreCase);

    private double Number(int index) => Values.Number(values.ElementAtOrDefault(index) ?? "", $"{path}: its {keyword}");

    [GeneratedRegex("""(?<keyword>\b[A-Za-z_]\w*)\s*[\[(]|(?<close>[\])])|"(?<value>([^"]|"")*)"|(?<value>[^\s,\[\]()"]+)""")]
    private static partial Regex Token();
}

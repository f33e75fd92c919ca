using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A PDS4 product with one two-dimensional array and the cartography dictionary's classes.</summary>
internal sealed partial class Pds4(string path)
{
    /// <summary>The members of Special_Constants that are not heights.</summary>
    private static readonly string[] HoleKeys =
    [
        "missing_constant",
        "invalid_constant",
        "unknown_constant",
        "not_applicable_constant",
        "error_constant",
        "saturated_constant",
        "high_instrument_saturation",
        "high_representation_saturation",
        "low_instrument_saturation",
        "low_representation_saturation",
    ];

    private static readonly string[] ArrayKinds = ["Array_2D_Image", "Array_2D_Map", "Array_2D", "Array_3D_Image"];

    public static Dem Open(string path) => new Pds4(path).Read();

    private static XElement? Find(XContainer parent, params string[] names) =>
        names
            .Select(name => parent.Descendants().FirstOrDefault(element => element.Name.LocalName == name))
            .FirstOrDefault(element => element is not null);

    private Dem Read()
    {
        var label = LabelXml.Load(path);
        var area = Find(label, ArrayKinds)?.Parent ?? Find(label, "File_Area_Observational") ?? Need(label, ArrayKinds);
        var data = Pds.Image(path, Need(area, "file_name").Value.Trim());
        if (GeoTiff.Recognises(data))
            return Labelled.Tiff(path, data, () => Describe(label));

        var said = Describe(label);
        var offset = (long)Values.InRange(Number(Need(label, ArrayKinds), "offset"), 0, 1e15, $"{path}: offset");
        Labelled.CheckPlain(path, data, offset, said.Type);
        var lattice = said.Lattice;
        var raster = new FlatRaster(
            data,
            said.Type,
            offset,
            (long)lattice.Columns * said.Type.Bytes,
            lattice.Columns,
            lattice.Rows
        );
        return new Dem(path, data, "PDS4", lattice, raster, said.Encoding) { Doubts = said.Doubts };
    }

    private IEnumerable<Warning> DoubtArrays(XDocument label)
    {
        var arrays = label.Descendants().Count(element => ArrayKinds.Contains(element.Name.LocalName));
        if (arrays > 1)
            yield return Warning.Of(
                "dem-bands",
                $"{Path.GetFileName(path)} describes {arrays} arrays, and only one is read as heights. Check them with inspect, or take the right one out with gdal_translate."
            );
    }

    private ImageLabel Describe(XDocument label)
    {
        var array = Need(label, ArrayKinds);
        var sizes = array
            .Elements()
            .Where(element => element.Name.LocalName == "Axis_Array")
            .OrderBy(axis => Number(axis, "sequence_number"))
            .Select(axis => Pds.Size(Number(axis, "elements"), $"{path}: elements"))
            .ToArray();
        var name = DataType().Match(Need(array, "data_type").Value.Trim());
        if (!name.Success || sizes is not ([_, _] or [1, _, _]))
            throw new InputException(
                $"{path}: its data type, or more than one band, is not supported. Convert it with gdal_translate -of GTiff -b 1."
            );
        var type = new SampleType(
            name.Groups[1].Value switch
            {
                "Signed" => SampleKind.Signed,
                "Unsigned" => SampleKind.Unsigned,
                _ => SampleKind.Float,
            },
            name.Groups[3].Value switch
            {
                "Byte" => 1,
                "2" => 2,
                "4" or "Single" => 4,
                _ => 8,
            },
            name.Groups[2].Value == "MSB"
        );
        var rows = sizes[^2];
        var columns = sizes[^1];
        var (lattice, doubts) = Place(label, columns, rows);
        double? Special(string key) =>
            Find(array, key) is { } element ? Pds.Special(element.Value, type, $"{path}: {key}") : null;
        var unitName = Find(array, "unit")?.Value;
        var encoding = new ValueEncoding(
            Optional(array, "scaling_factor") ?? 1,
            Optional(array, "value_offset") ?? 0,
            ValueEncoding.UnitOf(unitName),
            [.. HoleKeys.Select(Special).OfType<double>().Distinct()]
        )
        {
            LeastValid = Special("valid_minimum") ?? double.NegativeInfinity,
            GreatestValid = Special("valid_maximum") ?? double.PositiveInfinity,
        };
        return new ImageLabel(
            lattice,
            type,
            encoding,
            [.. doubts, .. ValueEncoding.DoubtUnit(path, unitName), .. DoubtArrays(label)]
        );
    }

    private static bool Says(XContainer parent, string name, string word) =>
        Find(parent, name)?.Value.Contains(word, StringComparison.OrdinalIgnoreCase) ?? false;

    private (Lattice Lattice, Warning[] Doubts) Place(XDocument label, int columns, int rows)
    {
        var cart = Need(label, "Cartography");
        var radius = Metres(Need(cart, "a_axis_radius", "semi_major_radius"));
        var shape = new Ellipsoid(
            radius,
            Find(cart, "c_axis_radius", "polar_radius") is { } polar ? 1 - Metres(polar) / radius : 0
        );
        var westward = Says(cart, "longitude_direction", "West");
        var bounds = PdsPlacement.BoundsOf(
            Optional(cart, "west_bounding_coordinate"),
            Optional(cart, "east_bounding_coordinate"),
            Optional(cart, "south_bounding_coordinate"),
            Optional(cart, "north_bounding_coordinate"),
            westward
        );
        var pixel = Find(cart, "map_projection_name") is null
            ? FirstInDegrees(cart, shape, westward)
            : FirstOnMap(cart, shape, westward);
        var (lattice, doubts) = PdsPlacement.Settle(path, pixel with { Columns = columns, Rows = rows }, bounds);
        // The corner is that of the image as it is displayed, and the first row that is stored may be its last.
        if (Says(label, "vertical_display_direction", "Bottom to Top"))
            lattice = lattice with { Y0 = lattice.Point(0, rows - 1).Y, Dy = -lattice.Dy };
        if (Says(label, "horizontal_display_direction", "Right to Left"))
            lattice = lattice with { X0 = lattice.Point(columns - 1, 0).X, Dx = -lattice.Dx };
        return (lattice, doubts);
    }

    /// <summary>The upper left pixel of a grid of latitude and longitude.</summary>
    private Lattice FirstInDegrees(XElement cart, Ellipsoid shape, bool westward)
    {
        var map = Pds.MapOf(path, "Simple Cylindrical", shape, default, 1, Says(cart, "latitude_type", "graphic"));
        var dx = MapGeometry.Arc(shape, Number(cart, "longitude_resolution"));
        var dy = MapGeometry.Arc(shape, Number(cart, "latitude_resolution"));
        var left = MapGeometry.Arc(shape, (westward ? -1 : 1) * Number(cart, "west_bounding_coordinate"));
        var top = MapGeometry.Arc(shape, Number(cart, "north_bounding_coordinate"));
        return new Lattice(map, left + dx / 2, top - dy / 2, dx, -dy, 1, 1);
    }

    /// <summary>The upper left pixel of a projected image.</summary>
    private Lattice FirstOnMap(XElement cart, Ellipsoid shape, bool westward)
    {
        var centre = new Place(
            Optional(cart, "standard_parallel_1", "latitude_of_projection_origin") ?? 0,
            (westward ? -1 : 1) * Number(cart, "longitude_of_central_meridian", "straight_vertical_longitude_from_pole")
        );
        var map = Pds.MapOf(
            path,
            Need(cart, "map_projection_name").Value.Trim(),
            shape,
            centre,
            Optional(cart, "scale_factor_at_projection_origin", "scale_factor_at_central_meridian") ?? 1,
            Says(cart, "latitude_type", "graphic")
        );
        var dx = PixelMetres(cart, "x", shape);
        var dy = PixelMetres(cart, "y", shape);
        var left = Metres(Need(cart, "upperleft_corner_x"));
        var top = Metres(Need(cart, "upperleft_corner_y"));
        if (map.IsCylindrical && Find(cart, "standard_parallel_1") is not null)
            top += MapGeometry.Arc(shape, Optional(cart, "latitude_of_projection_origin") ?? 0);
        return new Lattice(map, left + dx / 2, top - dy / 2, dx, -dy, 1, 1);
    }

    /// <summary>
    /// A pixel's side on the map. Most labels give a length as its resolution and pixels to the degree as its scale; LROC's give
    /// degrees as its resolution and a length as its scale. So the unit decides, and a length is preferred.
    /// </summary>
    private double PixelMetres(XElement cart, string axis, Ellipsoid shape)
    {
        string[] names = [$"pixel_resolution_{axis}", $"pixel_scale_{axis}"];
        if (
            names.Select(name => Find(cart, name)).FirstOrDefault(size => size is not null && LengthUnit(size) is not null) is
            { } length
        )
            return Metres(length);
        var angle = Need(cart, names);
        return angle.Attribute("unit")?.Value.Replace(" ", "").ToLowerInvariant().Split('/') switch
        {
            ["deg" or "degree" or "degrees", ..] => MapGeometry.Arc(shape, Value(angle)),
            [_, "deg" or "degree"] => MapGeometry.Arc(shape, 1 / Value(angle)),
            _ => Metres(angle),
        };
    }

    private XElement Need(XContainer parent, params string[] names) =>
        Find(parent, names)
        ?? throw new InputException(
            $"{path}: the label has no {names[0]}, so it is not a whole label of a map-projected image. Download it again."
        );

    private double Value(XElement element) => Values.Number(element.Value, $"{path}: {element.Name.LocalName}");

    private double Number(XContainer parent, params string[] names) => Value(Need(parent, names));

    private double? Optional(XContainer parent, params string[] names) =>
        Find(parent, names) is { } element ? Value(element) : null;

    /// <summary>Metres in an element's unit, or in the numerator of one such as km/pixel; null if that is not a length.</summary>
    private static double? LengthUnit(XElement element) =>
        ValueEncoding.UnitOf(element.Attribute("unit")?.Value.Split('/')[0] ?? "m");

    private double Metres(XElement element) =>
        Value(element)
        * (
            LengthUnit(element)
            ?? throw new InputException(
                $"{path}: {element.Name.LocalName} is not in a unit of length. Correct the label to give it in m or km."
            )
        );

    [GeneratedRegex("^(?:(Signed|Unsigned)(LSB|MSB|)(Byte|2|4|8))$|^(?<1>IEEE754)(?<2>LSB|MSB)(?<3>Single|Double)$")]
    private static partial Regex DataType();
}

using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A PDS4 product with one two-dimensional array and the cartography dictionary's classes.</summary>
internal sealed partial class Pds4(string path)
{
    public static Dem Open(string path) => new Pds4(path).Read();

    private static XElement? Find(XContainer parent, params string[] names) =>
        names
            .Select(name => parent.Descendants().FirstOrDefault(element => element.Name.LocalName == name))
            .FirstOrDefault(element => element is not null);

    private Dem Read()
    {
        var label = Load();
        var array = Need(label, "Array_2D_Image", "Array_2D_Map", "Array_2D", "Array_3D_Image");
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
        var (rows, columns) = (sizes[^2], sizes[^1]);
        var lattice = Place(label, columns, rows);
        var data = Pds.Image(path, Need(array.Parent ?? array, "file_name").Value.Trim());
        var raster = new FlatRaster(
            data,
            type,
            (long)Values.InRange(Number(array, "offset"), 0, 1e15, $"{path}: offset"),
            (long)columns * type.Bytes,
            columns,
            rows
        );
        double[] holes =
        [
            .. ((string[])["missing_constant", "invalid_constant", "unknown_constant", "not_applicable_constant"])
                .Select(key => Find(array, key)?.Value.Trim())
                .OfType<string>()
                .Select(text => Hole(text, type)),
        ];
        var encoding = new ValueEncoding(
            Optional(array, "scaling_factor") ?? 1,
            Optional(array, "value_offset") ?? 0,
            ValueEncoding.UnitOf(Find(array, "unit")?.Value),
            holes
        );
        return new Dem(path, data, "PDS4", lattice, raster, encoding);
    }

    private XDocument Load()
    {
        var text = TextFile.Read(path, Limits.LabelBytes).TrimStart();
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit };
        try
        {
            using (var scan = XmlReader.Create(new StringReader(text), settings))
            {
                while (scan.Read())
                {
                    if (scan.Depth > Limits.Nesting)
                        throw Files.Damaged(path, $"its elements nest more than {Limits.Nesting} deep");
                }
            }
            using var reader = XmlReader.Create(new StringReader(text), settings);
            return XDocument.Load(reader);
        }
        catch (XmlException e)
        {
            throw Files.Damaged(path, $"it is not plain, well-formed XML at line {e.LineNumber}");
        }
    }

    private Lattice Place(XDocument label, int columns, int rows)
    {
        var cart = Need(label, "Cartography");
        bool Is(XContainer parent, string name, string word) =>
            Find(parent, name)?.Value.Contains(word, StringComparison.OrdinalIgnoreCase) ?? false;
        if (Is(cart, "longitude_direction", "West") || Is(label, "vertical_display_direction", "Bottom to Top"))
            throw new InputException(
                $"{path}: west longitudes and images stored from the bottom up are not supported. Convert it with gdalwarp."
            );
        var a = Metres(Need(cart, "a_axis_radius", "semi_major_radius"));
        var shape = new Ellipsoid(a, Find(cart, "c_axis_radius", "polar_radius") is { } c ? 1 - Metres(c) / a : 0);
        var (west, east) = (Optional(cart, "west_bounding_coordinate"), Optional(cart, "east_bounding_coordinate"));
        var (south, north) = (Optional(cart, "south_bounding_coordinate"), Optional(cart, "north_bounding_coordinate"));
        var planetographic = Is(cart, "latitude_type", "graphic");
        if (Find(cart, "map_projection_name") is not { } projection)
        {
            var plain = Pds.MapOf(path, "Simple Cylindrical", shape, default, 1, planetographic);
            var (across, down) = (
                Units.Radians(a * Number(cart, "longitude_resolution")),
                Units.Radians(a * Number(cart, "latitude_resolution"))
            );
            var (left, top) = (
                Units.Radians(a * Number(cart, "west_bounding_coordinate")),
                Units.Radians(a * Number(cart, "north_bounding_coordinate"))
            );
            return Pds.ByBounds(
                new Lattice(plain, left + across / 2, top - down / 2, across, -down, columns, rows),
                west,
                east,
                south,
                north
            );
        }
        var centre = new Place(
            Optional(cart, "standard_parallel_1", "latitude_of_projection_origin") ?? 0,
            Number(cart, "longitude_of_central_meridian", "straight_vertical_longitude_from_pole")
        );
        var map = Pds.MapOf(
            path,
            projection.Value.Trim(),
            shape,
            centre,
            Optional(cart, "scale_factor_at_projection_origin", "scale_factor_at_central_meridian") ?? 1,
            planetographic
        );
        var (dx, dy) = (Metres(Need(cart, "pixel_resolution_x")), Metres(Need(cart, "pixel_resolution_y")));
        var (x, y) = (Metres(Need(cart, "upperleft_corner_x")), Metres(Need(cart, "upperleft_corner_y")));
        if (map.IsCylindrical && Find(cart, "standard_parallel_1") is not null)
            y += Units.Radians(a * (Optional(cart, "latitude_of_projection_origin") ?? 0));
        return Pds.ByBounds(new Lattice(map, x + dx / 2, y - dy / 2, dx, -dy, columns, rows), west, east, south, north);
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

    private double Metres(XElement element) =>
        Value(element)
        * (
            ValueEncoding.UnitOf(element.Attribute("unit")?.Value.Split('/')[0] ?? "m")
            ?? throw new InputException(
                $"{path}: {element.Name.LocalName} is not in a unit of length. Convert the product with gdal_translate -of GTiff."
            )
        );

    private double Hole(string text, SampleType type) =>
        text is ['0', 'x' or 'X', .. var hex] && ulong.TryParse(hex, NumberStyles.HexNumber, null, out var bits)
            ? type.Value(bits)
        : text.Equals("nan", StringComparison.OrdinalIgnoreCase) ? double.NaN
        : Values.Number(text, $"{path}: a special constant");

    [GeneratedRegex("^(?:(Signed|Unsigned)(LSB|MSB|)(Byte|2|4|8))$|^(?<1>IEEE754)(?<2>LSB|MSB)(?<3>Single|Double)$")]
    private static partial Regex DataType();
}

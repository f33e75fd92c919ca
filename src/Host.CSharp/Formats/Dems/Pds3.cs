using System.Globalization;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A PDS3 image with its label, attached or detached (PDS3 Standards Reference, chapters 5 and 12).</summary>
internal sealed partial class Pds3
{
    private const string Image = "IMAGE.",
        Projection = "IMAGE_MAP_PROJECTION.";
    private readonly Dictionary<string, string> values = [];
    private readonly string path;

    /// <summary>Keywords of the image and of the projection are kept under their object's name; the rest by their own.</summary>
    private Pds3(string path)
    {
        this.path = path;
        var objects = new Stack<string>();
        foreach (Match statement in Statement().Matches(TextFile.Peek(path, (int)Limits.LabelBytes / 8)))
        {
            var (key, value) = (statement.Groups["key"].Value.ToUpperInvariant(), statement.Groups["value"].Value.Trim());
            if (statement.Groups["end"].Success)
                break;
            if (key == "OBJECT")
                objects.Push(value.ToUpperInvariant().Trim('"') + ".");
            else if (key == "END_OBJECT")
                objects.TryPop(out _);
            else if (key.Length > 0 && !objects.Contains("COMPRESSED_FILE."))
                values.TryAdd(objects.TryPeek(out var inside) && inside is Image or Projection ? inside + key : key, value);
            if (objects.Count > Limits.Nesting)
                throw Files.Damaged(path, $"its objects nest more than {Limits.Nesting} deep");
        }
    }

    public static Dem Open(string path) => new Pds3(path).Read();

    private Dem Read()
    {
        var (columns, rows) = (
            Pds.Size(Number(Image + "LINE_SAMPLES"), $"{path}: LINE_SAMPLES"),
            Pds.Size(Number(Image + "LINES"), $"{path}: LINES")
        );
        var name = Text(Image + "SAMPLE_TYPE").ToUpperInvariant();
        var type = new SampleType(
            name.Contains("REAL") || name.Contains("FLOAT") ? SampleKind.Float
                : name.Contains("UNSIGNED") ? SampleKind.Unsigned
                : SampleKind.Signed,
            (int)Number(Image + "SAMPLE_BITS") / 8,
            !(
                name.StartsWith("LSB", StringComparison.Ordinal)
                || name.StartsWith("PC", StringComparison.Ordinal)
                || name.StartsWith("VAX", StringComparison.Ordinal)
            )
        );
        if (!type.IsSupported || !KnownType().IsMatch(name) || (Optional(Image + "BANDS") ?? 1) != 1)
            throw new InputException(
                $"{path}: SAMPLE_TYPE {TextFile.Quote(name)} of this size, or more than one band, is not supported. Convert it with gdal_translate -of GTiff -b 1."
            );
        var lattice = Place(columns, rows);

        var pointer = Pointer().Match(values.GetValueOrDefault("^IMAGE") ?? throw Missing("^IMAGE"));
        var data = pointer.Groups["file"].Success ? Pds.Image(path, pointer.Groups["file"].Value) : path;
        var start = !pointer.Groups["start"].Success
            ? 0
            : (Values.Number(pointer.Groups["start"].Value, $"{path}: ^IMAGE") - 1)
                * (pointer.Groups["bytes"].Success ? 1 : Number("RECORD_BYTES"));
        var (prefix, suffix) = (Optional(Image + "LINE_PREFIX_BYTES") ?? 0, Optional(Image + "LINE_SUFFIX_BYTES") ?? 0);
        if (!pointer.Success || start < 0 || prefix is < 0 or > 1e6 || suffix is < 0 or > 1e6)
            throw Files.Damaged(path, "^IMAGE or the line prefix is impossible");
        var raster = new FlatRaster(
            data,
            type,
            (long)(start + prefix),
            (long)(prefix + suffix) + (long)columns * type.Bytes,
            columns,
            rows
        );

        double[] holes =
        [
            .. ((string[])["MISSING_CONSTANT", "MISSING", "CORE_NULL", "NULL", "INVALID_CONSTANT"])
                .Select(key => Hole(Image + key, type))
                .OfType<double>(),
        ];
        var unit = ValueEncoding.UnitOf(values.GetValueOrDefault(Image + "UNIT")?.Trim('"', '\''));
        return new Dem(
            path,
            data,
            "PDS3",
            lattice,
            raster,
            new ValueEncoding(Optional(Image + "SCALING_FACTOR") ?? 1, Optional(Image + "OFFSET") ?? 0, unit, holes)
        );
    }

    private Lattice Place(int columns, int rows)
    {
        bool Is(string key, string word) =>
            values.GetValueOrDefault(Projection + key, "").Contains(word, StringComparison.OrdinalIgnoreCase);
        if (Is("POSITIVE_LONGITUDE_DIRECTION", "WEST") || (Optional(Projection + "MAP_PROJECTION_ROTATION") ?? 0) != 0)
            throw new InputException($"{path}: west longitudes and rotated maps are not supported. Reproject it with gdalwarp.");
        var a = Metres(Projection + "A_AXIS_RADIUS");
        var shape = new Ellipsoid(
            a,
            Optional(Projection + "C_AXIS_RADIUS") is null ? 0 : 1 - Metres(Projection + "C_AXIS_RADIUS") / a
        );
        var centre = new Place(Number(Projection + "CENTER_LATITUDE"), Number(Projection + "CENTER_LONGITUDE"));
        var map = Pds.MapOf(
            path,
            Text(Projection + "MAP_PROJECTION_TYPE"),
            shape,
            centre,
            1,
            Is("COORDINATE_SYSTEM_NAME", "GRAPHIC") || Is("KEYWORD_LATITUDE_TYPE", "GRAPHIC")
        );
        var scale =
            map.IsCylindrical && Optional(Projection + "MAP_RESOLUTION") is { } perDegree
                ? Units.Radians(a) / perDegree
                : Metres(Projection + "MAP_SCALE");
        var (column, row) = (Number(Projection + "SAMPLE_PROJECTION_OFFSET"), Number(Projection + "LINE_PROJECTION_OFFSET"));
        // LOLA counts from the centre of the first pixel as 0. MOLA counts it as 1, which shows where a map is centred on its pole.
        if (column == (columns + 1) / 2.0 && row == (rows + 1) / 2.0)
            (column, row) = (column - 1, row - 1);
        return Pds.ByBounds(
            new Lattice(map, -column * scale, row * scale, scale, -scale, columns, rows),
            Optional(Projection + "WESTERNMOST_LONGITUDE"),
            Optional(Projection + "EASTERNMOST_LONGITUDE"),
            Optional(Projection + "MINIMUM_LATITUDE"),
            Optional(Projection + "MAXIMUM_LATITUDE")
        );
    }

    private InputException Missing(string key) =>
        new($"{path}: the label has no usable {key}, so it is not a whole label of a map-projected image. Download it again.");

    private string Text(string key) =>
        string.Join(' ', TextFile.Words((values.GetValueOrDefault(key) ?? throw Missing(key)).Trim('"', '\'')));

    /// <summary>A number, or null if it is absent or declared unknown. Anything else is refused, never taken as absent.</summary>
    private double? Optional(string key) =>
        values.GetValueOrDefault(key)?.Split('<')[0].Trim('"', '\'', ' ') is { } text
        && text.ToUpperInvariant() is not ("N/A" or "UNK" or "NULL")
            ? Values.Number(text, $"{path}: {key}")
            : null;

    private double Number(string key) => Optional(key) ?? throw Missing(key);

    /// <summary>Lengths are in kilometres unless their unit says metres.</summary>
    private double Metres(string key) => Number(key) * (InMetres().IsMatch(values[key]) ? 1 : 1000);

    /// <summary>A special value, which may be written as its bits: 16#FF7FFFFB#.</summary>
    private double? Hole(string key, SampleType type) =>
        values.GetValueOrDefault(key)?.Trim('"').Split('#') is ["16", var hex, _]
        && ulong.TryParse(hex, NumberStyles.HexNumber, null, out var bits)
            ? type.Value(bits)
            : Optional(key);

    [GeneratedRegex(
        """/\*[^\n]*|^[ \t]*(?<end>END)[ \t]*$|^[ \t]*(?<key>END_OBJECT)\b|^[ \t]*(?<key>[\^\w:]+)[ \t]*=\s*(?<value>"[^"]*"|\([^()]*\)|\{[^{}]*\}|((?!/\*).)*)""",
        RegexOptions.Multiline | RegexOptions.IgnoreCase
    )]
    private static partial Regex Statement();

    [GeneratedRegex(
        """^\(?\s*(["'](?<file>[^"']+)["']|(?<file>[a-z][\w.-]*))?\s*,?\s*((?<start>\d+)\s*(?<bytes><BYTES>)?)?\s*\)?$""",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Pointer();

    [GeneratedRegex("^((LSB|MSB|PC|SUN|MAC|VAX)_)?(UNSIGNED_)?INTEGER$|^((PC|IEEE|SUN|MAC)_)?(REAL|FLOAT)$")]
    private static partial Regex KnownType();

    [GeneratedRegex(@"<\s*M", RegexOptions.IgnoreCase)]
    private static partial Regex InMetres();
}

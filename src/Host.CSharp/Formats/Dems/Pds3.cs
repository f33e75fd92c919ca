using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A PDS3 image with its label, attached or detached (PDS3 Standards Reference, chapters 5 and 12).</summary>
internal sealed partial class Pds3
{
    private const string Image = "IMAGE.";
    private const string Projection = "IMAGE_MAP_PROJECTION.";

    /// <summary>Marks the keywords that describe the whole file, and so its image too.</summary>
    private const string WholeFile = "FILE.";

    /// <summary>The keywords of values that are not heights: the data dictionary's, ISIS's, and those of Kaguya's products.</summary>
    private static readonly string[] HoleKeys =
    [
        "MISSING_CONSTANT",
        "MISSING",
        "INVALID_CONSTANT",
        "INVALID",
        "UNKNOWN_CONSTANT",
        "NOT_APPLICABLE_CONSTANT",
        "NULL_CONSTANT",
        "INFINITY_CONSTANT",
        "NULL",
        "LOW_REPR_SATURATION",
        "LOW_INSTR_SATURATION",
        "HIGH_REPR_SATURATION",
        "HIGH_INSTR_SATURATION",
        "DUMMY",
        "DUMMY_DATA",
        "INVALID_VALUE",
        "OUT_OF_IMAGE_BOUNDS_VALUE",
        "NO_DATA",
        "NODATA",
        "NO_DATA_VALUE",
        "NODATA_VALUE",
        "NULL_VALUE",
        "MISSING_VALUE",
        "FILL_VALUE",
    ];

    private readonly Dictionary<string, string> values = [];
    private readonly string path;

    /// <summary>Keywords of the image and of the projection are kept under their object's name; the rest by their own.</summary>
    private Pds3(string path)
    {
        this.path = path;
        var objects = new Stack<string>();
        foreach (Match statement in Statement().Matches(TextFile.Peek(path, (int)Limits.LabelBytes / 8)))
        {
            var key = statement.Groups["key"].Value.ToUpperInvariant();
            var value = statement.Groups["value"].Value.Trim();
            if (statement.Groups["end"].Success)
                break;
            if (key == "OBJECT")
                objects.Push(value.ToUpperInvariant().Trim('"') + ".");
            else if (key == "END_OBJECT")
                objects.TryPop(out _);
            else if (key.Length > 0 && !objects.Contains("COMPRESSED_FILE."))
                Keep(objects.TryPeek(out var inside) ? inside : WholeFile, key, value);
            if (objects.Count > Limits.Nesting)
                throw Files.Damaged(path, $"its objects nest more than {Limits.Nesting} deep");
        }
    }

    public static Dem Open(string path) => new Pds3(path).Read();

    private void Keep(string inside, string key, string value)
    {
        values.TryAdd(inside is Image or Projection ? inside + key : key, value);
        if (inside is WholeFile or "UNCOMPRESSED_FILE.")
            values.TryAdd(WholeFile + key, value);
    }

    private Dem Read()
    {
        var pointer = Pointer().Match(PointerText());
        var data = pointer.Groups["file"].Success ? Pds.Image(path, pointer.Groups["file"].Value) : path;
        if (GeoTiff.Recognises(data))
            return Labelled.Tiff(path, data, Describe);

        var said = Describe();
        var packing = values.GetValueOrDefault(Image + "ENCODING_TYPE", "N/A").Trim('"', '\'');
        if (!IsUnknown(packing) && !packing.Contains("DECOMPRESSED", StringComparison.OrdinalIgnoreCase))
            throw new InputException(
                $"{path}: its image is packed as {TextFile.Quote(packing)}, which is not read. Convert it with gdal_translate -of GTiff."
            );
        var start = !pointer.Groups["start"].Success
            ? 0
            : (Values.Number(pointer.Groups["start"].Value, $"{path}: ^IMAGE") - 1)
                * (pointer.Groups["bytes"].Success ? 1 : Number("RECORD_BYTES"));
        var prefix = Optional(Image + "LINE_PREFIX_BYTES") ?? 0;
        var suffix = Optional(Image + "LINE_SUFFIX_BYTES") ?? 0;
        if (!pointer.Success || start is < 0 or > 1e15 || prefix is < 0 or > 1e6 || suffix is < 0 or > 1e6)
            throw Files.Damaged(path, "^IMAGE or the line prefix is impossible");
        Labelled.CheckPlain(path, data, (long)(start + prefix), said.Type);
        var lattice = said.Lattice;
        var rowBytes = (long)(prefix + suffix) + (long)lattice.Columns * said.Type.Bytes;
        var raster = new FlatRaster(data, said.Type, (long)(start + prefix), rowBytes, lattice.Columns, lattice.Rows);
        return new Dem(path, data, "PDS3", lattice, raster, said.Encoding) { Doubts = said.Doubts };
    }

    /// <summary>^IMAGE, or else any keyword that names a TIFF, as ^TIFF_DOCUMENT and FILE_NAME may.</summary>
    private string PointerText() =>
        values.GetValueOrDefault("^IMAGE")
        ?? values
            .Where(pair => pair.Key is ['^', ..] or "FILE_NAME")
            .Select(pair => pair.Value)
            .FirstOrDefault(value => value.Contains(".TIF", StringComparison.OrdinalIgnoreCase))
        ?? throw Missing("^IMAGE");

    private ImageLabel Describe()
    {
        var columns = Pds.Size(Number(Image + "LINE_SAMPLES"), $"{path}: LINE_SAMPLES");
        var rows = Pds.Size(Number(Image + "LINES"), $"{path}: LINES");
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
        var (lattice, doubts) = Place(columns, rows);
        var unitName = values.GetValueOrDefault(Image + "UNIT")?.Trim('"', '\'');
        return new ImageLabel(
            lattice,
            type,
            ReadEncoding(type, unitName),
            [.. doubts, .. ValueEncoding.DoubtUnit(path, unitName)]
        );
    }

    private ValueEncoding ReadEncoding(SampleType type, string? unitName)
    {
        // The factor and the offset may each carry a unit of their own, such as OFFSET = 1737.4 <KM>.
        double? OwnUnit(string key) =>
            ValueEncoding.UnitOf(values.GetValueOrDefault(Image + key)?.Split('<', '>', '/').ElementAtOrDefault(1));
        var unit = ValueEncoding.UnitOf(unitName) ?? OwnUnit("SCALING_FACTOR") ?? OwnUnit("OFFSET");
        double InUnit(string key, double otherwise) => (Optional(Image + key) ?? otherwise) * (OwnUnit(key) / unit ?? 1);
        return new ValueEncoding(
            InUnit("SCALING_FACTOR", 1),
            InUnit("OFFSET", 0),
            unit,
            [.. HoleKeys.SelectMany(key => Specials(key, type)).Distinct()]
        )
        {
            LeastValid = Specials("VALID_MINIMUM", type).FirstOrDefault(double.NegativeInfinity),
            GreatestValid = Specials("VALID_MAXIMUM", type).FirstOrDefault(double.PositiveInfinity),
        };
    }

    private (Lattice Lattice, Warning[] Doubts) Place(int columns, int rows)
    {
        bool Is(string key, string word) =>
            values.GetValueOrDefault(Projection + key, "").Contains(word, StringComparison.OrdinalIgnoreCase);
        if ((Optional(Projection + "MAP_PROJECTION_ROTATION") ?? 0) != 0)
            throw new InputException(
                $"{path}: a rotated map is not supported. Convert it with gdalwarp -r bilinear -dstnodata nan -ot Float32 {Path.GetFileName(path)} OUT.tif."
            );
        // Longitudes that count westward change only the label's numbers: the map is drawn with east to the right all the same.
        var westward = Is("POSITIVE_LONGITUDE_DIRECTION", "WEST");
        var a = Metres(Projection + "A_AXIS_RADIUS");
        var shape = new Ellipsoid(
            a,
            Optional(Projection + "C_AXIS_RADIUS") is null ? 0 : 1 - Metres(Projection + "C_AXIS_RADIUS") / a
        );
        var centre = new Place(
            Number(Projection + "CENTER_LATITUDE"),
            (westward ? -1 : 1) * Number(Projection + "CENTER_LONGITUDE")
        );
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
                ? MapGeometry.Arc(shape, 1) / perDegree
                : Metres(Projection + "MAP_SCALE");
        var column = Number(Projection + "SAMPLE_PROJECTION_OFFSET");
        var row = Number(Projection + "LINE_PROJECTION_OFFSET");
        // LOLA counts from the centre of the first pixel as 0. MOLA counts it as 1, which shows where a map is centred on its pole.
        if (column == (columns + 1) / 2.0 && row == (rows + 1) / 2.0)
        {
            column--;
            row--;
        }
        var bounds = PdsPlacement.BoundsOf(
            Optional(Projection + "WESTERNMOST_LONGITUDE"),
            Optional(Projection + "EASTERNMOST_LONGITUDE"),
            Optional(Projection + "MINIMUM_LATITUDE"),
            Optional(Projection + "MAXIMUM_LATITUDE"),
            westward
        );
        return PdsPlacement.Settle(path, new Lattice(map, -column * scale, row * scale, scale, -scale, columns, rows), bounds);
    }

    private InputException Missing(string key) =>
        new($"{path}: the label has no usable {key}, so it is not a whole label of a map-projected image. Download it again.");

    private string Text(string key) =>
        string.Join(' ', TextFile.Words((values.GetValueOrDefault(key) ?? throw Missing(key)).Trim('"', '\'')));

    /// <summary>A number, or null if it is absent or declared unknown. Anything else is refused, never taken as absent.</summary>
    private double? Optional(string key) =>
        values.GetValueOrDefault(key)?.Split('<')[0].Trim('"', '\'', ' ') is { } text && !IsUnknown(text)
            ? Values.Number(text, $"{path}: {key}")
            : null;

    private double Number(string key) => Optional(key) ?? throw Missing(key);

    /// <summary>Lengths are in kilometres unless their unit says metres.</summary>
    private double Metres(string key) => Number(key) * (InMetres().IsMatch(values[key]) ? 1 : 1000);

    /// <summary>The special values of a keyword, which may have a list of them, and may have ISIS's CORE_ before it.</summary>
    private IEnumerable<double> Specials(string key, SampleType type) =>
        from name in (string[])[Image + key, $"{Image}CORE_{key}", WholeFile + key, $"{WholeFile}CORE_{key}"]
        where values.ContainsKey(name)
        from item in values[name] is ['(' or '{', .. var list, _] ? list.Split(',') : [values[name]]
        where !IsUnknown(item.Trim().Trim('"', '\''))
        select Pds.Special(item, type, $"{path}: {key}");

    private static bool IsUnknown(string text) => text.ToUpperInvariant() is "N/A" or "UNK" or "NULL" or "NONE";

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

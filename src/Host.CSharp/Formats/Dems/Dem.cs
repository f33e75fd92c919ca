namespace Multipath.Simulation.Formats.Dems;

/// <summary>What a file says of its values: value = stored × Scale + Offset, in units of that many metres if known.</summary>
internal sealed record ValueEncoding(double Scale, double Offset, double? Unit, double[] NoData)
{
    /// <summary>Metres in a named unit of length, or null if the name is not one.</summary>
    public static double? UnitOf(string? name) =>
        name?.Trim().ToLowerInvariant() switch
        {
            "m" or "meter" or "meters" or "metre" or "metres" => 1,
            "km" or "kilometer" or "kilometers" or "kilometre" or "kilometres" => 1000,
            "cm" => 0.01,
            "mm" => 0.001,
            "ft" or "foot" or "feet" => 0.3048,
            "us plan foot" or "us-ft" => 1200.0 / 3937,
            _ => null,
        };
}

/// <summary>A terrain model on disk, read by window.</summary>
internal sealed class Dem
{
    /// <summary>No ground on the Moon, Mars or Earth is this far from its reference surface.</summary>
    private const double GreatestHeight = 30_000;

    private readonly IRaster raster;

    public Dem(string path, string companion, string format, Lattice lattice, IRaster raster, ValueEncoding encoding)
    {
        (Path, Companion, Format, Lattice, this.raster, Encoding) = (path, companion, format, lattice, raster, encoding);
        // A global grid may give the seam twice, as its first column and its last.
        if (lattice with { Columns = lattice.Columns - 1 } is { Wraps: true } once)
            Lattice = once;
        var shape = lattice.Map.Shape;
        Body = Body.Of(shape)
            ?? throw new InputException(
                $"{path}: its body has a radius of {shape.Radius:G8} m and a flattening of {shape.Flattening:G4}, which is not the Moon, Mars or Earth. Correct its coordinate system."
            );
        var projection = lattice.Map.Projection;
        var (first, end) = (lattice.Point(0, 0), lattice.Point(lattice.Columns - 1, lattice.Rows - 1));
        double[] coordinates = [first.X, first.Y, end.X, end.Y, projection.Offset.X, projection.Offset.Y];
        if (
            !(
                coordinates.All(x => Math.Abs(x) < 1e8)
                && Math.Abs(lattice.Dx) > 1e-9
                && Math.Abs(lattice.Dy) > 1e-9
                && Math.Abs(lattice.Dx / lattice.Dy) is > 1e-3 and < 1e3
                && projection.Scale is > 1e-3 and < 2
                && Math.Abs(projection.Origin.Latitude) <= 90
                && Math.Abs(projection.Origin.Longitude) <= 720
            )
        )
        {
            throw Files.Damaged(path, "its pixel size, position or projection is impossible");
        }
        if (
            lattice.Map.IsCylindrical
            && new[] { first, end }.Any(point => Math.Abs(Projections.Inverse(projection, point).Latitude) > 90.001)
        )
            throw new InputException(
                $"{path}: its rows run past a pole, so its coordinate system is not the one that it names. Correct it with gdal_edit -a_srs."
            );
        if (!(double.IsFinite(encoding.Scale + encoding.Offset) && encoding.Scale != 0))
            throw Files.Damaged(path, "its scale or offset is impossible");
    }

    public string Path { get; }

    /// <summary>The other file that was read, such as a label's image; or the same one again.</summary>
    public string Companion { get; }

    public string Format { get; }

    public Lattice Lattice { get; }

    public Body Body { get; }

    public ValueEncoding Encoding { get; private set; }

    public SampleType Type => raster.Type;

    /// <summary>Opens a GeoTIFF, or a PDS3 or PDS4 product by its label or its image.</summary>
    /// <param name="path">The file.</param>
    /// <param name="unit">Metres in the values' unit, if the user says so.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static Dem Open(string path, double? unit, WarningLog warnings)
    {
        var dem = TryOpen(path)
            ?? throw new InputException(
                $"{path}: this is not a GeoTIFF or a PDS3 or PDS4 label, and no label lies beside it. Download its .lbl or .xml label, or convert it with gdal_translate -of GTiff."
            );
        dem.Encoding = dem.Encoding with { Unit = unit ?? dem.Encoding.Unit ?? dem.GuessUnit(warnings) };
        if (dem.Lattice.Map.Planetocentric)
            warnings.Add(
                "planetocentric-grid",
                $"{System.IO.Path.GetFileName(path)} is a cylindrical grid on an ellipsoid. Its latitudes are read as planetocentric, as in the archives' products; GDAL takes them as planetographic, up to 0.34° away on Mars."
            );
        return dem;
    }

    /// <summary>Whether a file looks like a DEM or its label.</summary>
    public static bool Recognises(string path) => ReaderOf(path) is not null || LabelBeside(path) is not null;

    /// <summary>The heights in a box. Columns past either end wrap round; the box must otherwise lie on the raster.</summary>
    public HeightGrid Read(PixelBox box)
    {
        var heights = new float[box.Columns * box.Rows];
        for (var left = box.Left; left <= box.Right; )
        {
            var start = ((left % Lattice.Columns) + Lattice.Columns) % Lattice.Columns;
            var part = new PixelBox(start, box.Top, Math.Min(Lattice.Columns - 1, start + box.Right - left), box.Bottom);
            var stored = raster.Read(part);
            for (var row = 0; row < part.Rows; row++)
            {
                for (var column = 0; column < part.Columns; column++)
                    heights[row * box.Columns + left - box.Left + column] = (float)Height(
                        stored[row * part.Columns + column],
                        start + column,
                        box.Top + row
                    );
            }
            left += part.Columns;
        }
        return new HeightGrid(Lattice.Crop(box), heights);
    }

    /// <summary>The part of a box that the DEM has.</summary>
    public PixelBox Available(PixelBox box) =>
        box.Within(Lattice.Wraps ? Lattice.Box with { Left = box.Left, Right = box.Right } : Lattice.Box);

    /// <summary>Whether a place lies on a pixel.</summary>
    public bool Covers(Place place)
    {
        var (column, row) = Lattice.Pixel(place);
        const double Half = 0.5 + 1e-6;
        return row >= -Half
            && row <= Lattice.Rows - 1 + Half
            && (Lattice.Wraps || (column >= -Half && column <= Lattice.Columns - 1 + Half));
    }

    private static Func<string, Dem>? ReaderOf(string path)
    {
        var start = TextFile.Peek(path, 4096);
        using var stream = File.OpenRead(path);
        return stream.Length >= 8 && Files.ReadAt(stream, 0, 4) is [0x49, 0x49, 42 or 43, 0] or [0x4D, 0x4D, 0, 42 or 43]
                ? GeoTiff.Open
            : start.Contains("Product_Observational") ? Pds4.Open
            : start.Contains("PDS_VERSION_ID", StringComparison.OrdinalIgnoreCase) ? Pds3.Open
            : null;
    }

    private static string? LabelBeside(string path) =>
        !System.IO.Path.GetExtension(path).Equals(".tif", StringComparison.OrdinalIgnoreCase)
        && (Files.Find(System.IO.Path.ChangeExtension(path, ".lbl")) ?? Files.Find(System.IO.Path.ChangeExtension(path, ".xml")))
            is { } label
        && !System.IO.Path.GetExtension(path).Equals(".lbl", StringComparison.OrdinalIgnoreCase)
        && ReaderOf(label) is not null
            ? label
            : null;

    private static Dem? TryOpen(string path) =>
        ReaderOf(path)?.Invoke(path) ?? (LabelBeside(path) is { } label ? TryOpen(label) : null);

    /// <summary>A stored value in the file's unit; NaN for a hole. Writers round −3.4e38 in many ways, so all of them are holes.</summary>
    private double Decode(double stored)
    {
        foreach (var hole in Encoding.NoData)
        {
            if (stored == hole || (Type is { Kind: SampleKind.Float, Bytes: 4 } && stored == (float)hole))
                return double.NaN;
        }
        return Math.Abs(stored) < 1e30 ? stored * Encoding.Scale + Encoding.Offset : double.NaN;
    }

    private double Height(double stored, int column, int row)
    {
        var (value, shape) = (Decode(stored) * (Encoding.Unit ?? 1), Lattice.Map.Shape);
        var height =
            value < 0.5 * shape.Radius || double.IsNaN(value)
                ? value
                : value
                    - (
                        shape.Flattening == 0
                            ? shape.Radius
                            : shape.Position(Lattice.Map.PlaceAt(Lattice.Point(column, row)), 0).Length
                    );
        return !(Math.Abs(height) > GreatestHeight)
            ? height
            : throw new InputException(
                $"{Path}: the value {stored:G8} at column {column}, row {row} is a height of {height:G8} m, which no ground has. "
                    + "If it means no data, declare it with gdal_edit -a_nodata; if the unit is wrong, set terrain.height_unit."
            );
    }

    /// <summary>Metres, unless every value sampled is the body's radius in kilometres.</summary>
    private double GuessUnit(WarningLog warnings)
    {
        var kilometres = Lattice.Map.Shape.Radius / 1000;
        var seen = false;
        foreach (var at in new[] { 0.5, 0.1, 0.9, 0.3, 0.7 })
        {
            var (column, row) = ((int)(at * Lattice.Columns), (int)(at * Lattice.Rows));
            var values = raster
                .Read(new PixelBox(column, row, column + 15, row + 15).Within(Lattice.Box))
                .Select(Decode)
                .Where(double.IsFinite)
                .ToArray();
            if (values.Any(value => Math.Abs(value - kilometres) > 0.007 * kilometres))
                return 1;
            seen |= values.Length > 0;
        }
        if (seen)
            warnings.Add(
                "unit-assumed",
                $"{System.IO.Path.GetFileName(Path)} names no unit and its values are all near {kilometres:0.#}, so they are read as radii in km. If they are heights in metres, set terrain.height_unit = \"m\"."
            );
        return seen ? 1000 : 1;
    }
}

namespace Multipath.Simulation.Formats.Dems;

/// <summary>A terrain model on disk, read by window.</summary>
internal sealed class Dem
{
    /// <summary>No ground on the Moon, Mars or Earth is this far from its reference surface.</summary>
    private const double GreatestHeight = 30_000;

    /// <summary>The side of a window that is read to see what kind of values the file holds.</summary>
    private const int ProbePixels = 16;

    private readonly IRaster raster;

    /// <summary>A stored value that is not a hole; NaN if none was found.</summary>
    private readonly Lazy<double> typicalStored;

    public Dem(string path, string companion, string format, Lattice lattice, IRaster raster, ValueEncoding encoding)
    {
        Path = path;
        Companion = companion;
        Format = format;
        Lattice = lattice;
        Encoding = encoding;
        this.raster = raster;
        typicalStored = new Lazy<double>(FindTypicalStored);
        // A global grid may run on past its seam, and give its first columns again.
        var turn = Math.Round(lattice.Map.Period / Math.Abs(lattice.Dx));
        if (turn >= 1 && turn < lattice.Columns && lattice with { Columns = (int)turn } is { Wraps: true } once)
            Lattice = once;
        var shape = lattice.Map.Shape;
        Body = Body.Of(shape)
            ?? throw new InputException(
                $"{path}: its body has a radius of {shape.Radius:G8} m and a flattening of {shape.Flattening:G4}, which is not the Moon, Mars or Earth. Correct its coordinate system."
            );
        var projection = lattice.Map.Projection;
        var first = lattice.Point(0, 0);
        var end = lattice.Point(lattice.Columns - 1, lattice.Rows - 1);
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
                $"{path}: its rows run past a pole, so its coordinate system is not the one that it names. Correct it with gdal_edit.py -a_srs."
            );
        if (!(double.IsFinite(encoding.Scale + encoding.Offset) && encoding.Scale != 0))
            throw Files.Damaged(path, "its scale or offset is impossible");
    }

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>The other file that was read, such as a label's image; or the same one again.</summary>
    public string Companion { get; }

    public string Format { get; }

    public Lattice Lattice { get; }

    public Body Body { get; }

    public ValueEncoding Encoding { get; private set; }

    public SampleType Type => raster.Type;

    /// <summary>What its reader had to assume.</summary>
    public IReadOnlyList<Warning> Doubts { get; init; } = [];

    /// <summary>Whether its values are distances from the body's centre, and not heights.</summary>
    public bool HoldsRadii => IsRadius(Decode(typicalStored.Value) * Unit);

    /// <summary>False only if its format leaves no way to mark one.</summary>
    public bool MayHaveHoles => raster is not FlatRaster || Type.Kind == SampleKind.Float || Encoding.DeclaresHoles;

    /// <summary>The step that its type imposes on heights, in metres. Floats have one that counts only if they are radii.</summary>
    public double StoredStep
    {
        get
        {
            var stored = (float)Math.Abs(typicalStored.Value);
            var step =
                Type.Kind != SampleKind.Float ? 1
                : Type.Bytes == 4 && IsRadius(stored * Math.Abs(Encoding.Scale) * Unit) ? float.BitIncrement(stored) - stored
                : 0;
            return step * Math.Abs(Encoding.Scale) * Unit;
        }
    }

    private double Unit => Encoding.Unit ?? 1;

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
        // The user's word on the unit settles any doubt of it.
        warnings.AddRange(dem.Doubts.Where(doubt => unit is null || doubt.Code != ValueEncoding.UnitAssumed));
        if (dem.Lattice.Map.Planetocentric)
            warnings.Add(
                "planetocentric-grid",
                $"{dem.Name} is a cylindrical grid on an ellipsoid. Its latitudes are read as planetocentric, as in the archives' products; GDAL takes them as planetographic, up to 0.34° away on Mars."
            );
        return dem;
    }

    /// <summary>The same image with what a label adds to it.</summary>
    public Dem Amended(string label, ValueEncoding encoding, IEnumerable<Warning> doubts) =>
        new(Path, Companion == Path ? label : Companion, Format, Lattice, raster, encoding) { Doubts = [.. Doubts, .. doubts] };

    /// <summary>Whether a file looks like a DEM or its label.</summary>
    public static bool Recognises(string path) => ReaderOf(path) is not null || LabelBeside(path) is not null;

    /// <summary>The heights in a box. Columns past either end wrap round; the box must otherwise lie on the raster.</summary>
    public HeightGrid Read(PixelBox box)
    {
        var heights = new float[box.Columns * box.Rows];
        for (var left = box.Left; left <= box.Right; )
        {
            var start = Lattice.Wrap(left);
            var part = new PixelBox(start, box.Top, Math.Min(Lattice.Columns - 1, start + box.Right - left), box.Bottom);
            var stored = raster.Read(part);
            for (var row = 0; row < part.Rows; row++)
            {
                var target = heights.AsSpan(row * box.Columns + left - box.Left, part.Columns);
                ToHeights(stored.AsSpan(row * part.Columns, part.Columns), target, start, box.Top + row);
            }
            left += part.Columns;
        }
        return new HeightGrid(Lattice.Crop(box), heights);
    }

    /// <summary>A pixel's value as the file has it.</summary>
    public double StoredAt(int column, int row) =>
        raster.Read(new PixelBox(Lattice.Wrap(column), row, Lattice.Wrap(column), row))[0];

    /// <summary>How to tell the file that a stored value means no data, as the end of a sentence.</summary>
    public string HowToDeclareHole(double stored) =>
        Format switch
        {
            "PDS4" =>
                $"put <Special_Constants><missing_constant>{stored:G9}</missing_constant></Special_Constants> in its label's array",
            "PDS3" when Companion != Path => $"put MISSING_CONSTANT = {stored:G9} in its label's IMAGE object",
            // A GeoTIFF has one no-data value, and gdal_translate would make ground of the holes that it already has.
            _ when Encoding.NoData.Any(hole => Math.Abs(hole) < ValueEncoding.Huge) =>
                $"make them holes with gdal_calc.py -A {Name} --calc=\"where(A=={stored:G9},nan,A*{Encoding.Scale:0.0###########}+{Encoding.Offset:0.0#####})\" --type=Float64 --outfile=OUT.tif and use that copy"
                    + (Unit == 1 ? "" : ", after naming its unit again with gdal_edit.py -units"),
            _ => $"declare it with gdal_translate -a_nodata {stored:G9} {Name} OUT.tif and use that copy",
        };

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
        return GeoTiff.Recognises(path) ? GeoTiff.Open
            : start.Contains("<VRTDataset", StringComparison.OrdinalIgnoreCase) ? Unread("a GDAL virtual raster (VRT)")
            : start.Contains("IsisCube", StringComparison.OrdinalIgnoreCase) ? Unread("an ISIS cube")
            : start.Contains("Product_Observational") ? Pds4.Open
            : start.Contains("PDS_VERSION_ID", StringComparison.OrdinalIgnoreCase) ? Pds3.Open
            : null;
    }

    private static Func<string, Dem> Unread(string kind) =>
        path =>
            throw new InputException(
                $"{path}: this is {kind}, which is not read. Convert it with gdal_translate -of GTiff {System.IO.Path.GetFileName(path)} OUT.tif."
            );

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

    /// <summary>A stored value in the file's unit; NaN for a hole.</summary>
    private double Decode(double stored) => Encoding.Decode(stored, Type);

    private bool IsRadius(double metres) => metres >= 0.5 * Body.Shape.Radius;

    /// <summary>Turns stored values into heights, from a column of a row onward.</summary>
    private void ToHeights(ReadOnlySpan<double> stored, Span<float> heights, int first, int row)
    {
        var shape = Lattice.Map.Shape;
        var unit = Unit;
        for (var i = 0; i < stored.Length; i++)
        {
            var height = Decode(stored[i]) * unit;
            if (IsRadius(height))
                height -=
                    shape.Flattening == 0
                        ? shape.Radius
                        : shape.Position(Lattice.Map.PlaceAt(Lattice.Point(first + i, row)), 0).Length;
            if (Math.Abs(height) > GreatestHeight)
                throw NoSuchGround(stored[i], height, first + i, row);
            heights[i] = (float)height;
        }
    }

    private InputException NoSuchGround(double stored, double height, int column, int row) =>
        new(
            $"{Path}: the value {stored:G8} at column {column}, row {row} is a height of {height:G8} m, which no ground has. "
                + $"If it means no data, {HowToDeclareHole(stored)}; if the unit is wrong, set terrain.height_unit."
        );

    /// <summary>The stored values that are not holes, in each of a few small windows along the diagonal from the middle outward.</summary>
    private IEnumerable<double[]> Probes() =>
        ((double[])[0.5, 0.1, 0.9, 0.3, 0.7]).Select(at =>
        {
            var column = (int)(at * Lattice.Columns);
            var row = (int)(at * Lattice.Rows);
            return Ground(new PixelBox(column, row, column + ProbePixels - 1, row + ProbePixels - 1).Within(Lattice.Box));
        });

    private double[] Ground(PixelBox box) => [.. raster.Read(box).Where(stored => double.IsFinite(Decode(stored)))];

    /// <summary>The median of the first window with ground in it. A strip of ground may miss the diagonal, so more windows follow.</summary>
    private double FindTypicalStored() =>
        Probes().Concat(Lattice.Box.Windows(8, ProbePixels).Select(Ground)).FirstOrDefault(values => values.Length > 0)
            is { } found
            ? found.Order().ElementAt(found.Length / 2)
            : double.NaN;

    /// <summary>Metres, unless every value sampled is the body's radius in kilometres.</summary>
    private double GuessUnit(WarningLog warnings)
    {
        // Mars's poles lie 0.6 % under its equator.
        const double RadiusSpread = 0.007;
        var kilometres = Lattice.Map.Shape.Radius / 1000;
        var seen = false;
        foreach (var values in Probes())
        {
            if (values.Any(stored => Math.Abs(Decode(stored) - kilometres) > RadiusSpread * kilometres))
                return 1;
            seen |= values.Length > 0;
        }
        if (seen)
            warnings.Add(
                ValueEncoding.UnitAssumed,
                $"{Name} names no unit and its values are all near {kilometres:0.#}, so they are read as radii in km. If they are heights in metres, set terrain.height_unit = \"m\"."
            );
        return seen ? 1000 : 1;
    }
}

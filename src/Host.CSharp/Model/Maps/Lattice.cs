namespace Multipath.Simulation.Model;

/// <summary>A rectangle of pixels, from the first column and row to the last, inclusive.</summary>
internal readonly record struct PixelBox(int Left, int Top, int Right, int Bottom)
{
    public int Columns => Right - Left + 1;

    public int Rows => Bottom - Top + 1;

    public double Count => Columns < 1 || Rows < 1 ? 0 : (double)Columns * Rows;

    public PixelBox Within(PixelBox other) =>
        new(Math.Max(Left, other.Left), Math.Max(Top, other.Top), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));

    public PixelBox Widen(int pixels) => new(Left - pixels, Top - pixels, Right + pixels, Bottom + pixels);

    /// <summary>This box, counted from the first pixel of another.</summary>
    public PixelBox From(PixelBox other) => new(Left - other.Left, Top - other.Top, Right - other.Left, Bottom - other.Top);

    /// <summary>Square windows spread evenly over this box, row by row, with <paramref name="count"/> along each side.</summary>
    public IEnumerable<PixelBox> Windows(int count, int side)
    {
        for (var down = 0; down < count; down++)
        {
            for (var across = 0; across < count; across++)
            {
                var left = Left + (int)((across + 0.5) / count * Columns) - side / 2;
                var top = Top + (int)((down + 0.5) / count * Rows) - side / 2;
                yield return new PixelBox(left, top, left + side - 1, top + side - 1).Within(this);
            }
        }
    }
}

/// <summary>A span of east longitudes and of latitudes, in degrees.</summary>
internal readonly record struct Bounds(double West, double East, double South, double North)
{
    /// <summary>Going east, over the meridian where longitudes start again if need be.</summary>
    public double Width => East > West ? East - West : East + 360 - West;

    public double Height => North - South;
}

/// <summary>Where the pixel centres of a raster lie on a map. (X0, Y0) is the first; Dy is negative when north is up.</summary>
internal sealed record Lattice(MapProjection Map, double X0, double Y0, double Dx, double Dy, int Columns, int Rows)
{
    public PixelBox Box => new(0, 0, Columns - 1, Rows - 1);

    /// <summary>Whether the last column is next to the first.</summary>
    public bool Wraps => Map.IsCylindrical && Math.Abs(Columns * Math.Abs(Dx) - Map.Period) < 0.1 * Math.Abs(Dx);

    /// <summary>The distance between rows, in metres.</summary>
    public double Spacing => Math.Abs(Dy) * Map.Metres(default).Y;

    public Place Middle => Map.PlaceAt(Point(0.5 * (Columns - 1), 0.5 * (Rows - 1)));

    /// <summary>The column of the raster that one past either end stands for.</summary>
    public int Wrap(int column) => ((column % Columns) + Columns) % Columns;

    /// <summary>The distances between columns and between rows near a place, in metres.</summary>
    public (double X, double Y) PixelSize(Place near)
    {
        var metres = Map.Metres(near);
        return (Math.Abs(Dx * metres.X), Math.Abs(Dy * metres.Y));
    }

    public MapPoint Point(double column, double row) => new(X0 + column * Dx, Y0 + row * Dy);

    /// <summary>The fractional column and row of a point; where x wraps, on the turn nearest the raster's middle.</summary>
    public (double Column, double Row) Pixel(MapPoint point)
    {
        var middle = 0.5 * (Columns - 1);
        var x = point.X - (X0 + middle * Dx);
        return (middle + (Map.IsCylindrical ? Math.IEEERemainder(x, Map.Period) : x) / Dx, (point.Y - Y0) / Dy);
    }

    public (double Column, double Row) Pixel(Place place) => Pixel(Map.Locate(place));

    public Lattice Crop(PixelBox box) =>
        this with
        {
            X0 = X0 + box.Left * Dx,
            Y0 = Y0 + box.Top * Dy,
            Columns = box.Columns,
            Rows = box.Rows,
        };

    /// <summary>
    /// The pixels whose centres lie in a square about a place, and at least the ring around the cell that holds it.
    /// They may lie off the raster.
    /// </summary>
    public PixelBox Around(Place centre, double halfSide)
    {
        // A pixel exactly on the square's edge is inside it, whatever the rounding.
        const double Slack = 1e-6;
        var (column, row) = Pixel(centre);
        var size = PixelSize(centre);
        var across = Math.Max(2, halfSide / size.X) + Slack;
        var down = Math.Max(2, halfSide / size.Y) + Slack;
        static int Whole(double x) => (int)Math.Clamp(double.IsNaN(x) ? 1e9 : x, -1e9, 1e9);
        return new(
            Whole(Math.Ceiling(column - across)),
            Whole(Math.Ceiling(row - down)),
            Whole(Math.Floor(column + across)),
            Whole(Math.Floor(row + down))
        );
    }

    /// <summary>Places along the outer edges of the outer pixels, in order, from the first corner round to it again.</summary>
    public IEnumerable<Place> Outline()
    {
        const int StepsPerSide = 200;
        Place At(double u, double v) => Map.PlaceAt(Point(u * Columns - 0.5, v * Rows - 0.5));
        var steps = Enumerable.Range(0, StepsPerSide + 1).Select(i => (double)i / StepsPerSide).ToArray();
        return
        [
            .. steps.Select(t => At(t, 0)),
            .. steps.Select(t => At(1, t)),
            .. steps.Select(t => At(1 - t, 1)),
            .. steps.Select(t => At(0, 1 - t)),
        ];
    }

    /// <summary>The latitudes and longitudes that the raster spans, as users give them.</summary>
    public Bounds Bounds()
    {
        var outline = Outline().Select(place => MapProjection.ToUser(Map.Shape, place)).ToArray();
        var south = HoldsPole(-90) ? -90 : outline.Min(place => place.Latitude);
        var north = HoldsPole(90) ? 90 : outline.Max(place => place.Latitude);
        if (Wraps || HoldsPole(-90) || HoldsPole(90))
            return new Bounds(0, 360, south, north);
        var middle = Middle.Longitude;
        var longitudes = outline.Select(place => middle + Math.IEEERemainder(place.Longitude - middle, 360)).ToArray();
        return new Bounds(longitudes.Min(), longitudes.Max(), south, north);
    }

    /// <summary>The bounds in words.</summary>
    public string Coverage()
    {
        var bounds = Bounds();
        var longitudes =
            bounds.Width >= 360 ? "at every longitude" : $"and longitudes {bounds.West:0.####} to {bounds.East:0.####}";
        return $"latitudes {bounds.South:0.####} to {bounds.North:0.####} {longitudes}";
    }

    private bool HoldsPole(double latitude)
    {
        var (column, row) = Pixel(new Place(latitude, 0));
        return !Map.IsCylindrical && column >= 0 && column <= Columns - 1 && row >= 0 && row <= Rows - 1;
    }
}

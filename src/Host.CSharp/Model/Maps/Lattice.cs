namespace Multipath.Simulation.Model;

/// <summary>A rectangle of pixels, from the first column and row to the last, inclusive.</summary>
internal readonly record struct PixelBox(int Left, int Top, int Right, int Bottom)
{
    public int Columns => Right - Left + 1;

    public int Rows => Bottom - Top + 1;

    public double Count => Columns < 1 || Rows < 1 ? 0 : (double)Columns * Rows;

    public PixelBox Within(PixelBox other) =>
        new(Math.Max(Left, other.Left), Math.Max(Top, other.Top), Math.Min(Right, other.Right), Math.Min(Bottom, other.Bottom));
}

/// <summary>Where the pixel centres of a raster lie on a map. (X0, Y0) is the first; Dy is negative when north is up.</summary>
internal sealed record Lattice(MapProjection Map, double X0, double Y0, double Dx, double Dy, int Columns, int Rows)
{
    public PixelBox Box => new(0, 0, Columns - 1, Rows - 1);

    /// <summary>Whether the last column is next to the first.</summary>
    public bool Wraps => Map.IsCylindrical && Math.Abs(Columns * Math.Abs(Dx) - Map.Period) < 0.1 * Math.Abs(Dx);

    /// <summary>The distance between rows, in metres.</summary>
    public double Spacing => Math.Abs(Dy) * Map.Metres(default).Y;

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
        var (column, row) = Pixel(centre);
        var (dx, dy) = PixelSize(centre);
        var (across, down) = (Math.Max(2, halfSide / dx) + 1e-6, Math.Max(2, halfSide / dy) + 1e-6);
        static int Whole(double x) => (int)Math.Clamp(double.IsNaN(x) ? 1e9 : x, -1e9, 1e9);
        return new(
            Whole(Math.Ceiling(column - across)),
            Whole(Math.Ceiling(row - down)),
            Whole(Math.Floor(column + across)),
            Whole(Math.Floor(row + down))
        );
    }

    /// <summary>The latitudes and longitudes of the raster's outline, in words.</summary>
    public string Coverage()
    {
        Place At(double u, double v) => MapProjection.ToUser(Map.Shape, Map.PlaceAt(Point(u * Columns - 0.5, v * Rows - 0.5)));
        var outline = Enumerable
            .Range(0, 201)
            .Select(i => i / 200.0)
            .SelectMany(t => new[] { At(t, 0), At(t, 1), At(0, t), At(1, t) })
            .ToArray();
        var (south, north) = (outline.Min(place => place.Latitude), outline.Max(place => place.Latitude));
        bool Holds(double latitude) =>
            !Map.IsCylindrical
            && Pixel(new Place(latitude, 0)) is var (c, r)
            && c >= 0
            && c <= Columns - 1
            && r >= 0
            && r <= Rows - 1;
        if (Wraps || Holds(-90) || Holds(90))
            return $"latitudes {(Holds(-90) ? -90 : south):0.####} to {(Holds(90) ? 90 : north):0.####} at every longitude";
        var middle = At(0.5, 0.5).Longitude;
        var longitudes = outline.Select(place => middle + Math.IEEERemainder(place.Longitude - middle, 360)).ToArray();
        return $"latitudes {south:0.####} to {north:0.####} and longitudes {longitudes.Min():0.####} to {longitudes.Max():0.####}";
    }
}

using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>Cuts the square around a site out of a DEM, on the map that all the terrain shares.</summary>
internal static class DemCutter
{
    /// <summary>
    /// The DEM's own map, unless that is cylindrical and the square comes near a pole, where rows and columns no
    /// longer make a square. It has no seam near the square.
    /// </summary>
    public static MapProjection MapFor(Dem dem, Place centre, double halfSide)
    {
        var map = dem.Lattice.Map;
        var toPole = MapGeometry.Arc(map.Shape, 90 - Math.Abs(centre.Latitude));
        return map.IsCylindrical && toPole < 4 * Math.Max(halfSide, 2 * dem.Lattice.Spacing)
            ? MapProjection.About(map.Shape, centre)
            : map.CentredOn(dem.Lattice.Point(dem.Lattice.Pixel(centre).Column, 0).X);
    }

    /// <summary>How many pixels <see cref="Cut"/> would hold, without reading any.</summary>
    public static double Pixels(Dem dem, MapProjection map, Place centre, double halfSide)
    {
        var lattice = LatticeOn(dem, map, centre);
        var box = lattice.Around(centre, halfSide);
        return (map.IsSameAs(dem.Lattice.Map) ? dem.Available(box) : box).Count;
    }

    /// <summary>The square's heights on the DEM's own datum: its own pixels, or a resampling if it has another map. Null if it has none there.</summary>
    public static HeightGrid? Cut(Dem dem, MapProjection map, Place centre, double halfSide)
    {
        var lattice = LatticeOn(dem, map, centre);
        var wanted = lattice.Around(centre, halfSide);
        if (!map.IsSameAs(dem.Lattice.Map))
            return Trim(Resample(dem, lattice.Crop(wanted), centre));
        var box = dem.Available(wanted);
        if (box.Columns < 2 || box.Rows < 2)
            return null;
        var grid = DemAudit.Read(dem, box);
        // One DEM may count longitudes from −180 and the next from 0.
        var first = map.OnOwnTurn(grid.Lattice.Point(0, 0));
        return grid with { Lattice = grid.Lattice with { Map = map, X0 = first.X }, IsClipped = box != wanted };
    }

    /// <summary>The height at one place, as the mesh would have it; in the outer half pixel, that of the edge.</summary>
    public static double HeightAt(Dem dem, Place place)
    {
        var (column, row) = dem.Lattice.Pixel(place);
        row = Math.Clamp(row, 0, dem.Lattice.Rows - 1);
        column = dem.Lattice.Wraps ? column : Math.Clamp(column, 0, dem.Lattice.Columns - 1);
        var box = dem.Available(new PixelBox((int)Math.Floor(column), (int)row, (int)Math.Floor(column) + 1, (int)row + 1));
        return dem.Read(box).HeightAt(column - box.Left, row - box.Top);
    }

    private static Lattice LatticeOn(Dem dem, MapProjection map, Place centre)
    {
        if (map.IsSameAs(dem.Lattice.Map))
            return dem.Lattice;
        var point = map.Locate(centre);
        var metres = map.Metres(centre);
        var spacing = dem.Lattice.Spacing;
        return new Lattice(map, point.X, point.Y, spacing / metres.X, -spacing / metres.Y, 1, 1);
    }

    private static HeightGrid Resample(Dem dem, Lattice target, Place centre)
    {
        var source = dem.Lattice;
        var middle = source.Pixel(centre).Column;
        (double Column, double Row) Pixel(MapPoint point)
        {
            var (column, row) = source.Pixel(source.Map.Adopt(target.Map.Shape, target.Map.PlaceAt(point)));
            return (source.Wraps ? middle + Math.IEEERemainder(column - middle, source.Columns) : column, row);
        }
        var columns = HeightGrid.Sample(target, point => Pixel(point).Column - middle).Heights;
        var rows = HeightGrid.Sample(target, point => Pixel(point).Row).Heights;
        static int Whole(double x) => (int)Math.Clamp(double.IsNaN(x) ? 0 : Math.Floor(x), -1e9, 1e9);
        var box = new PixelBox(
            Whole(middle + columns.Min()) - 1,
            Whole(rows.Min()) - 1,
            Whole(middle + columns.Max()) + 2,
            Whole(rows.Max()) + 2
        );
        if (source.Wraps && (box.Top < 0 || box.Bottom >= source.Rows))
            box = box with { Left = Whole(middle) - source.Columns / 2 - 2, Right = Whole(middle) + source.Columns / 2 + 2 };
        box = dem.Available(box);
        Limits.CheckTerrain(box.Count / 16, $"{dem.Path}: resampling the square around the site");
        if (box.Count == 0)
            return HeightGrid.Sample(target, _ => double.NaN);
        var grid = DemAudit.Read(dem, box);
        var topCap = PolarCap.Beyond(dem, 0);
        var bottomCap = PolarCap.Beyond(dem, source.Rows - 1);
        var resampled = HeightGrid.Sample(target, point =>
        {
            var (column, row) = Pixel(point);
            var cap =
                row < 0 ? topCap
                : row > source.Rows - 1 ? bottomCap
                : null;
            return cap is null
                ? grid.HeightAt(column - box.Left, row - box.Top)
                : cap.HeightAt(row, grid.HeightAt(column - box.Left, Math.Clamp(row, 0, source.Rows - 1) - box.Top));
        });
        return resampled with { Source = grid.Source };
    }

    /// <summary>Drops the border that holds nothing.</summary>
    private static HeightGrid? Trim(HeightGrid grid)
    {
        var box = new PixelBox(int.MaxValue / 2, int.MaxValue / 2, -1, -1);
        for (var i = 0; i < grid.Heights.Length; i++)
        {
            var (row, column) = Math.DivRem(i, grid.Lattice.Columns);
            if (!float.IsNaN(grid.Heights[i]))
                box = new PixelBox(Math.Min(box.Left, column), Math.Min(box.Top, row), Math.Max(box.Right, column), row);
        }
        return box.Columns < 2 || box.Rows < 2 ? null : grid.Crop(box) with { IsClipped = box != grid.Lattice.Box };
    }
}

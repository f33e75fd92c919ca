using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Model;

/// <summary>Lattices about a place.</summary>
internal static class Lattices
{
    /// <summary>Cells some metres apart, centred on a place, with the first row on top.</summary>
    public static Lattice Centred(MapProjection map, Place centre, double spacing, int columns, int rows)
    {
        var middle = map.Locate(centre);
        var metres = map.Metres(centre);
        var dx = spacing / metres.X;
        var dy = -spacing / metres.Y;
        return new Lattice(map, middle.X - dx * (columns - 1) / 2, middle.Y - dy * (rows - 1) / 2, dx, dy, columns, rows);
    }

    /// <summary>The metres from one place to another along a map's axes.</summary>
    public static MapPoint Offset(MapProjection map, Place centre, Place place)
    {
        var (column, row) = Centred(map, centre, 1, 1, 1).Pixel(place);
        return new MapPoint(column, -row);
    }

    /// <summary>How far out a point lies in a lattice: 0 at the given middle and 1 at the edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Rim(Lattice lattice, (double Column, double Row) middle, MapPoint point)
    {
        static double Outward(double at, double centre, int count) =>
            at < centre ? 1 - at / centre : (at - centre) / Math.Max(1e-9, count - 1 - centre);
        var (column, row) = lattice.Pixel(point);
        return Math.Max(Outward(column, middle.Column, lattice.Columns), Outward(row, middle.Row, lattice.Rows));
    }
}

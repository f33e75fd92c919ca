namespace Multipath.Simulation.Model;

/// <summary>Grids of results on a DEM's map.</summary>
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
}

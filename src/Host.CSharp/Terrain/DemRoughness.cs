using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>The roughness that a grid or a DEM hides between its pixels. On the Moon it is no less than the lunar floor.</summary>
internal static class DemRoughness
{
    /// <summary>The ground round a place is at least this many pixels to each side: a thousand cells of the thinned grid.</summary>
    private const int LocalPixels = 64;

    /// <summary>A box of more pixels than this is sampled by windows.</summary>
    private const int LargestRead = 1_000_000;

    private const int WindowsAcross = 6;
    private const int WindowPixels = 65;

    /// <summary>
    /// For a layer of the terrain. One that was cut from a DEM answers for that DEM's own pixels, as they were before any
    /// resampling, blending or added error.
    /// </summary>
    public static HiddenRoughness Of(HeightGrid grid) =>
        WithFloor(grid.Lattice, grid.Source?.Roughness ?? Measure(grid, Terraces.Step(0, grid.Patch)));

    /// <summary>For the whole of a DEM.</summary>
    public static HiddenRoughness Of(Dem dem) => Of(dem, dem.Lattice.Box);

    /// <summary>For the ground round a place, given on the DEM's own shape; for the whole DEM if it has no pixels there.</summary>
    /// <param name="dem">The DEM.</param>
    /// <param name="near">The place.</param>
    /// <param name="halfSide">Half the side of the square to look at, in metres, if more than the least is wanted.</param>
    public static HiddenRoughness Of(Dem dem, Place near, double halfSide = 0)
    {
        var wanted = dem.Lattice.Around(near, Math.Max(halfSide, LocalPixels * dem.Lattice.Spacing));
        // Near the pole of a global grid, the square goes all the way round.
        var box =
            dem.Lattice.Wraps && wanted.Columns > dem.Lattice.Columns
                ? wanted with
                {
                    Left = 0,
                    Right = dem.Lattice.Columns - 1,
                }
                : wanted;
        box = dem.Available(box);
        return Of(dem, box.Count > 0 ? box : dem.Lattice.Box);
    }

    /// <summary>What a grid's own heights show, with no floor, if they are rounded to a step in metres.</summary>
    public static HiddenRoughness Measure(HeightGrid grid, double step) => Measure(grid.Lattice, step, [grid.Patch]);

    private static HiddenRoughness Of(Dem dem, PixelBox box)
    {
        PixelBox[] windows = box.Count <= LargestRead ? [box] : [.. box.Windows(WindowsAcross, WindowPixels)];
        var grids = Array.ConvertAll(windows, dem.Read);
        var step = grids.Max(grid => DemAudit.Step(dem, grid));
        return WithFloor(dem.Lattice, Measure(dem.Lattice.Crop(box), step, [.. grids.Select(grid => grid.Patch)]));
    }

    private static HiddenRoughness Measure(Lattice lattice, double step, HeightPatch[] patches)
    {
        var pixel = lattice.PixelSize(lattice.Middle);
        return HiddenRelief.Estimate(pixel.X, pixel.Y, step, patches);
    }

    public static HiddenRoughness WithFloor(Lattice lattice, HiddenRoughness measured) =>
        Body.Of(lattice.Map.Shape) == Body.Moon ? HiddenRelief.OnTheMoon(measured) : measured;
}

using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// What brings a DEM's heights onto the datum of the first in its list.
/// A map's radius need not be its heights' datum: each of HiRISE's maps has its own, and all their heights are above the areoid.
/// So heights are taken to share one datum, and radii are converted exactly. Where the DEMs overlap, their heights can overrule that.
/// </summary>
internal sealed class Datum
{
    /// <summary>Two DEMs are compared at this many places along each side of the finer one.</summary>
    private const int Probes = 7;

    /// <summary>Each change of reference surface on the way to the first DEM's.</summary>
    private readonly (Ellipsoid From, Ellipsoid To)[] changes;

    private Datum((Ellipsoid From, Ellipsoid To)[] changes) => this.changes = changes;

    /// <summary>Whether the heights are on the datum as they are.</summary>
    public bool IsShared => changes.Length == 0;

    /// <summary>The datum of each DEM, from a list with the finest first. It does not depend on the site.</summary>
    public static Datum[] Of(Dem[] dems, WarningLog warnings)
    {
        var datums = new Datum[dems.Length];
        for (var i = 0; i < dems.Length; i++)
        {
            datums[i] =
                i == 0 ? new Datum([])
                : IsOnOwnSurface(dems[i], dems[i - 1], warnings)
                    ? new Datum([.. datums[i - 1].changes, (dems[i].Lattice.Map.Shape, dems[i - 1].Lattice.Map.Shape)])
                : datums[i - 1];
        }
        return datums;
    }

    /// <summary>The metres to add to a height, under a unit vertical of a shape.</summary>
    public double RiseAt(Ellipsoid shape, Vec3 vertical)
    {
        var rise = 0.0;
        foreach (var change in changes)
            rise += Rise(change.From, change.To, shape.Position(vertical, 0));
        return rise;
    }

    /// <summary>A grid of the DEM's heights, brought onto the datum.</summary>
    public HeightGrid Apply(HeightGrid grid)
    {
        if (IsShared)
            return grid;
        var map = grid.Lattice.Map;
        var verticals = map.Verticals();
        var rises = HeightGrid.Sample(grid.Lattice, point => RiseAt(map.Shape, verticals(point)));
        return grid with { Heights = [.. grid.Heights.Zip(rises.Heights, (height, rise) => height + rise)] };
    }

    private static double Rise(Ellipsoid from, Ellipsoid to, Vec3 direction) =>
        MapGeometry.RadiusToward(from, direction) - MapGeometry.RadiusToward(to, direction);

    /// <summary>Whether a coarse DEM's heights stand on another surface than a finer one's, by the difference of their maps.</summary>
    private static bool IsOnOwnSurface(Dem coarse, Dem fine, WarningLog warnings)
    {
        var lattice = fine.Lattice;
        var shape = lattice.Map.Shape;
        // Earth's heights are above the geoid, whatever ellipsoid its map has.
        if (shape.Equals(coarse.Lattice.Map.Shape) || fine.Body == Body.Earth)
            return false;
        if (coarse.HoldsRadii && fine.HoldsRadii)
            return true;

        var middle = lattice.Map.PlaceAt(lattice.Point(lattice.Columns / 2, lattice.Rows / 2));
        var rise = Rise(coarse.Lattice.Map.Shape, shape, shape.Position(middle, 0));
        var differences = Differences(fine, coarse);
        var isOwn =
            coarse.HoldsRadii || fine.HoldsRadii ? !Seams.Prefers(rise, 0, differences) : Seams.Prefers(0, rise, differences);
        var maps = $"The maps of {fine.Name} and {coarse.Name} have reference surfaces {Math.Abs(rise):N0} m apart. ";
        warnings.Note(
            "dem-datum",
            maps
                + (
                    isOwn
                        ? "Each one's heights are taken to stand on its own surface, and are brought onto the first."
                        : "Their heights are taken to share one datum all the same."
                ),
            ("difference_m", Math.Abs(rise))
        );
        return isOwn;
    }

    /// <summary>The fine DEM's heights less the coarse one's, at places spread over the fine one; NaN where either has none.</summary>
    private static double[] Differences(Dem fine, Dem coarse)
    {
        var lattice = fine.Lattice;
        return
        [
            .. lattice
                .Box.Windows(Probes, 1)
                .Select(pixel =>
                {
                    var place = coarse.Lattice.Map.Adopt(
                        lattice.Map.Shape,
                        lattice.Map.PlaceAt(lattice.Point(pixel.Left, pixel.Top))
                    );
                    return coarse.Covers(place) ? fine.Read(pixel).Heights[0] - DemCutter.HeightAt(coarse, place) : double.NaN;
                }),
        ];
    }
}

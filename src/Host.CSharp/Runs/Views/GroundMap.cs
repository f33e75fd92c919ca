using System.Collections.Immutable;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>A square of ground about the transmitter, in pixels that run east and then north. NaN is no ground.</summary>
/// <param name="HalfSide">The metres from the transmitter to each side.</param>
/// <param name="Offsets">The metres from the transmitter to each column, and likewise to each row.</param>
/// <param name="Shade">The cosine of the angle between each pixel's normal and a light in the north-west.</param>
/// <param name="Seen">Whether the antenna sees each; empty if that was not found.</param>
/// <param name="Power">The reflected power from each square metre, over the free-space ray's.</param>
/// <param name="IsDiffuse">Whether that is the non-coherent power. Over smooth ground it is the coherent.</param>
/// <param name="Toward">The unit vector to the receiver, in east, north and up.</param>
/// <param name="Range">Its distance.</param>
public sealed record GroundMap(
    double HalfSide,
    ImmutableArray<double> Offsets,
    ImmutableArray<double> Shade,
    ImmutableArray<bool> Seen,
    ImmutableArray<double> Power,
    bool IsDiffuse,
    Vec3 Toward,
    double Range
)
{
    internal const int Side = 150;

    /// <summary>Rays that find the ground start above any height that a DEM may have.</summary>
    private const double AboveAllGround = 35_000;

    internal static GroundMap Of(EpochSolver solver, Placement placement, double halfSide, bool withView)
    {
        var octree = placement.Scene.Land.Octree;
        var antenna = placement.Link.Transmitter.Position;
        var pixel = 2 * halfSide / Side;
        double[] offsets = [.. Enumerable.Range(0, Side).Select(i => (i + 0.5) * pixel - halfSide)];
        var ground = new Vec3[Side * Side];
        for (var i = 0; i < ground.Length; i++)
        {
            var above = new Vec3(antenna.X + offsets[i % Side], antenna.Y + offsets[i / Side], AboveAllGround);
            ground[i] = above - Vec3.UnitZ * octree.Cast(above, -Vec3.UnitZ, 1e7);
        }

        int PixelOf(Vec3 point)
        {
            var column = Math.Floor((point.X - antenna.X + halfSide) / pixel);
            var row = Math.Floor((point.Y - antenna.Y + halfSide) / pixel);
            return column is >= 0 and < Side && row is >= 0 and < Side ? (int)(row * Side + column) : -1;
        }

        // The map's corners are within one and a half of its half sides.
        var sums = Contributions.Of(
            solver.Solve(placement, new Detail(PixelSize: pixel, MapRadius: 1.5 * halfSide)),
            ground.Length,
            PixelOf
        );
        var isDiffuse = sums.Power.Any(power => power > 0);
        double PowerAt(int i) =>
            (isDiffuse ? sums.Power[i] : sums.Real[i] * sums.Real[i] + sums.Imaginary[i] * sums.Imaginary[i]) / (pixel * pixel);

        var view = Workspace.Current.Receiver.Aim(octree, antenna);
        return new GroundMap(
            halfSide,
            [.. offsets],
            [.. Hillshade.Of(ground, Side)],
            withView ? [.. ground.Select(point => double.IsFinite(point.Z) && view.Sees(point))] : [],
            [.. Enumerable.Range(0, ground.Length).Select(PowerAt)],
            isDiffuse,
            placement.Link.Direction,
            placement.Link.Range
        );
    }
}

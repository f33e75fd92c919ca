using System.Numerics;
using System.Runtime.CompilerServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>A flat piece of the mesh that the antennas on the ground see.</summary>
/// <param name="Shape">The piece.</param>
/// <param name="Normal">Its unit normal.</param>
/// <param name="Area">Its area in square metres.</param>
/// <param name="Share">How many of the DEM's triangles it amounts to.</param>
/// <param name="Triangle">The mesh triangle that it is part of.</param>
internal readonly record struct LitFacet(Triangle Shape, Vec3 Normal, double Area, float Share, int Triangle);

/// <summary>Finds the ground that faces, and is seen by, every antenna on it: one for a lander, two for a surface link.</summary>
internal static class LitFacets
{
    private static readonly ThreadLocal<Visibility[]> Views = new(() => [new(), new()]);

    public static List<LitFacet> Find(Landscape land, Vec3[] antennas, Accuracy accuracy) => Find(land, antennas, accuracy, []);

    /// <summary>Fills a list with the lit facets, in the order of the mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<LitFacet> Find(Landscape land, Vec3[] antennas, Accuracy accuracy, List<LitFacet> found)
    {
        found.Clear();
        // Shadows are cut in an order that does not depend on which end transmits, so that a link is reciprocal.
        Viewshed[] ordered = [.. antennas.OrderBy(each => (each.X, each.Y, each.Z)).Select(land.SeenFrom)];
        var finder = new Finder(land, ordered, accuracy, found);
        var (first, last) = (ordered[0].Facing, ordered[^1].Facing);
        for (var word = 0; word < first.Length; word++)
        {
            for (var common = first[word] & last[word]; common != 0; common &= common - 1)
                finder.Add(Viewshed.WordBits * word + BitOperations.TrailingZeroCount(common));
        }
        return found;
    }

    private sealed class Finder(Landscape land, Viewshed[] viewsheds, Accuracy accuracy, List<LitFacet> found)
    {
        private readonly Vec3[] antennas = Array.ConvertAll(viewsheds, each => each.Antenna);
        private readonly Visibility[] views = [.. viewsheds.Select((each, i) => Views.Value![i].Aim(each))];
        private Vec3 normal;
        private double sharePerArea;
        private int current;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int index)
        {
            var triangle = land.Mesh[index];
            var area = triangle.AreaVector();
            current = index;
            normal = area.Unit();
            sharePerArea = land.Mesh.Shares[index] / area.Length;
            Split(triangle, isWhole: true);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Split(in Triangle triangle, bool isWhole)
        {
            var centre = triangle.Centroid();
            var nearestSquared = double.PositiveInfinity;
            foreach (var antenna in antennas)
                nearestSquared = Math.Min(nearestSquared, (centre - antenna).Dot(centre - antenna));
            var sides = triangle.SquaredSides();
            if (sides.AnyOver(accuracy.FacetReach * accuracy.FacetReach * nearestSquared))
            {
                var (first, second) = triangle.Bisect(sides);
                Split(first, isWhole: false);
                Split(second, isWhole: false);
            }
            else
            {
                Clip(triangle, Math.Sqrt(nearestSquared), 0, isWhole);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Clip(in Triangle triangle, double range, int view, bool isWhole)
        {
            if (view == views.Length)
            {
                var area = triangle.AreaVector().Length;
                if (area > 0)
                    found.Add(new LitFacet(triangle, normal, area, (float)(area * sharePerArea), current));
                return;
            }
            var parts = isWhole
                ? views[view].ClipOfMesh(land.Mesh.Corners.AsSpan(3 * current, 3), in triangle, range, accuracy, out isWhole)
                : views[view].Clip(triangle, range, accuracy);
            foreach (ref readonly var part in parts)
                Clip(part, range, view + 1, isWhole);
        }
    }
}

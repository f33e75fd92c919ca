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
    /// <summary>Triangles for one worker at a time. It is fixed, so that the facets' order does not depend on the cores.</summary>
    public const int Chunk = 8192;

    private static readonly ThreadLocal<Visibility[]> Views = new(() => [new(), new()]);

    public static LitFacet[] Find(Landscape land, Vec3[] antennas, Accuracy accuracy)
    {
        var order = land.Octree.Order;
        var chunks = Workers.Map((order.Length + Chunk - 1) / Chunk, chunk =>
        {
            var finder = new Finder(land, antennas, accuracy);
            foreach (var triangle in order.AsSpan(chunk * Chunk, Math.Min(Chunk, order.Length - chunk * Chunk)))
                finder.Add(triangle);
            return finder.Found;
        });
        var facets = GC.AllocateUninitializedArray<LitFacet>(chunks.Sum(chunk => chunk.Count));
        var at = 0;
        foreach (var chunk in chunks)
        {
            chunk.CopyTo(facets, at);
            at += chunk.Count;
        }
        return facets;
    }

    private sealed class Finder(Landscape land, Vec3[] antennas, Accuracy accuracy)
    {
        private readonly Visibility[] views = [.. antennas.Select((antenna, i) => Views.Value![i].Aim(land.Octree, antenna))];
        private Vec3 normal;
        private double sharePerArea;
        private int current;

        public List<LitFacet> Found { get; } = [];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(int index)
        {
            var triangle = land.Mesh[index];
            var area = triangle.AreaVector();
            foreach (var antenna in antennas)
            {
                if (area.Dot(antenna - triangle.A) <= 0)
                    return;
            }
            current = index;
            normal = area.Unit();
            sharePerArea = land.Mesh.Shares[index] / area.Length;
            Split(triangle);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Split(in Triangle triangle)
        {
            var centre = triangle.Centroid();
            var nearestSquared = double.PositiveInfinity;
            foreach (var antenna in antennas)
                nearestSquared = Math.Min(nearestSquared, (centre - antenna).Dot(centre - antenna));
            var sides = triangle.SquaredSides();
            if (sides.AnyOver(accuracy.FacetReach * accuracy.FacetReach * nearestSquared))
            {
                var (first, second) = triangle.Bisect(sides);
                Split(first);
                Split(second);
            }
            else
            {
                Clip(triangle, Math.Sqrt(nearestSquared), 0);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Clip(in Triangle triangle, double range, int view)
        {
            if (view == views.Length)
            {
                var area = triangle.AreaVector().Length;
                if (area > 0)
                    Found.Add(new LitFacet(triangle, normal, area, (float)(area * sharePerArea), current));
                return;
            }
            foreach (ref readonly var part in views[view].Clip(triangle, range, accuracy))
                Clip(part, range, view + 1);
        }
    }
}

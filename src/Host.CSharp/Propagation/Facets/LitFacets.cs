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
    private const int Chunk = 8192;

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
        var (facets, at) = (GC.AllocateUninitializedArray<LitFacet>(chunks.Sum(chunk => chunk.Count)), 0);
        foreach (var chunk in chunks)
        {
            chunk.CopyTo(facets, at);
            at += chunk.Count;
        }
        return facets;
    }

    /// <summary>Cuts a triangle across its longest side, if the square of that is over a limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryBisect(in Triangle whole, double longestSquared, out Triangle first, out Triangle second)
    {
        var (ab, bc, ca) = (whole.B - whole.A, whole.C - whole.B, whole.A - whole.C);
        return TryBisect(whole, ab.Dot(ab), bc.Dot(bc), ca.Dot(ca), longestSquared, out first, out second);
    }

    /// <summary>Cuts a triangle at the middle of the side with the greatest cost, if that is over a limit. The costs are of AB, BC and CA.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryBisect(
        in Triangle whole,
        double ab,
        double bc,
        double ca,
        double limit,
        out Triangle first,
        out Triangle second
    )
    {
        if (!(ab > limit || bc > limit || ca > limit))
        {
            Unsafe.SkipInit(out first);
            Unsafe.SkipInit(out second);
            return false;
        }
        var turned =
            ab >= bc && ab >= ca ? whole
            : bc >= ca ? new Triangle(whole.B, whole.C, whole.A)
            : new Triangle(whole.C, whole.A, whole.B);
        var middle = (turned.A + turned.B) * 0.5;
        first = new Triangle(turned.A, middle, turned.C);
        second = new Triangle(middle, turned.B, turned.C);
        return true;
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
            (current, normal, sharePerArea) = (index, area.Unit(), land.Mesh.Shares[index] / area.Length);
            Split(triangle);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Split(in Triangle triangle)
        {
            var (centre, nearest) = (triangle.Centroid(), double.PositiveInfinity);
            foreach (var antenna in antennas)
                nearest = Math.Min(nearest, (centre - antenna).Dot(centre - antenna));
            if (TryBisect(triangle, accuracy.FacetReach * accuracy.FacetReach * nearest, out var first, out var second))
            {
                Split(first);
                Split(second);
            }
            else
            {
                Clip(triangle, Math.Sqrt(nearest), 0);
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

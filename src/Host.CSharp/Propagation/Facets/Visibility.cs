using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>What one antenna sees of the ground. It belongs to one thread.</summary>
internal sealed class Visibility
{
    /// <summary>Rays start this many metres above the ground, so that they miss the triangles that they start on.</summary>
    private const double Lift = 0.001;

    private const int MemoryBits = 13;

    /// <summary>Answers for recent points. Neighbouring triangles share corners, so most are asked about several times.</summary>
    private readonly (Vec3 Point, int Aim, bool Seen)[] memory = new (Vec3, int, bool)[1 << MemoryBits];
    private readonly List<Triangle> parts = [];
    private Octree? octree;
    private Vec3 antenna;
    private int aim;

    public Visibility Aim(Octree terrain, Vec3 position)
    {
        (octree, antenna) = (terrain, position);
        aim++;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sees(Vec3 point)
    {
        var start = new Vec3(point.X, point.Y, point.Z + Lift);
        return double.IsInfinity(octree!.Cast(start, antenna - start, 1));
    }

    /// <summary>The parts of a triangle that the antenna sees, valid until the next call.</summary>
    /// <param name="triangle">The triangle.</param>
    /// <param name="range">Its distance from the nearest antenna on the ground, which sets how finely shadows are followed.</param>
    /// <param name="accuracy">How finely.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Triangle> Clip(in Triangle triangle, double range, Accuracy accuracy)
    {
        parts.Clear();
        Cut(triangle, accuracy.ShadowReach * accuracy.ShadowReach * range * range, accuracy.ShadowSteps);
        return CollectionsMarshal.AsSpan(parts);
    }

    /// <summary>
    /// The corners decide, and for a long triangle its centroid too. Where they disagree, a long one is halved, and a
    /// short one is cut along a straight edge of shadow.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(in Triangle triangle, double longestSquared, int steps)
    {
        var (a, b, c) = (SeesCorner(triangle.A), SeesCorner(triangle.B), SeesCorner(triangle.C));
        var agree = a == b && b == c;
        if (
            LitFacets.TryBisect(triangle, longestSquared, out var one, out var other)
            && !(agree && SeesCorner(triangle.Centroid()) == a)
        )
        {
            Cut(one, longestSquared, steps);
            Cut(other, longestSquared, steps);
            return;
        }
        if (agree)
        {
            if (a)
                parts.Add(triangle);
            return;
        }
        var (odd, next, last, oddSeen) =
            b == c ? (triangle.A, triangle.B, triangle.C, a)
            : a == c ? (triangle.B, triangle.C, triangle.A, b)
            : (triangle.C, triangle.A, triangle.B, c);
        if (oddSeen)
        {
            parts.Add(new Triangle(odd, Edge(odd, next, steps), Edge(odd, last, steps)));
            return;
        }
        var (first, second) = (Edge(next, odd, steps), Edge(last, odd, steps));
        parts.Add(new Triangle(first, next, last));
        parts.Add(new Triangle(first, last, second));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3 Edge(Vec3 seen, Vec3 hidden, int steps)
    {
        for (var i = 0; i < steps; i++)
        {
            var middle = (seen + hidden) * 0.5;
            (seen, hidden) = SeesCorner(middle) ? (middle, hidden) : (seen, middle);
        }
        return (seen + hidden) * 0.5;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SeesCorner(Vec3 point)
    {
        var hash =
            (BitConverter.DoubleToUInt64Bits(point.X) * 0x9E3779B97F4A7C15 ^ BitConverter.DoubleToUInt64Bits(point.Y))
            * 0xBF58476D1CE4E5B9;
        ref var slot = ref memory[hash >> (64 - MemoryBits)];
        if (slot.Aim != aim || slot.Point.X != point.X || slot.Point.Y != point.Y || slot.Point.Z != point.Z)
            slot = (point, aim, Sees(point));
        return slot.Seen;
    }
}

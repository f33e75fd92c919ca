using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>What one antenna sees of the ground. It belongs to one thread.</summary>
internal sealed class Visibility
{
    /// <summary>Rays start this many metres above the ground, so that they miss the triangles that they start on.</summary>
    private const double Lift = 0.001;

    /// <summary>2048 answers: those of a neighbourhood, and few enough to stay in the processor's cache.</summary>
    private const int MemoryBits = 11;

    /// <summary>Answers for recent points. Neighbouring triangles share corners, so most are asked about several times.</summary>
    private readonly (Vec3 Point, int Aim, bool Seen)[] corners = new (Vec3, int, bool)[1 << MemoryBits];
    private readonly (Vec3 Middle, int Aim, Vec3 Edge)[] edges = new (Vec3, int, Vec3)[1 << MemoryBits];
    private readonly List<Triangle> parts = [];
    private Octree? octree;
    private Viewshed? viewshed;
    private ClearSky.Cell? sky;

    /// <summary>The view from that cell's probe.</summary>
    private Visibility? probe;
    private Vec3 antenna;
    private Screen screen;
    private int aim;

    /// <summary>The triangle that hid the last point, which often hides the next.</summary>
    private int lastBlocker;

    /// <summary>Answers from a viewshed, which pays if most of the ground will be asked about.</summary>
    public Visibility Aim(Viewshed known)
    {
        viewshed = known;
        screen = default;
        sky = null;
        aim++;
        return this;
    }

    /// <summary>Answers by casting a ray from each point, but for lit facets that are known to see the antenna's cell of the sky.</summary>
    public Visibility Aim(Octree terrain, Vec3 position, Screen beyond = default, ClearSky.Cell? cell = null)
    {
        sky = cell;
        if (cell is not null)
            (probe ??= new Visibility()).Aim(terrain, cell.Probe);
        viewshed = null;
        octree = terrain;
        antenna = position;
        screen = beyond;
        lastBlocker = Octree.NoTriangle;
        aim++;
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sees(Vec3 point)
    {
        var start = new Vec3(point.X, point.Y, point.Z + Lift);
        return viewshed?.Sees(start) ?? (!screen.Hides(start) && !octree!.Blocks(start, antenna - start, ref lastBlocker));
    }

    /// <summary>Whether the ridge past the mesh hides all of a sphere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsScreened(in Vec3 centre, double radius) => screen.Hides(centre + screen.Normal * (radius + Lift));

    /// <summary>As <see cref="Sees"/>, for the middle of the lit facet of a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool SeesMiddle(int facet, Vec3 middle)
    {
        if (sky is null || screen.Hides(middle))
            return Sees(middle);
        ref var sight = ref sky.Middles[facet];
        if (!sight.IsKnown)
            sight = ClearSky.Sight.Of(probe!.Sees(middle), probe.lastBlocker);
        if (sight.IsClear)
            return true;
        lastBlocker = sight.Suspect;
        var isSeen = Sees(middle);
        sight = ClearSky.Sight.Of(isClear: false, lastBlocker);
        return isSeen;
    }

    /// <summary>As <see cref="Clip"/>, for the lit facet of a number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Triangle> ClipFacet(int facet, ref readonly Triangle shape, double range, Accuracy accuracy)
    {
        if (sky is null || screen.Hides(shape.A) || screen.Hides(shape.B) || screen.Hides(shape.C))
            return Clip(shape, range, accuracy);
        ref var sight = ref sky.Wholes[facet];
        if (!sight.IsKnown)
        {
            var seesCorners = probe!.SeesCorner(shape.A) && probe.SeesCorner(shape.B) && probe.SeesCorner(shape.C);
            sight = ClearSky.Sight.Of(seesCorners && probe.Sees(shape.Centroid()), probe.lastBlocker);
        }
        if (sight.IsClear)
            return new ReadOnlySpan<Triangle>(in shape);
        lastBlocker = sight.Suspect;
        var seen = Clip(shape, range, accuracy);
        sight = ClearSky.Sight.Of(isClear: false, lastBlocker);
        return seen;
    }

    /// <summary>The parts of a triangle that the antenna sees, valid until the next call.</summary>
    /// <param name="triangle">The triangle.</param>
    /// <param name="range">Its distance from the nearest antenna on the ground, which sets how finely shadows are followed.</param>
    /// <param name="accuracy">How finely.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Triangle> Clip(in Triangle triangle, double range, Accuracy accuracy)
    {
        parts.Clear();
        Cut(triangle, SeesCorners(triangle), LongestSquared(range, accuracy), accuracy.ShadowSteps);
        return CollectionsMarshal.AsSpan(parts);
    }

    /// <summary>As <see cref="Clip"/>, for a viewshed and a triangle of its mesh, by its vertices. It says if all of that is seen.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Triangle> ClipOfMesh(
        ReadOnlySpan<int> vertices,
        ref readonly Triangle triangle,
        double range,
        Accuracy accuracy,
        out bool isWhole
    )
    {
        var a = SeesVertex(vertices[0], triangle.A);
        var b = SeesVertex(vertices[1], triangle.B);
        var c = SeesVertex(vertices[2], triangle.C);
        var longestSquared = LongestSquared(range, accuracy);
        isWhole = a && b && c && (!triangle.SquaredSides().AnyOver(longestSquared) || SeesCorner(triangle.Centroid()));
        if (isWhole)
            return new ReadOnlySpan<Triangle>(in triangle);
        parts.Clear();
        Cut(triangle, (a, b, c), longestSquared, accuracy.ShadowSteps);
        return CollectionsMarshal.AsSpan(parts);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double LongestSquared(double range, Accuracy accuracy) =>
        accuracy.ShadowReach * accuracy.ShadowReach * range * range;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SeesVertex(int number, in Vec3 point)
    {
        ref var known = ref viewshed!.AtVertices[number];
        if (known == Sighting.Unknown)
            known = Sees(point) ? Sighting.Seen : Sighting.Hidden;
        return known == Sighting.Seen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (bool, bool, bool) SeesCorners(in Triangle triangle) =>
        (SeesCorner(triangle.A), SeesCorner(triangle.B), SeesCorner(triangle.C));

    /// <summary>
    /// The corners decide, and for a long triangle its centroid too. Where they disagree, a long one is halved, and a
    /// short one is cut along a straight edge of shadow.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(in Triangle triangle, (bool, bool, bool) seen, double longestSquared, int steps)
    {
        var (a, b, c) = seen;
        var agree = a == b && b == c;
        var sides = triangle.SquaredSides();
        if (sides.AnyOver(longestSquared) && !(agree && SeesCorner(triangle.Centroid()) == a))
        {
            var (one, other) = triangle.Bisect(sides);
            Cut(one, SeesCorners(one), longestSquared, steps);
            Cut(other, SeesCorners(other), longestSquared, steps);
            return;
        }
        if (agree)
        {
            if (a)
                parts.Add(triangle);
            return;
        }
        if (b == c)
            CutCorner(triangle.A, triangle.B, triangle.C, a, steps);
        else if (a == c)
            CutCorner(triangle.B, triangle.C, triangle.A, b, steps);
        else
            CutCorner(triangle.C, triangle.A, triangle.B, c, steps);
    }

    /// <summary>Keeps the seen side of a shadow's edge that parts one corner, the odd one, from the other two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CutCorner(Vec3 odd, Vec3 next, Vec3 last, bool oddSeen, int steps)
    {
        if (oddSeen)
        {
            parts.Add(new Triangle(odd, Edge(odd, next, steps), Edge(odd, last, steps)));
            return;
        }
        var first = Edge(next, odd, steps);
        var second = Edge(last, odd, steps);
        parts.Add(new Triangle(first, next, last));
        parts.Add(new Triangle(first, last, second));
    }

    /// <summary>Where a shadow's edge crosses a side. The triangle across that side will ask the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vec3 Edge(Vec3 seen, Vec3 hidden, int steps)
    {
        var key = (seen + hidden) * 0.5;
        ref var slot = ref edges[SlotOf(key)];
        if (slot.Aim == aim && IsSame(slot.Middle, key))
            return slot.Edge;
        for (var i = 0; i < steps; i++)
        {
            var middle = (seen + hidden) * 0.5;
            if (Sees(middle))
                seen = middle;
            else
                hidden = middle;
        }
        slot = (key, aim, (seen + hidden) * 0.5);
        return slot.Edge;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SeesCorner(Vec3 point)
    {
        ref var slot = ref corners[SlotOf(point)];
        if (slot.Aim != aim || !IsSame(slot.Point, point))
            slot = (point, aim, Sees(point));
        return slot.Seen;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSame(in Vec3 a, in Vec3 b) => a.X == b.X && a.Y == b.Y && a.Z == b.Z;

    /// <summary>Two large odd multipliers, those of SplitMix64, carry every bit of x and y into the top bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int SlotOf(in Vec3 point)
    {
        var mixed = BitConverter.DoubleToUInt64Bits(point.X) * 0x9E3779B97F4A7C15 ^ BitConverter.DoubleToUInt64Bits(point.Y);
        return (int)(mixed * 0xBF58476D1CE4E5B9 >> (64 - MemoryBits));
    }
}

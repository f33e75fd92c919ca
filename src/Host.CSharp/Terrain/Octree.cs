using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// An octree over a mesh. A node holds the boxes of its eight children side by side, so one vector operation tests
/// them all. Boxes are single precision and padded; triangles are tested in doubles.
/// </summary>
internal sealed class Octree
{
    /// <summary>A child is a node's number, or the complement of a triangle's. An unused slot has NaN for its box.</summary>
    internal struct Node
    {
        public Eight<float> LowX;
        public Eight<float> LowY;
        public Eight<float> LowZ;
        public Eight<float> HighX;
        public Eight<float> HighY;
        public Eight<float> HighZ;
        public Eight<int> Children;
    }

    [InlineArray(8)]
    internal struct Eight<T>
    {
        private T element;
    }

    public const int NoTriangle = -1;

    /// <summary>Halving a single-precision range ends within 64 levels, and each leaves at most seven nodes waiting.</summary>
    private const int StackSize = 512;

    /// <summary>Enough for the boxes along most rays. One that grazes the ground for kilometres needs more.</summary>
    private const int UsualRoom = 768;

    private readonly Node[] nodes;
    private readonly Mesh mesh;

    public Octree(Mesh mesh)
    {
        this.mesh = mesh;
        nodes = new OctreeBuilder(mesh).Build();
    }

    /// <summary>The root is first.</summary>
    public ReadOnlySpan<Node> Nodes => nodes;

    /// <summary>
    /// How far a ray runs to a triangle that it meets before <paramref name="limit"/>, in lengths of its direction;
    /// infinity if it meets none. If it meets several, any one answers.
    /// </summary>
    public double Cast(Vec3 origin, Vec3 direction, double limit) => Cast(origin, direction, limit, out _);

    /// <summary>Whether any triangle lies across a segment.</summary>
    /// <param name="origin">One end.</param>
    /// <param name="span">From there to the other.</param>
    /// <param name="suspect">A triangle to try first, or <see cref="NoTriangle"/>; then the one found. It only saves time.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Blocks(Vec3 origin, Vec3 span, ref int suspect)
    {
        if (suspect != NoTriangle && mesh[suspect].Hit(origin, span) < 1)
            return true;
        var isBlocked = Cast(origin, span, 1, out var found) < 1;
        suspect = isBlocked ? found : suspect;
        return isBlocked;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Cast(Vec3 origin, Vec3 direction, double limit, out int triangle)
    {
        Span<int> room = stackalloc int[UsualRoom];
        scoped ReadOnlySpan<int> crossed;
        while (!BoxesAlong.TryFind(nodes, origin, direction, limit, room, out crossed))
            room = new int[4 * room.Length];
        foreach (var child in crossed)
        {
            var distance = mesh[~child].Hit(origin, direction);
            if (distance < limit)
            {
                triangle = ~child;
                return distance;
            }
        }
        triangle = NoTriangle;
        return double.PositiveInfinity;
    }

    /// <summary>The points where the mesh's edges cross the half-plane that runs from a point along a unit vector.</summary>
    /// <param name="origin">A point on the half-plane's edge.</param>
    /// <param name="ahead">The direction in which it runs.</param>
    /// <param name="side">Its unit normal.</param>
    /// <param name="crossings">Receives the points, measured from the origin and in no order.</param>
    /// <param name="isForSkyline">Whether to leave out points that can be neither the steepest nor the farthest.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slice(Vec3 origin, Vec3 ahead, Vec3 side, List<Vec3> crossings, bool isForSkyline = false)
    {
        // The slope starts as good as straight down, and finite.
        var (up, steepest, farthest) = (ahead.Cross(side), -1e6, 0.0);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Farthest(in Node node, Vec3 origin, Vec3 along) =>
            Load(in along.X > 0 ? ref node.HighX : ref node.LowX) * (float)along.X
            + Load(in along.Y > 0 ? ref node.HighY : ref node.LowY) * (float)along.Y
            + Load(in along.Z > 0 ? ref node.HighZ : ref node.LowZ) * (float)along.Z
            - Vector256.Create((float)origin.Dot(along));
        void Cut(Vec3 a, Vec3 b)
        {
            var u = a.Dot(side);
            var v = b.Dot(side);
            if (u <= 0 == v <= 0)
                return;
            var point = a + (b - a) * (u / (u - v));
            // A crossing within a micrometre of the half-plane's edge has no direction to speak of.
            var along = point.Dot(ahead);
            if (along <= 1e-6)
                return;
            crossings.Add(point);
            steepest = double.MaxNative(steepest, point.Dot(up) / along);
            farthest = double.MaxNative(farthest, along);
        }
        Span<int> stack = stackalloc int[StackSize];
        stack[0] = 0;
        for (var waiting = 1; waiting > 0; )
        {
            ref var node = ref nodes[stack[--waiting]];
            var reach = Vector256.MinNative(
                Farthest(in node, origin, ahead),
                Vector256.MinNative(Farthest(in node, origin, side), Farthest(in node, origin, -side))
            );
            if (isForSkyline)
            {
                var over = Farthest(in node, origin, up - ahead * steepest);
                reach = Vector256.MinNative(
                    Vector256.MaxNative(over, Farthest(in node, origin + ahead * farthest, ahead)),
                    reach
                );
            }
            for (
                var mask = Vector256.GreaterThanOrEqual(reach, Vector256<float>.Zero).ExtractMostSignificantBits();
                mask != 0;
                mask &= mask - 1
            )
            {
                var child = node.Children[BitOperations.TrailingZeroCount(mask)];
                if (child >= 0)
                {
                    stack[waiting++] = child;
                    continue;
                }
                var triangle = mesh[~child];
                var a = triangle.A - origin;
                var b = triangle.B - origin;
                var c = triangle.C - origin;
                Cut(a, b);
                Cut(b, c);
                Cut(c, a);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> Load(in Eight<float> values) => Vector256.LoadUnsafe(in values[0]);
}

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
        public Eight<float> LowX,
            LowY,
            LowZ,
            HighX,
            HighY,
            HighZ;
        public Eight<int> Children;
    }

    [InlineArray(8)]
    internal struct Eight<T>
    {
        private T element;
    }

    /// <summary>Halving a single-precision range ends within 64 levels, and each leaves at most seven nodes waiting.</summary>
    private const int StackSize = 512;

    private readonly Node[] nodes;
    private readonly Mesh mesh;

    public Octree(Mesh mesh)
    {
        this.mesh = mesh;
        (nodes, Order) = new OctreeBuilder(mesh).Build();
    }

    /// <summary>The triangles in the tree's order, in which neighbours are near each other.</summary>
    public int[] Order { get; }

    /// <summary>
    /// How far a ray runs to a triangle that it meets before <paramref name="limit"/>, in lengths of its direction;
    /// infinity if it meets none. If it meets several, any one answers.
    /// </summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Cast(Vec3 origin, Vec3 direction, double limit)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Reciprocal(double x) => Vector256.Create((float)(1 / (Math.Abs(x) < 1e-20 ? 1e-20 : x)));
        var (x, y, z) = (Vector256.Create((float)origin.X), Vector256.Create((float)origin.Y), Vector256.Create((float)origin.Z));
        var (perX, perY, perZ) = (Reciprocal(direction.X), Reciprocal(direction.Y), Reciprocal(direction.Z));
        var end = Vector256.Create((float)Math.Min(limit * 1.00001, 1e30));
        Span<int> stack = stackalloc int[StackSize];
        stack[0] = 0;
        for (var waiting = 1; waiting > 0; )
        {
            ref var node = ref nodes[stack[--waiting]];
            Vector256<float> x0 = (Load(in node.LowX) - x) * perX,
                x1 = (Load(in node.HighX) - x) * perX;
            Vector256<float> y0 = (Load(in node.LowY) - y) * perY,
                y1 = (Load(in node.HighY) - y) * perY;
            Vector256<float> z0 = (Load(in node.LowZ) - z) * perZ,
                z1 = (Load(in node.HighZ) - z) * perZ;
            var enter = Vector256.MaxNative(
                Vector256.MinNative(x0, x1),
                Vector256.MaxNative(Vector256.MinNative(y0, y1), Vector256.MinNative(z0, z1))
            );
            var leave = Vector256.MinNative(
                Vector256.MaxNative(x0, x1),
                Vector256.MinNative(Vector256.MaxNative(y0, y1), Vector256.MaxNative(z0, z1))
            );
            var crossed =
                Vector256.LessThanOrEqual(enter, leave)
                & Vector256.LessThanOrEqual(enter, end)
                & Vector256.GreaterThanOrEqual(leave, Vector256<float>.Zero);
            for (var mask = crossed.ExtractMostSignificantBits(); mask != 0; mask &= mask - 1)
            {
                var child = node.Children[BitOperations.TrailingZeroCount(mask)];
                if (child >= 0)
                    stack[waiting++] = child;
                else if (mesh[~child].Hit(origin, direction) is var distance && distance < limit)
                    return distance;
            }
        }
        return double.PositiveInfinity;
    }

    /// <summary>The points where the mesh's edges cross the half-plane that runs from a point along a unit vector.</summary>
    /// <param name="origin">A point on the half-plane's edge.</param>
    /// <param name="ahead">The direction in which it runs.</param>
    /// <param name="side">Its unit normal.</param>
    /// <param name="crossings">Receives the points, measured from the origin and in no order.</param>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Slice(Vec3 origin, Vec3 ahead, Vec3 side, List<Vec3> crossings)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<float> Farthest(in Node node, Vec3 origin, Vec3 along) =>
            Load(in along.X > 0 ? ref node.HighX : ref node.LowX) * (float)along.X
            + Load(in along.Y > 0 ? ref node.HighY : ref node.LowY) * (float)along.Y
            + Load(in along.Z > 0 ? ref node.HighZ : ref node.LowZ) * (float)along.Z
            - Vector256.Create((float)origin.Dot(along));
        void Cut(Vec3 a, Vec3 b)
        {
            var (u, v) = (a.Dot(side), b.Dot(side));
            if (u <= 0 != v <= 0 && a + (b - a) * (u / (u - v)) is var point && point.Dot(ahead) > 1e-6)
                crossings.Add(point);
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
                var (a, b, c) = (triangle.A - origin, triangle.B - origin, triangle.C - origin);
                Cut(a, b);
                Cut(b, c);
                Cut(c, a);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Load(in Eight<float> values) => Vector256.LoadUnsafe(in values[0]);
}

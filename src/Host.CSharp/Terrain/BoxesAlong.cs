using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// Finds the triangles of an <see cref="Octree"/> whose boxes a ray crosses. Which boxes those are cannot be foretold, so
/// no branch rests on a test: the children that pass are packed onto a queue, and the tree is opened level by level.
/// </summary>
internal static class BoxesAlong
{
    /// <summary>For each choice of eight children, as bits, the shuffle that brings them to the front.</summary>
    private static readonly Vector256<int>[] ChosenFirst = Shuffles();

    /// <summary>Says whether there was room for them all.</summary>
    /// <param name="nodes">The octree's.</param>
    /// <param name="origin">Where the ray starts.</param>
    /// <param name="direction">Its direction.</param>
    /// <param name="limit">Where it ends, in lengths of that.</param>
    /// <param name="room">Working space, half for the queue and half for the triangles.</param>
    /// <param name="triangles">The complement of each one's number.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFind(
        Octree.Node[] nodes,
        scoped in Vec3 origin,
        scoped in Vec3 direction,
        double limit,
        Span<int> room,
        out ReadOnlySpan<int> triangles
    )
    {
        ref var shuffles = ref MemoryMarshal.GetArrayDataReference(ChosenFirst);
        var x = new Slab(0, origin.X, direction.X);
        var y = new Slab(1, origin.Y, direction.Y);
        var z = new Slab(2, origin.Z, direction.Z);
        // The limit is widened past single precision's rounding, and kept within its range.
        var end = Vector256.Create((float)Math.Min(limit * 1.00001, 1e30));

        // A list always has room for eight more, so its writes need no check.
        var most = (nuint)(room.Length / 2 - Vector256<int>.Count);
        ref var queue = ref room[0];
        ref var found = ref room[room.Length / 2];
        (nuint next, nuint queued, nuint count) = (0, 1, 0);
        queue = 0;
        while (next < queued && queued + count <= most)
        {
            ref var node = ref nodes[Unsafe.Add(ref queue, next++)];
            var enter = Vector256.MaxNative(x.Enters(in node), Vector256.MaxNative(y.Enters(in node), z.Enters(in node)));
            var leave = Vector256.MinNative(x.Leaves(in node), Vector256.MinNative(y.Leaves(in node), z.Leaves(in node)));
            var crossed =
                Vector256.LessThanOrEqual(enter, leave)
                & Vector256.LessThanOrEqual(enter, end)
                & Vector256.GreaterThanOrEqual(leave, Vector256<float>.Zero);
            var isCrossed = crossed.ExtractMostSignificantBits();
            var children = Vector256.LoadUnsafe(in node.Children[0]);
            var isTriangle = children.ExtractMostSignificantBits();
            Vector256.ShuffleNative(children, Unsafe.Add(ref shuffles, isCrossed & ~isTriangle)).StoreUnsafe(ref queue, queued);
            queued += (uint)BitOperations.PopCount(isCrossed & ~isTriangle);
            Vector256.ShuffleNative(children, Unsafe.Add(ref shuffles, isCrossed & isTriangle)).StoreUnsafe(ref found, count);
            count += (uint)BitOperations.PopCount(isCrossed & isTriangle);
        }
        triangles = room.Slice(room.Length / 2, (int)count);
        return next == queued;
    }

    private static Vector256<int>[] Shuffles()
    {
        var shuffles = new Vector256<int>[1 << Vector256<int>.Count];
        for (var chosen = 0; chosen < shuffles.Length; chosen++)
        {
            for (int left = chosen, place = 0; left != 0; left &= left - 1)
                shuffles[chosen] = shuffles[chosen].WithElement(place++, BitOperations.TrailingZeroCount(left));
        }
        return shuffles;
    }

    /// <summary>How far along a ray it passes the two faces of a node's boxes that are across one axis.</summary>
    private readonly struct Slab
    {
        private readonly Vector256<float> per;
        private readonly Vector256<float> atZero;

        /// <summary>Where those faces lie among a node's bounds, which are three low ones and then three high.</summary>
        private readonly nuint near;
        private readonly nuint far;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Slab(int axis, double origin, double direction)
        {
            // A component of zero would give 0 × infinity on a box's face, so it is taken as merely tiny.
            var reciprocal = (float)(1 / (Math.Abs(direction) < 1e-20 ? 1e-20 : direction));
            per = Vector256.Create(reciprocal);
            atZero = Vector256.Create((float)(-origin * reciprocal));
            near = (nuint)(8 * (reciprocal > 0 ? axis : axis + 3));
            far = (nuint)(8 * (reciprocal > 0 ? axis + 3 : axis));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Enters(in Octree.Node node) =>
            Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(in node.LowX[0], near), per, atZero);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector256<float> Leaves(in Octree.Node node) =>
            Vector256.MultiplyAddEstimate(Vector256.LoadUnsafe(in node.LowX[0], far), per, atZero);
    }
}

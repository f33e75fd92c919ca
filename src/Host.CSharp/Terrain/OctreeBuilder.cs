using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Multipath.Simulation.Terrain;

/// <summary>Builds an <see cref="Octree"/> by sorting triangles into octants about the middle of their centroids.</summary>
internal sealed class OctreeBuilder(Mesh mesh)
{
    /// <summary>A branch of fewer triangles is built sooner than it is handed to another thread.</summary>
    private const int ParallelFrom = 20_000;

    private readonly record struct Item(Vector3 Centroid, int Triangle);

    private readonly Item[] items = LargeArray.Uninitialized<Item>(mesh.Count);
    private readonly Item[] spare = LargeArray.Uninitialized<Item>(mesh.Count);

    /// <summary>Neighbouring children hold over eight triangles between them, so this is ample. Unused pages are never touched.</summary>
    private readonly Octree.Node[] nodes = LargeArray.Uninitialized<Octree.Node>(mesh.Count / 2 + 1024);
    private readonly Vector4[] points = Array.ConvertAll(mesh.Vertices, v => new Vector4((float)v.X, (float)v.Y, (float)v.Z, 0));
    private float padding;
    private int used;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Octree.Node[] Build()
    {
        var reach = 0f;
        for (var i = 0; i < items.Length; i++)
        {
            var corner = points[mesh.Corners[3 * i]];
            items[i] = new Item(
                ((corner + points[mesh.Corners[3 * i + 1]] + points[mesh.Corners[3 * i + 2]]) / 3).AsVector3(),
                i
            );
            reach = Math.Max(reach, corner.LengthSquared());
        }
        // Some twenty times the rounding of any coordinate in the scene.
        padding = 1e-3f + 1e-6f * MathF.Sqrt(reach);
        Branch(0, items.Length, out _, out _);
        return nodes;
    }

    /// <summary>Makes the node for a run of items, and returns its number and box.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Branch(int first, int count, out Vector4 low, out Vector4 high)
    {
        var number = Interlocked.Increment(ref used) - 1;
        Span<int> starts = stackalloc int[9];
        var children = Partition(first, count, starts);
        if (count >= ParallelFrom)
        {
            FillInParallel(number, starts[..(children + 1)].ToArray());
        }
        else
        {
            for (var slot = 0; slot < children; slot++)
                Fill(number, slot, starts[slot], starts[slot + 1] - starts[slot]);
        }
        ref var node = ref nodes[number];
        low = Vector4.PositiveInfinity;
        high = Vector4.NegativeInfinity;
        for (var slot = 0; slot < children; slot++)
        {
            low = Vector4.MinNative(low, new Vector4(node.LowX[slot], node.LowY[slot], node.LowZ[slot], 0));
            high = Vector4.MaxNative(high, new Vector4(node.HighX[slot], node.HighY[slot], node.HighZ[slot], 0));
        }
        for (var slot = children; slot < 8; slot++)
            Store(ref node, slot, 0, Vector4.NaN, Vector4.NaN);
        return number;
    }

    private void FillInParallel(int number, int[] starts) =>
        Workers.For(starts.Length - 1, slot => Fill(number, slot, starts[slot], starts[slot + 1] - starts[slot]));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int number, int slot, int first, int count)
    {
        if (count > 1)
        {
            var child = Branch(first, count, out var low, out var high);
            Store(ref nodes[number], slot, child, low, high);
            return;
        }
        var triangle = items[first].Triangle;
        var a = points[mesh.Corners[3 * triangle]];
        var b = points[mesh.Corners[3 * triangle + 1]];
        var c = points[mesh.Corners[3 * triangle + 2]];
        Store(
            ref nodes[number],
            slot,
            ~triangle,
            Vector4.MinNative(a, Vector4.MinNative(b, c)) - new Vector4(padding),
            Vector4.MaxNative(a, Vector4.MaxNative(b, c)) + new Vector4(padding)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(ref Octree.Node node, int slot, int child, Vector4 low, Vector4 high)
    {
        node.LowX[slot] = low.X;
        node.LowY[slot] = low.Y;
        node.LowZ[slot] = low.Z;
        node.HighX[slot] = high.X;
        node.HighY[slot] = high.Y;
        node.HighZ[slot] = high.Z;
        node.Children[slot] = child;
    }

    /// <summary>Sorts a run into its children, and returns how many there are. Small octants share a child.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(int first, int count, Span<int> starts)
    {
        if (count <= 8)
        {
            for (var i = 0; i <= count; i++)
                starts[i] = first + i;
            return count;
        }
        var run = items.AsSpan(first, count);
        var low = run[0].Centroid;
        var high = run[0].Centroid;
        foreach (var item in run)
        {
            low = Vector3.MinNative(low, item.Centroid);
            high = Vector3.MaxNative(high, item.Centroid);
        }
        var middle = (low + high) / 2;
        static int Octant(Vector3 point, Vector3 middle) =>
            (int)
                Vector128
                    .GreaterThan(
                        Vector128.Create(point.Z, point.Y, point.X, 0),
                        Vector128.Create(middle.Z, middle.Y, middle.X, 0)
                    )
                    .ExtractMostSignificantBits();
        Span<int> sizes = stackalloc int[8];
        foreach (var item in run)
            sizes[Octant(item.Centroid, middle)]++;
        if (sizes.Contains(count))
        {
            // The centroids coincide in single precision, so any split is as good as another.
            starts[0] = first;
            starts[1] = first + count / 2;
            starts[2] = first + count;
            return 2;
        }
        var children = 0;
        var at = first;
        for (var octant = 0; octant < 8; octant++)
        {
            var size = sizes[octant];
            if (size > 0 && (children == 0 || at + size - starts[children - 1] > 8))
                starts[children++] = at;
            // From here on an octant's entry is where its next item goes.
            sizes[octant] = at;
            at += size;
        }
        starts[children] = at;
        foreach (var item in run)
            spare[sizes[Octant(item.Centroid, middle)]++] = item;
        spare.AsSpan(first, count).CopyTo(run);
        return children;
    }
}

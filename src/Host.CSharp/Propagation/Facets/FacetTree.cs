using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// The lit facets in a binary tree. A node knows where its facets mirror the transmitter's rays, so whole branches can
/// be left out of a coherent sum, and it has one facet to stand for them all in a non-coherent one.
/// </summary>
internal sealed class FacetTree
{
    internal struct Node
    {
        /// <summary>A sphere round the facets.</summary>
        public Vec3 Centre;
        public double Radius;

        /// <summary>A box round the directions into which they mirror the transmitter.</summary>
        public Box Mirrored;

        /// <summary>The sums of their areas and of their shares of the DEM's triangles.</summary>
        public double Area;
        public double Share;

        /// <summary>The run of <see cref="Facets"/> that it holds.</summary>
        public int First;
        public int Count;

        /// <summary>Its second child; 0 for a leaf. The first child is the next node.</summary>
        public int Second;

        /// <summary>A facet drawn from it by a fixed seed, with chance in proportion to area.</summary>
        public int Sample;

        public readonly bool IsLeaf => Second == 0;

        /// <summary>The least distance between a direction and a mirrored one.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly double Miss(Vec3 direction)
        {
            var point = Single(direction);
            return Math.Max(0, Vector4.Distance(point, Vector4.ClampNative(point, Mirrored.Low, Mirrored.High)) - Rounding);
        }
    }

    /// <summary>Bounds are single precision, and are widened by this fraction: some ten times their rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>As they were found, and in the order of the tree's leaves, which is the order in which a walk reads them.</summary>
    private List<LitFacet> found = [];
    private List<LitFacet> facets = [];

    /// <summary>The place of each facet's centroid, and its number in <see cref="found"/>. Building the tree sorts them.</summary>
    private float[] east = [];
    private float[] north = [];
    private int[] numbers = [];
    private Vec3 transmitter;
    private int used;

    public ReadOnlySpan<LitFacet> Facets => CollectionsMarshal.AsSpan(facets);

    /// <summary>The root is first.</summary>
    public Node[] Nodes { get; private set; } = new Node[1];

    public bool IsEmpty => facets.Count == 0;

    /// <summary>Makes this the tree of the ground that some antennas light, the first of which sends. It keeps its arrays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FacetTree Light(Landscape land, Vec3[] antennas, Accuracy accuracy)
    {
        var count = LitFacets.Find(land, antennas, accuracy, found).Count;
        // With both ends on the ground the facets serve one link, and sorting them would cost more than it saved.
        if (count == 0 || antennas.Length > 1)
        {
            (facets, found) = (found, facets);
            Nodes[0] = Unbounded();
            return this;
        }
        if (numbers.Length < count)
        {
            // A rover's next epoch may see a little more.
            var room = numbers.Length == 0 ? count : found.Capacity;
            (east, north, numbers) = (new float[room], new float[room], new int[room]);
            Nodes = GC.AllocateUninitializedArray<Node>(2 * room);
        }
        var unsorted = CollectionsMarshal.AsSpan(found);
        for (var i = 0; i < count; i++)
        {
            var centroid = unsorted[i].Shape.Centroid();
            (east[i], north[i], numbers[i]) = ((float)centroid.X, (float)centroid.Y, i);
        }
        CollectionsMarshal.SetCount(facets, count);
        transmitter = antennas[0];
        used = 0;
        Build(0, count, out _);
        return this;
    }

    /// <summary>One leaf that holds every facet, and that no walk can rule out.</summary>
    private Node Unbounded()
    {
        var leaf = new Node { Count = facets.Count, Radius = double.PositiveInfinity };
        foreach (ref readonly var facet in Facets)
            leaf.Share += facet.Share;
        return leaf;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector4 Single(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z, 0);

    /// <summary>Makes the node for a run of facets, and gives its number and its box.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Build(int first, int count, out Box box)
    {
        var number = used++;
        ref var node = ref Nodes[number];
        (node.First, node.Count, node.Second, node.Sample, node.Area, node.Share) = (first, count, 0, first, 0, 0);
        var draws = new Seed((ulong)number);
        if (count <= LeafBounds.MostFacets)
        {
            var own = CollectionsMarshal.AsSpan(facets).Slice(first, count);
            for (var i = 0; i < count; i++)
            {
                own[i] = CollectionsMarshal.AsSpan(found)[numbers[first + i]];
                Include(ref node, own[i].Area, own[i].Share, first + i, draws.Uniform(first + i));
            }
            LeafBounds.Of(own, transmitter, out box, out node.Mirrored);
        }
        else
        {
            var half = Partition(first, count);
            ref readonly var left = ref Nodes[Build(first, half, out box)];
            node.Second = Build(first + half, count - half, out var second);
            ref readonly var right = ref Nodes[node.Second];
            box = box.With(second);
            node.Mirrored = left.Mirrored.With(right.Mirrored);
            Include(ref node, left.Area, left.Share, left.Sample, 0);
            Include(ref node, right.Area, right.Share, right.Sample, draws.Uniform(0));
        }
        var centre = (box.Low + box.High) / 2;
        node.Centre = new Vec3(centre.X, centre.Y, centre.Z);
        node.Radius = Vector4.Distance(box.Low, box.High) / 2 + Rounding * centre.Length();
        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Include(ref Node node, double area, double share, int sample, double draw)
    {
        node.Area += area;
        node.Share += share;
        // Arithmetic, since a branch on a random draw could not be foretold.
        node.Sample += (sample - node.Sample) * (draw * node.Area < area ? 1 : 0);
    }

    /// <summary>The least and the greatest of more numbers than a vector holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Low, float High) Ends(ReadOnlySpan<float> values)
    {
        var low = Vector128.Create(values[^Vector128<float>.Count..]);
        var high = low;
        foreach (var some in MemoryMarshal.Cast<float, Vector128<float>>(values))
            (low, high) = (Vector128.MinNative(low, some), Vector128.MaxNative(high, some));
        return (LeafBounds.Least(low), -LeafBounds.Least(-high));
    }

    /// <summary>Splits a run across the middle of its longer side, and returns the size of the first part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Partition(int first, int length)
    {
        var x = Ends(east.AsSpan(first, length));
        var y = Ends(north.AsSpan(first, length));
        var isWide = x.High - x.Low > y.High - y.Low;
        var middle = (isWide ? x.Low + x.High : y.Low + y.High) / 2;
        var along = (isWide ? east : north).AsSpan(first, length);
        var across = (isWide ? north : east).AsSpan(first, length);
        var run = numbers.AsSpan(first, length);
        var count = 0;
        for (var i = 0; i < length; i++)
        {
            var place = along[i];
            (along[i], along[count]) = (along[count], place);
            (across[i], across[count]) = (across[count], across[i]);
            (run[i], run[count]) = (run[count], run[i]);
            count += place < middle ? 1 : 0;
        }
        return count == 0 || count == length ? length / 2 : count;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        public Vector3 MirrorLow;
        public Vector3 MirrorHigh;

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
            return Math.Max(0, Vector3.Distance(point, Vector3.ClampNative(point, MirrorLow, MirrorHigh)) - Rounding);
        }
    }

    /// <summary>Bounds are single precision, and are widened by this fraction: some ten times their rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Testing this many facets costs about as much as testing the nodes that would part them.</summary>
    private const int LeafSize = 4;

    /// <summary>As they were found, and in the order of the tree's leaves, which is the order in which a walk reads them.</summary>
    private List<LitFacet> found = [];
    private List<LitFacet> facets = [];
    private (Vector2 At, int LitFacet)[] items = [];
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
        if (items.Length < count)
        {
            // A rover's next epoch may see a little more.
            var room = items.Length == 0 ? count : found.Capacity;
            items = new (Vector2, int)[room];
            Nodes = GC.AllocateUninitializedArray<Node>(2 * room);
        }
        var unsorted = CollectionsMarshal.AsSpan(found);
        for (var i = 0; i < count; i++)
            items[i] = (Single(unsorted[i].Shape.Centroid()).AsVector2(), i);
        CollectionsMarshal.SetCount(facets, count);
        transmitter = antennas[0];
        used = 0;
        Build(0, count, out _, out _);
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
    private static Vector3 Single(Vec3 v) => new((float)v.X, (float)v.Y, (float)v.Z);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Build(int first, int count, out Vector3 low, out Vector3 high)
    {
        var number = used++;
        var node = new Node
        {
            First = first,
            Count = count,
            MirrorLow = Vector3.PositiveInfinity,
            MirrorHigh = Vector3.NegativeInfinity,
        };
        var draws = new Seed((ulong)number);
        if (count <= LeafSize)
        {
            low = Vector3.PositiveInfinity;
            high = Vector3.NegativeInfinity;
            for (var i = first; i < first + count; i++)
            {
                ref var facet = ref CollectionsMarshal.AsSpan(facets)[i];
                facet = CollectionsMarshal.AsSpan(found)[items[i].LitFacet];
                var a = Single(facet.Shape.A);
                var b = Single(facet.Shape.B);
                var c = Single(facet.Shape.C);
                low = Vector3.MinNative(Vector3.MinNative(low, a), Vector3.MinNative(b, c));
                high = Vector3.MaxNative(Vector3.MaxNative(high, a), Vector3.MaxNative(b, c));
                MirrorBox(facet, out var mirrorLow, out var mirrorHigh);
                Include(ref node, mirrorLow, mirrorHigh, facet.Area, facet.Share, i, draws.Uniform(i));
            }
        }
        else
        {
            var half = Partition(items.AsSpan(first, count));
            ref readonly var left = ref Nodes[Build(first, half, out low, out high)];
            node.Second = Build(first + half, count - half, out var secondLow, out var secondHigh);
            ref readonly var right = ref Nodes[node.Second];
            low = Vector3.MinNative(low, secondLow);
            high = Vector3.MaxNative(high, secondHigh);
            Include(ref node, left.MirrorLow, left.MirrorHigh, left.Area, left.Share, left.Sample, 0);
            Include(ref node, right.MirrorLow, right.MirrorHigh, right.Area, right.Share, right.Sample, draws.Uniform(0));
        }
        var centre = (low + high) / 2;
        node.Centre = new Vec3(centre.X, centre.Y, centre.Z);
        node.Radius = Vector3.Distance(low, high) / 2 + Rounding * centre.Length();
        Nodes[number] = node;
        return number;
    }

    /// <summary>A box round the directions into which a facet mirrors the transmitter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MirrorBox(in LitFacet facet, out Vector3 low, out Vector3 high)
    {
        var normal = Single(facet.Normal);
        var a = Mirrored(facet.Shape.A, normal);
        var b = Mirrored(facet.Shape.B, normal);
        var c = Mirrored(facet.Shape.C, normal);
        var longestSquared = Math.Max(
            Vector3.DistanceSquared(a, b),
            Math.Max(Vector3.DistanceSquared(b, c), Vector3.DistanceSquared(c, a))
        );
        // The unit sphere bulges past the flat triangle of the corners' directions by less than this.
        var bulge = new Vector3(0.25f * longestSquared);
        low = Vector3.MinNative(a, Vector3.MinNative(b, c)) - bulge;
        high = Vector3.MaxNative(a, Vector3.MaxNative(b, c)) + bulge;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3 Mirrored(in Vec3 point, Vector3 normal) =>
        Vector3.Reflect(Vector3.Normalize(Single(point - transmitter)), normal);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Include(
        ref Node node,
        Vector3 mirrorLow,
        Vector3 mirrorHigh,
        double area,
        double share,
        int sample,
        double draw
    )
    {
        node.MirrorLow = Vector3.MinNative(node.MirrorLow, mirrorLow);
        node.MirrorHigh = Vector3.MaxNative(node.MirrorHigh, mirrorHigh);
        node.Area += area;
        node.Share += share;
        if (draw * node.Area < area)
            node.Sample = sample;
    }

    /// <summary>Splits a run across the middle of its longer side, and returns the size of the first part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<(Vector2 At, int LitFacet)> run)
    {
        var low = run[0].At;
        var high = low;
        foreach (var item in run)
        {
            low = Vector2.MinNative(low, item.At);
            high = Vector2.MaxNative(high, item.At);
        }
        var axis = high.X - low.X > high.Y - low.Y ? Vector2.UnitX : Vector2.UnitY;
        var middle = Vector2.Dot(low + high, axis) / 2;
        var count = 0;
        for (var i = 0; i < run.Length; i++)
        {
            var item = run[i];
            run[i] = run[count];
            run[count] = item;
            count += Vector2.Dot(item.At, axis) < middle ? 1 : 0;
        }
        return count == 0 || count == run.Length ? run.Length / 2 : count;
    }
}

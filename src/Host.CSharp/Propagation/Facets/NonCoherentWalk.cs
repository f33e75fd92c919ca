using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// One epoch's non-coherent patches: near facets are cut, and a distant group of them is one sample. <c>view</c> is the
/// receiver's, or null if the facets are already those that it sees.
/// </summary>
internal sealed class NonCoherentWalk(
    FacetTree tree,
    Link link,
    LayerSurfaces layers,
    Accuracy accuracy,
    Detail detail,
    Visibility? view,
    Workspace work
) : ICutting
{
    private readonly PatchBuffer output = work.NonCoherent;
    private readonly Cutter cutter = work.Cutter;
    private readonly (FacetBatch Shapes, int[] Numbers, Vec3Column Costs) candidates = work.Candidates;
    private readonly PatchCriteria[] byLayer = Array.ConvertAll(layers.Grounds, ground => new PatchCriteria(
        link,
        ground,
        accuracy.LobeStep,
        accuracy.PatchReach,
        accuracy.SampleReach,
        new PatchDetail(detail.TapSpacing, detail.PixelSize, detail.MapRadius)
    ));

    /// <summary>How many candidates wait, and the layer that they and the cutter's facets lie on.</summary>
    private int waiting;
    private int waitingLayer;

    public double VisibleFacets { get; private set; }

    public void Run()
    {
        cutter.Start(this);
        Visit(0);
        Judge();
        cutter.Flush();
    }

    public void Price(FacetBatch facets, int first, int count, Vec3Column costs) =>
        byLayer[waitingLayer].Price(facets, first, count, costs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(FacetBatch pieces, int count)
    {
        for (var row = 0; row < count; row++)
        {
            var patch = new Triangle(pieces.A.At(row), pieces.B.At(row), pieces.C.At(row));
            Put(waitingLayer, patch.Centroid(), patch.AreaVector());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
        if (view is not null && view.IsScreened(node.Centre, node.Radius))
            return;
        // A surface link is not sampled, since the samples would differ with its ends swapped.
        if (view is not null && node.Count > 1 && OneSampleServes(in node))
        {
            Sample(node.Sample, node.Area, node.Share);
            return;
        }
        if (!node.IsLeaf)
        {
            Visit(number + 1);
            Visit(node.Second);
            return;
        }
        for (var facet = node.First; facet < node.First + node.Count; facet++)
            Add(facet);
    }

    /// <summary>A group may span layers, so it must be small enough for each. Asking only its sample's would bias the draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool OneSampleServes(in FacetTree.Node node)
    {
        var width = 2 * node.Radius;
        // Most groups are plainly too wide, which needs no root to tell.
        var offset = node.Centre - link.Transmitter.Position;
        if (width * width > accuracy.SampleReach * accuracy.SampleReach * offset.Dot(offset))
            return false;
        var path = link.Via(node.Centre);
        foreach (var criteria in byLayer)
        {
            if (!criteria.IsDistant(in path, width) || !criteria.IsResolved(in path, width, node.Miss(path.Ks)))
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(int number, double area, double share)
    {
        ref readonly var facet = ref tree.Facets[number];
        var centre = facet.Shape.Centroid();
        if (facet.Normal.Dot(link.Receiver.Position - centre) <= 0 || (view is not null && !view.SeesMiddle(number, centre)))
            return;
        VisibleFacets += share;
        var layer = layers.Of(facet);
        if (!byLayer[layer].Scatters)
            return;
        Put(layer, centre, facet.Normal * area);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int layer, in Vec3 centre, in Vec3 area)
    {
        output.MoveTo(detail.Drawn is { } drawn && drawn.Holds(centre) ? layers.Drawn : layer);
        output.Add(centre, area);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int number)
    {
        ref readonly var facet = ref tree.Facets[number];
        if (facet.Normal.Dot(link.Receiver.Position - facet.Shape.A) <= 0)
            return;
        var layer = layers.Of(facet);
        if (layer != waitingLayer)
        {
            Judge();
            cutter.Flush();
            waitingLayer = layer;
        }
        candidates.Shapes.A.Put(waiting, facet.Shape.A);
        candidates.Shapes.B.Put(waiting, facet.Shape.B);
        candidates.Shapes.C.Put(waiting, facet.Shape.C);
        candidates.Numbers[waiting] = number;
        if (++waiting == Cutter.BatchSize)
            Judge();
    }

    /// <summary>A candidate that is small enough is one patch. Of the others, the parts that are seen are cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Judge()
    {
        var costs = candidates.Costs;
        Price(candidates.Shapes, 0, waiting, costs);
        for (var row = 0; row < waiting; row++)
        {
            var number = candidates.Numbers[row];
            ref readonly var facet = ref tree.Facets[number];
            if (new SideCosts(costs.X[row], costs.Y[row], costs.Z[row]).AnyOver(1))
                Cut(number, in facet);
            else
                Sample(number, facet.Area, facet.Share);
        }
        waiting = 0;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(int number, in LitFacet facet)
    {
        var shape = facet.Shape;
        var path = link.Via(shape.Centroid());
        var range = Math.Min(path.R1, path.R2);
        foreach (ref readonly var part in view is null ? [shape] : view.ClipFacet(number, in shape, range, accuracy))
        {
            VisibleFacets += facet.Share * part.AreaVector().Length / facet.Area;
            if (byLayer[waitingLayer].Scatters)
                cutter.Add(part, Vec3.Zero, 0);
        }
    }
}

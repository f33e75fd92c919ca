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
    PatchBuffer output
)
{
    private readonly PatchCriteria[] byLayer = Array.ConvertAll(layers.Grounds, ground => new PatchCriteria(
        link,
        ground,
        accuracy.LobeStep,
        accuracy.PatchReach,
        accuracy.SampleReach,
        new PatchDetail(detail.TapSpacing, detail.PixelSize, detail.MapRadius)
    ));

    public double VisibleFacets { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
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
        foreach (var facet in tree.Order.AsSpan(node.First, node.Count))
            Add(facet);
    }

    /// <summary>A group may span layers, so it must be small enough for each. Asking only its sample's would bias the draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool OneSampleServes(in FacetTree.Node node)
    {
        var path = link.Via(node.Centre);
        var width = 2 * node.Radius;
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

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int number)
    {
        ref readonly var facet = ref tree.Facets[number];
        var shape = facet.Shape;
        if (facet.Normal.Dot(link.Receiver.Position - shape.A) <= 0)
            return;
        var layer = layers.Of(facet);
        var criteria = byLayer[layer];
        if (!criteria.Costs(in shape, facet.Normal).AnyOver(1))
        {
            Sample(number, facet.Area, facet.Share);
            return;
        }
        var path = link.Via(shape.Centroid());
        var range = Math.Min(path.R1, path.R2);
        foreach (ref readonly var part in view is null ? [shape] : view.ClipFacet(number, in shape, range, accuracy))
        {
            VisibleFacets += facet.Share * part.AreaVector().Length / facet.Area;
            if (criteria.Scatters)
                Refine(part, facet.Normal, layer);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(in Triangle patch, in Vec3 normal, int layer)
    {
        var costs = byLayer[layer].Costs(in patch, normal);
        if (costs.AnyOver(1))
        {
            var (first, second) = patch.Bisect(costs);
            Refine(first, normal, layer);
            Refine(second, normal, layer);
            return;
        }
        Put(layer, patch.Centroid(), patch.AreaVector());
    }
}

using System.Runtime.CompilerServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// One epoch's coherent facets: the ground near each plane's image ray, cut until the wavefront is flat across it.
/// <c>view</c> is the receiver's, or null if the facets are already those that it sees. <c>edges</c> takes the outlines of
/// what is seen, for a <see cref="Slide"/>; it is null if no antenna moves over the ground.
/// </summary>
internal sealed class CoherentWalk(
    FacetTree tree,
    Mesh mesh,
    Link link,
    LayerSurfaces layers,
    Accuracy accuracy,
    Visibility? view,
    FacetBuffer output,
    EdgeBuffer? edges
)
{
    private const int Untapered = -1;

    private readonly CoherentCriteria[] byLayer = Array.ConvertAll(layers.Grounds, ground => new CoherentCriteria(
        link,
        ground,
        accuracy.Zones,
        accuracy.Detour,
        accuracy.CoherentReach,
        accuracy.FacetReach
    ));

    /// <summary>The excess length of the image ray of the lit facet being cut.</summary>
    private double imageExcess;

    /// <summary>The mesh triangle being cut, if the rim's taper touches it.</summary>
    private int tapered;

    /// <summary>The criteria that do not depend on roughness, and so are the same for every layer.</summary>
    private CoherentCriteria Geometry => byLayer[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
        var path = link.Via(node.Centre);
        if (Geometry.RulesOutSphere(in path, node.Radius, node.Miss(path.Ks)))
            return;
        if (!node.IsLeaf)
        {
            Visit(number + 1);
            Visit(node.Second);
            return;
        }
        foreach (var facet in tree.Order.AsSpan(node.First, node.Count))
            Add(facet);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int number)
    {
        ref readonly var facet = ref tree.Facets[number];
        var shape = facet.Shape;
        var centre = shape.Centroid();
        if (facet.Normal.Dot(link.Receiver.Position - centre) <= 0)
            return;
        var path = link.Via(centre);
        var layer = layers.Of(facet);
        if (byLayer[layer].IsTooRough(in path, facet.Normal))
            return;
        imageExcess = Refinement.MirrorExcess(in path, facet.Normal);
        if (Geometry.IsFarFromMirror(in shape, centre, in path, imageExcess))
            return;
        tapered = mesh.IsTapered(facet.Triangle) ? facet.Triangle : Untapered;
        output.MoveTo(layer);
        edges?.MoveTo(layer);
        foreach (ref readonly var part in view is null ? [shape] : view.ClipFacet(number, in shape, path.R1, accuracy))
        {
            Refine(part);
            if (edges is null)
                continue;
            Outline(part.A, part.B, facet.Normal);
            Outline(part.B, part.C, facet.Normal);
            Outline(part.C, part.A, facet.Normal);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Outline(in Vec3 start, in Vec3 end, in Vec3 normal)
    {
        var middle = (start + end) * 0.5;
        var path = link.Via(middle);
        var line = new Triangle(start, middle, end);
        if (Geometry.IsFarFromMirror(in line, middle, in path, imageExcess))
            return;
        if (Geometry.CutsOutline(end - start, in path))
        {
            Outline(start, middle, normal);
            Outline(middle, end, normal);
            return;
        }
        edges!.Add(start, end, normal, Weight(start), Weight(end), imageExcess);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(in Triangle facet)
    {
        var centre = facet.Centroid();
        var path = link.Via(centre);
        if (Geometry.IsFarFromMirror(in facet, centre, in path, imageExcess))
            return;
        var costs = Geometry.Costs(in facet, in path);
        if (costs.AnyOver(1))
        {
            var (first, second) = facet.Bisect(costs);
            Refine(first);
            Refine(second);
            return;
        }
        output.Add(facet, new Vec3(Weight(facet.A), Weight(facet.B), Weight(facet.C)), imageExcess);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(Vec3 point) => tapered == Untapered ? 1 : Refinement.Taper(mesh.Rim(tapered, point));
}

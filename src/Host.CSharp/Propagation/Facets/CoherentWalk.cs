using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    Workspace work,
    EdgeBuffer? edges
) : ICutting
{
    private const int Untapered = -1;

    private readonly FacetBuffer output = work.Coherent;
    private readonly Cutter cutter = work.Cutter;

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

    public void Run()
    {
        cutter.Start(this);
        Visit(0);
        cutter.Flush();
    }

    public void Price(FacetBatch facets, int first, int count, Vec3Column costs) => Geometry.Price(facets, first, count, costs);

    /// <summary>Each corner comes with its rim coordinate, which becomes its weight here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(FacetBatch pieces, int count)
    {
        foreach (var corners in (ReadOnlySpan<double[]>)[pieces.Weights.X, pieces.Weights.Y, pieces.Weights.Z])
        {
            var rims = corners.AsSpan(0, count);
            if (!MemoryMarshal.Cast<double, long>(rims).ContainsAnyExcept(0))
            {
                rims.Fill(1);
                continue;
            }
            foreach (ref var corner in rims)
                corner = Refinement.Taper(corner);
        }
        output.Add(pieces, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
        if (view is not null && view.IsScreened(node.Centre, node.Radius))
            return;
        var path = link.Via(node.Centre);
        if (Geometry.RulesOutSphere(in path, node.Radius, node.Miss(path.Ks)))
            return;
        if (!node.IsLeaf)
        {
            Visit(number + 1);
            Visit(node.Second);
            return;
        }
        for (var facet = node.First; facet < node.First + node.Count; facet++)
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
        if (layer != output.Layer)
            cutter.Flush();
        output.MoveTo(layer);
        edges?.MoveTo(layer);
        foreach (ref readonly var part in view is null ? [shape] : view.ClipFacet(number, in shape, path.R1, accuracy))
        {
            cutter.Add(part, new Vec3(Rim(part.A), Rim(part.B), Rim(part.C)), imageExcess);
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

    /// <summary>Where the taper does not reach, any rim coordinate short of it will do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Rim(Vec3 point) => tapered == Untapered ? 0 : mesh.Rim(tapered, point);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Weight(Vec3 point) => tapered == Untapered ? 1 : Refinement.Taper(mesh.Rim(tapered, point));
}

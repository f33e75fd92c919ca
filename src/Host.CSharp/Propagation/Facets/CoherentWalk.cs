using System.Runtime.CompilerServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// One epoch's coherent facets: the ground near each plane's image ray, cut until the wavefront is flat across it.
/// <c>view</c> is the receiver's, or null if the facets are already those that it sees.
/// </summary>
internal sealed class CoherentWalk(
    FacetTree tree,
    Mesh mesh,
    Link link,
    Surface surface,
    Accuracy accuracy,
    Visibility? view,
    RayBuffer output
)
{
    private readonly double longestDetour = accuracy.Detour / link.Wavenumber;
    private readonly double steepest = Math.Sqrt(Refinement.LargestCoherentG) / surface.Ks;
    private readonly double flatness = Refinement.Flatness(accuracy.Zones, link.Wavenumber, 1);
    private readonly double reach = 1 / (accuracy.CoherentReach * accuracy.CoherentReach);
    private Vec3 normal;
    private double mirrorExcess;

    /// <summary>The mesh triangle being cut, if the rim's taper touches it; else −1.</summary>
    private int tapered;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
        var path = link.Via(node.Centre);
        var (r1, r2) = (path.R1 - node.Radius, path.R2 - node.Radius);
        if (
            r1 > 0
            && r2 > 0
            && Refinement.LeastDetour(r1, r2, Math.Max(0, node.Miss(path.Ks) - node.Radius / r2)) > longestDetour
        )
            return;
        if (node.Second != 0)
        {
            Visit(number + 1);
            Visit(node.Second);
            return;
        }
        foreach (var facet in tree.Order.AsSpan(node.First, node.Count))
            Add(in tree.Facets[facet]);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in LitFacet facet)
    {
        var (shape, centre) = (facet.Shape, facet.Shape.Centroid());
        normal = facet.Normal;
        if (normal.Dot(link.Receiver.Position - centre) <= 0)
            return;
        var path = link.Via(centre);
        // Over a facet the two cosines change by less than its reach.
        if ((path.Ks - path.Ki).Dot(normal) * (1 - accuracy.FacetReach) > steepest)
            return;
        mirrorExcess = Refinement.MirrorExcess(in path, normal);
        if (IsFarFromMirror(shape, centre, path))
            return;
        tapered = mesh.IsTapered(facet.Triangle) ? facet.Triangle : -1;
        foreach (ref readonly var part in view is null ? [shape] : view.Clip(shape, path.R1, accuracy))
            Refine(part);
    }

    /// <summary>Path length is convex over a plane, so its tangent at the centroid bounds it from below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFarFromMirror(in Triangle facet, Vec3 centre, in Bounce path)
    {
        var slope = path.Ki - path.Ks;
        var drop = double.MinNative(
            slope.Dot(facet.A - centre),
            double.MinNative(slope.Dot(facet.B - centre), slope.Dot(facet.C - centre))
        );
        return path.Excess + drop - mirrorExcess > longestDetour;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(in Triangle facet)
    {
        var centre = facet.Centroid();
        var path = link.Via(centre);
        if (IsFarFromMirror(facet, centre, path))
            return;
        var (near, far) = (1 / path.R1, 1 / path.R2);
        var ab = Cost(facet.B - facet.A, path, near, far);
        var bc = Cost(facet.C - facet.B, path, near, far);
        var ca = Cost(facet.A - facet.C, path, near, far);
        if (LitFacets.TryBisect(facet, ab, bc, ca, 1, out var first, out var second))
        {
            Refine(first);
            Refine(second);
            return;
        }
        output.Add(
            facet,
            tapered < 0 ? new Vec3(1, 1, 1) : new Vec3(Taper(facet.A), Taper(facet.B), Taper(facet.C)),
            mirrorExcess
        );
    }

    private double Taper(Vec3 point) => Refinement.Taper(mesh.Rim(tapered, point));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(Vec3 edge, in Bounce path, double perR1, double perR2) =>
        Refinement.EdgeCost(edge, path.Ki, flatness * perR1, reach * perR1 * perR1)
        + Refinement.EdgeCost(edge, path.Ks, flatness * perR2, reach * perR2 * perR2);
}

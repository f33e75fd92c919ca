using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// One epoch's non-coherent patches. Powers add, so patches need only resolve the scattered lobe and the antennas'
/// beams: near facets are cut, and a distant group of them is one sample. <c>view</c> is the receiver's, or null if
/// the facets are already those that it sees.
/// </summary>
internal sealed class NonCoherentWalk(
    FacetTree tree,
    Link link,
    Surface surface,
    Accuracy accuracy,
    Detail detail,
    Visibility? view,
    RayBuffer output
)
{
    private readonly Beam sending = new(link.Transmitter.Antenna),
        receiving = new(link.Receiver.Antenna);
    private readonly bool scatters = surface.Ks > 0,
        detailed = detail.IsMap || double.IsFinite(detail.TapSpacing);
    private Vec3 normal;

    public double VisibleFacets { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int number)
    {
        ref readonly var node = ref tree.Nodes[number];
        var path = link.Via(node.Centre);
        var size = 2 * node.Radius;
        // Few slopes lie in the forward sector, and at low elevations they carry the long delays, so it is sampled closer.
        var reach = accuracy.SampleReach * double.MinNative(1, 0.3 + (path.Ks - path.Ki).Length);
        // A surface link is not sampled, since the samples would differ with its ends swapped.
        if (view is not null && size < reach * double.MinNative(path.R1, path.R2) && node.Count > 1)
        {
            var (first, second) = Angles(path, node.Miss(path.Ks));
            if (
                size < first * path.R1
                && size < second * path.R2
                && (!detailed || DetailCost(size * (path.Ks - path.Ki).Length, size * size, path) <= 1)
            )
            {
                Sample(in tree.Facets[node.Sample], node.Area, node.Share);
                return;
            }
        }
        if (node.Second != 0)
        {
            Visit(number + 1);
            Visit(node.Second);
            return;
        }
        foreach (var facet in tree.Order.AsSpan(node.First, node.Count))
            Add(in tree.Facets[facet]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sample(in LitFacet facet, double area, double share)
    {
        var centre = facet.Shape.Centroid();
        if (facet.Normal.Dot(link.Receiver.Position - centre) <= 0 || (view is not null && !view.Sees(centre)))
            return;
        VisibleFacets += share;
        if (scatters)
            output.Add(centre, facet.Normal * area);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(in LitFacet facet)
    {
        var shape = facet.Shape;
        normal = facet.Normal;
        if (normal.Dot(link.Receiver.Position - shape.A) <= 0)
            return;
        if (!TryBisect(shape, out _, out _))
        {
            Sample(facet, facet.Area, facet.Share);
            return;
        }
        foreach (
            ref readonly var part in view is null
                ? [shape]
                : view.Clip(shape, (shape.Centroid() - link.Transmitter.Position).Length, accuracy)
        )
        {
            VisibleFacets += facet.Share * part.AreaVector().Length / facet.Area;
            if (scatters)
                Refine(part);
        }
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Refine(in Triangle patch)
    {
        if (TryBisect(patch, out var first, out var second))
        {
            Refine(first);
            Refine(second);
        }
        else
        {
            output.Add(patch.Centroid(), patch.AreaVector());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryBisect(in Triangle patch, out Triangle first, out Triangle second)
    {
        var path = link.Via(patch.Centroid());
        var (toward, away) = Angles(path, (path.Ks - Refinement.Mirror(path.Ki, normal)).Length);
        var (across1, across2) = (1 / (toward * toward * path.R1 * path.R1), 1 / (away * away * path.R2 * path.R2));
        var ab = Cost(patch.B - patch.A, path, across1, across2);
        var bc = Cost(patch.C - patch.B, path, across1, across2);
        var ca = Cost(patch.A - patch.C, path, across1, across2);
        return LitFacets.TryBisect(patch, ab, bc, ca, 1, out first, out second);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cost(Vec3 edge, in Bounce path, double across1, double across2)
    {
        var cost = Refinement.EdgeCost(edge, path.Ki, across1, 0) + Refinement.EdgeCost(edge, path.Ks, across2, 0);
        var reach = accuracy.PatchReach * double.MinNative(path.R1, path.R2);
        cost = double.MaxNative(cost, edge.Dot(edge) / (reach * reach));
        return detailed ? Math.Max(cost, DetailCost(edge.Dot(path.Ks - path.Ki), edge.Dot(edge), path)) : cost;
    }

    /// <summary>The squared size of a patch over what taps and maps allow, from its extent in path and its squared length.</summary>
    private double DetailCost(double extent, double squaredLength, in Bounce path)
    {
        var inTaps = extent / Taps.PatchExtent(detail.TapSpacing, path.Excess);
        return Math.Max(inTaps * inTaps, path.R1 < detail.MapRadius ? squaredLength / (detail.PixelSize * detail.PixelSize) : 0);
    }

    /// <summary>The angle that a patch may fill as each end sees it. Outside the lobe it grows with the distance from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Transmitter, double Receiver) Angles(in Bounce path, double miss)
    {
        var q = path.Ks - path.Ki;
        var lobe = !scatters ? 1 : double.MaxNative(Spectrum.LobeWidth(surface, surface.Ks * surface.Ks * q.Dot(q)), 0.5 * miss);
        return (
            accuracy.LobeStep * double.MinNative(lobe, sending.Scale(path.Ki)),
            accuracy.LobeStep * double.MinNative(lobe, receiving.Scale(-path.Ks))
        );
    }

    private readonly struct Beam(Antenna antenna)
    {
        private readonly double width = antenna.AngularScale;
        private readonly Vec3 axis = antenna.Boresight;
        private readonly bool hasOneLobe = antenna.Pattern.IsDish;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double Scale(Vec3 direction) => hasOneLobe ? double.MaxNative(width, 0.15 * (direction - axis).Length) : width;
    }
}

using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The sums of the physical preset. Only the lit facets are kept; each epoch refines what it needs and keeps none of it.</summary>
internal sealed class AdaptiveReflector : IReflector
{
    private readonly Landscape land;
    private readonly Surface surface;
    private readonly FacetKernels kernels;
    private readonly Accuracy accuracy;
    private readonly FacetTree tree;
    private readonly bool receiverOnGround;
    private readonly double height;

    /// <param name="land">The terrain.</param>
    /// <param name="antennas">The transmitter, and the receiver too if it stands on the ground.</param>
    /// <param name="height">The transmitter's height above the ground.</param>
    /// <param name="surface">The ground's roughness.</param>
    /// <param name="kernels">Its scattering.</param>
    /// <param name="accuracy">How finely to sum.</param>
    public AdaptiveReflector(
        Landscape land,
        Vec3[] antennas,
        double height,
        Surface surface,
        FacetKernels kernels,
        Accuracy accuracy
    )
    {
        (this.land, this.surface, this.kernels, this.accuracy, receiverOnGround) = (
            land,
            surface,
            kernels,
            accuracy,
            antennas.Length > 1
        );
        this.height = height;
        // Shadows are cut in an order that does not depend on which end transmits, so that a link is reciprocal.
        tree = new FacetTree(
            LitFacets.Find(land, [.. antennas.OrderBy(antenna => (antenna.X, antenna.Y, antenna.Z))], accuracy),
            antennas[0]
        );
    }

    public double LitCount => tree.Nodes.Length == 0 ? 0 : tree.Nodes[0].Share;

    public Echo Reflect(Link link, Detail detail)
    {
        var (work, mirrored) = (Workspace.Current, receiverOnGround ? link : link.SmoothAtNadir(height));
        work.Coherent.Start(
            (facets, count, results, offset) =>
                kernels.Coherent(mirrored, accuracy.Detour / link.Wavenumber, facets, count, results, offset),
            detail.IsMap
        );
        work.NonCoherent.Start(
            (patches, count, results, offset) => kernels.NonCoherent(link, patches, count, results, offset),
            detail.IsMap
        );
        if (tree.Nodes.Length == 0)
            return work.Finish(0);
        var view = receiverOnGround ? null : work.Receiver.Aim(land.Octree, link.Receiver.Position);
        new CoherentWalk(tree, land.Mesh, link, surface, accuracy, view, work.Coherent).Visit(0);
        var diffuse = new NonCoherentWalk(tree, link, surface, accuracy, detail, view, work.NonCoherent);
        diffuse.Visit(0);
        return work.Finish(receiverOnGround ? LitCount : diffuse.VisibleFacets);
    }
}

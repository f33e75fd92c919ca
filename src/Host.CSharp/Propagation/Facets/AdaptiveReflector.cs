using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The sums of the physical preset. Only the lit facets are kept; each epoch refines what it needs and keeps none of it.</summary>
internal sealed class AdaptiveReflector : IReflector
{
    private readonly Landscape land;
    private readonly LayerSurfaces layers;
    private readonly Accuracy accuracy;
    private readonly Vec3[] antennas;

    /// <summary>The lit ground of antennas that stay; null for those that are only passing.</summary>
    private readonly FacetTree? kept;
    private readonly ClearSky? sky;
    private readonly bool receiverOnGround;
    private readonly double height;

    /// <summary>A reflector whose ground is alike everywhere.</summary>
    public AdaptiveReflector(
        Landscape land,
        Vec3[] antennas,
        double height,
        Surface surface,
        FacetKernels kernels,
        Accuracy accuracy
    )
        : this(land, antennas, height, [LayerSurfaces.Matching(surface, kernels)], accuracy) { }

    /// <param name="land">The terrain.</param>
    /// <param name="antennas">The transmitter, and the receiver too if it stands on the ground.</param>
    /// <param name="height">The transmitter's height above the ground.</param>
    /// <param name="kernels">The ground of each layer of the terrain, coarsest first; or one for them all.</param>
    /// <param name="accuracy">How finely to sum.</param>
    /// <param name="isPassing">Whether it serves one epoch. It then lights the ground when asked, in the thread's own arrays.</param>
    public AdaptiveReflector(
        Landscape land,
        Vec3[] antennas,
        double height,
        IReadOnlyList<FacetKernels> kernels,
        Accuracy accuracy,
        bool isPassing = false
    )
    {
        this.land = land;
        this.height = height;
        this.accuracy = accuracy;
        layers = new LayerSurfaces(land.Mesh, kernels);
        receiverOnGround = antennas.Length > 1;
        this.antennas = antennas;
        kept = isPassing ? null : new FacetTree().Light(land, antennas, accuracy);
        sky = kept is null ? null : new ClearSky(land, kept.Facets.Length);
    }

    public double LitCount => LitCountOf(Lit());

    public Echo Reflect(Link link, Detail detail, Screen screen = default)
    {
        var work = Workspace.Current;
        var tree = Lit();
        var edges = StartCoherent(work, link, detail);
        work.NonCoherent.Start(layers.NonCoherent(link, detail.Drawn), detail.IsMap || detail.KeepsPatches);
        if (tree.IsEmpty)
            return work.Finish(0);
        var view = receiverOnGround ? null : work.Receiver.Aim(land.Octree, link.Receiver.Position, screen, sky?.Toward(link));
        new CoherentWalk(tree, land.Mesh, link, layers, accuracy, view, work, edges).Run();
        if (edges is not null)
            work.Coherent.Append(edges);
        var diffuse = new NonCoherentWalk(tree, link, layers, accuracy, detail, view, work);
        diffuse.Run();
        return work.Finish(receiverOnGround ? LitCountOf(tree) : diffuse.VisibleFacets);
    }

    /// <summary>The non-coherent rays alone, toward a receiver anywhere over the mesh.</summary>
    public Rays Scatter(Link link)
    {
        var work = Workspace.Current;
        var tree = Lit();
        work.NonCoherent.Start(layers.NonCoherent(link, drawn: null), keepPoints: false);
        var view = work.Receiver.Aim(land.Octree, link.Receiver.Position);
        if (!tree.IsEmpty)
            new NonCoherentWalk(tree, link, layers, accuracy, new Detail(), view, work).Run();
        return work.NonCoherent.Finish();
    }

    private static double LitCountOf(FacetTree tree) => tree.IsEmpty ? 0 : tree.Nodes[0].Share;

    private FacetTree Lit() => kept ?? Workspace.Current.Passing.Light(land, antennas, accuracy);

    /// <summary>Gives the coherent buffers their kernels. Returns the edges' buffer if an antenna moves over the ground.</summary>
    private EdgeBuffer? StartCoherent(Workspace work, Link link, Detail detail)
    {
        var smooth = receiverOnGround ? link : link.SmoothAtNadir(height);
        var longestDetour = accuracy.Detour / link.Wavenumber;
        var slide = new Slide(smooth, receiverOnGround);
        if (!slide.Moves)
        {
            work.Coherent.Start(
                (layer, facets, count, results, offset) =>
                    layers.Kernels[layer].Coherent(smooth, longestDetour, facets, count, results, offset),
                detail.IsMap
            );
            return null;
        }
        var sliding = Array.ConvertAll(layers.Kernels, kernels => new SlidingKernels(kernels, slide));
        work.Coherent.Start(
            (layer, facets, count, results, offset) => sliding[layer].Facets(longestDetour, facets, count, results, offset),
            detail.IsMap,
            withDrift: true
        );
        work.Edges.Start(
            (layer, edges, count, results, offset) => sliding[layer].Edges(longestDetour, edges, count, results, offset),
            detail.IsMap
        );
        return work.Edges;
    }
}

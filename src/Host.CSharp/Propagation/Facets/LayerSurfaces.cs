using System.Runtime.CompilerServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The roughness and the scattering of each layer of a mesh, coarsest first. A single entry serves every layer.</summary>
internal sealed class LayerSurfaces
{
    private readonly Mesh mesh;

    public LayerSurfaces(Mesh mesh, IReadOnlyList<FacetKernels> kernels)
    {
        if (kernels.Count != 1 && kernels.Count != mesh.LayerCount)
            throw new ArgumentException($"{kernels.Count} kernels were given; there must be 1 or {mesh.LayerCount}.");
        this.mesh = mesh;
        Grounds = [.. kernels.Select(kernel => kernel.Ground)];
        Kernels = [.. kernels];
    }

    /// <summary>The kernels, which must be those of the surface.</summary>
    public static FacetKernels Matching(Surface surface, FacetKernels kernels) =>
        kernels.Ground.Surface.Equals(surface) ? kernels : throw new ArgumentException("The kernels are another surface's.");

    public RoughGround[] Grounds { get; }

    public FacetKernels[] Kernels { get; }

    /// <summary>The entry that serves a lit facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(in LitFacet facet) => Grounds.Length == 1 ? 0 : mesh.LayerOf(facet.Triangle);

    /// <summary>The number that stands for the drawn ground, in place of a layer's.</summary>
    public int Drawn => Kernels.Length;

    /// <summary>The non-coherent kernel of every layer and of the drawn ground, for one link.</summary>
    public Kernel<PatchBatch> NonCoherent(Link link, DrawnArea? drawn) =>
        (layer, patches, count, results, offset) =>
            (layer == Drawn ? drawn!.Kernels : Kernels[layer]).NonCoherent(link, patches, count, results, offset);
}

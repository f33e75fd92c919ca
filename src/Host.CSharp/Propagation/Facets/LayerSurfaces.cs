using System.Runtime.CompilerServices;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The roughness and the scattering of each layer of a mesh, coarsest first. A single entry serves every layer.</summary>
internal sealed class LayerSurfaces
{
    private readonly Mesh mesh;

    public LayerSurfaces(Mesh mesh, IReadOnlyList<Surface> surfaces, IReadOnlyList<FacetKernels> kernels)
    {
        if (surfaces.Count != kernels.Count || (surfaces.Count != 1 && surfaces.Count != mesh.LayerCount))
            throw new ArgumentException(
                $"{surfaces.Count} surfaces and {kernels.Count} kernels were given; there must be 1 or {mesh.LayerCount} of each."
            );
        this.mesh = mesh;
        Surfaces = [.. surfaces];
        Kernels = [.. kernels];
    }

    public Surface[] Surfaces { get; }

    public FacetKernels[] Kernels { get; }

    /// <summary>The entry that serves a lit facet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(in LitFacet facet) => Surfaces.Length == 1 ? 0 : mesh.LayerOf(facet.Triangle);

    /// <summary>The non-coherent kernel of every layer, for one link.</summary>
    public Kernel<PatchBatch> NonCoherent(Link link) =>
        (layer, patches, count, results, offset) => Kernels[layer].NonCoherent(link, patches, count, results, offset);
}

using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// The sums as Sanchez Net (2021) takes them: one mesh refined by solid angle alone, each facet seen or not by its
/// centroid, and coherent magnitudes added with the phase of the path.
/// </summary>
internal sealed class PublishedReflector : IReflector
{
    /// <summary>Triangles for one worker at a time. It is fixed, so that the facets' order does not depend on the cores.</summary>
    private const int Chunk = 8192;

    private readonly Landscape land;
    private readonly Vec3[] antennas;
    private readonly LayerSurfaces layers;
    private readonly double wavelength;
    private readonly List<LitFacet>[] chunks;

    /// <summary>A reflector whose ground is alike everywhere.</summary>
    public PublishedReflector(Landscape land, Vec3[] antennas, Surface surface, FacetKernels kernels, double wavelength)
        : this(land, antennas, [LayerSurfaces.Matching(surface, kernels)], wavelength) { }

    /// <param name="land">The terrain.</param>
    /// <param name="antennas">The transmitter, and the receiver too if it stands on the ground.</param>
    /// <param name="kernels">The ground of each layer of the terrain, coarsest first; or one for them all.</param>
    /// <param name="wavelength">In metres.</param>
    public PublishedReflector(Landscape land, Vec3[] antennas, IReadOnlyList<FacetKernels> kernels, double wavelength)
    {
        this.land = land;
        this.antennas = antennas;
        this.wavelength = wavelength;
        layers = new LayerSurfaces(land.Mesh, kernels);
        chunks = Workers.Map((land.Mesh.Count + Chunk - 1) / Chunk, FindLit);
    }

    public double LitCount => chunks.Sum(chunk => chunk.Sum(facet => (double)facet.Share));

    public Echo Reflect(Link link, Detail detail, Screen screen = default)
    {
        var work = Workspace.Current;
        work.Coherent.Start(
            (layer, facets, count, results, offset) =>
                layers.Kernels[layer].CoherentAsPublished(link, facets, count, results, offset),
            detail.IsMap
        );
        work.NonCoherent.Start(layers.NonCoherent(link, drawn: null), detail.IsMap || detail.KeepsPatches);
        var view = work.Receiver.Aim(land.Octree, link.Receiver.Position, screen);
        var visible = 0.0;
        foreach (var facet in chunks.SelectMany(chunk => chunk))
        {
            var centre = facet.Shape.Centroid();
            if (facet.Normal.Dot(link.Receiver.Position - centre) <= 0 || !view.Sees(centre))
                continue;
            visible += facet.Share;
            var layer = layers.Of(facet);
            var ground = layers.Grounds[layer];
            var path = link.Via(centre);
            work.Coherent.MoveTo(layer);
            work.NonCoherent.MoveTo(layer);
            if (Refinement.IsCoherentAsPublished(ground, in path, facet.Normal))
            {
                var taper = Refinement.Taper(land.Mesh.Rim(facet.Triangle, centre));
                work.Coherent.Add(facet.Shape, new Vec3(taper, taper, taper), imageExcess: 0);
            }
            if (ground.Scatters)
                work.NonCoherent.Add(centre, facet.Normal * facet.Area);
        }
        return work.Finish(visible);
    }

    /// <summary>The facets that the transmitter sees, in one chunk of the mesh.</summary>
    private List<LitFacet> FindLit(int chunk)
    {
        var found = new List<LitFacet>();
        var view = Workspace.Current.Receiver.Aim(land.Octree, antennas[0]);
        void Refine(Triangle facet, float share, int triangle)
        {
            if (Refinement.SplitsAsPublished(wavelength, antennas, facet))
            {
                foreach (var quarter in facet.Quarters())
                    Refine(quarter, share / 4, triangle);
            }
            else if (view.Sees(facet.Centroid()))
            {
                var area = facet.AreaVector();
                found.Add(new LitFacet(facet, area.Unit(), area.Length, share, triangle));
            }
        }
        var end = Math.Min(land.Mesh.Count, (chunk + 1) * Chunk);
        for (var i = chunk * Chunk; i < end; i++)
        {
            if (land.Mesh[i].AreaVector().Dot(antennas[0] - land.Mesh[i].A) > 0)
                Refine(land.Mesh[i], land.Mesh.Shares[i], i);
        }
        return found;
    }
}

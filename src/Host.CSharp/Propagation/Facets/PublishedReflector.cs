using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>
/// The sums as Sanchez Net (2021) takes them: one mesh refined by solid angle alone, each facet seen or not by its
/// centroid, and coherent magnitudes added with the phase of the path.
/// </summary>
internal sealed class PublishedReflector : IReflector
{
    private const double LargestSolidAngle = 1e-4,
        ShortestSideInWavelengths = 10;
    private const int Chunk = 8192;
    private readonly Landscape land;
    private readonly Surface surface;
    private readonly FacetKernels kernels;
    private readonly List<LitFacet>[] chunks;

    public PublishedReflector(Landscape land, Vec3[] antennas, Surface surface, FacetKernels kernels, double wavelength)
    {
        (this.land, this.surface, this.kernels) = (land, surface, kernels);
        chunks = Workers.Map((land.Mesh.Count + Chunk - 1) / Chunk, chunk =>
        {
            var (found, view) = (new List<LitFacet>(), Workspace.Current.Receiver.Aim(land.Octree, antennas[0]));
            void Refine(Triangle t, float share, int index)
            {
                var (centre, area) = (t.Centroid(), t.AreaVector());
                var shortest = Math.Min((t.B - t.A).Length, Math.Min((t.C - t.B).Length, (t.A - t.C).Length));
                if (
                    shortest >= 2 * ShortestSideInWavelengths * wavelength
                    && antennas.Any(antenna => Refinement.SolidAngle(area.Length, (centre - antenna).Length) > LargestSolidAngle)
                )
                {
                    var (ab, bc, ca) = ((t.A + t.B) * 0.5, (t.B + t.C) * 0.5, (t.C + t.A) * 0.5);
                    foreach (var part in (Triangle[])[new(t.A, ab, ca), new(ab, t.B, bc), new(ca, bc, t.C), new(ab, bc, ca)])
                        Refine(part, share / 4, index);
                }
                else if (view.Sees(centre))
                {
                    found.Add(new LitFacet(t, area.Unit(), area.Length, share, index));
                }
            }
            for (var i = chunk * Chunk; i < Math.Min(land.Mesh.Count, (chunk + 1) * Chunk); i++)
            {
                if (land.Mesh[i].AreaVector().Dot(antennas[0] - land.Mesh[i].A) > 0)
                    Refine(land.Mesh[i], land.Mesh.Shares[i], i);
            }
            return found;
        });
    }

    public double LitCount => chunks.Sum(chunk => chunk.Sum(facet => (double)facet.Share));

    public Echo Reflect(Link link, Detail detail)
    {
        var work = Workspace.Current;
        work.Coherent.Start((facets, count, results, offset) => Coherent(link, facets, count, results, offset), detail.IsMap);
        work.NonCoherent.Start(
            (patches, count, results, offset) => kernels.NonCoherent(link, patches, count, results, offset),
            detail.IsMap
        );
        var (view, visible) = (work.Receiver.Aim(land.Octree, link.Receiver.Position), 0.0);
        foreach (var facet in chunks.SelectMany(chunk => chunk))
        {
            var centre = facet.Shape.Centroid();
            if (facet.Normal.Dot(link.Receiver.Position - centre) <= 0 || !view.Sees(centre))
                continue;
            visible += facet.Share;
            var path = link.Via(centre);
            if (surface.Ks * (path.Ks - path.Ki).Dot(facet.Normal) < 2 * Math.Sqrt(Refinement.LargestCoherentG))
                work.Coherent.Add(facet.Shape, new Vec3(1, 1, 1) * Refinement.Taper(land.Mesh.Rim(facet.Triangle, centre)), 0);
            if (surface.Ks > 0)
                work.NonCoherent.Add(centre, facet.Normal * facet.Area);
        }
        return work.Finish(visible);
    }

    private void Coherent(Link link, double[][] facets, int count, double[][] results, int offset)
    {
        for (var i = 0; i < count; i++)
        {
            Vec3 Corner(int column) => new(facets[column][i], facets[column + 1][i], facets[column + 2][i]);
            var facet = new Triangle(Corner(0), Corner(3), Corner(6));
            var (amplitude, path) = (facets[9][i] * Facet.CoherentAsPublished(link, surface, facet), link.Via(facet.Centroid()));
            // The paper has one ray at the centroid, so each corner gets a third of that.
            for (var row = offset + i; row < offset + 3 * count; row += count)
            {
                (results[0][row], results[1][row]) = (amplitude.Real / 3, amplitude.Imaginary / 3);
                (results[2][row], results[3][row]) = (path.Excess, link.RelativeDoppler(path));
            }
        }
    }
}

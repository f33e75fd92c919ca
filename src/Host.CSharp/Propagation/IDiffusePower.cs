namespace Multipath.Simulation.Propagation;

/// <summary>The non-coherent power at one epoch.</summary>
/// <param name="Rays">Its rays, which last until the same thread computes another epoch.</param>
/// <param name="VisibleFacets">How many of the DEM's triangles both ends see.</param>
internal sealed record DiffusePower(Rays Rays, double VisibleFacets);

/// <summary>A way to get the diffuse power. Any epoch can be asked for from any thread, and depends on no other.</summary>
internal interface IDiffusePower
{
    /// <summary>The name of its model of scattering, for messages.</summary>
    string Name { get; }

    DiffusePower At(LinkView view);

    /// <summary>What is doubtful about an epoch that it gave.</summary>
    IEnumerable<Doubt> Doubts(LinkView view, Channel channel);
}

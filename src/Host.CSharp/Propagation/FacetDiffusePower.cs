namespace Multipath.Simulation.Propagation;

/// <summary>Diffuse power as the sum of σ⁰ over the facets that both ends see.</summary>
internal sealed class FacetDiffusePower(string name) : IDiffusePower
{
    /// <summary>Under this angle in degrees, a conductor returns more than its incident power.</summary>
    private const double Grazing = 4;

    private static readonly Doubt UpperBound = new(
        "grazing-energy",
        $"the receiver is within {Grazing}° of the skyline. At such grazing angles the non-coherent power of quasi-go is an upper bound."
    );

    public string Name => name;

    public DiffusePower At(LinkView view) => new(view.Echo.NonCoherent, view.Echo.VisibleFacets);

    public IEnumerable<Doubt> Doubts(LinkView view, Channel channel) =>
        name == "quasi-go" && view.Clearance is >= 0 and < Grazing && channel.NonCoherent.Power > 0 ? [UpperBound] : [];
}

namespace Multipath.Simulation.Propagation;

/// <summary>Diffuse power as the sum of σ⁰ over the facets that both ends see.</summary>
internal sealed class FacetDiffusePower(Grounds grounds) : IDiffusePower
{
    /// <summary>Under this angle in degrees, a conductor returns more than its incident power with the older shadowings.</summary>
    private const double Grazing = 4;

    private static readonly Doubt UpperBound = new(
        "grazing-energy",
        $"the receiver is within {Grazing}° of the skyline. At such grazing angles the non-coherent power of quasi-go is an upper bound; model.shadowing = \"conserving\" mends that."
    );

    public string Name => grounds.Finest.Model.Name;

    /// <summary>Such a model's rules fail only toward grazing, where conserving weights fix the total of its power.</summary>
    public bool HoldsAtGrazing =>
        grounds.OfLayers.All(ground =>
            ground.Shadowing == Shadowing.Conserving
            && ground.Model.Validity(ground.Surface, Bistatic.OfDegrees(0, 0, 0)).All(IsAboutHeightOrHolds)
        );

    public DiffusePower At(LinkView view)
    {
        var echo = view.Echo;
        var absence =
            echo.NonCoherent.TotalPower > 0 ? DiffuseAbsence.None
            : grounds.OfLayers.All(ground => ground.Surface.Ks == 0 && ground.Small.Ks == 0 && !ground.Scatters)
                ? DiffuseAbsence.SmoothGround
            : echo.NonCoherent.Count == 0 ? DiffuseAbsence.NoCommonGround
            : DiffuseAbsence.NoGain;
        return new DiffusePower(echo.NonCoherent, echo.VisibleFacets, absence);
    }

    public IEnumerable<Doubt> Doubts(LinkView view, Channel channel)
    {
        var isUnbounded = Name == "quasi-go" && grounds.Finest.Shadowing != Shadowing.Conserving;
        return isUnbounded && view.Clearance is >= 0 and < Grazing && channel.NonCoherent.Power > 0 ? [UpperBound] : [];
    }

    /// <summary>The series is summed whole, so the rule that makes it geometrical optics is not needed for it to hold.</summary>
    private bool IsAboutHeightOrHolds(Rule rule) => rule.Holds || (Name == "quasi-go" && rule.Limit == Validity.LeastRoughness);
}

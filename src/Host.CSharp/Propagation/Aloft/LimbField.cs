namespace Multipath.Simulation.Propagation.Aloft;

/// <summary>The direct ray past the limb, taken as one knife edge or as a sharp shadow, and the bare body's image ray.</summary>
internal sealed class LimbField(bool diffracts) : ISteadyField
{
    private static readonly Doubt RoundedLimb = new(
        "rounded-limb",
        "the direct ray grazes the limb, and one knife edge stands for it. That fits the Moon's limb from orbit, but from low down, or over smooth ground, a rounded limb can lose several decibels more."
    );

    public bool HoldsBehindSkyline => false;

    public SteadyField At(LinkView view)
    {
        var nu = view.EdgeParameter();
        var status = DirectRay.Status(view.Clearance, diffracts && nu > KnifeEdge.Clear);
        var unobstructed = status == PathStatus.Blocked ? 0 : 1;
        return new SteadyField(diffracts ? KnifeEdge.Field(nu) : unobstructed, view.Echo.Coherent, status);
    }

    public IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel) =>
        field.Status == PathStatus.Diffracted ? [RoundedLimb] : [];
}

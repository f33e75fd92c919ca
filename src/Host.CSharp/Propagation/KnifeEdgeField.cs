namespace Multipath.Simulation.Propagation;

/// <summary>One knife edge at the skyline. The published preset takes only its magnitude.</summary>
internal sealed class KnifeEdgeField(Scenario scenario) : FacetField(scenario)
{
    private static readonly Doubt RoundedGround = new(
        "knife-edge",
        "the ground obstructs the path, and one knife edge stands for it. Rounded ground can lose 20 dB more; use model.diffraction = \"wave\", or compare with \"delta-bullington\"."
    );

    public override SteadyField At(LinkView view)
    {
        var nu = view.EdgeParameter();
        var factor = KnifeEdge.Field(nu);
        return new SteadyField(
            Scenario.Method.IsPublished ? factor.Magnitude : factor,
            view.Echo.Coherent,
            DirectRay.Status(view.Clearance, nu > KnifeEdge.Clear)
        );
    }

    public override IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel) =>
        base.Doubts(view, field, channel)
            .Concat(Scenario.IsSurfaceLink && field.Status != PathStatus.Clear ? [RoundedGround] : []);
}

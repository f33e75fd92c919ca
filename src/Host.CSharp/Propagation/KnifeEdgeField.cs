namespace Multipath.Simulation.Propagation;

/// <summary>One knife edge at the skyline. The published preset takes only its magnitude.</summary>
/// <param name="scenario">The scenario.</param>
/// <param name="whereObstructed">What to say where the path is not clear, if anything.</param>
internal sealed class KnifeEdgeField(Scenario scenario, Doubt? whereObstructed = null) : FacetField(scenario)
{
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
            .Concat(whereObstructed is not null && field.Status != PathStatus.Clear ? [whereObstructed] : []);
}

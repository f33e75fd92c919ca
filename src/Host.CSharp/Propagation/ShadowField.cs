namespace Multipath.Simulation.Propagation;

/// <summary>No diffraction: the direct ray is whole or absent.</summary>
internal sealed class ShadowField(Scenario scenario) : FacetField(scenario)
{
    public override SteadyField At(LinkView view)
    {
        var status = DirectRay.Status(view.Clearance, isWeakened: false);
        return new SteadyField(status == PathStatus.Blocked ? 0 : 1, view.Echo.Coherent, status);
    }
}

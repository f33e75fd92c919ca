using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A scenario's ground, with the methods that it chooses. This is the one place where they are chosen.</summary>
internal sealed class Scene
{
    private readonly Surface surface;
    private readonly FacetKernels kernels;
    private readonly Lock standingLock = new();
    private IReflector? standing;

    public Scene(Scenario scenario, Landscape land)
    {
        Scenario = scenario;
        Land = land;
        surface = GroundPhysics.SurfaceOf(scenario);
        var model = GroundPhysics.ModelOf(scenario, surface);
        kernels = new FacetKernels(surface, model, Choices.Shadowing(scenario), Choices.Obliquity(scenario));
        Diffuse = new FacetDiffusePower(model.Name);
        Steady = Choices.Diffraction(scenario) switch
        {
            Diffraction.None => new ShadowField(scenario),
            Diffraction.DeltaBullington => new DeltaBullingtonField(scenario, surface.Material),
            _ => new KnifeEdgeField(scenario),
        };
    }

    public Scenario Scenario { get; }

    public Landscape Land { get; }

    public ISteadyField Steady { get; }

    public IDiffusePower Diffuse { get; }

    /// <summary>The ground as a link's antennas see it. It is found once if they do not move.</summary>
    public IReflector ReflectorFor(Link link)
    {
        if (Scenario.Transmitter.Location is Track)
            return Illuminate(link);
        lock (standingLock)
            return standing ??= Illuminate(link);
    }

    private IReflector Illuminate(Link link)
    {
        Vec3[] antennas = Scenario.IsSurfaceLink
            ? [link.Transmitter.Position, link.Receiver.Position]
            : [link.Transmitter.Position];
        var height = ((OnGround)Scenario.Transmitter.Location).Height;
        return Scenario.Method.IsPublished
            ? new PublishedReflector(Land, antennas, surface, kernels, Scenario.Radio.Wavelength)
            : new AdaptiveReflector(Land, antennas, height, surface, kernels, Scenario.Method.Accuracy);
    }
}

using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Propagation.Waves;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A scenario's ground, with the methods that it chooses. This is the one place where they are chosen.</summary>
internal sealed class Scene
{
    private readonly Lazy<FacetKernels[]> kernels;
    private readonly Lock standingLock = new();
    private IReflector? standing;

    public Scene(Scenario scenario, Landscape land)
    {
        Scenario = scenario;
        Land = land;
        Grounds = new Grounds(scenario, land);
        kernels = new(() => [.. Grounds.OfLayers.Select(ground => new FacetKernels(ground, Choices.Obliquity(scenario)))]);
        Diffuse = new FacetDiffusePower(Grounds);
        Steady = Choices.Diffraction(scenario) switch
        {
            Diffraction.Wave when scenario.IsSurfaceLink => new SurfaceWaveField(this),
            Diffraction.Wave => new SkyWaveField(this),
            Diffraction.KnifeEdge => new KnifeEdgeField(scenario),
            Diffraction.DeltaBullington => new DeltaBullingtonField(scenario, Grounds.Finest.Surface.Material),
            _ => new ShadowField(scenario),
        };
    }

    public Scenario Scenario { get; }

    public Landscape Land { get; }

    public Grounds Grounds { get; }

    public ISteadyField Steady { get; }

    public IDiffusePower Diffuse { get; }

    /// <summary>The transmitter's height above the ground.</summary>
    public double Height => ((OnGround)Scenario.Transmitter.Location).Height;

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
        return Scenario.Method.IsPublished
            ? new PublishedReflector(Land, antennas, kernels.Value, Scenario.Radio.Wavelength)
            : new AdaptiveReflector(Land, antennas, Height, kernels.Value, Scenario.Method.Accuracy);
    }
}

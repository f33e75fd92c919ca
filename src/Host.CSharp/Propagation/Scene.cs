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
        : this(scenario, land, ((OnGround)scenario.Transmitter.Location).Height) { }

    public Scene(Scenario scenario, Landscape land, double height)
    {
        Height = height;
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

    /// <summary>The transmitting antenna's height over the ground straight under it. On a track, the most that its mast reaches.</summary>
    public double Height { get; }

    /// <summary>The height of an antenna on the ground at one epoch, over the ground straight under it.</summary>
    public double HeightOf(Terminal end) => HeightOf(end.Position, end.Antenna.Up);

    /// <summary>It is rounded to a nanometre, so that an upright mast has the height that it was given.</summary>
    public double HeightOf(Vec3 antenna, Vec3 up) => Math.Round(Stance.HeightOver(Land, antenna, up), 9);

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
            : new AdaptiveReflector(Land, antennas, HeightOf(link.Transmitter), kernels.Value, Scenario.Method.Accuracy);
    }
}

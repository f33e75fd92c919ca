using Multipath.Simulation.Propagation.Aloft;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>A scenario's ground, with the methods that it chooses. This is the one place where they are chosen.</summary>
internal sealed class Scene
{
    private readonly Lazy<FacetKernels[]> kernels;
    private readonly Lock standingLock = new();
    private IReflector? standing;

    /// <param name="scenario">The scenario, with an end on the ground as its transmitter.</param>
    /// <param name="land">The mesh.</param>
    /// <param name="height">See <see cref="Height"/>; by default, the length of the mast.</param>
    /// <param name="globe">With neither end on the ground, the whole body. The mesh is then only a scrap of its soil.</param>
    /// <param name="isMapped">Whether the transmitter is to stand at each cell of a map.</param>
    public Scene(Scenario scenario, Landscape land, double? height = null, Globe? globe = null, bool isMapped = false)
    {
        Roves = isMapped || scenario.Transmitter.Location is Track;
        Kind = LinkKind.Of(scenario);
        Height = height ?? ((OnGround)scenario.Transmitter.Location).Height;
        Scenario = scenario;
        Land = land;
        Grounds = new Grounds(scenario, land);
        kernels = new(() => [.. Grounds.OfLayers.Select(ground => new FacetKernels(ground, Choices.Obliquity(scenario)))]);
        Diffuse = new FacetDiffusePower(Grounds);
        standing = Glint = globe is null ? null : new GlintReflector(scenario, globe, Grounds);
        Steady = Kind.Steady(this);
    }

    public Scenario Scenario { get; }

    public LinkKind Kind { get; }

    /// <summary>Whether the transmitter stands on other ground in each link that is asked about.</summary>
    public bool Roves { get; }

    /// <summary>The whole body as a reflector, if neither end is on the ground.</summary>
    public GlintReflector? Glint { get; }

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
        if (Roves)
            return Illuminate(link, isPassing: true);
        lock (standingLock)
            return standing ??= Illuminate(link, isPassing: false);
    }

    private IReflector Illuminate(Link link, bool isPassing)
    {
        Vec3[] antennas = [.. Kind.Standing(link).Select(ends => ends.Own.Position)];
        // The paper's sums have no phases, so the march of a map cannot be joined to them.
        return Scenario.Method is { IsPublished: true, Diffraction: not Diffraction.Wave }
            ? new PublishedReflector(Land, antennas, kernels.Value, Scenario.Radio.Wavelength)
            : new AdaptiveReflector(
                Land,
                antennas,
                HeightOf(link.Transmitter),
                kernels.Value,
                Scenario.Method.Accuracy,
                isPassing
            );
    }
}

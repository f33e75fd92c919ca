using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Aloft;

/// <summary>The reflections of a link with neither end on the ground. Each epoch has its own patches, and keeps none.</summary>
internal sealed class GlintReflector : IReflector
{
    /// <summary>The rings of patches, times the accuracy's step through a lobe: 100 rings at the default.</summary>
    private const double RingsInSteps = 60;

    private readonly Lazy<FacetKernels>[] kernels;
    private readonly int rings;
    private readonly Scenario scenario;

    /// <param name="scenario">The scenario.</param>
    /// <param name="globe">Its terrain.</param>
    /// <param name="grounds">Its soil.</param>
    public GlintReflector(Scenario scenario, Globe globe, Grounds grounds)
    {
        this.scenario = scenario;
        Globe = globe;
        rings = 2 * (int)Math.Round(RingsInSteps / scenario.Method.Accuracy.LobeStep / 2);
        kernels =
        [
            .. Enumerable
                .Range(0, globe.Assumed + 1)
                .Select(source => new Lazy<FacetKernels>(() =>
                    new FacetKernels(GroundOf(source, grounds), Choices.Obliquity(scenario))
                )),
        ];
    }

    public Globe Globe { get; }

    /// <summary>The ground of each DEM, finest first, and then that of the bare body.</summary>
    public RoughGround[] Grounds => [.. kernels.Select(each => each.Value.Ground)];

    /// <summary>The patches of one epoch.</summary>
    public double LitCount => rings * rings;

    /// <summary>The roughness of each of <see cref="Grounds"/>. The bare body's spacing is its girth.</summary>
    public IEnumerable<GroundRoughness> Roughness(HeightSource heights)
    {
        var k = Units.Wavenumber(scenario.Radio.Frequency);
        var isEstimated = scenario.Surface is { Type: SurfaceType.Lunar, RmsHeight: null, RmsHeights.IsEmpty: true };
        return Grounds.Select(
            (ground, source) =>
                new GroundRoughness(
                    source == Globe.Assumed
                        ? "rough sphere"
                        : heights.Dems.ElementAtOrDefault(source)?.Name
                            ?? (heights.Dems.Length > 0 ? "far ground, thinned" : "synthetic"),
                    Math.Min(Globe.Spacing(source), Math.Tau * Globe.Radius),
                    ground.Surface.Ks / k,
                    ground.Surface.Kl / k,
                    isEstimated
                )
        );
    }

    /// <summary>The globe with its detail where a link needs it, under the lower end.</summary>
    public Globe Under(Link link) => Globe.Around(MirrorPoints.LowerEnd(link));

    public Echo Reflect(Link link, Detail detail, Screen screen = default) => Reflect(link, out _);

    /// <summary>The rays, and the share of the scattered power that comes from ground that no DEM gives.</summary>
    public Echo Reflect(Link link, out double assumedShare)
    {
        var globe = Under(link);
        var mirror = MirrorPoints.Of(globe, link);
        var glint = Scatter(link, GlintMesh.Patches(globe, mirror, Glints.NarrowestLobe(Globe, Grounds, mirror), rings));
        var image = Globe.IsBare ? MirrorPoints.Image(Globe.Radius, link, Grounds[0], mirror) : Rays.Empty;
        assumedShare = glint.AssumedShare;
        return new Echo(image, glint.Rays, glint.Rays.Count, null, null);
    }

    public Glint Scatter(Link link, GlobePatch[] patches) =>
        Glints.Of(Under(link), link, source => kernels[source].Value, patches);

    /// <summary>Lunar ground has all the relief that its DEM is too coarse to show, unless the scenario gives that.</summary>
    private RoughGround GroundOf(int source, Grounds grounds)
    {
        var given = scenario.Surface;
        if (given.Type != SurfaceType.Lunar)
            return grounds.Finest;
        var natural = grounds.FinerThan(Globe.Spacing(source));
        double? Listed(IReadOnlyList<double> values) => source < values.Count ? values[source] : null;
        var height = Listed(given.RmsHeights) ?? given.RmsHeight;
        var length = Listed(given.CorrelationLengths) ?? given.CorrelationLength;
        // What is given for a DEM is finer than its pixels, and so is not all the relief of the ground past it.
        if ((height is null && length is null) || (source == Globe.Assumed && !Globe.IsBare))
            return natural;
        var k = Units.Wavenumber(scenario.Radio.Frequency);
        return grounds.WithRelief(height ?? natural.Surface.Ks / k, length ?? natural.Surface.Kl / k);
    }
}

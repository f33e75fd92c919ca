using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>The roughness that a run gives the ground of one DEM, in metres.</summary>
/// <param name="Terrain">The DEM's name, or "synthetic".</param>
/// <param name="Spacing">The distance between its rows.</param>
/// <param name="RmsHeight">The rms height of what is finer than that.</param>
/// <param name="CorrelationLength">Its correlation length.</param>
/// <param name="IsEstimated">Whether the height was estimated from the terrain, and not given.</param>
public sealed record GroundRoughness(
    string Terrain,
    double Spacing,
    double RmsHeight,
    double CorrelationLength,
    bool IsEstimated
);

/// <summary>A scenario's ground as its carrier sees it: one kind for each DEM, or one for all. Each is made when it is first needed.</summary>
internal sealed class Grounds
{
    private static readonly WaveGround Unknown = new(Material.Dielectric(1), _ => 0);

    private readonly Scenario scenario;
    private readonly Landscape land;
    private readonly Kind[] kinds;

    public Grounds(Scenario scenario, Landscape land)
    {
        this.scenario = scenario;
        this.land = land;
        kinds =
        [
            .. Enumerable.Range(0, IsLunar ? land.Heights.Count : 1).Select(dem => new Kind(scenario, () => RoughnessOf(dem))),
        ];
    }

    /// <summary>The roughness of each DEM, finest first; or the one roughness of them all.</summary>
    public IEnumerable<GroundRoughness> Roughness => kinds.Select(kind => kind.Roughness.Value);

    /// <summary>The ground of each layer of the mesh, coarsest first; or one for them all.</summary>
    public RoughGround[] OfLayers => IsLunar ? [.. land.LayerDems.Select(dem => kinds[dem].Rough.Value)] : [Finest];

    /// <summary>The ground at the site.</summary>
    public RoughGround Finest => kinds[IsLunar ? land.LayerDems[^1] : 0].Rough.Value;

    /// <summary>The wave solver's ground for each DEM, and then that of the unknown ground past them.</summary>
    public WaveGround[] ForWaves =>
        [.. Enumerable.Range(0, land.Heights.Count).Select(dem => kinds[IsLunar ? dem : 0].Wave.Value), Unknown];

    /// <summary>The same soil and rocks under other relief: what is left of it where the rest has been drawn.</summary>
    public RoughGround WithRelief(double rmsHeight, double correlationLength) => Make(scenario, rmsHeight, correlationLength);

    /// <summary>What the user should know about the ground.</summary>
    public IEnumerable<Warning> Warnings => [.. Contradictions(), .. Extrapolations()];

    /// <summary>The same soil and rocks under all the Moon's relief that is finer than a spacing, which may be infinite.</summary>
    public RoughGround FinerThan(double spacing)
    {
        var relief = LunarGround.relief(scenario.Radio.Frequency, scenario.Surface.Material, spacing);
        var k = Units.Wavenumber(scenario.Radio.Frequency);
        return WithRelief(relief.Ks / k, relief.Kl / k);
    }

    private bool IsLunar => scenario.Surface.Type == SurfaceType.Lunar;

    /// <summary>Refuses a surface for which the scenario's model of scattering has no formula. It needs no terrain.</summary>
    public static void Check(Scenario scenario)
    {
        var given = scenario.Surface;
        var name = Values.Choice(
            Choices.Scattering(scenario),
            ScatteringModels.Names,
            $"{scenario.Source.Name}: model.scattering"
        );
        if (given.Type == SurfaceType.Lunar && !ScatteringModels.IsComposite(name))
            throw scenario.Error(
                $"model.scattering is \"{name}\", which has one scale of roughness, and a lunar surface has two. Use two-scale."
            );

        var ground = Make(
            scenario,
            given.RmsHeight ?? GroundSurface.PublishedRmsHeight,
            given.CorrelationLength ?? GroundSurface.PublishedCorrelationLength
        );
        if (ground.Surface.Ks == 0)
            return;
        if (ground.Model.Refusal(ground.Surface) is { Length: > 0 } reason)
            throw scenario.Error($"model.scattering is \"{name}\", but {reason}.");
        if (name == "aiem" && Validity.BoundedLoss(ground.Surface.Material, 1) is { Holds: false } rule)
            throw scenario.Error(
                $"model.scattering is \"aiem\", which diverges for ground this lossy: it needs {rule}. Use i2em or ssa."
            );
    }

    private static RoughGround Make(Scenario scenario, double rmsHeight, double correlationLength)
    {
        var given = scenario.Surface;
        var frequency = scenario.Radio.Frequency;
        var material = given.Conductivity > 0 ? given.Material.WithConductivity(given.Conductivity, frequency) : given.Material;
        var surface = scenario.Perturbation.Ground.Apply(
            Surface.AtFrequency(frequency, rmsHeight, correlationLength, given.Correlation, material)
        );

        var name = Choices.Scattering(scenario);
        if (!ScatteringModels.IsComposite(name))
            return new RoughGround(
                surface,
                name == "quasi-go" ? QuasiGo.Create(scenario.Method.SlopeFactor) : Models.Named(name),
                Choices.Shadowing(scenario)
            );
        var small = SmallScale(scenario);
        return new RoughGround(
            surface,
            ScatteringModels.Named(name, () => small),
            Choices.Shadowing(scenario),
            small.Ks,
            small.Kl,
            RockLaw.create(Units.Wavenumber(frequency), RockAbundance(given))
        );
    }

    private static double RockAbundance(GroundSurface given) =>
        given.Type == SurfaceType.Lunar ? given.RockAbundance ?? RockLaw.TypicalAbundance : 0;

    private static (double Ks, double Kl) SmallScale(Scenario scenario)
    {
        var given = scenario.Surface;
        var isLunar = given.Type == SurfaceType.Lunar;
        if (!isLunar && (given.SmallRmsHeight is null || given.SmallCorrelationLength is null))
            throw scenario.Error(
                "a model of two scales needs surface.small_rms_height_m and small_correlation_length_m. Give both."
            );

        // Studies begun before lunar surfaces existed did not draw a composite model's small scale, and must resume alike.
        var factors = Choices.Scattering(scenario) == "two-scale" || isLunar ? scenario.Perturbation.Ground : GroundFactors.None;
        var k = Units.Wavenumber(scenario.Radio.Frequency);
        return (
            k * (given.SmallRmsHeight ?? GroundSurface.SoilRmsHeight) * factors.SmallRmsHeight,
            k * (given.SmallCorrelationLength ?? GroundSurface.SoilCorrelationLength) * factors.SmallCorrelationLength
        );
    }

    private GroundRoughness RoughnessOf(int dem)
    {
        var given = scenario.Surface;
        var source = land.Heights.Source.Dems.ElementAtOrDefault(dem);
        var height = given.RmsHeights.IsEmpty ? given.RmsHeight : given.RmsHeights[dem];
        var length = given.CorrelationLengths.IsEmpty ? given.CorrelationLength : given.CorrelationLengths[dem];
        var name = source?.Name ?? "synthetic";
        if (!IsLunar)
            return new(
                name,
                land.Heights.Spacing(dem),
                height ?? GroundSurface.PublishedRmsHeight,
                length ?? GroundSurface.PublishedCorrelationLength,
                false
            );

        var hidden = Hidden(dem);
        return new(name, land.Heights.Spacing(dem), height ?? hidden.Rms, length ?? hidden.CorrelationLength, height is null);
    }

    private HiddenRoughness Hidden(int dem)
    {
        var layer = Array.IndexOf(land.LayerDems, dem);
        if (layer >= 0)
            return DemRoughness.Of(land.Layers[layer]);
        var source = land.Heights.Source.Dems[dem];
        return DemRoughness.Of(source, source.Lattice.Map.Adopt(land.Frame.Map.Shape, land.Frame.Centre));
    }

    private IEnumerable<Warning> Extrapolations() =>
        from rule in RockLaw.validity(Finest.Rocks)
        where !rule.Holds
        select Warning
            .Of(
                "rocks-extrapolated",
                $"The echo of the rocks is extrapolated to this wavelength of {rule.Actual:G3} m: it has been compared with the Moon's from 0.038 to 0.68 m.",
                ("wavelength_m", rule.Actual)
            )
            .AsNote();

    /// <summary>Holds the roughness that is given for the ground at the site to what its DEM hides.</summary>
    private IEnumerable<Warning> Contradictions()
    {
        var dem = land.LayerDems[^1];
        var given = IsLunar ? kinds[dem].Roughness.Value : RoughnessOf(dem);
        if (given.IsEstimated || scenario.Terrain is SyntheticTerrain { Shape: not SyntheticShape.Massif })
            yield break;

        // Elsewhere there is no floor under the estimate, so a smoothed DEM could make any roughness seem too much.
        var hidden = Hidden(dem);
        var isTooRough =
            land.Heights.Source.Body == Body.Moon && HiddenRelief.isTooRough(hidden, given.RmsHeight, given.CorrelationLength);
        if (!isTooRough && !HiddenRelief.isTooSmooth(hidden, given.RmsHeight))
            yield break;
        var effect = isTooRough
            ? "Ground that is too rough wipes out reflections, so the margin may be too small."
            : "Ground that is too smooth keeps reflections that would be scattered.";
        var remedy =
            land.Heights.Source.Body == Body.Moon
                ? "To take the terrain's, use surface.type = \"lunar\" with no roughness."
                : "Check it.";
        yield return Warning.Of(
            "roughness-contradicted",
            $"The roughness is {given.RmsHeight:G3} m rms with a correlation length of {given.CorrelationLength:G3} m, but the terrain ({given.Terrain}) hides about {hidden.Rms:G2} m with one of {hidden.CorrelationLength:G2} m. {effect} {remedy}",
            ("given_rms_m", given.RmsHeight),
            ("hidden_rms_m", hidden.Rms)
        );
    }

    private sealed class Kind
    {
        public Kind(Scenario scenario, Func<GroundRoughness> roughness)
        {
            Roughness = new(roughness);
            Rough = new(() => Make(scenario, Roughness.Value.RmsHeight, Roughness.Value.CorrelationLength));
            Wave = new(() => new WaveGround(Rough.Value.Surface.Material, Rough.Value.CoherentFactor));
        }

        public Lazy<GroundRoughness> Roughness { get; }

        public Lazy<RoughGround> Rough { get; }

        public Lazy<WaveGround> Wave { get; }
    }
}

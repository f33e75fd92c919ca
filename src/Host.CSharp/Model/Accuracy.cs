namespace Multipath.Simulation.Model;

/// <summary>How finely the sums over terrain are taken. docs/performance.md gives each level's measured error.</summary>
public sealed class Accuracy
{
    /// <summary>The level past fine, which runs at fine check themselves against. No scenario can name it.</summary>
    private static readonly Accuracy Finest = new()
    {
        Name = "finer than fine",
        Zones = 64,
        Detour = 12000,
        CoherentReach = 0.03,
        LobeStep = 0.12,
        PatchReach = 0.06,
        SampleReach = 0.01,
        FacetReach = 0.03,
        ShadowReach = 0.005,
        ShadowSteps = 7,
        MergeTolerance = 0,
        Wave = WaveAccuracy.Finest,
        AzimuthStepDeg = 0.01,
        AzimuthTolerance = 0.02,
        SkylineTolerance = 0.005,
        MapSide = 201,
    };

    private Accuracy() { }

    /// <summary>For site maps and first looks.</summary>
    public static Accuracy Draft { get; } =
        new()
        {
            Name = "draft",
            Zones = 3,
            Detour = 200,
            CoherentReach = 0.25,
            LobeStep = 1,
            PatchReach = 0.6,
            SampleReach = 0.3,
            FacetReach = 0.4,
            ShadowReach = 0.15,
            ShadowSteps = 2,
            MergeTolerance = 2e-5,
            Wave = WaveAccuracy.Draft,
            AzimuthStepDeg = 1,
            AzimuthTolerance = 0.2,
            SkylineTolerance = 0.2,
            MapSide = 21,
        };

    /// <summary>The default.</summary>
    public static Accuracy Normal { get; } =
        new()
        {
            Name = "normal",
            Zones = 8,
            Detour = 600,
            CoherentReach = 0.1,
            LobeStep = 0.6,
            PatchReach = 0.3,
            SampleReach = 0.12,
            FacetReach = 0.2,
            ShadowReach = 0.03,
            ShadowSteps = 4,
            MergeTolerance = 2e-6,
            Wave = WaveAccuracy.Normal,
            AzimuthStepDeg = 0.25,
            AzimuthTolerance = 0.08,
            SkylineTolerance = 0.02,
            MapSide = 41,
        };

    /// <summary>For checking a result.</summary>
    public static Accuracy Fine { get; } =
        new()
        {
            Name = "fine",
            Zones = 24,
            Detour = 4000,
            CoherentReach = 0.05,
            LobeStep = 0.25,
            PatchReach = 0.12,
            SampleReach = 0.03,
            FacetReach = 0.06,
            ShadowReach = 0.01,
            ShadowSteps = 6,
            MergeTolerance = 2e-7,
            Wave = WaveAccuracy.Fine,
            AzimuthStepDeg = 0.05,
            AzimuthTolerance = 0.04,
            SkylineTolerance = 0.01,
            MapSide = 101,
        };

    /// <summary>The level's name in a scenario.</summary>
    public string Name { get; private init; } = "";

    internal static Accuracy[] Levels => [Draft, Normal, Fine];

    /// <summary>The level that a run checks itself against.</summary>
    internal Accuracy Finer =>
        this == Draft ? Normal
        : this == Normal ? Fine
        : Finest;

    /// <summary>The level of a map's diffuse sums, of which there are thousands.</summary>
    internal Accuracy Coarser => this == Draft || this == Normal ? Draft : Normal;

    /// <summary>N: a coherent piece of width L across the ray at range R has N L² ≤ λR.</summary>
    internal double Zones { get; private init; }

    /// <summary>The phase in radians, past its plane's image ray, at which a piece's coherent weight reaches zero.</summary>
    internal double Detour { get; private init; }

    /// <summary>A coherent piece's greatest length, as a fraction of its range.</summary>
    internal double CoherentReach { get; private init; }

    /// <summary>A non-coherent patch's greatest angle, as a fraction of the scattered lobe's width.</summary>
    internal double LobeStep { get; private init; }

    /// <summary>A non-coherent patch's greatest length, as a fraction of its range.</summary>
    internal double PatchReach { get; private init; }

    /// <summary>The greatest width, as a fraction of its range, of a group of lit facets that one of them stands for.</summary>
    internal double SampleReach { get; private init; }

    /// <summary>A lit facet's greatest length, as a fraction of its range.</summary>
    internal double FacetReach { get; private init; }

    /// <summary>The greatest length, as a fraction of its range, over which a shadow's edge is taken as straight.</summary>
    internal double ShadowReach { get; private init; }

    /// <summary>Halvings of a facet's side that find where a shadow's edge crosses it.</summary>
    internal int ShadowSteps { get; private init; }

    /// <summary>The most that merging distant cells may move the ground, for each metre of distance.</summary>
    internal double MergeTolerance { get; private init; }

    /// <summary>How wide a band of directions the wave solver keeps.</summary>
    internal WaveAccuracy Wave { get; private init; }

    /// <summary>The angle between the profiles that are marched for a fixed terminal whose receiver moves.</summary>
    internal double AzimuthStepDeg { get; private init; }

    /// <summary>That angle is first halved if the two marches round an epoch differ by over this share of the free-space amplitude.</summary>
    internal double AzimuthTolerance { get; private init; }

    /// <summary>The same near the skyline, where distant ground reflects, so that the field is not smooth.</summary>
    internal double SkylineTolerance { get; private init; }

    /// <summary>A map with no more cells than this on a side has each solved as a run's row is. A larger one shares marches.</summary>
    internal int MapSide { get; private init; }

    /// <inheritdoc/>
    public override string ToString() => Name;
}

namespace Multipath.Simulation.Model;

/// <summary>Whole sets of modelling choices.</summary>
public enum Preset
{
    /// <summary>The best that is known.</summary>
    Physical,

    /// <summary>The choices of Sanchez Net (2021), to reproduce that paper.</summary>
    Published,
}

/// <summary>The ways to get the steady field.</summary>
public enum Diffraction
{
    /// <summary>The wave equation along the profile, with facets for the ground to either side.</summary>
    Wave,

    /// <summary>Facets, and one knife edge at the skyline.</summary>
    KnifeEdge,

    /// <summary>Facets, and a direct ray that is whole or absent.</summary>
    None,

    /// <summary>The method of ITU-R P.452, for two ends on the ground.</summary>
    DeltaBullington,
}

/// <summary>The epochs on which the headline results are found.</summary>
public enum TimeSampling
{
    /// <summary>As many as the fades need, whatever the time step.</summary>
    Adaptive,

    /// <summary>Only those that the scenario asks for.</summary>
    Rows,
}

/// <summary>The choices of physics and of numerical accuracy. One that is null takes its default, which docs/scenario.md gives.</summary>
public sealed record Method
{
    /// <summary>The set of defaults.</summary>
    public Preset Preset { get; init; } = Preset.Physical;

    /// <summary>The name of the model of non-coherent scattering.</summary>
    public string? Scattering { get; init; }

    /// <summary>The slope factor of quasi-go.</summary>
    public SlopeFactor SlopeFactor { get; init; } = SlopeFactor.Bound;

    /// <summary>How the roughness hides parts of itself.</summary>
    public Shadowing? Shadowing { get; init; }

    /// <summary>The factor in a facet's coherent amplitude.</summary>
    public Obliquity? Obliquity { get; init; }

    /// <summary>The way to get the steady field.</summary>
    public Diffraction? Diffraction { get; init; }

    /// <summary>How finely the sums are taken.</summary>
    public Accuracy Accuracy { get; init; } = Accuracy.Normal;

    /// <summary>How many epochs to repeat at the next finer accuracy.</summary>
    public int ConvergenceEpochs { get; init; }

    /// <summary>How many grounds and places are drawn; 0 for one solution and no range. By default 40, or 20 for a rover or an orbit, if there is anything to draw.</summary>
    public int? Realizations { get; init; }

    /// <summary>The seed of those draws.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The epochs on which the headline results are found.</summary>
    public TimeSampling Sampling { get; init; }

    internal bool IsPublished => Preset == Preset.Published;
}

/// <summary>A scenario's choices of physics, with the defaults that depend on its other parts filled in.</summary>
internal static class Choices
{
    public static string Scattering(Scenario scenario) =>
        scenario.Method.Scattering
        ?? scenario.Surface switch
        {
            { Type: SurfaceType.Lunar } => "two-scale",
            { Correlation: Correlation.Gaussian } => "quasi-go",
            _ => "kirchhoff",
        };

    public static Beyond Beyond(Scenario scenario) =>
        scenario.Terrain.Beyond ?? (scenario.Method.IsPublished ? Model.Beyond.Nothing : Model.Beyond.Body);

    /// <summary>The scenario with the defaults of version 0.1 in place of those that have changed since.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="givesLeastElevation">Whether its stations' least elevation was given, and is no default.</param>
    public static Scenario AsFirstReleased(Scenario scenario, bool givesLeastElevation) =>
        scenario with
        {
            Terrain = scenario.Terrain with { Beyond = scenario.Terrain.Beyond ?? Model.Beyond.Nothing },
            Surface = scenario.Surface with { Type = scenario.Surface.Type },
            Receiver = scenario.Receiver with
            {
                Location =
                    scenario.Receiver.Location is OnEarth site && !givesLeastElevation
                        ? site with
                        {
                            LeastElevationDeg = 0,
                        }
                        : scenario.Receiver.Location,
                // A copy of the network's dish is no longer known for it, and keeps one efficiency at every band.
                Antenna = scenario.Receiver.Antenna with
                {
                    Design = scenario.Receiver.Antenna.Design with { },
                    TakesWorstTilt = false,
                },
                UsesStationDishes = false,
            },
            Transmitter = scenario.Transmitter with { Antenna = scenario.Transmitter.Antenna with { TakesWorstTilt = false } },
            Handover = HandoverRule.Strongest,
            Method = scenario.Method with
            {
                Realizations = 0,
                Sampling = TimeSampling.Rows,
                Diffraction = scenario.Method.Diffraction ?? Model.Diffraction.KnifeEdge,
                Shadowing = scenario.Method.Shadowing
                    ?? (scenario.Method.IsPublished ? Physics.Shadowing.None : Physics.Shadowing.Smith),
            },
        };

    public static Shadowing Shadowing(Scenario scenario) =>
        scenario.Method.Shadowing ?? (scenario.Method.IsPublished ? Physics.Shadowing.None : Physics.Shadowing.Conserving);

    public static Diffraction Diffraction(Scenario scenario) =>
        scenario.Method.Diffraction ?? (scenario.Method.IsPublished ? Model.Diffraction.KnifeEdge : Model.Diffraction.Wave);

    public static Obliquity Obliquity(Scenario scenario) =>
        scenario.Method.IsPublished
            ? Physics.Obliquity.Specular
            : scenario.Method.Obliquity
                ?? (
                    scenario.IsSurfaceLink || Diffraction(scenario) == Model.Diffraction.Wave
                        ? Physics.Obliquity.Facet
                        : Physics.Obliquity.Specular
                );
}

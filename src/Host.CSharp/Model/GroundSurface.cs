using System.Collections.Immutable;
using System.Numerics;

namespace Multipath.Simulation.Model;

/// <summary>Where the ground's roughness comes from.</summary>
public enum SurfaceType
{
    /// <summary>One roughness everywhere, as the scenario gives it.</summary>
    Uniform,

    /// <summary>The roughness that each DEM hides, estimated from its own heights, over soil and under rocks.</summary>
    Lunar,
}

/// <summary>The ground's material, and the roughness that is finer than the terrain's grid. The defaults are those of Sanchez Net (2021).</summary>
public sealed record GroundSurface
{
    internal const double PublishedRmsHeight = 0.25;
    internal const double PublishedCorrelationLength = 1;

    internal const double SoilRmsHeight = LunarSoil.RmsHeight;
    internal const double SoilCorrelationLength = LunarSoil.CorrelationLength;

    private readonly SurfaceType? type;

    /// <summary>
    /// Where the roughness comes from. On a lunar surface, any value given here replaces the estimate. If it is never set,
    /// a run on the Moon that is given no roughness, scattering model or published preset takes it to be lunar.
    /// </summary>
    public SurfaceType Type
    {
        get => type ?? SurfaceType.Uniform;
        init => type = value;
    }

    /// <summary>The relative permittivity and permeability, with loss as a − jb.</summary>
    public Material Material { get; init; } = Material.Dielectric(new Complex(3.7, -0.01));

    /// <summary>A conductivity in siemens a metre, which adds to the permittivity's loss.</summary>
    public double Conductivity { get; init; }

    /// <summary>The rms height; by default 0.25 m, or on a lunar surface what each DEM hides.</summary>
    public double? RmsHeight { get; init; }

    /// <summary>The correlation length; by default 1 m, or on a lunar surface that of what each DEM hides.</summary>
    public double? CorrelationLength { get; init; }

    /// <summary>On a lunar surface, an rms height for each DEM, in place of <see cref="RmsHeight"/>.</summary>
    public ImmutableArray<double> RmsHeights { get; init; } = [];

    /// <summary>On a lunar surface, a correlation length for each DEM, in place of <see cref="CorrelationLength"/>.</summary>
    public ImmutableArray<double> CorrelationLengths { get; init; } = [];

    /// <summary>The shape of the correlation.</summary>
    public Correlation Correlation { get; init; } = Correlation.Gaussian;

    /// <summary>The rms height of the small scale, for a model with two; on a lunar surface, 4 mm by default.</summary>
    public double? SmallRmsHeight { get; init; }

    /// <summary>The correlation length of the small scale.</summary>
    public double? SmallCorrelationLength { get; init; }

    /// <summary>On a lunar surface, the share of the ground that is under rocks from 1 cm to 2 m wide; by default 0.025.</summary>
    public double? RockAbundance { get; init; }

    /// <summary>Whether the type is lunar only because the terrain is on the Moon and nothing else was asked for.</summary>
    internal bool IsLunarByDefault { get; init; }

    /// <summary>Whether neither a type nor any roughness is given.</summary>
    internal bool IsOpen =>
        type is null
        && (RmsHeight ?? CorrelationLength ?? SmallRmsHeight ?? SmallCorrelationLength) is null
        && RmsHeights.IsEmpty
        && CorrelationLengths.IsEmpty
        && Correlation == Correlation.Gaussian;
}

using System.Numerics;

namespace Multipath.Simulation.Model;

/// <summary>The ground's material, and the roughness that is finer than the terrain's grid. The defaults are those of Sanchez Net (2021).</summary>
public sealed record GroundSurface
{
    internal const double PublishedRmsHeight = 0.25;
    internal const double PublishedCorrelationLength = 1;

    /// <summary>The relative permittivity and permeability, with loss as a − jb.</summary>
    public Material Material { get; init; } = Material.Dielectric(new Complex(3.7, -0.01));

    /// <summary>A conductivity in siemens a metre, which adds to the permittivity's loss.</summary>
    public double Conductivity { get; init; }

    /// <summary>The rms height; by default 0.25 m.</summary>
    public double? RmsHeight { get; init; }

    /// <summary>The correlation length; by default 1 m.</summary>
    public double? CorrelationLength { get; init; }

    /// <summary>The shape of the correlation.</summary>
    public Correlation Correlation { get; init; } = Correlation.Gaussian;

    /// <summary>The rms height of the small scale, for a model with two.</summary>
    public double? SmallRmsHeight { get; init; }

    /// <summary>The correlation length of the small scale.</summary>
    public double? SmallCorrelationLength { get; init; }
}

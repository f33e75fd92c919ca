namespace Multipath.Simulation.Model;

/// <summary>A seeded error added to every height, with its rms and correlation length in metres.</summary>
internal sealed record HeightError(Seed Seed, double Rms, double CorrelationLength);

/// <summary>One draw of a scenario's uncertain inputs. They apply after any value that is estimated from the terrain.</summary>
internal sealed record Perturbation
{
    public HeightError? Heights { get; init; }

    /// <summary>How far the transmitter is moved, in metres east and north.</summary>
    public MapPoint? Shift { get; init; }

    /// <summary>Factors on the roughness and the permittivity.</summary>
    public GroundFactors Ground { get; init; } = GroundFactors.None;
}

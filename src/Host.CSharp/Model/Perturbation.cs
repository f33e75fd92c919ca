namespace Multipath.Simulation.Model;

/// <summary>A seeded error added to every height, with its rms and correlation length in metres.</summary>
internal sealed record HeightError(Seed Seed, double Rms, double CorrelationLength);

/// <summary>One draw of a scenario's unknowns. They apply after any value that is estimated from the terrain.</summary>
internal sealed record Perturbation
{
    public HeightError? Heights { get; init; }

    /// <summary>How far the transmitter is moved, in metres east and north.</summary>
    public MapPoint? Shift { get; init; }

    /// <summary>Factors on the roughness and the permittivity.</summary>
    public GroundFactors Ground { get; init; } = GroundFactors.None;

    /// <summary>The seed of the craters that the DEM misses; null to leave them as roughness.</summary>
    public Seed? Craters { get; init; }

    /// <summary>What is added to the transmitter's pitch and roll.</summary>
    public (double PitchDeg, double RollDeg) Tilt { get; init; }

    /// <summary>Whether the antenna is anywhere but where the scenario puts it.</summary>
    public bool Displaces => Shift is not null || Tilt != (0, 0);
}

namespace Multipath.Simulation.Runs;

/// <summary>The channel at one cell of a map. The default value has no ground.</summary>
internal struct CoverageCell
{
    public bool HasGround;
    public WaveStanding Standing;

    /// <summary>The product of the antennas' gains along the direct ray: the power of free space if their polarisations matched.</summary>
    public float Matched;

    /// <summary>The power of the free-space ray, the steady power and the diffuse, each over <see cref="Matched"/>.</summary>
    public float FreeSpace;
    public float Steady;
    public float Diffuse;

    /// <summary>The watts that a power of 1 stands for.</summary>
    public double Watts;

    /// <summary>The steady power over free space, in decibels; NaN if there is no free-space ray.</summary>
    public readonly double TerrainGainDb => FreeSpace > 0 ? Units.Decibels((double)Steady / FreeSpace) : double.NaN;
}

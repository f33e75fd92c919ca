namespace Multipath.Simulation.Runs;

/// <summary>The channel at one cell of a map. The default value has no ground.</summary>
internal struct CoverageCell
{
    /// <summary>A gain of −200 dB stands for an antenna's null, so that powers over it stay finite.</summary>
    private const double LeastGain = 1e-20;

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

    /// <summary>The cell of a link, from its powers over that of the ray between matched isotropic antennas.</summary>
    public static CoverageCell Of(Link link, Radio radio, double steady, double diffuse, WaveStanding standing)
    {
        var gains = LinkGains.Of(link);
        var matched = Math.Max(LeastGain, gains.Transmit * gains.Receive);
        return new CoverageCell
        {
            HasGround = true,
            Standing = standing,
            Matched = (float)matched,
            FreeSpace = (float)(Math.Pow(link.FreeSpace.Magnitude, 2) / matched),
            Steady = (float)(steady / matched),
            Diffuse = (float)(diffuse / matched),
            Watts = radio.Power * link.PathGain * matched,
        };
    }
}

using System.Numerics;

namespace Multipath.Simulation.Propagation;

/// <summary>A reason to distrust one epoch. A run counts the epochs that have it, and warns once.</summary>
/// <param name="Code">The warning's code.</param>
/// <param name="Text">What follows "In n of N epochs".</param>
/// <param name="IsNote">Whether it cannot move the headline results.</param>
internal sealed record Doubt(string Code, string Text, bool IsNote = false);

/// <summary>A whole coherent field that is not a sum of rays.</summary>
/// <param name="Amplitude">The field.</param>
/// <param name="Rate">Its rate of change over 2πj, in hertz.</param>
/// <param name="RateShare">The weight of that rate, against the one that the rays give.</param>
internal sealed record CoherentTotal(Complex Amplitude, Complex Rate, double RateShare);

/// <summary>The direct plus the coherent field at one epoch. Amplitudes are relative to the ray between matched isotropic antennas.</summary>
/// <param name="DirectFactor">The direct ray over the free-space ray.</param>
/// <param name="Reflections">The coherent reflections that the method knows as rays, with their delays and Doppler shifts.</param>
/// <param name="Status">Whether the direct ray is clear, diffracted or blocked.</param>
internal sealed record SteadyField(Complex DirectFactor, Rays Reflections, PathStatus Status)
{
    /// <summary>The whole coherent field, if it is more than the sum of the reflections. They then only place it in delay.</summary>
    public CoherentTotal? Total { get; init; }

    /// <summary>How far the field can be relied on.</summary>
    public WaveStanding Standing { get; init; }
}

/// <summary>A way to get the steady field. Any epoch can be asked for from any thread, and depends on no other.</summary>
internal interface ISteadyField
{
    /// <summary>Whether its power behind the skyline is an answer, and not only an upper bound.</summary>
    bool HoldsBehindSkyline { get; }

    SteadyField At(LinkView view);

    /// <summary>What is doubtful about an epoch that it gave.</summary>
    IEnumerable<Doubt> Doubts(LinkView view, SteadyField field, Channel channel);
}

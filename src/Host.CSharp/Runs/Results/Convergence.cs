namespace Multipath.Simulation.Runs;

/// <summary>The greatest change in a few epochs at the next finer accuracy.</summary>
/// <param name="Against">The finer level's name.</param>
/// <param name="Epochs">How many were repeated.</param>
/// <param name="Coherent">In the direct plus the coherent field, as a fraction of the free-space amplitude.</param>
/// <param name="NonCoherentDb">In the non-coherent power, where it is above −30 dB.</param>
public sealed record Convergence(string Against, int Epochs, double Coherent, double NonCoherentDb)
{
    /// <summary>Non-coherent power under this share of the free-space ray's moves no margin.</summary>
    private const double Faint = 1e-3;

    internal static Convergence Between(string against, IReadOnlyList<(Epoch Plain, Epoch Finer)> pairs) =>
        new(
            against,
            pairs.Count,
            pairs.Max(pair => (pair.Finer.SteadyFactor - pair.Plain.SteadyFactor).Magnitude),
            pairs.Max(pair =>
                pair.Finer.NonCoherentPower > Faint * pair.Finer.FreeSpacePower
                    ? Math.Abs(Units.Decibels(pair.Finer.NonCoherentPower / pair.Plain.NonCoherentPower))
                    : 0
            )
        );
}

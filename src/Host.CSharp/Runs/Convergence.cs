namespace Multipath.Simulation.Runs;

/// <summary>The greatest change in a few epochs at the next finer accuracy.</summary>
/// <param name="Against">The finer level.</param>
/// <param name="Epochs">How many were repeated.</param>
/// <param name="Coherent">In the coherent sum, as a fraction of the free-space amplitude.</param>
/// <param name="NonCoherent">In the non-coherent power where it is above −30 dB, in dB.</param>
internal sealed record Convergence(string Against, int Epochs, double Coherent, double NonCoherent)
{
    public static Convergence Between(string against, (Row Row, Row Finer)[] pairs) =>
        new(
            against,
            pairs.Length,
            pairs.Max(pair => (pair.Finer.Coherent - pair.Row.Coherent).Magnitude),
            pairs.Max(pair =>
                pair.Finer.Relative(Column.NoncoherentDbw) > -30
                    ? Math.Abs(pair.Finer[Column.NoncoherentDbw] - pair.Row[Column.NoncoherentDbw])
                    : 0
            )
        );
}

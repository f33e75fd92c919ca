using System.Numerics;

namespace Multipath.Simulation.Propagation.Drawn;

/// <summary>The steady field of one epoch on each drawn ground. Amplitudes are relative to the ray between matched isotropic antennas.</summary>
/// <param name="Fields">The direct plus the coherent field.</param>
/// <param name="Shades">The share of the amplitude from the side that a moved antenna keeps.</param>
/// <param name="InView">Whether the DEM leaves the receiver in view from where the antenna is drawn.</param>
internal sealed record DrawnFields(Complex[] Fields, double[] Shades, bool[] InView)
{
    /// <summary>The same field for every draw.</summary>
    public static DrawnFields Alike(int count, Complex field, bool inView) =>
        new([.. Enumerable.Repeat(field, count)], [.. Enumerable.Repeat(1.0, count)], [.. Enumerable.Repeat(inView, count)]);

    /// <summary>F′ = s F + c (M′ − s M), from each draw's s and c (M′ − s M). <see cref="Ensemble"/> gives the terms.</summary>
    public static DrawnFields Of(Complex field, Complex[] changes, double[] shades, bool[] inView) =>
        new([.. changes.Zip(shades, (change, shade) => shade * field + change)], shades, inView);
}

/// <summary>A way to march every drawn ground of a link. Any epoch can be asked for from any thread, and depends on no other.</summary>
internal interface IDrawnMarches
{
    /// <summary>
    /// Only the change that a draw makes is taken from these marches, and a range needs no more than its statistics, so they
    /// are as quick as the solver allows.
    /// </summary>
    const WaveAccuracy Effort = WaveAccuracy.Draft;

    /// <param name="ground">The ground that is drawn on.</param>
    /// <param name="view">The link as the scenario has it.</param>
    /// <param name="field">Its steady field over the DEM.</param>
    /// <param name="links">The link as each draw has it.</param>
    DrawnFields At(DrawnGround ground, LinkView view, Complex field, Link[] links);
}

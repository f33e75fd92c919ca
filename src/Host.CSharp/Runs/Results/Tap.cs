using System.Collections.Immutable;
using System.Numerics;

namespace Multipath.Simulation.Runs;

/// <summary>One tap of an epoch's delay line, relative to the free-space ray.</summary>
/// <param name="IsDirect">Whether it is the direct ray, which is kept apart from the reflections at the same delay.</param>
/// <param name="Index">The delay in units of one over the bandwidth.</param>
/// <param name="Delay">The delay in seconds.</param>
/// <param name="Gain">The steady gain.</param>
/// <param name="Doppler">The rate at which that turns.</param>
/// <param name="NonCoherentPower">The variance of the random gain.</param>
/// <param name="MeanDoppler">The random gain's mean Doppler shift.</param>
/// <param name="DopplerSpread">Its rms shift about that.</param>
public readonly record struct Tap(
    bool IsDirect,
    int Index,
    double Delay,
    Complex Gain,
    double Doppler,
    double NonCoherentPower,
    double MeanDoppler,
    double DopplerSpread
)
{
    /// <summary>The number of the transmitter's branch, from 0.</summary>
    public int Branch { get; init; }

    /// <summary>The correlation E[g g′*] of its random gain g with that of the same tap g′ of each earlier branch, over their rms.</summary>
    public ImmutableArray<Complex> Correlations { get; init; } = [];

    internal static ImmutableArray<Tap> Of(Snapshot epoch, Radio radio)
    {
        var reference = epoch.Reference;
        var steady = Taps.Coherent(epoch.Coherent(), radio.TapSpacing, Taps.Floor * reference.Magnitude)
            .ToDictionary(tap => tap.Index);
        var diffuse = Taps.Diffuse(epoch.Diffuse.Rays, radio.TapSpacing, 0).ToDictionary(tap => tap.Index, tap => tap.Moments);

        Tap Make(bool isDirect, int index, Reflection reflection, Moments moments) =>
            new(
                isDirect,
                index,
                index / radio.Bandwidth!.Value,
                reflection.Amplitude / reference,
                reflection.Amplitude == Complex.Zero ? double.NaN : reflection.Doppler,
                moments.Power / (reference.Magnitude * reference.Magnitude),
                moments.MeanDoppler,
                moments.DopplerSpread
            );

        var reflected = steady
            .Keys.Union(diffuse.Keys)
            .Order()
            .Select(index => Make(isDirect: false, index, steady.GetValueOrDefault(index), diffuse.GetValueOrDefault(index)));
        return [Make(isDirect: true, 0, new Reflection(0, epoch.Channel.Direct, 0, 0), Moments.Zero), .. reflected];
    }
}

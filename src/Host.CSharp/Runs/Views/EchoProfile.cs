using System.Collections.Immutable;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>Some reflected power, over the free-space ray's, at a delay and a Doppler shift.</summary>
/// <param name="Power">The power.</param>
/// <param name="Delay">The delay; NaN in a Doppler spectrum.</param>
/// <param name="Doppler">The Doppler shift.</param>
public readonly record struct EchoPart(double Power, double Delay, double Doppler);

/// <summary>One epoch's reflections by delay and by Doppler shift.</summary>
/// <param name="Coherent">Each coherent reflection.</param>
/// <param name="ByDelay">The non-coherent power, in taps a metre of path apart.</param>
/// <param name="ByDoppler">The non-coherent power, in equal bins of Doppler shift.</param>
public sealed record EchoProfile(
    ImmutableArray<EchoPart> Coherent,
    ImmutableArray<EchoPart> ByDelay,
    ImmutableArray<EchoPart> ByDoppler
)
{
    private const int Bins = 101;

    internal static EchoProfile Of(EpochSolver solver, Placement placement)
    {
        var epoch = solver.Solve(placement, new Detail(TapSpacing: 1));
        var reference = epoch.Channel.FreeSpacePower > 0 ? epoch.Channel.FreeSpacePower : 1;
        EchoPart Part(Moments moments) => new(moments.Power / reference, moments.MeanDelay, moments.MeanDoppler);

        var spectrum = DopplerSpectrum.OfRays(epoch.Diffuse.Rays, Bins);
        return new EchoProfile(
            [.. epoch.Channel.Reflections.Select(reflection => Part(reflection.Moments))],
            [.. Taps.Diffuse(epoch.Diffuse.Rays, 1, 0).Select(tap => Part(tap.Moments))],
            [.. spectrum.Shifts.Zip(spectrum.Powers, (shift, power) => new EchoPart(power / reference, double.NaN, shift))]
        );
    }
}

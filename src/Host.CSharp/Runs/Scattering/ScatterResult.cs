using System.Numerics;

namespace Multipath.Simulation.Runs.Scattering;

/// <summary>What the scatter command finds for one case.</summary>
/// <param name="Case">The inputs.</param>
/// <param name="LevelsDb">σ⁰ for each of <see cref="Polarisations"/>; not finite where the model gives none, or zero.</param>
/// <param name="Broken">The rules of the model, and of the shadowing, that the case breaks.</param>
/// <param name="Slant">Between slanted linear antennas, if asked for.</param>
/// <param name="Averaged">Averaged over the angle of linear antennas, if asked for and at backscatter.</param>
/// <param name="Coherent">The mirror reflection at the angle of incidence, if asked for.</param>
internal sealed record ScatterResult(
    ScatterCase Case,
    double[] LevelsDb,
    Rule[] Broken,
    LinearPair? Slant,
    LinearPair? Averaged,
    CoherentReflection? Coherent
)
{
    public static readonly string[] Polarisations = ["hh", "vv", "hv", "vh", "rr", "lr"];
}

/// <summary>σ⁰ between two linear antennas that are aligned, and between two that are crossed.</summary>
internal sealed record LinearPair(double AlignedDb, double CrossedDb);

/// <summary>The mean reflection of a rough plane.</summary>
/// <param name="Mirror">Its coefficients.</param>
/// <param name="Factor">Those over a smooth plane's.</param>
/// <param name="Rayleigh">Rayleigh's criterion of smoothness.</param>
/// <param name="Fraunhofer">Fraunhofer's.</param>
internal sealed record CoherentReflection(Reflectivity Mirror, Complex Factor, Rule Rayleigh, Rule Fraunhofer);

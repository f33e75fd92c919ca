namespace Multipath.Simulation.Formats.Patterns;

/// <summary>Holds a pattern to the conservation of power: a gain's mean over the sphere is the antenna's efficiency.</summary>
internal static class GainCheck
{
    /// <summary>The decibels by which a true gain's mean may pass 1, through measurement and a coarse grid.</summary>
    private const double MostExcess = 0.5;

    /// <summary>The same where the sphere is only estimated from a cut or two, which for one maker's true MSI file is 2.5 dB too much.</summary>
    private const double MostExcessOfCuts = 3;

    /// <summary>In decibels: an antenna that radiates under a tenth of its power is rarer than a file in the wrong unit.</summary>
    private const double LeastEfficiency = -10;

    /// <summary>A peak within this many decibels of 0 dB was put there.</summary>
    private const double Normalised = 0.005;

    /// <summary>In decibels: a dipole that was normalised to its peak has a mean of −1.76 dB or less.</summary>
    private const double NormalisedMean = -1.5;

    public static void Check(string path, PatternFile file, WarningLog warnings)
    {
        var mean = Units.Decibels(file.MeanGain);
        var fault =
            mean > (file.IsFromCuts ? MostExcessOfCuts : MostExcess)
                ? $"cannot be a gain: its mean over the sphere is {file.MeanGain:G3}, and no passive antenna's is over 1. It may be in volts, or hold an amplifier's gain or an EIRP. The link is {mean:0.0} dB too strong or more"
            : file.StatesPower ? null
            : Math.Abs(file.PeakGain) < Normalised && mean < NormalisedMean
                ? "peaks at exactly 0 dB, so it seems to be relative to its peak, and not a gain. The link would then be too weak"
            : file.IsWhole && mean < LeastEfficiency
                ? $"is hardly a gain: its mean over the sphere is {file.MeanGain:G3}, so the antenna would lose {-mean:0.0} dB. If it is in another unit, the link is too weak"
            : null;
        if (fault is not null)
            warnings.Add(
                "pattern-not-gain",
                $"{Path.GetFileName(path)} {fault}. It is used as it is, with a peak of {file.PeakGain:0.0} dBi; its directivity is {file.Directivity:0.0} dBi. Export it as gain.",
                ("error_db", Math.Abs(mean)),
                ("mean_gain", file.MeanGain),
                ("directivity_dbi", file.Directivity)
            );
    }
}

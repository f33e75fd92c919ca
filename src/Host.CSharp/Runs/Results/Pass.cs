namespace Multipath.Simulation.Runs;

/// <summary>A time in view. A figure that does not exist is not finite.</summary>
/// <param name="Rise">When it begins, or the run does.</param>
/// <param name="Set">When it ends, or the run does.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="IsWhole">Whether the run has both its rise and its set.</param>
/// <param name="GreatestElevationDeg">The receiver's greatest elevation in it.</param>
/// <param name="UsableSeconds">Its time in windows.</param>
/// <param name="WorstLinkMarginDb">Its least link margin.</param>
/// <param name="WorstFadeDb">Its greatest 99 % fade margin.</param>
/// <param name="Volume">The bits that the radio's data rate moves in its usable time.</param>
/// <param name="BestRate">The one data rate that would move most in it, in windows no shorter than the radio's least.</param>
/// <param name="BestVolume">The bits that this would move.</param>
public sealed record Pass(
    DateTime Rise,
    DateTime Set,
    double Seconds,
    bool IsWhole,
    double GreatestElevationDeg,
    double UsableSeconds,
    double WorstLinkMarginDb,
    double WorstFadeDb,
    double Volume,
    double BestRate,
    double BestVolume
)
{
    /// <param name="record">The run.</param>
    /// <param name="samples">Those in view.</param>
    /// <param name="reach">Those, and the ones to either side that its signal may reach by bending over the skyline.</param>
    /// <param name="inWindow">Whether each of the run's is in a window.</param>
    /// <param name="radio">The radio.</param>
    internal static Pass Of(TimeRecord record, int[] samples, int[] reach, bool[] inWindow, Radio radio)
    {
        Epoch[] epochs = [.. samples.Select(i => record.Samples[i])];
        var usable = record.Duration(samples.Where(i => inWindow[i]));
        var best = BestOver(record, reach, radio);
        var hasRates = radio.RequiredEbN0Db is not null;

        // The peak lies between the highest sample's neighbours.
        var highest = samples.MaxBy(i => record.Samples[i].ElevationDeg);
        var from = highest == samples[0] ? record.Bound(highest) : record.Seconds[highest - 1];
        var until = highest == samples[^1] ? record.Bound(highest + 1) : record.Seconds[highest + 1];
        return new Pass(
            record.TimeOfBound(samples[0])!.Value,
            record.TimeOfBound(samples[^1] + 1)!.Value,
            Math.Round(record.Duration(samples), 1),
            samples[0] > 0 && samples[^1] + 1 < record.Samples.Length,
            double.MaxNumber(record.Samples[highest].ElevationDeg, record.PeakElevation(from, until)),
            Math.Round(usable, 1),
            Units.Decibels(epochs.Min(epoch => epoch.LinkMargin)),
            Units.Decibels(epochs.Max(epoch => epoch.FadeMargin99)),
            usable * radio.DataRate ?? double.NaN,
            hasRates ? best.Rate : double.NaN,
            hasRates ? best.Volume : double.NaN
        );
    }

    /// <summary>The one rate that moves most over some neighbouring samples.</summary>
    internal static FixedRate BestOver(TimeRecord record, int[] samples, Radio radio) =>
        Rates.Best(
            [.. samples.Select(i => record.Samples[i].MaxDataRate)],
            [.. samples.Select(i => record.Weights[i])],
            radio.LeastWindow
        );
}

/// <summary>A time for which no receiver is in view.</summary>
/// <param name="Start">When it begins, or the run does.</param>
/// <param name="Stop">When it ends, or the run does.</param>
/// <param name="Seconds">Its length.</param>
public sealed record Gap(DateTime Start, DateTime Stop, double Seconds);

/// <summary>A time for which the link is usable.</summary>
/// <param name="Start">When it begins: at a rise, or halfway from the epoch before. Null if nothing moves.</param>
/// <param name="Stop">When it ends, likewise.</param>
/// <param name="Seconds">Its length.</param>
/// <param name="Epochs">How many of the run's epochs it holds.</param>
/// <param name="WorstMarginDb">The greatest 99 % fade margin in it.</param>
/// <param name="Availability">The mean chance in it of meeting the required power.</param>
public sealed record Window(
    DateTime? Start,
    DateTime? Stop,
    double Seconds,
    int Epochs,
    double WorstMarginDb,
    double Availability
);

namespace Multipath.Simulation.Runs;

/// <summary>The error that reflections give a tracking loop at one epoch.</summary>
/// <param name="Bias">From the steady reflections.</param>
/// <param name="Noise">The rms from the diffuse ones.</param>
public readonly record struct TrackingError(double Bias, double Noise)
{
    internal static readonly TrackingError None = new(double.NaN, double.NaN);

    internal static TrackingError Of(LoopError error) => new(error.Bias, error.Scatter);
}

/// <summary>The sizes that an error, bias and noise together, stays under for shares of the working time.</summary>
/// <param name="P50">For half of it.</param>
/// <param name="P95">For 95 %.</param>
/// <param name="P99">For 99 %.</param>
public readonly record struct ErrorPercentiles(double P50, double P95, double P99);

/// <summary>The errors that reflections give a receiver's loops over a run.</summary>
/// <param name="Range">Of the code's range, in metres.</param>
/// <param name="Phase">Of the carrier's phase, in radians.</param>
/// <param name="Doppler">Of the Doppler shift, in hertz.</param>
public sealed record TrackingSummary(ErrorPercentiles Range, ErrorPercentiles Phase, ErrorPercentiles Doppler)
{
    /// <summary>Null if the radio has no ranging code.</summary>
    internal static TrackingSummary? Of(Outcome outcome)
    {
        ErrorPercentiles Percentiles(Func<Epoch, TrackingError> of)
        {
            var record = outcome.Record;
            int[] locked =
            [
                .. outcome.Working.Where(i => double.IsFinite(of(record.Samples[i]).Bias + of(record.Samples[i]).Noise)),
            ];
            LoopError[] errors =
            [
                .. locked.Select(i => of(record.Samples[i])).Select(error => new LoopError(error.Bias, error.Noise)),
            ];
            double Under(double share) => TrackingErrors.Percentile(errors, [.. locked.Select(i => record.Weights[i])], share);
            return new(Under(0.5), Under(0.95), Under(0.99));
        }
        return outcome.Radio.ChipRate is null
            ? null
            : new(
                Percentiles(epoch => epoch.RangeError),
                Percentiles(epoch => epoch.PhaseError),
                Percentiles(epoch => epoch.DopplerError)
            );
    }
}

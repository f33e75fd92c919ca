using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>A headline figure, for the terminal and for a page.</summary>
internal sealed record Card(string Label, string Figure, string Meaning);

/// <summary>Results in words.</summary>
internal static class Words
{
    public static string Decibels(double value) => double.IsFinite(value) ? $"{value:0.0} dB" : "none";

    public static string When(Epoch epoch) =>
        epoch.Time is { } time ? Times.Text(time) : $"azimuth {epoch.AzimuthDeg:0.##}°, elevation {epoch.ElevationDeg:0.##}°";

    /// <summary>A run's answer.</summary>
    public static IEnumerable<Card> Headlines(RunResult run)
    {
        var outcome = run.Outcome;
        var windows =
            double.IsFinite(outcome.LongestOutage) && outcome.Epochs > 1
                ? $"; {outcome.Windows.Length} window{(outcome.Windows.Length == 1 ? "" : "s")}, longest outage {Times.Span(outcome.LongestOutage)}"
                : "";
        yield return run.Scenario.Radio.LeastPowerDbw is { } required
            ? new("Availability", $"{outcome.Availability:P1}", $"chance of at least {required:0.0} dBW{windows}")
            : new(
                "In view",
                $"{outcome.Availability:P0}",
                $"{outcome.EpochsInView} of {outcome.Epochs} epochs have line of sight{windows}"
            );
        yield return new(
            "Margin needed",
            Decibels(outcome.MarginDb),
            $"below free space, for {100 * outcome.Target:G6} % of the time in view"
        );
        if (outcome.Worst is { } worst)
            yield return new(
                "Worst fade",
                Decibels(Units.Decibels(worst.FadeMargin99)),
                $"the 99 % level at {When(worst)}, {worst.ClearanceDeg:0.0}° above the skyline"
            );
        if (run.Convergence is { } check)
            yield return new(
                "Convergence",
                $"{check.Coherent:0.000}, {check.NonCoherentDb:0.00} dB",
                $"greatest change of the coherent amplitude and non-coherent power in {check.Epochs} epochs at \"{check.Against}\""
            );
    }
}

using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>summary.json, and the same headline figures in words for the terminal and the report.</summary>
internal static class Summary
{
    public const int FormatVersion = 1;

    /// <summary>Reading all of a larger file would take longer than a run, so only the terrain used from it is summed.</summary>
    private const long LargestSummed = 256 << 20;

    public static string Version { get; } = typeof(Summary).Assembly.GetName().Version!.ToString(3);

    public static object Of(Run run)
    {
        var (scenario, land) = (run.Simulator.Scenario, run.Simulator.Land);
        string Heights() =>
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData([
                    .. land.Layers.SelectMany(layer =>
                        System.Runtime.InteropServices.MemoryMarshal.AsBytes(layer.Heights.AsSpan()).ToArray()
                    ),
                ])
            );
        return new
        {
            format_version = FormatVersion,
            version = Version,
            scenario = Json.Nest(scenario.Reading.Resolved),
            inputs = scenario.Reading.Inputs.Select(input =>
                Files.Length(input.Path) is var bytes && bytes <= LargestSummed
                    ? (object)
                        new
                        {
                            path = input.Name,
                            bytes,
                            sha256 = Files.Sha256(input.Path),
                        }
                    : new
                    {
                        path = input.Name,
                        bytes,
                        terrain_sha256 = Heights(),
                    }
            ),
            terrain = new
            {
                synthetic = scenario.Terrain.Synthetic is not null,
                body = land.Body.Name,
                facets = land.Mesh.Count,
                lit_facets = Math.Round(run.Simulator.Reflector.LitCount),
                holes = land.Layers.Sum(layer => layer.Holes),
            },
            results = Results(run.Outcome, scenario.Radio.Required),
            outside_validity_share = run.OutsideValidity,
            convergence = run.Convergence is not { } check
                ? null
                : new
                {
                    against = check.Against,
                    epochs = check.Epochs,
                    coherent_amplitude = check.Coherent,
                    noncoherent_db = check.NonCoherent,
                },
            warnings = run.Notes.All.Select(warning => warning.Message),
        };
    }

    public static object Results(Outcome outcome, double? required) =>
        new
        {
            epochs = outcome.Epochs,
            epochs_in_view = outcome.InView,
            required_power_dbw = required,
            availability = outcome.Availability,
            windows = outcome.Windows.Count,
            longest_outage_s = outcome.LongestOutage,
            margin_db = outcome.Margin,
            worst_fade_margin_99_db = outcome.Worst?[Column.FadeMargin99Db] ?? double.NaN,
            worst_time_utc = outcome.Worst?.Time is { } time ? Times.Text(time) : null,
        };

    public static string Decibels(double value) => double.IsFinite(value) ? $"{value:0.0} dB" : "none";

    public static string When(Row row) =>
        row.Time is { } time
            ? Times.Text(time)
            : $"azimuth {row[Column.AzimuthDeg]:0.##}°, elevation {row[Column.ElevationDeg]:0.##}°";

    /// <summary>The answer, as a label, a figure and what the figure means.</summary>
    public static List<(string Label, string Figure, string Meaning)> Headlines(Run run, Radio radio)
    {
        var outcome = run.Outcome;
        var windows =
            double.IsFinite(outcome.LongestOutage) && outcome.Epochs > 1
                ? $"; {outcome.Windows.Count} window{(outcome.Windows.Count == 1 ? "" : "s")}, longest outage {Times.Span(outcome.LongestOutage)}"
                : "";
        List<(string, string, string)> lines =
        [
            radio.Required is { } required
                ? ("Availability", $"{outcome.Availability:P1}", $"chance of at least {required:0.0} dBW{windows}")
                : (
                    "In view",
                    $"{outcome.Availability:P0}",
                    $"{outcome.InView} of {outcome.Epochs} epochs have line of sight{windows}"
                ),
            ("Margin needed", Decibels(outcome.Margin), $"below free space, for {100 * outcome.Target:G6} % of the time in view"),
        ];
        if (outcome.Worst is { } worst)
            lines.Add(
                (
                    "Worst fade",
                    Decibels(worst[Column.FadeMargin99Db]),
                    $"the 99 % level at {When(worst)}, {worst[Column.ClearanceDeg]:0.0}° above the skyline"
                )
            );
        if (run.Convergence is { } check)
            lines.Add(
                (
                    "Convergence",
                    $"{check.Coherent:0.000}, {check.NonCoherent:0.00} dB",
                    $"greatest change of the coherent amplitude and non-coherent power in {check.Epochs} epochs at \"{check.Against}\""
                )
            );
        return lines;
    }
}

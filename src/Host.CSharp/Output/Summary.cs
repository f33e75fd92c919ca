using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>A run's summary.json.</summary>
internal static class Summary
{
    public const int FormatVersion = 1;

    public static object Of(RunResult run) =>
        new
        {
            format_version = FormatVersion,
            version = Product.Version,
            scenario = Json.Nest(ScenarioKeys.Of(run.Scenario)),
            inputs = run.Inputs.Select(file => new
            {
                path = file.Name,
                bytes = file.Bytes,
                sha256 = file.Sha256,
                terrain_sha256 = file.TerrainSha256,
            }),
            terrain = new
            {
                synthetic = run.Scenario.Terrain is SyntheticTerrain,
                body = run.Terrain.Body,
                facets = run.Terrain.Facets,
                lit_facets = run.Terrain.LitFacets,
                holes = run.Terrain.Holes,
            },
            results = Results(run),
            outside_validity_share = run.OutsideValidityShare,
            convergence = run.Convergence is not { } check
                ? null
                : new
                {
                    against = check.Against,
                    epochs = check.Epochs,
                    coherent_amplitude = check.Coherent,
                    noncoherent_db = check.NonCoherentDb,
                },
            warnings = Messages(run.Warnings, notes: false),
            notes = Messages(run.Warnings, notes: true),
            warning_details = Details(run.Warnings),
        };

    public static IEnumerable<string> Messages(IEnumerable<Warning> warnings, bool notes) =>
        warnings.Where(warning => warning.IsNote == notes).Select(warning => warning.Message);

    /// <summary>The warnings and notes for programs, each with its code and figures.</summary>
    public static IEnumerable<object> Details(IEnumerable<Warning> warnings) =>
        warnings.Select(warning => new
        {
            code = warning.Code,
            note = warning.IsNote,
            data = warning.Data,
        });

    private static object Results(RunResult run) =>
        new
        {
            epochs = run.Outcome.Epochs,
            epochs_in_view = run.Outcome.EpochsInView,
            required_power_dbw = run.Scenario.Radio.LeastPowerDbw,
            availability = run.Outcome.Availability,
            windows = run.Outcome.Windows.Length,
            longest_outage_s = run.Outcome.LongestOutage,
            margin_db = run.Outcome.MarginDb,
            worst_fade_margin_99_db = Units.Decibels(run.Outcome.Worst?.FadeMargin99 ?? double.NaN),
            worst_time_utc = run.Outcome.Worst?.Time is { } time ? Times.Text(time) : null,
        };
}

using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output.Text;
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
                roughness = run.Terrain.Roughness.Select(ground => new
                {
                    terrain = ground.Terrain,
                    spacing_m = ground.Spacing,
                    rms_height_m = ground.RmsHeight,
                    correlation_length_m = ground.CorrelationLength,
                    estimated = ground.IsEstimated,
                }),
            },
            results = Results(run),
            budget = run.Budget is { } budget ? Budget(budget) : null,
            uplink_budget = run.Uplink?.Budget is { } uplink ? Budget(uplink) : null,
            passes = run.Outcome.Passes.Select(Pass),
            stations = run.Outcome.Stations is { } stations ? Stations(stations) : null,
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

    public static object Results(RunResult run) => Results(run, Verdicts.Of(run));

    private static object Results(RunResult run, Verdict verdict) =>
        new
        {
            epochs = run.Outcome.Epochs,
            epochs_in_view = run.Outcome.EpochsInView,
            required_power_dbw = run.Scenario.Radio.LeastPowerDbw,
            availability = run.Outcome.Availability,
            windows = run.Outcome.Windows.Length,
            longest_outage_s = run.Outcome.LongestOutage,
            longest_outage_is_cut = run.Outcome.OutageIsCut,
            margin_db = run.Outcome.MarginDb,
            worst_fade_margin_99_db = Units.Decibels(run.Outcome.Worst?.FadeMargin99 ?? double.NaN),
            worst_time_utc = Time(run.Outcome.Worst),
            verdict = Names.Of(verdict.Kind),
            verdict_text = string.Join(' ', verdict.Details.Prepend(verdict.Headline)),
            link_margin_db = run.Outcome.LinkMarginDb,
            promised_power_dbw = Units.Decibels(run.Outcome.PromisedPower),
            promised_rate_bps = run.Outcome.PromisedRate,
            closing_power_w = run.Outcome.ClosingPower,
            volume_bits = run.Outcome.Volume,
            best_volume_bits = run.Outcome.BestVolume,
            in_view_share = run.Outcome.InViewShare,
            working_share = run.Outcome.WorkingShare,
            lost_out_of_view_share = run.Outcome.LostOutOfView,
            lost_to_fades_share = run.Scenario.Radio.LeastPowerDbw is null ? double.NaN : run.Outcome.LostToFades,
            longest_out_of_view_s = run.Verdict.LongestOutOfView,
            longest_out_of_view_is_cut = run.Outcome.OutOfViewIsCut,
            samples = run.Outcome.Record.Samples.Length,
            realizations = run.Outcome.Ranges?.Draws ?? 0,
            confidence = run.Outcome.Ranges?.Confidence,
            margin_range_db = Range(run.Outcome.Ranges?.MarginDb),
            link_margin_range_db = Range(run.Outcome.Ranges?.LinkMarginDb),
            promised_rate_range_bps = Range(run.Outcome.Ranges?.PromisedRate),
            closing_chance = run.Outcome.Ranges?.ClosingChance,
            planning_rate_bps = run.Verdict.Link.PlanningRate,
            planning_power_w = run.Verdict.Link.PlanningPower,
            unknowns = run.Outcome.Effects.Select(effect => new { name = Names.Of(effect.Unknown), rms_db = effect.RmsDb }),
            remedies = run.Verdict.Remedies.Select(remedy => Names.Of(remedy)),
            taken_as_known = run.Verdict.TakenAsKnown.Select(each => Names.Of(each)),
            uplink_verdict = run.Verdict.Uplink is { } uplink ? Names.Of(uplink.Kind) : null,
            uplink_margin_db = run.Uplink?.Outcome.LinkMarginDb,
            uplink_margin_range_db = Range(run.Uplink?.Outcome.Ranges?.LinkMarginDb),
            uplink_planning_rate_bps = run.Verdict.Uplink?.PlanningRate,
            uplink_availability = run.Uplink?.Outcome.Availability,
            both_usable_share = run.Uplink?.BothUsableShare,
            both_closing_chance = run.Uplink?.BothClosingChance,
            diversity_gain_db = run.Diversity?.GainDb,
            diversity_gain_range_db = Range(run.Diversity?.GainRangeDb),
            branch_correlation = run.Diversity?.Correlation,
            range_error_m = Percentiles(run.Tracking?.Range, 1),
            phase_error_deg = Percentiles(run.Tracking?.Phase, Units.Degrees(1)),
            doppler_error_hz = Percentiles(run.Tracking?.Doppler, 1),
        };

    /// <summary>A range as [low, high]; null if it has neither end.</summary>
    private static double[]? Range(ValueRange? range) => range is { Low: not double.NaN } ends ? [ends.Low, ends.High] : null;

    private static object? Percentiles(ErrorPercentiles? error, double scale) =>
        error is { } sizes
            ? new
            {
                p50 = scale * sizes.P50,
                p95 = scale * sizes.P95,
                p99 = scale * sizes.P99,
            }
            : null;

    private static string? Time(Epoch? epoch) => epoch?.Time is { } time ? Times.Text(time) : null;

    private static object Budget(BudgetTable budget) =>
        new
        {
            median_time_utc = Time(budget.Median),
            worst_time_utc = Time(budget.Worst),
            lines = budget.Lines.Select(line => new
            {
                name = line.Name,
                unit = line.Unit,
                total = line.IsTotal,
                median = line.Median,
                worst = line.Worst,
            }),
        };

    private static object Pass(Pass pass) =>
        new
        {
            rise_utc = Times.Text(pass.Rise),
            set_utc = Times.Text(pass.Set),
            duration_s = pass.Seconds,
            max_elevation_deg = pass.GreatestElevationDeg,
            usable_s = pass.UsableSeconds,
            worst_link_margin_db = pass.WorstLinkMarginDb,
            worst_fade_margin_99_db = pass.WorstFadeDb,
            volume_bits = pass.Volume,
            best_rate_bps = pass.BestRate,
            best_volume_bits = pass.BestVolume,
            whole = pass.IsWhole,
        };

    private static object Stations(StationUse stations) =>
        new
        {
            shares = stations.Shares,
            choice_share = stations.ChoiceShare,
            gain_db = stations.GainDb,
            gain_while_choosing_db = stations.GainWhileChoosingDb,
            handovers = stations.Handovers.Select(change => new
            {
                time_utc = Times.Text(change.Time),
                from = change.From,
                to = change.To,
            }),
        };
}

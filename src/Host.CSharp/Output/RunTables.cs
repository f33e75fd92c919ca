using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>The lines of a run's CSV files, other than epochs.csv.</summary>
internal static class RunTables
{
    public const string TapHeader =
        "epoch,time_utc,kind,tap,delay_s,coherent_re,coherent_im,coherent_doppler_hz,noncoherent_power,mean_doppler_hz,doppler_spread_hz,branch";

    public const string CorrelationHeader = "epoch,tap,branch,other_branch,correlation_re,correlation_im";

    public static string Line(int epoch, DateTime? time, Tap tap) =>
        Csv.Line(
            epoch,
            time,
            tap.IsDirect ? "direct" : "reflected",
            tap.Index,
            tap.Delay,
            tap.Gain.Real,
            tap.Gain.Imaginary,
            tap.Doppler,
            tap.NonCoherentPower,
            tap.MeanDoppler,
            tap.DopplerSpread,
            tap.Branch + 1
        );

    public static IEnumerable<string> Correlations(int epoch, Tap tap) =>
        tap.Correlations.Select(
            (each, other) => Csv.Line(epoch, tap.Index, tap.Branch + 1, other + 1, each.Real, each.Imaginary)
        );

    public static IEnumerable<string> ReceiverPasses(StationUse use) =>
        use
            .Passes.Select(pass => Csv.Line(pass.Receiver, pass.Rise, pass.Set, pass.Seconds))
            .Prepend("receiver,rise_utc,set_utc,duration_s");

    public static IEnumerable<string> Gaps(Outcome outcome) =>
        outcome.Gaps.Select(gap => Csv.Line(gap.Start, gap.Stop, gap.Seconds)).Prepend("start_utc,stop_utc,duration_s");

    public static IEnumerable<string> Passes(Outcome outcome) =>
        outcome
            .Passes.Select(pass =>
                Csv.Line(
                    pass.Rise,
                    pass.Set,
                    pass.Seconds,
                    pass.GreatestElevationDeg,
                    pass.UsableSeconds,
                    pass.WorstLinkMarginDb,
                    pass.WorstFadeDb,
                    pass.Volume,
                    pass.BestRate,
                    pass.BestVolume,
                    pass.IsWhole ? 1 : 0
                )
            )
            .Prepend(
                "rise_utc,set_utc,duration_s,max_elevation_deg,usable_s,worst_link_margin_db,worst_fade_margin_99_db,volume_bits,best_rate_bps,best_volume_bits,whole"
            );

    public static IEnumerable<string> Windows(Outcome outcome) =>
        outcome
            .Windows.Select(window =>
                Csv.Line(window.Start, window.Stop, window.Seconds, window.Epochs, window.Availability, window.WorstMarginDb)
            )
            .Prepend("start_utc,stop_utc,duration_s,epochs,availability,worst_fade_margin_99_db");
}

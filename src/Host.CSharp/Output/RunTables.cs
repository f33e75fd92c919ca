using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>The lines of a run's CSV files, other than epochs.csv.</summary>
internal static class RunTables
{
    public const string TapHeader =
        "epoch,time_utc,kind,tap,delay_s,coherent_re,coherent_im,coherent_doppler_hz,noncoherent_power,mean_doppler_hz,doppler_spread_hz";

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
            tap.DopplerSpread
        );

    public static IEnumerable<string> Windows(Outcome outcome) =>
        outcome
            .Windows.Select(window =>
                Csv.Line(
                    window.First.Time,
                    window.Last.Time,
                    window.Seconds,
                    window.Epochs,
                    window.Availability,
                    window.WorstMarginDb
                )
            )
            .Prepend("start_utc,stop_utc,duration_s,epochs,availability,worst_fade_margin_99_db");
}

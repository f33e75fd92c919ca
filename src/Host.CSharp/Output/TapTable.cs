using System.Numerics;
using System.Text;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>taps.csv: for each epoch the direct ray and then the reflections, relative to the free-space ray.</summary>
internal static class TapTable
{
    public const string Header =
        "epoch,time_utc,kind,tap,delay_s,coherent_re,coherent_im,coherent_doppler_hz,noncoherent_power,mean_doppler_hz,doppler_spread_hz";

    public static string Rows(int row, Snapshot epoch, Radio radio)
    {
        var reference = epoch.Channel.FreeSpace == Complex.Zero ? Complex.One : epoch.Channel.FreeSpace;
        var steady = Taps.Coherent(epoch.Echo.Coherent, radio.TapSpacing, Taps.Floor * reference.Magnitude)
            .ToDictionary(tap => tap.Index);
        var diffuse = Taps.Diffuse(epoch.Echo.NonCoherent, radio.TapSpacing, 0)
            .ToDictionary(tap => tap.Index, tap => tap.Moments);
        var text = new StringBuilder();
        void Add(string kind, int index, Complex amplitude, double doppler, Moments moments) =>
            text.Append(
                    Csv.Line(
                        row,
                        epoch.Time,
                        kind,
                        index,
                        index / radio.Bandwidth,
                        (amplitude / reference).Real,
                        (amplitude / reference).Imaginary,
                        amplitude == Complex.Zero ? double.NaN : doppler,
                        moments.Power / (reference.Magnitude * reference.Magnitude),
                        moments.MeanDoppler,
                        moments.DopplerSpread
                    )
                )
                .Append('\n');
        Add("direct", 0, epoch.Channel.Direct, 0, Moments.Zero);
        foreach (var index in steady.Keys.Union(diffuse.Keys).Order())
            Add(
                "reflected",
                index,
                steady.GetValueOrDefault(index).Amplitude,
                steady.GetValueOrDefault(index).Doppler,
                diffuse.GetValueOrDefault(index)
            );
        return text.ToString();
    }
}

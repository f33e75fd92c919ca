using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>The headlines and the page's section of an uncertainty study.</summary>
internal static class UncertaintyReport
{
    private const int MostPoints = 3000;

    public static IEnumerable<Card> Headlines(UncertaintyResult result, string draws)
    {
        if (result.LinkMarginDb is not null)
            yield return new Card(
                "Link closes",
                Words.Percent(result.ClosingShare, 0),
                $"of {draws} have a link margin of 0 dB or more; availability counts the time out of view"
            );
        foreach (var (name, spread, inWords) in Figures(result))
            yield return new Card(
                name,
                inWords(spread.Median),
                $"median of {draws}; {inWords(spread.Low)} to {inWords(spread.High)} from the 5th to the 95th percentile"
            );
        if (result.Sensitivities is [{ FadeMargin99Db: >= 0 } most, _, ..])
            yield return new Card(
                "Matters most",
                most.Input,
                $"alone it moves an epoch's 99 % fade margin by {most.FadeMargin99Db:0.00} dB rms"
            );
    }

    public static void Draw(Page page, string label, UncertaintyResult result)
    {
        page.Section(
            $"How sure the answer is{label}",
            "The spread of the whole run's figures over the realisations. " + HeadlineColumns.Legend
        );
        page.Table(
            TextTable.Of(
                Figures(result),
                new("Figure", figure => figure.Name),
                new("5th percentile", figure => figure.InWords(figure.Spread.Low)),
                new("Median", figure => figure.InWords(figure.Spread.Median)),
                new("95th percentile", figure => figure.InWords(figure.Spread.High))
            )
        );

        var effects = result.Sensitivities.Where(effect => double.IsFinite(effect.TotalDb + effect.FadeMargin99Db)).ToArray();
        if (effects.Length == 0)
            page.Paragraph("No epoch is in view with a signal, so the inputs cannot be ranked.");
        else
        {
            page.Paragraph(
                "The rms change from the plain run over the epochs in view, with each input drawn alone and then all together."
            );
            page.Table(
                TextTable.Of(
                    effects,
                    new("Input", effect => effect.Input),
                    new("Mean power", effect => $"{effect.TotalDb:0.00} dB"),
                    new("99 % fade margin", effect => $"{effect.FadeMargin99Db:0.00} dB"),
                    new("Coherent sum, over free space", effect => $"{effect.Coherent:0.000}")
                )
            );
        }
        if (result.Epochs.Length > 1)
            Bands(page, Plot.Thin(result.Epochs, epoch => epoch.Plain, MostPoints));
    }

    /// <summary>The figures of the whole run that the study has a range for.</summary>
    private static IEnumerable<(string Name, Percentiles Spread, Func<double, string> InWords)> Figures(UncertaintyResult result)
    {
        // A percentile next to a draw with no signal has none either.
        static string Decibels(double value) => double.IsFinite(value) ? Words.Decibels(value) : Words.NoSignal;
        yield return ("Availability", result.Availability, share => Words.Percent(share));
        if (result.LinkMarginDb is { } margin)
            yield return ("Link margin", margin, Words.Margin);
        if (result.PromisedRate is { } rate)
            yield return ("Promised rate", rate, Words.Rate);
        yield return ("Fade margin", result.MarginDb, Decibels);
    }

    private static void Bands(Page page, EpochSpread[] epochs)
    {
        var abscissa = Abscissa.Of([.. epochs.Select(epoch => epoch.Plain)]);
        var x = abscissa.Values;
        var shade = abscissa.Shade(abscissa.Stretches(epochs.Select(epoch => !epoch.Plain.InView)));
        var anyInView = epochs.Any(epoch => epoch.Plain.InView);
        double[] Curve(Func<EpochSpread, double> value) =>
            [.. epochs.Select(epoch => epoch.Plain.InView || !anyInView ? value(epoch) : double.NaN)];
        void DrawBand(string name, string unit, Func<EpochSpread, Percentiles> band, Func<Epoch, double> plain)
        {
            var median = Curve(epoch => band(epoch).Median);
            if (!median.Any(double.IsFinite))
            {
                page.Paragraph($"{name} is not drawn, since no epoch has any.");
                return;
            }
            object[] traces =
            [
                Plot.Band("5th to 95th percentile", x, Curve(epoch => band(epoch).Low), Curve(epoch => band(epoch).High)),
                Plot.Line("median", x, median, Plot.Blue),
                Plot.Line("plain run", x, Curve(epoch => Units.Decibels(plain(epoch.Plain))), Plot.Orange, "dot"),
                .. shade,
            ];
            page.Figures(new Figure(traces, Plot.Layout("", abscissa.Axis, Plot.Axis($"{name} ({unit})"), 320)));
        }
        DrawBand("Mean power", "dBW", epoch => epoch.TotalDbw, epoch => epoch.TotalPower);
        DrawBand("99 % fade margin", "dB", epoch => epoch.FadeMargin99Db, epoch => epoch.FadeMargin99);
        DrawBand("Coherent reflection", "dBW", epoch => epoch.CoherentDbw, epoch => epoch.CoherentPower);
    }
}

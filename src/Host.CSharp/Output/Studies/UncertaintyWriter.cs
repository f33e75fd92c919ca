using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>uncertainty.csv and sensitivity.csv.</summary>
internal static class UncertaintyWriter
{
    /// <summary>The report draws this many points of a sweep.</summary>
    private const int MostDrawn = 3;

    private const int MostPoints = 3000;

    private static readonly (string Name, Func<EpochSpread, Percentiles> Of)[] Quantities =
    [
        ("total_dbw", epoch => epoch.TotalDbw),
        ("fade_margin_99_db", epoch => epoch.FadeMargin99Db),
        ("coherent_dbw", epoch => epoch.CoherentDbw),
        ("noncoherent_dbw", epoch => epoch.NonCoherentDbw),
        ("clearance_deg", epoch => epoch.ClearanceDeg),
    ];

    public static StudyPart Write(StudyResult study, Staging staging)
    {
        using var table = staging.Create("uncertainty.csv");
        using var effects = staging.Create("sensitivity.csv");
        var keys = SweepWriter.Prefix(study.SweptKeys);
        var bands = string.Join(
            ',',
            Quantities.Select(quantity => $"{quantity.Name}_p05,{quantity.Name}_p50,{quantity.Name}_p95")
        );
        table.WriteLine($"{keys}time_utc,azimuth_deg,elevation_deg,{bands},coherent_rms_change");
        effects.WriteLine($"{keys}input,total_db,fade_margin_99_db,coherent_amplitude");

        var drawn = new List<(string Label, UncertaintyResult Result)>();
        foreach (var (number, point) in study.Points.Index())
        {
            var result = study.UncertaintyAt(number)!;
            var values = SweepWriter.Prefix(point.Values);
            foreach (var epoch in result.Epochs)
                table.WriteLine(values + Line(epoch));
            foreach (var effect in result.Sensitivities)
                effects.WriteLine(values + Csv.Line(effect.Input, effect.TotalDb, effect.FadeMargin99Db, effect.Coherent));
            if (number < MostDrawn)
                drawn.Add((study.SweptKeys.IsEmpty ? "" : $" with {SweepWriter.Label(study, number)}", result));
        }
        return new StudyPart(
            [.. Headlines(drawn[0].Result, $"{study.Manifest.Plan.Realizations} realisations{drawn[0].Label}")],
            page => drawn.ForEach(each => Draw(page, each.Label, each.Result))
        );
    }

    private static string Line(EpochSpread epoch) =>
        Csv.Line([
            epoch.Plain.Time,
            epoch.Plain.AzimuthDeg,
            epoch.Plain.ElevationDeg,
            .. Quantities
                .Select(quantity => quantity.Of(epoch))
                .SelectMany(band => new object[] { band.Low, band.Median, band.High }),
            epoch.CoherentChange,
        ]);

    private static IEnumerable<Card> Headlines(UncertaintyResult result, string draws)
    {
        var margin = result.MarginDb;
        yield return new Card(
            "Margin needed",
            Words.Decibels(margin.Median),
            $"median of {draws}; {Words.Decibels(margin.Low)} to {Words.Decibels(margin.High)} from the 5th to the 95th percentile"
        );
        if (result.Sensitivities is [var most, _, ..])
            yield return new Card(
                "Matters most",
                most.Input,
                $"alone it moves an epoch's 99 % margin by {most.FadeMargin99Db:0.00} dB rms"
            );
    }

    private static void Draw(Page page, string label, UncertaintyResult result)
    {
        page.Section(
            $"How sure the answer is{label}",
            "The rms change from the plain run over the epochs in view, with each input drawn alone and then all together."
        );
        page.Table(
            ["Input", "Mean power", "99 % margin", "Coherent sum, over the free-space amplitude"],
            result.Sensitivities.Select(each =>
                new[] { each.Input, $"{each.TotalDb:0.00} dB", $"{each.FadeMargin99Db:0.00} dB", $"{each.Coherent:0.000}" }
            )
        );

        var epochs = Plot.Thin(result.Epochs, epoch => epoch.Plain, MostPoints);
        var (title, x) = Plot.Abscissa([.. epochs.Select(epoch => epoch.Plain)]);
        double[] Curve(Func<EpochSpread, double> value) =>
            [.. epochs.Select(epoch => epoch.Plain.InView ? value(epoch) : double.NaN)];
        void DrawBand(string axis, Func<EpochSpread, Percentiles> band, Func<Epoch, double> plain) =>
            page.Figures(
                new Figure(
                    [
                        Plot.Band("5th to 95th percentile", x, Curve(epoch => band(epoch).Low), Curve(epoch => band(epoch).High)),
                        Plot.Line("median", x, Curve(epoch => band(epoch).Median), "#0072b2"),
                        Plot.Line("plain run", x, Curve(epoch => Units.Decibels(plain(epoch.Plain))), "#d55e00", "dot"),
                    ],
                    Plot.Layout("", Plot.Axis(title), Plot.Axis(axis), 320)
                )
            );
        DrawBand("Mean power (dBW)", epoch => epoch.TotalDbw, epoch => epoch.TotalPower);
        DrawBand("99 % fade margin (dB)", epoch => epoch.FadeMargin99Db, epoch => epoch.FadeMargin99);
        DrawBand("Coherent reflection (dBW)", epoch => epoch.CoherentDbw, epoch => epoch.CoherentPower);
    }
}

using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>uncertainty.csv and sensitivity.csv.</summary>
internal static class UncertaintyWriter
{
    /// <summary>The report draws this many points of a sweep.</summary>
    private const int MostDrawn = 3;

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
        var ranges = new List<object>();
        foreach (var (number, point) in study.Points.Index())
        {
            var result = study.UncertaintyAt(number)!;
            var values = SweepWriter.Prefix(point.Values);
            foreach (var epoch in result.Epochs)
                table.WriteLine(values + Line(epoch));
            foreach (var effect in result.Sensitivities)
                effects.WriteLine(values + Csv.Line(effect.Input, effect.TotalDb, effect.FadeMargin99Db, effect.Coherent));
            ranges.Add(RangesOf(point, result));
            if (number < MostDrawn)
                drawn.Add((study.SweptKeys.IsEmpty ? "" : $" with {SweepWriter.Label(study, number)}", result));
        }
        return new StudyPart(
            [.. UncertaintyReport.Headlines(drawn[0].Result, $"{study.Manifest.Plan.Realizations} realisations{drawn[0].Label}")],
            page => drawn.ForEach(each => UncertaintyReport.Draw(page, each.Label, each.Result))
        )
        {
            Ranges = ranges,
        };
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

    private static object RangesOf(SweepPoint point, UncertaintyResult result)
    {
        static object? Range(Percentiles? spread) =>
            spread is { } band
                ? new
                {
                    p05 = band.Low,
                    p50 = band.Median,
                    p95 = band.High,
                }
                : null;
        return new
        {
            swept_values = point.Values,
            availability = Range(result.Availability),
            margin_db = Range(result.MarginDb),
            link_margin_db = Range(result.LinkMarginDb),
            promised_rate_bps = Range(result.PromisedRate),
            closing_share = result.LinkMarginDb is null ? double.NaN : result.ClosingShare,
        };
    }
}

using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>The page's section of a sweep.</summary>
internal static class SweepReport
{
    /// <summary>As many as there are colours.</summary>
    private const int MostCurves = 8;

    private const int MostRows = 200;
    private const int MostPoints = 4000;

    public static void Draw(Page page, StudyResult study)
    {
        var more = study.Points.Length > MostRows ? $" The first {MostRows} cases are listed; cases.csv has them all." : "";
        page.Section("The sweep", HeadlineColumns.Legend + more);
        var swept = study.SweptKeys.Select(
            (key, i) => new TextColumn<SweepPoint>(ScenarioText.Key(key), point => point.Values[i])
        );
        var table = TextTable.Of(
            study.Points.Take(MostRows),
            [.. swept, .. HeadlineColumns.Columns(study.Points, point => point.Headline)]
        );
        page.Table(table with { TextColumns = study.SweptKeys.Length });
        Trades(page, study);
        Epochs(page, study);
    }

    /// <summary>The headline figures against the last swept key. One that no case has is left out.</summary>
    private static void Trades(Page page, StudyResult study)
    {
        var along = study.Manifest.Plan.Sweep[^1];
        object[] x = [.. along.Values.Select(text => Values.TryNumber(text, out var number) ? number : (object)Page.Label(text))];
        SweepPoint[][] runs = [.. study.Points.Chunk(x.Length).Take(MostCurves)];
        (string Title, Func<Headline, double> Value, Func<Headline, ValueRange?> Range)[] trades =
        [
            ("Link margin (dB)", each => each.LinkMarginDb, each => each.Ranges?.LinkMarginDb),
            ("Fade margin (dB)", each => each.MarginDb, each => each.Ranges?.MarginDb),
            ("Availability (%)", each => 100 * each.Availability, _ => null),
            ("Diversity gain (dB)", each => each.DiversityGainDb ?? double.NaN, _ => null),
        ];
        static object Band(object[] x, ValueRange[] ranges) =>
            Plot.Band("range", x, [.. ranges.Select(range => range.Low)], [.. ranges.Select(range => range.High)]);
        Figure Trade(string title, Func<Headline, double> value, Func<Headline, ValueRange?> range) =>
            new(
                [
                    .. runs.Where(run => run.Any(point => range(point.Headline) is not null))
                        .Select(run => Band(x, [.. run.Select(point => range(point.Headline) ?? ValueRange.None)])),
                    .. runs.Select(run =>
                        Plot.Line(string.Join(", ", run[0].Values[..^1]), x, run.Select(point => value(point.Headline)))
                    ),
                ],
                Plot.Layout("", Plot.Axis(ScenarioText.Key(along.Key)), Plot.Axis(title), legend: runs.Length > 1)
            );
        page.Figures([
            .. trades
                .Where(trade => runs.SelectMany(run => run).Any(point => double.IsFinite(trade.Value(point.Headline))))
                .Select(trade => Trade(trade.Title, trade.Value, trade.Range)),
        ]);
    }

    private static void Epochs(Page page, StudyResult study)
    {
        Epoch[][] curves =
        [
            .. study.Points.Take(MostCurves).Select((_, i) => Plot.Thin(study.EpochsOf(i), epoch => epoch, MostPoints)),
        ];
        if (curves.All(epochs => epochs.Length < 2))
            return;
        static double Margin(Epoch epoch) => epoch.InView ? Units.Decibels(epoch.FadeMargin99) : double.NaN;
        if (!curves.SelectMany(epochs => epochs).Any(epoch => double.IsFinite(Margin(epoch))))
        {
            page.Paragraph("No epoch of these cases is in view with a signal, so their margins are not drawn.");
            return;
        }

        object Curve(Epoch[] epochs, int point) =>
            Plot.Line(string.Join(", ", study.Points[point].Values), Abscissa.Of(epochs).Values, epochs.Select(Margin));
        var first = Abscissa.Of(curves[0]);
        var haveOneSpan = curves.All(epochs => epochs[0].Time == curves[0][0].Time && epochs[^1].Time == curves[0][^1].Time);
        var axis = haveOneSpan ? first.Axis : Plot.Axis(first.Title);
        var shade = first.Shade(first.Stretches(curves[0].Select(epoch => !epoch.InView)));
        page.Paragraph(
            $"The fade margin of each epoch in view{(study.Points.Length > MostCurves ? $", for the first {MostCurves} cases" : "")}."
                + (shade.Length > 0 ? " The shading is of the first case." : "")
        );
        page.Figures(
            new Figure([.. curves.Select(Curve), .. shade], Plot.Layout("", axis, Plot.Axis("99 % fade margin (dB)"), 380))
        );
    }
}

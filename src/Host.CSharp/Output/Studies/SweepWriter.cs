using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>study.csv and cases.csv, from the plain run at each point of a sweep.</summary>
internal static class SweepWriter
{
    /// <summary>As many as there are colours.</summary>
    private const int MostCurves = 8;

    private const int MostRows = 200;
    private const int MostPoints = 4000;

    /// <summary>Texts as the first cells of a line, each with its comma.</summary>
    public static string Prefix(IEnumerable<string> texts) => string.Concat(texts.Select(text => Csv.Text(text) + ","));

    /// <summary>A point's swept values in words.</summary>
    public static string Label(StudyResult study, int point) =>
        string.Join(", ", study.SweptKeys.Zip(study.Points[point].Values, (key, value) => $"{key} = {value}"));

    public static StudyPart Write(StudyResult study, Staging staging)
    {
        var epochs = study.Points.SelectMany(
            (point, i) => study.CellsOf(i).Select(cells => Prefix(point.Values) + string.Join(',', cells))
        );
        staging.Write("study.csv", epochs.Prepend(Prefix(study.SweptKeys) + EpochColumns.Header));
        var cases = study.Points.Select(point => Prefix(point.Values) + Csv.Line(HeadlineColumns.Cells(point.Headline)));
        staging.Write("cases.csv", cases.Prepend(Prefix(study.SweptKeys) + HeadlineColumns.Header));
        if (study.SweptKeys.IsEmpty)
            return new StudyPart([], _ => { });

        var best = study.Ranking[0];
        var words = HeadlineColumns.InWords(study.Points[best].Headline);
        return new StudyPart(
            [new Card("Best case", $"{words[0]}, {words[1]}", $"availability and margin needed with {Label(study, best)}")],
            page => Draw(page, study)
        );
    }

    private static void Draw(Page page, StudyResult study)
    {
        page.Section("The sweep", HeadlineColumns.Legend);
        page.Table(
            [.. study.SweptKeys, .. HeadlineColumns.Titles],
            study.Points.Take(MostRows).Select(point => point.Values.Concat(HeadlineColumns.InWords(point.Headline)))
        );

        var along = study.Manifest.Plan.Sweep[^1];
        object[] x = [.. along.Values.Select(text => Values.TryNumber(text, out var number) ? number : (object)Page.Label(text))];
        Figure Trade(string axis, Func<Headline, double> value) =>
            new(
                [
                    .. study
                        .Points.Chunk(x.Length)
                        .Take(MostCurves)
                        .Select(run =>
                            Plot.Line(string.Join(", ", run[0].Values[..^1]), x, run.Select(point => value(point.Headline)))
                        ),
                ],
                Plot.Layout("", Plot.Axis(along.Key), Plot.Axis(axis))
            );
        page.Figures(
            Trade("Margin needed (dB)", each => each.MarginDb),
            Trade("Availability (%)", each => 100 * each.Availability)
        );

        Epoch[][] curves =
        [
            .. study.Points.Take(MostCurves).Select((_, i) => Plot.Thin(study.EpochsOf(i), epoch => epoch, MostPoints)),
        ];
        object Curve(Epoch[] epochs, int point) =>
            Plot.Line(
                string.Join(", ", study.Points[point].Values),
                Plot.Abscissa(epochs).Values,
                epochs.Select(epoch => epoch.InView ? Units.Decibels(epoch.FadeMargin99) : double.NaN)
            );
        page.Paragraph(
            $"The margin that each epoch in view needs{(study.Points.Length > MostCurves ? $", for the first {MostCurves} cases" : "")}."
        );
        page.Figures(
            new Figure(
                [.. curves.Select(Curve)],
                Plot.Layout("", Plot.Axis(Plot.Abscissa(curves[0]).Title), Plot.Axis("99 % fade margin (dB)"), 380)
            )
        );
    }
}

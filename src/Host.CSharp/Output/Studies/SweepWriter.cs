using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>study.csv and cases.csv, from the plain run at each point of a sweep.</summary>
internal static class SweepWriter
{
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
        var headline = study.Points[best].Headline;
        var card = headline.Ranges is { } ranges
            ? new Card(
                "Best case",
                double.IsNaN(headline.LinkMarginDb)
                    ? RangeText.Decibels(ranges.MarginDb)
                    : RangeText.Margins(ranges.LinkMarginDb),
                $"{(double.IsNaN(headline.LinkMarginDb) ? "fade margin" : "link margin")} with {Label(study, best)}; ranked by the worse end of the range"
            )
            : new Card(
                "Best case",
                $"{Words.Percent(headline.Availability)}, {Words.Decibels(headline.MarginDb)}",
                $"availability and fade margin with {Label(study, best)}"
            );
        var gainer = Enumerable.Range(0, study.Points.Length).MaxBy(i => study.Points[i].Headline.DiversityGainDb);
        Card[] gain = study.Points[gainer].Headline.DiversityGainDb is { } most
            ? [new Card("Most diversity gain", Words.Decibels(most), $"with {Label(study, gainer)}")]
            : [];
        var closing = HeadlineColumns.Closing([.. study.Points.Select(point => point.Headline)], "cases");
        return new StudyPart([.. closing, card, .. gain], page => SweepReport.Draw(page, study));
    }
}

using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>The results in a study's summary.json.</summary>
internal static class StudySummary
{
    /// <summary>Each case or site in order, and their numbers with the best first.</summary>
    public static object Results(StudyResult study)
    {
        var points = study.Points.Select(point =>
            Row([.. study.SweptKeys.Zip(point.Values, (key, value) => (key, (object)value))], point.Headline)
        );
        var sites = study.Sites.Select(site =>
            Row(
                [("latitude_deg", site.Place.Latitude), ("longitude_deg", site.Place.Longitude), ("height_m", site.Height)],
                site.Headline
            )
        );
        return new
        {
            cases = points.Concat(sites),
            ranking = study.Ranking,
            ellipse_closing_chance = study.EllipseClosingChance,
        };
    }

    private static OrderedDictionary<string, object> Row((string Name, object Value)[] inputs, Headline headline) =>
        new(
            inputs
                .Concat(HeadlineColumns.Header.Split(',').Zip(HeadlineColumns.Cells(headline)))
                .Select(pair => KeyValuePair.Create(pair.Item1, pair.Item2))
        );
}

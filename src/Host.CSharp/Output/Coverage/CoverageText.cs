using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Coverage;

/// <summary>What a coverage map comes to, in words.</summary>
internal static class CoverageText
{
    private const string SteadyOnly =
        "The map is of the steady field: it leaves out diffuse power and its fading. Run a track to check a route.";

    public static Verdict Verdict(CoverageResult map)
    {
        var square = $"the {Side(map)} square";
        if (map.Scenario.Radio.LeastPowerDbw is null)
        {
            var headline = double.IsFinite(map.MedianTerrainGainDb)
                ? $"Over {square}, the median terrain gain is {Words.Decibels(map.MedianTerrainGainDb)}."
                : $"Most of {square} has no signal.";
            return new Verdict(VerdictKind.NotJudged, headline, [SteadyOnly, Verdicts.HowToJudge]);
        }
        return map.UsableShare switch
        {
            >= 1 => new Verdict(VerdictKind.Closes, $"The link closes over all the mapped ground of {square}.", [SteadyOnly]),
            > 0 => new Verdict(
                VerdictKind.ClosesInPart,
                $"The link closes over {Words.Percent(map.UsableShare, 0)} of the mapped ground of {square}.",
                [$"The nearest cell at which it fails is {Nearest(map)}.", SteadyOnly]
            ),
            _ => new Verdict(
                VerdictKind.Fails,
                $"The link does not close anywhere in {square}.",
                ["It needs more power, a lower data rate or a higher mast.", SteadyOnly]
            ),
        };
    }

    public static IEnumerable<Card> Headlines(CoverageResult map)
    {
        if (map.Scenario.Radio.LeastPowerDbw is { } required && double.IsFinite(map.UsableShare))
            yield return new(
                "Usable area",
                Words.Percent(map.UsableShare),
                $"of the cells with ground have at least {required:0.0} dBW"
            );
        if (map.NearestUnusable > 0)
            yield return new("Nearest gap", Words.Length(map.NearestUnusable), "from the mast");
        yield return new(
            "Terrain gain",
            Words.Decibels(map.MedianTerrainGainDb),
            "the median of the steady field over free space"
        );
        yield return new(
            "Cells",
            $"{map.Layers.Columns} × {map.Layers.Rows}",
            $"{Words.Length(map.Spacing)} apart, with the mast in the middle"
        );
    }

    private static string Nearest(CoverageResult map) => $"{Words.Length(map.NearestUnusable)} from the mast";

    private static string Side(CoverageResult map) => Words.Length(map.Spacing * (map.Layers.Columns - 1));
}

using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Coverage;

/// <summary>What a coverage map comes to, in words.</summary>
internal static class CoverageText
{
    public static Verdict Verdict(CoverageResult map)
    {
        var square = $"the {Side(map)} square";
        var fading =
            $"Each cell's power is the one that it exceeds for {Words.Percent(map.Scenario.Radio.Availability)} of the time, with diffuse fading.";
        string[] basis =
            map.MappedShare < 1 ? [$"The DEM has no ground for {Words.Percent(1 - map.MappedShare)} of it.", fading] : [fading];
        if (map.Scenario.Radio.LeastPowerDbw is null)
        {
            var headline = map.MedianTerrainGainDb switch
            {
                double.NaN =>
                    $"Over {square}, the antennas do not couple along the direct ray, so the power is what the ground brings.",
                double.NegativeInfinity => $"Most of {square} has no steady signal.",
                var median => $"Over {square}, the median terrain gain is {Words.Decibels(median)}.",
            };
            return new Verdict(VerdictKind.NotJudged, headline, [.. basis, Verdicts.HowToJudge]);
        }
        return map.UsableShare switch
        {
            >= 1 => new Verdict(VerdictKind.Closes, $"The link closes over all of {square}.", [.. basis]),
            > 0 => new Verdict(
                VerdictKind.ClosesInPart,
                $"The link {(map.MappedShare < 1 ? "is known to close" : "closes")} over {Words.Percent(map.UsableShare, 0)} of {square}.",
                map.NearestUnusable > 0 ? [$"The nearest cell at which it fails is {Nearest(map)}.", .. basis] : [.. basis]
            ),
            _ => new Verdict(
                VerdictKind.Fails,
                $"The link does not close anywhere in {square}.",
                ["It needs more power, a lower data rate or a higher mast.", .. basis]
            ),
        };
    }

    public static IEnumerable<Card> Headlines(CoverageResult map)
    {
        if (map.Scenario.Radio.LeastPowerDbw is { } required && double.IsFinite(map.UsableShare))
            yield return new(
                "Usable area",
                Words.Percent(map.UsableShare),
                $"of the square is known to have at least {required:0.0} dBW"
            );
        if (map.NearestUnusable > 0)
            yield return new("Nearest gap", Words.Length(map.NearestUnusable), "from the mast");
        yield return double.IsNaN(map.MedianTerrainGainDb)
            ? new("Terrain gain", "none", "there is no free-space ray to compare the power with")
            : new("Terrain gain", Words.Decibels(map.MedianTerrainGainDb), "the median of the steady field over free space");
        yield return new(
            "Cells",
            $"{map.Layers.Columns} × {map.Layers.Rows}",
            $"{Words.Length(map.Spacing)} apart, with the mast in the middle"
        );
    }

    private static string Nearest(CoverageResult map) => $"{Words.Length(map.NearestUnusable)} from the mast";

    private static string Side(CoverageResult map) => Words.Length(map.Spacing * (map.Layers.Columns - 1));
}

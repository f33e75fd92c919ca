using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A verdict over drawn grounds, in words. Its figures have two digits, since a range from some draws earns no more.</summary>
internal static class RangeText
{
    private const int Digits = 2;

    /// <summary>A range of link margins, with its signs.</summary>
    public static string Margins(ValueRange range) => $"{Signed(range.Low)} to {Signed(range.High)} dB";

    public static string Decibels(ValueRange range) => $"{Plain(range.Low)} to {Plain(range.High)} dB";

    public static string Rates(ValueRange range) => $"{Rate(range.Low)} to {Rate(range.High)}";

    public static string Rate(double bitsPerSecond) => Words.Rate(bitsPerSecond, Digits);

    /// <summary>As in "closes in 17 of 20 grounds; margin +0.4 to +6.1 dB; plan on 35 kbit/s".</summary>
    public static string Summary(DirectionVerdict verdict, DrawnRanges ranges, string drawn)
    {
        var plan = verdict.PlanningRate > 0 ? $"; plan on {Rate(verdict.PlanningRate)}" : "";
        return double.IsNaN(ranges.ClosingChance)
            ? $"needs a fade margin of {Decibels(ranges.MarginDb)} over {ranges.Draws} {drawn}{plan}"
            : $"closes in {Math.Round(ranges.ClosingChance * ranges.Draws)} of {ranges.Draws} {drawn}; margin {Margins(ranges.LinkMarginDb)}{plan}";
    }

    /// <summary>What a run draws, as a plural noun.</summary>
    public static string Drawn(LinkVerdict verdict) => verdict.TakenAsKnown.Contains(Unknown.Craters) ? "landings" : "grounds";

    /// <summary>The power that would hold at the low end of the range.</summary>
    public static IEnumerable<string> Power(DirectionVerdict verdict, Radio radio)
    {
        if (double.IsNaN(verdict.PlanningMarginDb))
            yield break;
        var watts = double.IsFinite(verdict.PlanningPower) ? Words.Power(verdict.PlanningPower, Digits) : null;
        yield return watts is null ? "At the low end of the range there is no signal, so no power would make sure of it."
        : verdict.PlanningMarginDb >= 0 ? $"At the given rate {watts} would be enough, in place of {radio.Power:G6} W."
        : $"To close it over the whole range, raise the power from {radio.Power:G6} W to {watts}.";
    }

    /// <summary>What widens the range most, and what would narrow it.</summary>
    public static IEnumerable<string> Widest(RunResult run)
    {
        var verdict = run.Verdict;
        if (verdict is not { Widest: { } widest, Link.Ranges: { } ranges })
            yield break;
        var cause = widest switch
        {
            Unknown.Craters => "the craters that the DEM is too coarse to show",
            Unknown.Position => "not knowing where the vehicle is",
            _ => "not knowing how the vehicle leans",
        };
        var remedies = Words.List([.. verdict.Remedies.Select(Words.Of)], "or");
        var most = run.Outcome.Effects.Length > 1 ? " most of all" : "";
        var held = Math.Min(ranges.Confidence, Math.Round(OrderStatistics.Reach(ranges.Draws), 2));
        yield return $"The range holds {Words.Target(held)} of such {Drawn(verdict)}. It comes{most} from {cause}; try {remedies}.";
    }

    /// <summary>What was not drawn.</summary>
    public static string Known(RunResult run)
    {
        var isOnGround = run.Scenario.Transmitter.Location is OnGround;
        string[] known =
        [
            "the DEM's heights",
            "the soil",
            .. run.Verdict.TakenAsKnown.Select(each =>
                each switch
                {
                    Unknown.Craters => "the roughness",
                    Unknown.Position => isOnGround ? "the vehicle's place" : "the trajectory",
                    _ => isOnGround ? "its tilt" : "the antenna's pointing",
                }
            ),
        ];
        var lead = run.Outcome.Ranges is null ? "This is one solution, with no range. " : "";
        return $"{lead}Taken as known: {Words.List(known, "and")}.";
    }

    private static string Plain(double decibels) =>
        double.IsFinite(decibels) ? Words.Fixed(decibels)
        : decibels < 0 ? "-∞"
        : "∞";

    /// <summary>One that falls short by a hair is rounded down, so that it does not read as closing.</summary>
    private static string Signed(double decibels) => decibels >= 0 ? "+" + Plain(decibels) : Plain(Math.Min(decibels, -0.1));
}

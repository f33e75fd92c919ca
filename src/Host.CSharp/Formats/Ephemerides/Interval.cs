namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A stretch of ephemeris time, with both its ends.</summary>
internal readonly record struct Interval(double Start, double End)
{
    /// <summary>The same instant written twice may differ by this many seconds of rounding.</summary>
    public const double Slack = 1e-5;

    /// <summary>How many intervals a message lists.</summary>
    private const int Listed = 5;

    public double Seconds => End - Start;

    /// <summary>The intervals in order, with those that touch joined.</summary>
    public static List<Interval> Join(IEnumerable<Interval> intervals)
    {
        var joined = new List<Interval>();
        foreach (var interval in intervals.OrderBy(interval => interval.Start))
        {
            if (joined.Count > 0 && interval.Start <= joined[^1].End + Slack)
                joined[^1] = joined[^1] with { End = Math.Max(joined[^1].End, interval.End) };
            else
                joined.Add(interval);
        }
        return joined;
    }

    /// <summary>The first few intervals in words.</summary>
    public static string Describe(IReadOnlyList<Interval> intervals, Func<double, string> utc) =>
        string.Join(", ", intervals.Take(Listed).Select(interval => $"{utc(interval.Start)} to {utc(interval.End)}"))
        + (intervals.Count > Listed ? $" and {intervals.Count - Listed} more spans" : "");

    public bool Holds(double et) => Start - Slack <= et && et <= End + Slack;

    /// <summary>Whether the two share more than an end.</summary>
    public bool Overlaps(Interval other) => Start + Slack < other.End && other.Start + Slack < End;
}

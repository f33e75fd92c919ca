using Multipath.Simulation.Formats.Recordings;

namespace Multipath.Simulation.Runs;

/// <summary>Samples that follow each other both in a recording and in time.</summary>
/// <param name="First">The first, counted in the file.</param>
/// <param name="Position">The same one, counted in its leg.</param>
/// <param name="Count">How many.</param>
internal readonly record struct Burst(long First, long Position, long Count)
{
    public long End => Position + Count;
}

/// <summary>A part of a series that has one frequency and one unbroken realisation, which runs on between its bursts.</summary>
/// <param name="Seconds">From the series' first sample to its own.</param>
/// <param name="Tuning">The recording's frequency, if it gives one.</param>
/// <param name="Bursts">In order.</param>
internal sealed record Leg(double Seconds, double? Tuning, List<Burst> Bursts)
{
    public long Length => Bursts[^1].End;
}

/// <summary>When each sample of a series is taken.</summary>
/// <param name="Start">The time of the first.</param>
/// <param name="Rate">Samples a second.</param>
/// <param name="Legs">In the order of the file.</param>
internal sealed record SeriesPlan(DateTime Start, double Rate, IReadOnlyList<Leg> Legs)
{
    /// <summary>A gap of up to this many seconds costs less to fade through than the terrain does to prepare again.</summary>
    private const double LongestBridge = 1;

    /// <summary>Times are often rounded to a millisecond, so a capture may seem to start this long before the last one ends.</summary>
    private const double ClockRounding = 1e-3;

    /// <summary>A gap shorter than this is the rounding of a time to microseconds.</summary>
    private const double ShortestGap = 1e-6;

    /// <summary>A century, in seconds. Times farther from the first would leave the calendar.</summary>
    private const double Farthest = 100 * 365.25 * 86400;

    public long Samples => Legs.Sum(leg => leg.Bursts.Sum(burst => burst.Count));

    /// <summary>The span that a track or an ephemeris must cover.</summary>
    public Schedule Span => FadingSeries.Span(Start, Legs.Max(leg => leg.Seconds + leg.Length / Rate));

    /// <summary>Evenly spaced samples.</summary>
    public static SeriesPlan Even(DateTime start, double rate, long samples) =>
        new(start, rate, [new Leg(0, null, [new Burst(0, 0, samples)])]);

    /// <summary>A recording's samples, each capture at its own time.</summary>
    /// <param name="start">A time for the first sample, by which all captures are moved alike; null to leave them.</param>
    public static SeriesPlan Of(Recording recording, DateTime? start)
    {
        var captures = recording.Captures;
        if (Array.Exists(captures, capture => Math.Abs(capture.Seconds) > Farthest))
            throw new InputException(
                $"{recording.MetaPath}: its captures are over a century apart. Check their core:datetime, core:sample_start and core:global_index."
            );
        var timed = Array.Find(captures, capture => capture.Time is not null);
        var first = start
            ?? (timed is null ? (DateTime?)null : Times.After(timed.Time!.Value, -timed.Seconds))
            ?? throw new InputException($"--at is missing, and {recording.MetaPath} has no core:datetime. Give one of them.");

        List<Leg> legs = [];
        var tuning = captures.Select(capture => capture.Frequency).FirstOrDefault(frequency => frequency is not null);
        for (var i = 0; i < captures.Length; i++)
        {
            // The first capture also takes any samples before it.
            var from = i == 0 ? 0 : captures[i].First;
            var seconds = i == 0 ? 0 : captures[i].Seconds;
            var until = Math.Min(recording.Count, i + 1 < captures.Length ? captures[i + 1].First : long.MaxValue);
            tuning = captures[i].Frequency ?? tuning;
            if (until <= from)
                continue;
            var burst = new Burst(from, 0, until - from);
            if (legs.Count == 0 || legs[^1].Tuning != tuning || !TryJoin(legs[^1], burst, seconds, recording.Rate))
                legs.Add(new Leg(seconds, tuning, [burst]));
        }
        return new SeriesPlan(first, recording.Rate, legs);
    }

    public DateTime TimeAt(double seconds) => seconds == 0 ? Start : Times.After(Start, seconds);

    private static bool TryJoin(Leg leg, Burst burst, double seconds, double rate)
    {
        var gap = seconds - leg.Seconds - leg.Length / rate;
        if (gap > LongestBridge || gap < -Math.Max(ClockRounding, 0.5 / rate))
            return false;
        var lost = gap < ShortestGap ? 0 : (long)Math.Round(gap * rate);
        leg.Bursts.Add(burst with { Position = leg.Length + lost });
        return true;
    }
}

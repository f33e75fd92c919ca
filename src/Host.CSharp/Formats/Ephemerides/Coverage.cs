namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Segments by target. Where several cover a time, the one loaded last is used, as in SPICE.</summary>
internal sealed class Coverage(IEnumerable<Segment> segments, Func<double, string> utc)
{
    private readonly ILookup<int, Segment> byTarget = segments.Reverse().ToLookup(segment => segment.Target);

    public IEnumerable<int> Targets => byTarget.Select(group => group.Key).Order();

    /// <summary>Spans of time in words, with those that touch joined.</summary>
    public static string Describe(IEnumerable<(double Start, double End)> spans, Func<double, string> utc)
    {
        var joined = new List<(double Start, double End)>();
        foreach (var span in spans.Order())
        {
            if (joined.Count > 0 && span.Start <= joined[^1].End)
                joined[^1] = (joined[^1].Start, Math.Max(joined[^1].End, span.End));
            else
                joined.Add(span);
        }
        return string.Join(", ", joined.Take(5).Select(span => $"{utc(span.Start)} to {utc(span.End)}"))
            + (joined.Count > 5 ? $" and {joined.Count - 5} more spans" : "");
    }

    public IEnumerable<Segment> Of(int target) => byTarget[target];

    public string Describe(int target) => Describe(byTarget[target].Select(segment => (segment.Start, segment.End)), utc);

    public Segment? Find(int target, double et) =>
        byTarget[target].FirstOrDefault(segment => segment.Start <= et && et <= segment.End);

    public Segment At(int target, double et) =>
        Find(target, et)
        ?? throw new InputException(
            $"{string.Join(", ", byTarget[target].Select(segment => segment.File.Path).Distinct())}: {utc(et)} is outside the coverage of {target}, "
                + $"which is {Describe(target)}. Change time.start and time.stop, or list a kernel that covers them."
        );
}

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Segments by target. Where several cover a time, the one loaded last is used, as in SPICE.</summary>
internal sealed class Coverage(IEnumerable<Segment> segments)
{
    private readonly Dictionary<int, Segment[]> byTarget = segments
        .Reverse()
        .GroupBy(segment => segment.Target)
        .ToDictionary(group => group.Key, group => group.ToArray());

    public IEnumerable<int> Targets => byTarget.Keys.Order();

    public bool Has(int target) => byTarget.ContainsKey(target);

    /// <summary>A target's segments, with the one loaded last first.</summary>
    public Segment[] Of(int target) => byTarget.GetValueOrDefault(target, []);

    public Segment? Find(int target, double et)
    {
        foreach (var segment in Of(target))
        {
            if (segment.Covers.Start <= et && et <= segment.Covers.End)
                return segment;
        }
        return Array.Find(Of(target), segment => segment.Covers.Holds(et));
    }

    public Segment At(int target, double et) => Find(target, et) ?? throw Uncovered(target, et);

    /// <summary>The refusal of a time that none of a target's segments covers.</summary>
    public InputException Uncovered(int target, double et)
    {
        // A mission's meta-kernel may name hundreds of files, so only the nearest are named.
        var nearest = Of(target)
            .OrderBy(segment => Math.Max(segment.Covers.Start - et, et - segment.Covers.End))
            .Select(segment => segment.File.Path)
            .Distinct()
            .Take(2);
        var origin = Of(target)[0].Origin with { Path = string.Join(", ", nearest) };
        return origin.Uncovered(et, Of(target).Select(segment => segment.Covers));
    }
}

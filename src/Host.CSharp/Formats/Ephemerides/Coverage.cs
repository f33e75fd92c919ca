using System.Collections.Concurrent;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Segments by target. Where several cover a time, the one loaded last is used, as in SPICE.</summary>
internal sealed class Coverage(IEnumerable<Segment> segments)
{
    private readonly Dictionary<int, Segment[]> byTarget = segments
        .Reverse()
        .GroupBy(segment => segment.Target)
        .ToDictionary(group => group.Key, group => group.ToArray());

    private readonly ConcurrentDictionary<int, bool> asked = new();

    /// <summary>The segments of every target that has been asked for, but those that its last segment hides wholly.</summary>
    public IEnumerable<Segment> InUse => asked.Keys.Select(Of).SelectMany(all => all.Where(segment => !Hides(all[0], segment)));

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

    public Segment At(int target, double et)
    {
        if (!asked.ContainsKey(target))
            asked[target] = true;
        return Find(target, et) ?? throw Uncovered(target, et);
    }

    private static bool Hides(Segment later, Segment earlier) =>
        later != earlier && later.Covers.Start <= earlier.Covers.Start && later.Covers.End >= earlier.Covers.End;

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

using Multipath.Simulation.Formats.Ephemerides;
using Segment = Multipath.Simulation.Formats.Ephemerides.Segment;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of a SPICE kernel or an OEM.</summary>
internal static class OrbitFacts
{
    /// <summary>The most names or segments that are listed, to keep to about a screen.</summary>
    private const int MostListed = 40;

    /// <summary>The facts of a file that starts with the given text; null if it is no kernel or OEM.</summary>
    public static IEnumerable<string>? Describe(string path, string start, WarningLog warnings) =>
        Daf.Recognises(start) ? DescribeBinary(new Ephemeris([path], warnings))
        : KernelSet.Recognises(start) ? DescribeText(new Ephemeris([path], warnings))
        : Oem.Recognises(start) ? DescribeOem(path, new Ephemeris([], warnings))
        : null;

    private static IEnumerable<string> DescribeOem(string path, Ephemeris ephemeris)
    {
        var oem = new Oem(path, ephemeris);
        var covered = Interval.Join(oem.Segments.Select(segment => segment.Covers));
        var gaps = Interval.Join(oem.Segments.SelectMany(segment => segment.States.Gaps.Where(segment.Covers.Overlaps)));
        var doubtful = Interval.Join(oem.Segments.SelectMany(segment => segment.States.Doubtful.Where(segment.Covers.Overlaps)));
        yield return $"format: CCSDS OEM{(oem.IsXml ? ", XML" : "")}";
        yield return $"covers: {Interval.Describe(covered, ephemeris.Utc)}";
        if (gaps.Count > 0)
            yield return $"gaps: {Interval.Describe(gaps, ephemeris.Utc)}";
        if (doubtful.Count > 0)
            yield return $"in_doubt: {Interval.Describe(doubtful, ephemeris.Utc)}";
        foreach (var segment in oem.Segments.Take(MostListed))
        {
            var states = segment.States;
            yield return $"segment: {segment.Name}, {states.Count} states about body {segment.Centre} in {segment.FrameName}, "
                + $"{states.Interpolant.Fit} through {states.Interpolant.Points}";
        }
    }

    private static IEnumerable<string> DescribeBinary(Ephemeris kernel)
    {
        var held = kernel.Positions.Targets.Any() ? kernel.Positions : kernel.Orientations;
        var file = held.Of(held.Targets.First())[0].File;
        yield return $"format: SPICE {(file.IsOrientation ? "binary PCK" : "SPK")}, {(file.BigEndian ? "big" : "little")}-endian";
        foreach (var target in held.Targets)
        {
            var readable = Array.FindAll(held.Of(target), segment => segment.IsSupported);
            var gaps = Interval.Join(readable.SelectMany(segment => segment.Gaps));
            // Evaluating a segment shows that its records fit its type.
            foreach (var segment in readable.Where(segment => !segment.Gaps.Any()))
                segment.Evaluate(segment.Covers.Start);
            foreach (var line in DescribeTarget(held, target, kernel))
                yield return line;
            if (gaps.Count > 0)
                yield return $"gaps of body {target}: {Interval.Describe(gaps, kernel.Utc)}";
        }
    }

    /// <summary>A line for each centre, type and frame in which a target is given.</summary>
    private static IEnumerable<string> DescribeTarget(Coverage held, int target, Ephemeris kernel)
    {
        static string Kind(Segment segment) =>
            segment.Origin.Subject
            + (segment.File.IsOrientation ? "" : $" from {segment.Centre}")
            + $": type {segment.Type}{(segment.IsSupported ? "" : " (not supported)")}, frame {segment.Frame}";
        return held.Of(target)
            .GroupBy(Kind, segment => segment.Covers)
            .Select(kind => $"{kind.Key}, {Interval.Describe(Interval.Join(kind), kernel.Utc)}");
    }

    private static IEnumerable<string> DescribeText(Ephemeris kernel)
    {
        var pool = kernel.Pool;
        var frames = pool.Names.Where(name =>
            name.StartsWith("FRAME_", StringComparison.OrdinalIgnoreCase)
            && name.EndsWith("_NAME", StringComparison.OrdinalIgnoreCase)
        );
        var turned = Body.All.Where(body => TextPck.Has(pool, body.NaifId));
        var lastLeap = kernel.LeapSeconds[^1];
        var leapSeconds = pool.Has("DELTET/DELTA_AT")
            ? $"{kernel.LeapSeconds.Length}, to TAI - UTC = {lastLeap.Offset} s from {Times.Text(lastLeap.From)}"
            : "none";
        return
        [
            $"format: SPICE {(pool.Has("KERNELS_TO_LOAD") ? "meta-kernel" : "text kernel")}",
            .. kernel.Files.Skip(1).Select(file => $"kernel: {file}"),
            $"variables: {pool.Names.Count()}",
            $"leap_seconds: {leapSeconds}",
            $"frames: {Listed(frames.Select(pool.Text))}",
            $"rotation_models: {Listed(turned.Select(body => body.Name))}",
            .. kernel.Positions.Targets.SelectMany(target => DescribeTarget(kernel.Positions, target, kernel)),
            .. kernel.Orientations.Targets.SelectMany(target => DescribeTarget(kernel.Orientations, target, kernel)),
        ];
    }

    private static string Listed(IEnumerable<string> items) => string.Join(", ", items.Take(MostListed).DefaultIfEmpty("none"));
}

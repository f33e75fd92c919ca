using System.Text.Json.Nodes;

namespace Multipath.Simulation.Formats.Recordings;

/// <summary>One of a recording's capture segments.</summary>
/// <param name="First">Its first sample, counted from the start of the data file.</param>
/// <param name="Seconds">From the file's first sample to that one.</param>
/// <param name="Time">Its core:datetime, if it gives one.</param>
/// <param name="Frequency">Its core:frequency, if it gives one.</param>
internal sealed record Capture(long First, double Seconds, DateTime? Time, double? Frequency)
{
    /// <summary>
    /// A capture with no time of its own follows the one before, later by any samples that core:global_index shows to be
    /// lost. Those before the first time that is given lead up to it in the same way.
    /// </summary>
    public static Capture[] ReadAll(JsonObject[] segments, decimal offset, double rate, string path)
    {
        if (segments.Length == 0)
            return [new Capture(0, 0, null, null)];

        decimal[] starts = [.. segments.Select((segment, i) => (decimal?)segment["core:sample_start"] ?? (i == 0 ? offset : -1))];
        // SigMF counts samples from core:offset, but also says that a capture's start is its place in the file.
        // A start below the offset can only be the second.
        var origin = starts[0] < offset ? 0 : offset;
        var captures = new Capture[segments.Length];
        Capture? firstTimed = null;
        for (var i = 0; i < segments.Length; i++)
        {
            var where = $"{path}: capture {i + 1}'s";
            if (starts[i] < (i == 0 ? 0 : starts[i - 1]) || !decimal.IsInteger(starts[i]))
                throw new InputException(
                    $"{where} core:sample_start is missing, out of order or not a whole number. Give one in each capture, in rising order."
                );
            var first = (long)(starts[i] - origin);
            var time = (string?)segments[i]["core:datetime"] is { } text
                ? Times.Instant(text, $"{where} core:datetime")
                : (DateTime?)null;

            double seconds;
            if (time is not null && firstTimed is not null)
                seconds = firstTimed.Seconds + Times.Elapsed(firstTimed.Time!.Value, time.Value);
            else if (i == 0)
                seconds = first / rate;
            else
            {
                var recorded = starts[i] - starts[i - 1];
                var earlierIndex = (decimal?)segments[i - 1]["core:global_index"] ?? starts[i - 1];
                var streamed = (decimal?)segments[i]["core:global_index"] - earlierIndex;
                seconds = captures[i - 1].Seconds + (double)Math.Max(recorded, streamed ?? 0) / rate;
            }

            captures[i] = new Capture(first, seconds, time, (double?)segments[i]["core:frequency"]);
            if (time is not null)
                firstTimed ??= captures[i];
        }
        return captures;
    }
}

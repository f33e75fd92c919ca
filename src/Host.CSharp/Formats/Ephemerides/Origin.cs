namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Where some states came from, and the words for what is wrong with them.</summary>
/// <param name="Path">Their file or files.</param>
/// <param name="Subject">What they describe, such as "body -85".</param>
/// <param name="Utc">Turns an ephemeris time into text.</param>
/// <param name="Warnings">Where warnings go.</param>
internal sealed record Origin(string Path, string Subject, Func<double, string> Utc, WarningLog Warnings)
{
    public InputException InGap(double et, Interval gap) =>
        new(
            $"{Path}: {Utc(et)} falls in a gap of {Times.Span(gap.Seconds)} in the states of {Subject}, from {Utc(gap.Start)} to {Utc(gap.End)}. "
                + "Change time.start and time.stop to leave it out, or use an ephemeris that covers it."
        );

    /// <summary>For a time that none of the intervals holds: it lies between two of them, or beyond them all.</summary>
    public InputException Uncovered(double et, IEnumerable<Interval> intervals)
    {
        var covered = Interval.Join(intervals);
        var next = covered.FindIndex(interval => interval.Start > et);
        return next > 0
            ? InGap(et, new Interval(covered[next - 1].End, covered[next].Start))
            : new InputException(
                $"{Path}: {Utc(et)} is outside the coverage of {Subject}, which is {Interval.Describe(covered, Utc)}. "
                    + "Change time.start and time.stop, or use an ephemeris that covers them."
            );
    }

    public InputException Broken() => Files.Damaged(Path, $"the segment for {Subject} does not fit its type");

    public void WarnOfSparseStates() =>
        Warnings.Add(
            "sparse-ephemeris",
            $"{Path}: at some epochs the states of {Subject} jump, or are too far apart for their interpolation, so its position is in doubt by over 100 m, and may be far worse. "
                + "Export them at a shorter step or with a higher degree, and start a new segment at each manoeuvre."
        );
}

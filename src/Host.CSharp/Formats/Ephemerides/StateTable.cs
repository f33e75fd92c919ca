namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>How a table asks to be interpolated.</summary>
/// <param name="Fit">The kind of polynomial.</param>
/// <param name="Points">How many rows it passes through.</param>
/// <param name="ShrinksAtEnds">Whether it uses fewer rows near an end of the table, rather than more from the other side.</param>
internal sealed record Interpolant(StateFit Fit, int Points, bool ShrinksAtEnds = false);

/// <summary>
/// States in kilometres at increasing times, as an OEM or an SPK holds them. Nothing is interpolated in a gap or across one.
/// </summary>
internal sealed class StateTable(double[] times, Func<RowRange, double[]> read, Interpolant interpolant, Origin origin)
    : IStateSource
{
    private readonly double usualStep = Tabulated.UsualStep(times);

    // What is known of each step. Threads that race to fill an entry write the same value.
    private readonly Verdict[] isGap = new Verdict[times.Length];
    private readonly bool[] isChecked = new bool[times.Length];

    private enum Verdict : byte
    {
        Unknown,
        No,
        Yes,
    }

    public int Count => times.Length;

    public Interpolant Interpolant => interpolant;

    public Interval Covers => new(times[0], times[^1]);

    public IEnumerable<Interval> Gaps => Enumerable.Range(0, Count - 1).Where(IsGap).Select(Step);

    /// <summary>The steps that are used with a warning.</summary>
    public IEnumerable<Interval> Doubtful =>
        Enumerable.Range(0, Count - 1).Where(step => !IsGap(step) && Doubt(step, UnbrokenAbout(step)) > 1).Select(Step);

    private RowRange AllRows => new(0, Count);

    public State At(double et)
    {
        if (et < times[0] - DiscreteStates.Overhang || et > times[^1] + DiscreteStates.Overhang)
            throw origin.Uncovered(et, [Covers]);
        // A time at either edge of a gap belongs with the row there.
        var row = Tabulated.RowAt(times, et + Interval.Slack);
        var isBetweenRows = row < Count - 1 && et > times[row] + Interval.Slack;
        if (isBetweenRows && IsGap(row))
            throw origin.InGap(et, Step(row));
        var unbroken = UnbrokenAbout(row);
        if (isBetweenRows && !isChecked[row])
        {
            if (Doubt(row, unbroken) > 1)
                origin.WarnOfSparseStates();
            isChecked[row] = true;
        }
        return Interpolate(interpolant.Fit, Window(et, unbroken), et);
    }

    private Interval Step(int step) => new(times[step], times[step + 1]);

    private bool IsGap(int step)
    {
        if (isGap[step] == Verdict.Unknown)
        {
            var found =
                Tabulated.IsHole(times, usualStep, step)
                || (Tabulated.IsSuspect(times, usualStep, step) && Doubt(step, AllRows) > Tabulated.DoubtOfGap);
            isGap[step] = found ? Verdict.Yes : Verdict.No;
        }
        return isGap[step] == Verdict.Yes;
    }

    /// <summary>The rows that no gap parts from a row, as far as any window could reach.</summary>
    private RowRange UnbrokenAbout(int row)
    {
        var reach = interpolant.Points + Tabulated.ExtraRows;
        var first = row;
        while (first > 0 && row - first < reach && !IsGap(first - 1))
            first--;
        var last = row;
        while (last < Count - 1 && last - row < reach && !IsGap(last))
            last++;
        return new RowRange(first, last - first + 1);
    }

    private RowRange Window(double et, RowRange bounds)
    {
        var centred = Tabulated.Centred(times, interpolant.Points, et);
        return Tabulated.MovedInto(bounds, interpolant.ShrinksAtEnds ? Tabulated.CutTo(AllRows, centred) : centred);
    }

    /// <summary>How unsure the positions within a step are, where 1 is the most that passes without remark.</summary>
    private double Doubt(int step, RowRange bounds)
    {
        double DoubtAt(double fraction)
        {
            var et = times[step] + fraction * Step(step).Seconds;
            var window = Window(et, bounds);
            var check = Tabulated.CheckOf(interpolant.Fit, window.RowCount, bounds.RowCount);
            var checkWindow = Tabulated.MovedInto(bounds, Tabulated.Centred(times, check.CheckRows, et));
            return Tabulated.Doubt(
                Interpolate(interpolant.Fit, window, et).Scaled(1000).Position,
                Interpolate(check.CheckFit, checkWindow, et).Scaled(1000).Position
            );
        }
        // The error of a smooth path peaks in the middle, but there all centred windows halve a jump alike.
        return Math.Max(DoubtAt(0.5), DoubtAt(0.25));
    }

    private State Interpolate(StateFit fit, RowRange rows, double et) =>
        Tabulated.Interpolate(fit, times[rows.FirstRow..(rows.FirstRow + rows.RowCount)], read(rows), et);
}

namespace Multipath.Simulation.Runs;

/// <summary>A run of usable epochs, from its first row to its last.</summary>
internal sealed record Window(Row First, Row Last, int Epochs, double WorstMargin, double Availability)
{
    public double Seconds => (Last.Time - First.Time)?.TotalSeconds ?? double.NaN;
}

/// <summary>What a run's rows come to. A figure that does not exist is not finite.</summary>
internal sealed class Outcome
{
    /// <param name="rows">The rows.</param>
    /// <param name="target">The share of the time in view that <see cref="Margin"/> must cover.</param>
    public Outcome(IReadOnlyList<Row> rows, double target)
    {
        Row[] seen = [.. rows.Where(row => row.InView && double.IsFinite(row[Column.FreeSpaceDbw]))];
        (Epochs, InView, Target) = (rows.Count, rows.Count(row => row.InView), target);
        Availability = rows.Average(Available);
        Worst = seen.MaxBy(row =>
            row[Column.FadeMargin99Db] is var margin && double.IsNaN(margin) ? double.PositiveInfinity : margin
        );
        double Ratio(double level, double missing) => double.IsNaN(level) ? missing : Units.Ratio(level);
        Margin =
            seen.Length == 0
                ? double.NaN
                : LinkBudget.MarginOver(
                    [
                        .. seen.Select(row =>
                            Ratio(row[Column.RiceKDb], double.IsFinite(row[Column.NoncoherentDbw]) ? 0 : double.PositiveInfinity)
                        ),
                    ],
                    [.. seen.Select(row => Ratio(row.Relative(Column.TotalDbw), 0))],
                    target
                );
        LongestOutage = rows[0].Time is null ? double.NaN : 0;
        for (int first = 0, end; first < rows.Count; first = end)
        {
            for (end = first; end < rows.Count && rows[end][Column.Usable] == rows[first][Column.Usable]; )
                end++;
            var run = rows.Skip(first).Take(end - first).ToArray();
            if (run[0][Column.Usable] == 1)
                Windows.Add(
                    new Window(run[0], run[^1], run.Length, run.Max(row => row[Column.FadeMargin99Db]), run.Average(Available))
                );
            else if (rows[Math.Min(end, rows.Count - 1)].Time - rows[Math.Max(first - 1, 0)].Time is { } gap)
                LongestOutage = Math.Max(LongestOutage, gap.TotalSeconds);
        }
    }

    public int Epochs { get; }

    public int InView { get; }

    public double Target { get; }

    /// <summary>The mean chance of meeting the required power or, with none given, the share of epochs in view.</summary>
    public double Availability { get; }

    /// <summary>The margin in dB below free space that holds for the target share of the time in view.</summary>
    public double Margin { get; }

    /// <summary>The epoch in view that needs the most margin.</summary>
    public Row? Worst { get; }

    public List<Window> Windows { get; } = [];

    /// <summary>The longest time in seconds from one usable epoch, or the start, to the next, or the end.</summary>
    public double LongestOutage { get; }

    private static double Available(Row row) =>
        double.IsNaN(row[Column.OutageProbability]) ? row[Column.Usable] : 1 - row[Column.OutageProbability];
}

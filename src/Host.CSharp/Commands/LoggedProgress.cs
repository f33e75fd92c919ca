namespace Multipath.Simulation.Commands;

/// <summary>Progress for a log, such as a batch job's: one line a minute, so a short run says nothing. Any thread may report.</summary>
internal sealed class LoggedProgress(string what, Action<string> say, TimeProvider clock) : IProgress<double>
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly long start = clock.GetTimestamp();
    private TimeSpan due = Interval;

    public void Report(double value)
    {
        var elapsed = clock.GetElapsedTime(start);
        lock (gate)
        {
            if (elapsed < due)
                return;
            due = elapsed + Interval;
            say($"{what}: {Math.Floor(100 * value)} % done after {Math.Floor(elapsed.TotalMinutes)} min.");
        }
    }
}

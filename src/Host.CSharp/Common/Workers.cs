using System.Runtime.ExceptionServices;

namespace Multipath.Simulation.Common;

/// <summary>
/// Parallel loops. Work is always cut the same way and each piece writes its own slot, so results do not depend on
/// the number of threads.
/// </summary>
internal static class Workers
{
    private static readonly AsyncLocal<int?> Limit = new();
    private static readonly AsyncLocal<CancellationToken> Cancellation = new();

    /// <summary>The threads that loops started from here may use. A loop inside a loop gets one.</summary>
    public static int Threads
    {
        get => Limit.Value ?? Environment.ProcessorCount;
        set => Limit.Value = value;
    }

    /// <summary>Does some work whose loops use at most the given threads, and stop when the token says so.</summary>
    public static T Within<T>(int? threads, Func<T> work, CancellationToken cancellation)
    {
        var outerLimit = Limit.Value;
        var outerCancellation = Cancellation.Value;
        Limit.Value = threads ?? outerLimit;
        Cancellation.Value = cancellation.CanBeCanceled ? cancellation : outerCancellation;
        try
        {
            return work();
        }
        finally
        {
            Limit.Value = outerLimit;
            Cancellation.Value = outerCancellation;
        }
    }

    /// <summary>Runs the body for each index. If some fail, the error of the lowest index is thrown as it was.</summary>
    public static void For(int count, Action<int> body)
    {
        var cancellation = Cancellation.Value;
        void Step(int index)
        {
            cancellation.ThrowIfCancellationRequested();
            body(index);
        }

        var threads = Math.Min(Threads, count);
        if (threads <= 1)
        {
            for (var i = 0; i < count; i++)
                Step(i);
            return;
        }

        var next = -1;
        var failures = new SortedList<int, Exception>();
        Parallel.For(0, threads, _ =>
        {
            var outer = Limit.Value;
            Threads = 1;
            for (int i; failures.Count == 0 && (i = Interlocked.Increment(ref next)) < count; )
            {
                try
                {
                    Step(i);
                }
                catch (Exception e)
                {
                    lock (failures)
                        failures.Add(i, e);
                }
            }
            Limit.Value = outer;
        });
        if (failures.Count > 0)
            ExceptionDispatchInfo.Throw(failures.Values[0]);
    }

    public static T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i));
        return results;
    }
}

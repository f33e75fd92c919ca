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
        var next = -1;
        IEnumerable<int> InOrder(int thread, int threads)
        {
            for (int i; (i = Interlocked.Increment(ref next)) < count; )
                yield return i;
        }
        Share(count, body, InOrder);
    }

    /// <summary>
    /// As <see cref="For"/>, where neighbours would wait for the same work. Each thread goes through its own part of the
    /// indices, and then helps with the others' from their far ends.
    /// </summary>
    public static void ForApart(int count, Action<int> body)
    {
        var isTaken = new bool[count];
        IEnumerable<int> OwnPartFirst(int thread, int threads)
        {
            var (first, end) = ((int)((long)count * thread / threads), (int)((long)count * (thread + 1) / threads));
            var others = Enumerable.Range(1, count - (end - first)).Select(back => (first - back + count) % count);
            return Enumerable.Range(first, end - first).Concat(others).Where(i => !Interlocked.Exchange(ref isTaken[i], true));
        }
        Share(count, body, OwnPartFirst);
    }

    public static T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i));
        return results;
    }

    /// <summary>Does two jobs side by side, each of which has too few loops to keep the threads busy. Their loops keep their threads.</summary>
    public static (TFirst, TSecond) Both<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        var threads = Threads;
        (TFirst First, TSecond Second) results = default!;
        For(2, job =>
        {
            Threads = threads;
            if (job == 0)
                results.First = first();
            else
                results.Second = second();
        });
        return results;
    }

    /// <summary><paramref name="claims"/> gives the indices that one of some threads takes, as it comes to them.</summary>
    private static void Share(int count, Action<int> body, Func<int, int, IEnumerable<int>> claims)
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

        var failures = new SortedList<int, Exception>();
        var firstFailed = count;
        Parallel.For(0, threads, thread =>
        {
            var outer = Limit.Value;
            Threads = 1;
            foreach (var i in claims(thread, threads))
            {
                try
                {
                    if (i < Volatile.Read(ref firstFailed))
                        Step(i);
                }
                catch (Exception e)
                {
                    lock (failures)
                    {
                        failures.Add(i, e);
                        firstFailed = cancellation.IsCancellationRequested ? 0 : failures.Keys[0];
                    }
                }
            }
            Limit.Value = outer;
        });
        if (failures.Count > 0)
            ExceptionDispatchInfo.Throw(failures.Values[0]);
    }
}

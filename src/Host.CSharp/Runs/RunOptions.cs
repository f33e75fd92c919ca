using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>How any long piece of work is done. None of it changes the results.</summary>
public record WorkOptions
{
    /// <summary>The threads to use; all cores by default.</summary>
    public int? Threads { get; init; }

    /// <summary>Told the share of the work that is done, from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The shares of all the work at which this part of it begins and ends.</summary>
    private (double From, double Until) Stage { get; init; } = (0, 1);

    internal T Do<T>(Func<T> work) => Workers.Within(Threads, work, Cancellation);

    /// <summary>What to call as each of some steps finishes.</summary>
    internal Action Counter(long steps)
    {
        var done = 0L;
        return () => Progress?.Report(double.Lerp(Stage.From, Stage.Until, (double)Interlocked.Increment(ref done) / steps));
    }

    /// <summary>The options for the part of this work between two shares of it.</summary>
    internal WorkOptions Part(double from, double until) =>
        this with
        {
            Stage = (double.Lerp(Stage.From, Stage.Until, from), double.Lerp(Stage.From, Stage.Until, until)),
        };
}

/// <summary>What a run is to give beyond its epochs.</summary>
public sealed record RunOptions : WorkOptions
{
    /// <summary>Whether to make the maps, the skyline and the profiles that a report shows.</summary>
    public bool Views { get; init; } = true;

    /// <summary>The number of an epoch whose reflections are to be mapped.</summary>
    public int? ContributionsEpoch { get; init; }

    /// <summary>Receives each epoch's number, time and taps in order. They are then not kept, so a long run needs little memory.</summary>
    public Action<int, DateTime?, ImmutableArray<Tap>>? StreamTaps { get; init; }
}

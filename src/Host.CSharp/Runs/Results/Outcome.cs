using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>A run of usable epochs.</summary>
/// <param name="First">Its first epoch.</param>
/// <param name="Last">Its last.</param>
/// <param name="Epochs">How many it has.</param>
/// <param name="WorstMarginDb">The greatest 99 % fade margin in it.</param>
/// <param name="Availability">The mean chance in it of meeting the required power.</param>
public sealed record Window(Epoch First, Epoch Last, int Epochs, double WorstMarginDb, double Availability)
{
    /// <summary>The seconds from its first epoch to its last.</summary>
    public double Seconds => (Last.Time - First.Time)?.TotalSeconds ?? double.NaN;
}

/// <summary>What a run's epochs come to. A figure that does not exist is not finite.</summary>
public sealed class Outcome
{
    internal Outcome(IReadOnlyList<Epoch> epochs, double target)
    {
        static double Chance(Epoch epoch) => Service.Chance(epoch.OutageProbability, epoch.InView);
        Epoch[] seen = [.. epochs.Where(epoch => epoch.InView && epoch.FreeSpacePower > 0)];
        bool[] usable = [.. epochs.Select(epoch => epoch.Usable)];

        Epochs = epochs.Count;
        EpochsInView = epochs.Count(epoch => epoch.InView);
        Target = target;
        Availability = epochs.Average(Chance);
        Worst = seen.MaxBy(epoch => double.IsNaN(epoch.FadeMargin99) ? double.PositiveInfinity : epoch.FadeMargin99);
        MarginDb =
            seen.Length == 0
                ? double.NaN
                : LinkBudget.MarginOver(
                    [.. seen.Select(epoch => epoch.RiceFactor)],
                    [.. seen.Select(epoch => epoch.TotalPower / epoch.FreeSpacePower)],
                    target
                );
        LongestOutage = epochs[0].Time is { } start
            ? Service.LongestOutage([.. epochs.Select(epoch => (epoch.Time!.Value - start).TotalSeconds)], usable)
            : double.NaN;
        Windows =
        [
            .. Service
                .Spells(usable, true)
                .Select(spell => epochs.Skip(spell.First).Take(spell.Last - spell.First + 1).ToArray())
                .Select(run => new Window(
                    run[0],
                    run[^1],
                    run.Length,
                    Units.Decibels(run.Max(epoch => epoch.FadeMargin99)),
                    run.Average(Chance)
                )),
        ];
    }

    /// <summary>How many epochs there are.</summary>
    public int Epochs { get; }

    /// <summary>How many are in view.</summary>
    public int EpochsInView { get; }

    /// <summary>The share of the time in view that <see cref="MarginDb"/> covers.</summary>
    public double Target { get; }

    /// <summary>The mean chance of meeting the required power or, with none given, the share in view.</summary>
    public double Availability { get; }

    /// <summary>The margin below free space that holds for the target share of the time in view.</summary>
    public double MarginDb { get; }

    /// <summary>The epoch in view that needs the most margin.</summary>
    public Epoch? Worst { get; }

    /// <summary>The runs of usable epochs.</summary>
    public ImmutableArray<Window> Windows { get; }

    /// <summary>The longest time in seconds from one usable epoch, or the start, to the next, or the end.</summary>
    public double LongestOutage { get; }
}

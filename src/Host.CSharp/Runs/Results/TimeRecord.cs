namespace Multipath.Simulation.Runs;

/// <summary>The samples of a run in order, each with the time that it stands for. Without times, each counts alike.</summary>
internal sealed class TimeRecord
{
    private readonly HashSet<Epoch> added;
    private readonly double[] bounds = [];

    /// <param name="epochs">The run's own epochs.</param>
    /// <param name="extra">Samples that stand in for those that a pass, or a gap between passes, lacks.</param>
    /// <param name="crossings">The rises and sets, in seconds from the first epoch.</param>
    public TimeRecord(Epoch[] epochs, Epoch[] extra, double[] crossings)
    {
        added = new HashSet<Epoch>(extra, ReferenceEqualityComparer.Instance);
        Samples = extra.Length == 0 ? epochs : [.. epochs.Concat(extra).OrderBy(epoch => epoch.Time)];
        if (epochs.Length < 2 || epochs[0].Time is not { } start)
        {
            Weights = Array.ConvertAll(epochs, _ => 1.0);
            return;
        }
        Seconds = Array.ConvertAll(Samples, epoch => Times.Elapsed(start, epoch.Time!.Value));
        bounds = Service.Bounds(Seconds, crossings);
        Weights = [.. bounds.Zip(bounds.Skip(1), (from, until) => until - from)];
    }

    public Epoch[] Samples { get; }

    /// <summary>The seconds from the first sample to each; none if the run has no span.</summary>
    public double[] Seconds { get; } = [];

    /// <summary>The seconds that each sample stands for or, if the run has no span, one.</summary>
    public double[] Weights { get; }

    /// <summary>Whether the run spans any time.</summary>
    public bool HasSpan => bounds.Length > 0;

    /// <summary>The receiver's greatest elevation between two times that hold one peak; NaN if the geometry is not at hand.</summary>
    public Func<double, double, double> PeakElevation { get; init; } = (_, _) => double.NaN;

    /// <summary>The record of epochs alone, with no rises and sets known.</summary>
    public static TimeRecord Of(Epoch[] epochs) => new(epochs, [], []);

    /// <summary>Whether a sample is one of the run's own epochs.</summary>
    public bool IsEpoch(int sample) => !added.Contains(Samples[sample]);

    /// <summary>The seconds at which a sample's time begins, or for the number past the last, at which the run ends.</summary>
    public double Bound(int sample) => bounds[sample];

    /// <summary>That bound as a time, to the tenth of a second to which rises and sets are known.</summary>
    public DateTime? TimeOfBound(int sample) =>
        !HasSpan || sample == 0 ? Samples[0].Time
        : sample == Samples.Length ? Samples[^1].Time
        : Times.After(Samples[0].Time!.Value, Math.Round(bounds[sample], 1));

    /// <summary>The runs of neighbouring samples that pass a test, each as their numbers.</summary>
    public int[][] Spells(Func<Epoch, bool> test) =>
        Array.ConvertAll(Service.Spells([.. Samples.Select(test)], true), spell =>
            Enumerable.Range(spell.First, spell.Last - spell.First + 1).ToArray()
        );

    /// <summary>The seconds that some samples stand for; NaN if the run has no span.</summary>
    public double Duration(IEnumerable<int> samples) => HasSpan ? samples.Sum(i => Weights[i]) : double.NaN;

    /// <summary>The mean of a value over the time of some samples.</summary>
    public double Mean(IReadOnlyList<int> samples, Func<Epoch, double> value) =>
        Service.Mean([.. samples.Select(i => value(Samples[i]))], [.. samples.Select(i => Weights[i])]);

    /// <summary>The level that is exceeded for a share of the time of some samples, in the unit of <paramref name="power"/>; NaN if there are none.</summary>
    public double Exceeded(IReadOnlyList<int> samples, double share, Func<Epoch, (double RiceFactor, double Power)> power)
    {
        TimedChannel Channel(int i)
        {
            var (riceFactor, mean) = power(Samples[i]);
            return new TimedChannel(riceFactor, mean, Weights[i]);
        }
        return samples.Count == 0 ? double.NaN : Levels.Exceeded([.. samples.Select(Channel)], share);
    }
}

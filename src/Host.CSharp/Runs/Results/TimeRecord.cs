namespace Multipath.Simulation.Runs;

/// <summary>The samples of a run in order, each with the time that it stands for. Without times, each counts alike.</summary>
internal sealed class TimeRecord
{
    private readonly bool[] isEpoch;
    private readonly double[] bounds = [];

    /// <param name="epochs">The run's own epochs.</param>
    /// <param name="extra">The samples that were added to them.</param>
    /// <param name="contacts">The rises, sets and handovers; null if the geometry is not at hand.</param>
    public TimeRecord(Epoch[] epochs, Epoch[] extra, Contacts? contacts)
    {
        var all = epochs
            .Select(epoch => (Epoch: epoch, IsEpoch: true))
            .Concat(extra.Select(epoch => (Epoch: epoch, IsEpoch: false)));
        var ordered = (extra.Length == 0 ? all : all.OrderBy(each => each.Epoch.Time)).ToArray();
        Samples = Array.ConvertAll(ordered, each => each.Epoch);
        isEpoch = Array.ConvertAll(ordered, each => each.IsEpoch);
        Contacts = contacts;
        if (Samples.Length < 2 || epochs[0].Time is not { } start)
        {
            Weights = Array.ConvertAll(epochs, _ => 1.0);
            return;
        }
        Seconds = Array.ConvertAll(Samples, epoch => Times.Elapsed(start, epoch.Time!.Value));
        bounds = Service.Bounds(Seconds, contacts?.Changes ?? []);
        Weights = [.. bounds.Zip(bounds.Skip(1), (from, until) => until - from)];
    }

    private TimeRecord(TimeRecord other, Epoch[] samples)
    {
        Samples = samples;
        FollowsFades = other.FollowsFades;
        (isEpoch, bounds, Seconds, Weights, Contacts) = (
            other.isEpoch,
            other.bounds,
            other.Seconds,
            other.Weights,
            other.Contacts
        );
    }

    public Contacts? Contacts { get; }

    /// <summary>Whether the samples are so close that the channel can be interpolated between them.</summary>
    public bool FollowsFades { get; init; }

    public Epoch[] Samples { get; }

    /// <summary>The seconds from the first sample to each; none if the run has no span.</summary>
    public double[] Seconds { get; } = [];

    /// <summary>The seconds that each sample stands for or, if the run has no span, one.</summary>
    public double[] Weights { get; }

    /// <summary>Whether the run spans any time.</summary>
    public bool HasSpan => bounds.Length > 0;

    /// <summary>The record of epochs alone, with no rises and sets known.</summary>
    public static TimeRecord Of(Epoch[] epochs) => new(epochs, [], null);

    /// <summary>The same times with another view of each, such as its uplink.</summary>
    public TimeRecord Select(Func<Epoch, Epoch> view) => new(this, Array.ConvertAll(Samples, sample => view(sample)));

    /// <summary>The receiver's greatest elevation between two times that hold one peak; NaN if the geometry is not at hand.</summary>
    public double PeakElevation(double from, double until) =>
        Contacts is null ? double.NaN : Passes.Peak(Contacts.Elevation, from, until);

    /// <summary>Whether a sample is one of the run's own epochs.</summary>
    public bool IsEpoch(int sample) => isEpoch[sample];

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

    /// <summary>The power that is exceeded for a share of the time of some samples, in the unit of their fades; NaN if there are none.</summary>
    public double Exceeded(IReadOnlyList<int> samples, double share, Func<Epoch, Fades> fades)
    {
        if (samples.Count == 0)
            return double.NaN;
        Fades[] steps = [.. samples.Select(i => fades(Samples[i]))];
        double[] weights = [.. samples.Select(i => Weights[i])];
        if (FollowsFades)
            (steps, weights) = FadesOverTime.Interpolated(steps, weights, [.. samples.Zip(samples.Skip(1), Gap)]);
        return FadesOverTime.Exceeded(steps, weights, share);
    }

    /// <summary>The seconds between two samples; NaN unless they are neighbours that meet halfway, with no rise, set or handover between.</summary>
    private double Gap(int early, int late) =>
        late == early + 1 && bounds[late] == 0.5 * (Seconds[early] + Seconds[late]) ? Seconds[late] - Seconds[early] : double.NaN;
}

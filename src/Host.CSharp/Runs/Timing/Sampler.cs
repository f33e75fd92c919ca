namespace Multipath.Simulation.Runs;

/// <summary>Adds to a run's rows the samples that its headline needs, so that the headline does not depend on the time step.</summary>
internal sealed class Sampler
{
    /// <summary>Rises and sets are known to 0.05 s, so a sample this far from one is on its own side of it.</summary>
    private const double Edge = 0.1;

    /// <summary>An interval is cut into at most this many parts at once, and this is done at most this many times.</summary>
    private const int MostParts = 8;
    private const int Rounds = 5;

    /// <summary>The fades that decide a margin are taken to be no shallower than 3 dB, and no deeper than 50.</summary>
    private const double ShallowestDb = 3;
    private const double DeepestDb = 50;

    /// <summary>With only the rows asked for, the passes that they miss may have this many samples, or half as many as the rows.</summary>
    private const int ForMissedPasses = 128;

    private readonly Network network;
    private readonly Contacts contacts;
    private readonly SkyMemory? memory;
    private readonly Sample[] rows;
    private (double Seconds, Sample Sample)[] samples;

    public Sampler(Network network, Contacts contacts, Sample[] rows)
    {
        this.network = network;
        this.contacts = contacts;
        this.rows = rows;
        samples = [.. rows.Select(row => (Times.Elapsed(contacts.Start, row.Epoch.Time!.Value), row))];
        memory = IsAdaptive ? SkyMemory.For(network, contacts, rows) : null;
    }

    /// <summary>The samples that are not rows.</summary>
    public IEnumerable<Sample> Added =>
        samples.Select(each => each.Sample).Except<Sample>(rows, ReferenceEqualityComparer.Instance);

    /// <summary>Whether they are close enough to follow every fade. If not, they still sample the fades evenly.</summary>
    public bool FollowsFades { get; private set; }

    private bool IsAdaptive => network.Scenario.Method.Sampling == TimeSampling.Adaptive;

    /// <summary>
    /// The most samples that a run adds, which bounds its cost. A moving terminal's cost ten times as much as a fixed one's, and
    /// a hundred times with drawn grounds or aloft, so it is only brought up to enough for the statistics of its fades.
    /// </summary>
    public static int Budget(Network network)
    {
        const int Least = 64;
        return network.Scenario.Transmitter.Location switch
        {
            Site => 4000,
            Track when network.Order.Count == 0 => Math.Max(Least, 1500 - network.Timeline.Count),
            _ => Math.Max(Least, 400 - network.Timeline.Count),
        };
    }

    public void Complete(WorkOptions options)
    {
        var changes = contacts.Changes;
        if (!IsAdaptive)
        {
            Add(TimeSteps.ForMissedSpells(SampledTimes(), changes, Math.Max(ForMissedPasses, rows.Length / 2)), options);
            return;
        }

        // The lowest powers of a pass are at its ends, so both sides of each are sampled if there are not too many.
        var budget = memory is null ? Budget(network) : SkyMemory.MostSamples;
        var firstTimes =
            4 * changes.Length <= budget
                ? changes.SelectMany(time => new[] { time - Edge, time + Edge })
                : TimeSteps.ForMissedSpells([.. SampledTimes(), contacts.Seconds], changes, budget);
        budget -= Add(firstTimes.Append(contacts.Seconds), options.Part(0, 0.1));
        for (var round = 0; round < Rounds; round++)
        {
            var wanted = WantedCuts();
            var isAffordable = wanted.Sum() <= budget;
            // What is remembered of the sky stands for a whole cell of it, and so follows no fade exactly.
            FollowsFades = isAffordable && memory is null;
            if (wanted.Sum() == 0 || budget <= 0)
                return;
            // Most of the work is in the first rounds.
            budget -= Add(
                TimeSteps.Cuts(SampledTimes(), wanted, budget),
                options.Part(1 - 0.9 / Math.Pow(2, round), 1 - 0.45 / Math.Pow(2, round))
            );
            if (!isAffordable)
                return;
        }
    }

    private static bool Matters(Epoch epoch) => epoch.InView || epoch.Usable || Array.Exists(epoch.Drawn, drawn => drawn.InView);

    private double[] SampledTimes() => [.. samples.Select(each => each.Seconds)];

    private int Add(IEnumerable<double> seconds, WorkOptions options)
    {
        // Times are kept to a microsecond, so that one that is a row's is known to be.
        static double Rounded(double time) => Math.Round(time, 6);
        double[] times =
        [
            .. seconds
                .Where(time => time > 0 && time <= contacts.Seconds)
                .DistinctBy(Rounded)
                .ExceptBy(SampledTimes().Select(Rounded), Rounded)
                .Order(),
        ];
        Instant[] instants = [.. times.Select(time => new Instant(contacts.TimeAt(time)))];
        var added = memory?.At(instants, options) ?? Runner.SampleAt(network, contacts, instants, options.Counter(times.Length));
        samples = [.. samples.Concat(times.Zip(added)).OrderBy(each => each.Item1)];
        return times.Length;
    }

    /// <summary>How many samples each interval should have within it.</summary>
    private int[] WantedCuts()
    {
        var record = new TimeRecord([.. samples.Select(each => each.Sample.Epoch)], [], contacts);
        var working = WorkingTime.Of(record, network.HasPasses);
        var marginDb = working.MarginDb(working.Samples, network.Scenario.Radio.Availability, epoch => epoch.Fades);
        var floor = Math.Sqrt(Units.Ratio(-(double.IsNaN(marginDb) ? DeepestDb : Math.Clamp(marginDb, ShallowestDb, DeepestDb))));

        int Wanted(int i)
        {
            var (early, late) = (samples[i].Sample, samples[i + 1].Sample);
            var seconds = samples[i + 1].Seconds - samples[i].Seconds;
            if (seconds <= 3 * Edge || !(working.IncludesShadow || Matters(early.Epoch) || Matters(late.Epoch)))
                return 0;
            if (memory is not null)
                return (int)Math.Ceiling(seconds / memory.Step - 1e-6) - 1;
            var parts = early.Motions.Zip(late.Motions, (one, other) => TimeSteps.Parts(floor, seconds, one, other)).Max();
            return parts > 1 ? (int)Math.Min(MostParts, Math.Ceiling(parts)) - 1 : 0;
        }
        return [.. Enumerable.Range(0, samples.Length - 1).Select(Wanted)];
    }
}

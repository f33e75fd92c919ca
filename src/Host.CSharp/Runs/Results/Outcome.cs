using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>
/// What a run comes to, with each epoch weighed by its time. A figure that does not exist is not finite.
/// Margins and rates are over the working time. That is the time in view; but for a surface link, or a receiver that is
/// never in view, it takes in the time behind the skyline if the method's power holds there. If grounds are drawn, they are
/// the middle ground's, and <see cref="Ranges"/> has their ranges.
/// </summary>
public sealed class Outcome
{
    private readonly WorkingTime workingTime;

    internal Outcome(TimeRecord record, Radio radio, bool hasPasses, DrawOrder order)
    {
        var samples = record.Samples;
        int[] all = [.. Enumerable.Range(0, samples.Length)];
        static double Chance(Epoch epoch) => Service.Chance(epoch.OutageProbability, epoch.InView);

        Record = record;
        Radio = radio;
        HasPasses = hasPasses;
        Target = radio.Availability;
        Epochs = all.Count(record.IsEpoch);
        EpochsInView = all.Count(i => record.IsEpoch(i) && samples[i].InView);
        Seconds = record.Duration(all);
        InViewShare = record.Mean(all, epoch => epoch.InView ? 1 : 0);
        Availability = record.Mean(all, Chance);
        LostOutOfView = record.Mean(all, epoch => epoch.InView ? 0 : 1 - Chance(epoch));
        LostToFades = record.Mean(all, epoch => epoch.InView ? 1 - Chance(epoch) : 0);

        workingTime = WorkingTime.Of(record, hasPasses);
        WorkingShare = record.Mean(all, epoch => epoch.InView || (IncludesShadow && epoch.PowerHolds) ? 1 : 0);
        if (order.Names.Length > 0)
        {
            var drawn = Workers.Map(order.Count, draw =>
                WorkingTime.Of(record, hasPasses, draw).Promise(Target, epoch => epoch.Drawn[draw].Fades)
            );
            Promises = drawn[..order.Together];
            Ranges = DrawnRanges.Of(Promises, radio);
            Effects = UnknownEffect.Of(drawn, order);
        }
        else
            Promises = [workingTime.Promise(Target, epoch => epoch.Fades)];
        (MarginDb, PromisedPower) = Promises is [var only] ? only : Promise.Middle(Promises);
        LinkMarginDb = Units.Decibels(radio.Margin(PromisedPower));
        PromisedRate = radio.GreatestRate(PromisedPower);
        ClosingPower = radio.Power / radio.Margin(PromisedPower);

        Epoch[] working = [.. Working.Select(i => samples[i])];
        Worst = working
            .Where(epoch => epoch.FreeSpacePower > 0)
            .MaxBy(epoch => double.IsNaN(epoch.FadeMargin99) ? double.PositiveInfinity : epoch.FadeMargin99);
        Weakest = working.MinBy(epoch => epoch.Level / epoch.Handicap);
        Median =
            working.Length == 0
                ? null
                : working[
                    Service.Median(
                        [.. working.Select(epoch => epoch.Level / epoch.Handicap)],
                        [.. Working.Select(i => record.Weights[i])]
                    )
                ];

        int[][] windows = [.. record.Spells(epoch => epoch.Usable).Where(spell => !(record.Duration(spell) < radio.LeastWindow))];
        Windows =
        [
            .. windows.Select(spell => new Window(
                record.TimeOfBound(spell[0]),
                record.TimeOfBound(spell[^1] + 1),
                record.HasSpan || samples[0].Time is null ? Math.Round(record.Duration(spell), 1) : 0,
                spell.Count(record.IsEpoch),
                Units.Decibels(spell.Max(i => samples[i].FadeMargin99)),
                record.Mean(spell, Chance)
            )),
        ];
        var inWindow = new bool[samples.Length];
        foreach (var sample in windows.SelectMany(spell => spell))
            inWindow[sample] = true;
        Volume = record.Duration(all.Where(i => inWindow[i])) * radio.DataRate ?? double.NaN;
        (LongestOutage, OutageIsCut) = LongestSpell(record, inWindow);
        (LongestOutOfView, OutOfViewIsCut) = LongestSpell(record, Array.ConvertAll(samples, epoch => epoch.InView));
        if (record.HasSpan)
        {
            Passes = PassesOf(record, inWindow, radio);
            Gaps =
            [
                .. record
                    .Spells(epoch => !epoch.InView)
                    .Select(gap => new Gap(
                        record.TimeOfBound(gap[0])!.Value,
                        record.TimeOfBound(gap[^1] + 1)!.Value,
                        Math.Round(record.Duration(gap), 1)
                    )),
            ];
        }
        // One rate for the whole run is a choice too, and the only one for a link that is never in view.
        BestVolume =
            record.HasSpan && radio.RequiredEbN0Db is not null
                ? Math.Max(Passes.Sum(pass => pass.BestVolume), Pass.BestOver(record, all, radio).Volume)
                : double.NaN;
        Stations = StationUse.Of(record, Target, Ranges?.Draws ?? 0);
    }

    /// <summary>How many epochs there are.</summary>
    public int Epochs { get; }

    /// <summary>How many are in view.</summary>
    public int EpochsInView { get; }

    /// <summary>The seconds from the first epoch to the last.</summary>
    public double Seconds { get; }

    /// <summary>The share of the working time that the margins and the promised rate cover.</summary>
    public double Target { get; }

    /// <summary>The share of the time in view.</summary>
    public double InViewShare { get; }

    /// <summary>The share of the time for which the required power is met or, with none given, the share in view.</summary>
    public double Availability { get; }

    /// <summary>The share of the time that is lost while out of view.</summary>
    public double LostOutOfView { get; }

    /// <summary>The share that is lost to fades while in view. With the two before it, it sums to one.</summary>
    public double LostToFades { get; }

    /// <summary>Whether the working time takes in time behind the skyline.</summary>
    public bool IncludesShadow => workingTime.IncludesShadow;

    /// <summary>The working time's share of all the time.</summary>
    public double WorkingShare { get; }

    /// <summary>How far below free space the level lies that is exceeded for the target share of the working time.</summary>
    public double MarginDb { get; }

    /// <summary>The power in watts that is exceeded for that share.</summary>
    public double PromisedPower { get; }

    /// <summary>That power, after losses, over the required level. The link closes at zero or more.</summary>
    public double LinkMarginDb { get; }

    /// <summary>The data rate in bits a second that the same power carries.</summary>
    public double PromisedRate { get; }

    /// <summary>The transmitted power in watts that would just close the link.</summary>
    public double ClosingPower { get; }

    /// <summary>The bits that the radio's data rate moves in all the windows.</summary>
    public double Volume { get; }

    /// <summary>The bits that the passes would move, each at its own best rate.</summary>
    public double BestVolume { get; }

    /// <summary>The working epoch that needs the most margin below free space.</summary>
    public Epoch? Worst { get; }

    /// <summary>The working epoch with the lowest level.</summary>
    public Epoch? Weakest { get; }

    /// <summary>The working epoch whose level is exceeded for half the working time.</summary>
    public Epoch? Median { get; }

    /// <summary>The times for which the link is usable, but for any under the radio's least window.</summary>
    public ImmutableArray<Window> Windows { get; }

    /// <summary>The times in view.</summary>
    public ImmutableArray<Pass> Passes { get; } = [];

    /// <summary>The times between them.</summary>
    public ImmutableArray<Gap> Gaps { get; } = [];

    /// <summary>The ranges over the drawn grounds and places; null if nothing is drawn.</summary>
    public DrawnRanges? Ranges { get; }

    /// <summary>What each thing that is drawn does alone, with the greatest first.</summary>
    public ImmutableArray<UnknownEffect> Effects { get; } = [];

    /// <summary>The longest time in seconds outside those windows.</summary>
    public double LongestOutage { get; }

    /// <summary>How several stations or receivers were used; null if there was no more than one.</summary>
    public StationUse? Stations { get; }

    /// <summary>Whether the run starts or stops during that outage, so that it may really be longer.</summary>
    internal bool OutageIsCut { get; }

    /// <summary>The same two for the time out of view.</summary>
    internal double LongestOutOfView { get; }

    internal bool OutOfViewIsCut { get; }

    internal TimeRecord Record { get; }

    /// <summary>The numbers of the samples that make up the working time.</summary>
    internal int[] Working => workingTime.Samples;

    internal bool IsAllWorking => Working.Length == Record.Samples.Length;

    internal Radio Radio { get; }

    /// <summary>Whether the receiver rises and sets, as one on the ground does not.</summary>
    internal bool HasPasses { get; }

    /// <summary>What each drawn ground comes to, or the one ground.</summary>
    internal Promise[] Promises { get; }

    /// <summary>The outcome of epochs that were stored without one, for a target share.</summary>
    internal static Outcome OfStored(Epoch[] epochs, double target) =>
        new(TimeRecord.Of(epochs), new Radio(1) { Availability = target }, hasPasses: true, DrawOrder.None);

    /// <summary>The margin below free space over some samples and all grounds together, with each one's fades given afresh.</summary>
    internal double MarginOver(IEnumerable<int> samples, Func<Epoch, Fades> fades) =>
        workingTime.MarginDb(samples, Target, fades);

    /// <summary>The longest seconds for which the link is not up, and whether that time reaches an end of the run.</summary>
    private static (double Seconds, bool IsCut) LongestSpell(TimeRecord record, bool[] isUp) =>
        record.HasSpan
            ? Service
                .Spells(isUp, false)
                .Select(gap =>
                    (
                        Math.Round(record.Bound(gap.Last + 1) - record.Bound(gap.First), 1),
                        gap.First == 0 || gap.Last == isUp.Length - 1
                    )
                )
                .DefaultIfEmpty()
                .Max()
            : (record.Samples[0].Time is null ? double.NaN : 0, false);

    /// <summary>Each pass reaches to the weakest sample of the gap on either side.</summary>
    private static ImmutableArray<Pass> PassesOf(TimeRecord record, bool[] inWindow, Radio radio)
    {
        var spells = record.Spells(epoch => epoch.InView);
        int Weakest(int[] before, int[] after) =>
            Enumerable.Range(before[^1] + 1, after[0] - before[^1] - 1).MinBy(i => record.Samples[i].Level);
        int[] starts = [0, .. spells.Zip(spells.Skip(1), Weakest), record.Samples.Length];
        return
        [
            .. Workers.Map(spells.Length, i =>
                Pass.Of(record, spells[i], [.. Enumerable.Range(starts[i], starts[i + 1] - starts[i])], inWindow, radio)
            ),
        ];
    }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>A change of station or receiver within a pass.</summary>
/// <param name="Time">When. Both are in view then.</param>
/// <param name="From">The one before.</param>
/// <param name="To">The one after.</param>
public sealed record Handover(DateTime Time, string From, string To);

/// <summary>A time for which one of several stations or receivers is in view.</summary>
/// <param name="Receiver">Its name.</param>
/// <param name="Rise">When it begins, or the run does.</param>
/// <param name="Set">When it ends, or the run does.</param>
/// <param name="Seconds">Its length.</param>
public sealed record ReceiverPass(string Receiver, DateTime Rise, DateTime Set, double Seconds);

/// <summary>How a run uses several stations or receivers.</summary>
/// <param name="Shares">Each one's share of the time in view.</param>
/// <param name="Handovers">The changes from one to another.</param>
/// <param name="ChoiceShare">The share of the time in view for which several were compared. Stations always are.</param>
/// <param name="GainDb">What taking the strongest gains over the schedule, in the promised power. It is a bound, as it needs the nulls to be known.</param>
/// <param name="GainWhileChoosingDb">The same, over just the time for which there is a choice.</param>
public sealed record StationUse(
    ImmutableSortedDictionary<string, double> Shares,
    ImmutableArray<Handover> Handovers,
    double ChoiceShare,
    double GainDb,
    double GainWhileChoosingDb
)
{
    /// <summary>The passes of each, whether or not it is in use.</summary>
    public ImmutableArray<ReceiverPass> Passes { get; init; } = [];

    /// <summary>Null if there is only one receiver, or none is ever in view.</summary>
    internal static StationUse? Of(TimeRecord record, double availability, int draws)
    {
        var samples = record.Samples;
        int[] inView = [.. Enumerable.Range(0, samples.Length).Where(i => samples[i].InView)];
        if (inView.Length == 0 || record.Contacts is not { Listeners: > 1 } contacts)
            return null;

        double Gain(int[] over)
        {
            double Promised(Func<Choice, Epoch> chosen, int draw) => record.Exceeded(over, availability, epoch =>
                {
                    var taken = epoch.Choice is { } choice ? chosen(choice) : epoch;
                    return (draws > 0 ? taken.Drawn[draw].Fades : taken.Fades).Scaled(1 / taken.Handicap);
                });
            var gains = Workers.Map(Math.Max(1, draws), draw =>
                Units.Decibels(Promised(choice => choice.Strongest, draw) / Promised(choice => choice.Scheduled, draw))
            );
            return OrderStatistics.At(gains, 0.5);
        }
        int[] choosing = [.. inView.Where(i => samples[i].Choice is not null)];
        DateTime Clock(double seconds) => contacts.TimeAt(Math.Round(seconds, 1));
        return new StationUse(
            inView
                .Select(i => contacts.NameOf(samples[i].Listener))
                .Distinct()
                .ToImmutableSortedDictionary(
                    name => name,
                    name => record.Mean(inView, epoch => contacts.NameOf(epoch.Listener) == name ? 1 : 0)
                ),
            [
                .. Changes(record, contacts)
                    .Select(each => new Handover(Clock(each.Seconds), contacts.NameOf(each.From), contacts.NameOf(each.To))),
            ],
            record.Mean(inView, epoch => epoch.Choice is null ? 0 : 1),
            choosing.Length > 0 ? Gain(inView) : 0,
            Gain(choosing)
        )
        {
            Passes =
            [
                .. contacts.Passes.Select(pass => new ReceiverPass(
                    contacts.NameOf(pass.Receiver),
                    Clock(pass.Start),
                    Clock(pass.Stop),
                    Math.Round(pass.Stop - pass.Start, 1)
                )),
            ],
        };
    }

    /// <summary>The schedule's handovers. Without one, each is in the middle of the time between two samples for which both are in view.</summary>
    private static IEnumerable<(double Seconds, int From, int To)> Changes(TimeRecord record, Contacts contacts)
    {
        if (contacts.Rule == HandoverRule.Scheduled)
        {
            foreach (
                var (before, after) in contacts
                    .Schedule.Zip(contacts.Schedule.Skip(1))
                    .Where(pair => pair.First.Stop == pair.Second.Start)
            )
                yield return (after.Start, before.Receiver, after.Receiver);
            yield break;
        }
        for (var i = 1; i < record.Seconds.Length; i++)
        {
            var (early, late) = (record.Seconds[i - 1], record.Seconds[i]);
            var (from, to) = (record.Samples[i - 1].Listener, record.Samples[i].Listener);
            if (
                from != to
                && contacts.PassOf(from, early) is { } old
                && contacts.PassOf(to, late) is { } next
                && next.Start < old.Stop
            )
                yield return ((Math.Max(early, next.Start) + Math.Min(late, old.Stop)) / 2, from, to);
        }
    }
}

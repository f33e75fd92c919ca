using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>A change of station within a pass.</summary>
/// <param name="Time">Halfway between the two epochs.</param>
/// <param name="From">The station before.</param>
/// <param name="To">The station after.</param>
public sealed record Handover(DateTime Time, string From, string To);

/// <summary>How a run uses several stations.</summary>
/// <param name="Shares">Each station's share of the time in view.</param>
/// <param name="Handovers">The changes of station.</param>
/// <param name="ChoiceShare">The share of the time in view for which there is a choice of station.</param>
/// <param name="GainDb">What taking the strongest gains over taking the one with the body highest, in the level that can be promised.</param>
/// <param name="GainWhileChoosingDb">The same, over just the time for which there is a choice.</param>
public sealed record StationUse(
    ImmutableSortedDictionary<string, double> Shares,
    ImmutableArray<Handover> Handovers,
    double ChoiceShare,
    double GainDb,
    double GainWhileChoosingDb
)
{
    /// <summary>Null if the receiver is not on Earth or is never in view, or only one station was ever the nearest to seeing the body.</summary>
    internal static StationUse? Of(TimeRecord record, double availability)
    {
        var samples = record.Samples;
        int[] inView = [.. Enumerable.Range(0, samples.Length).Where(i => samples[i].InView)];
        int[] choosing = [.. inView.Where(i => samples[i].AtHighestStation is not null)];
        if (inView.Length == 0 || (choosing.Length == 0 && samples.DistinctBy(epoch => epoch.Station).Count() < 2))
            return null;

        static (double, double) Channel(Epoch epoch) => (epoch.RiceFactor, epoch.TotalPower);
        double Gain(int[] over) =>
            Units.Decibels(
                record.Exceeded(over, availability, Channel)
                    / record.Exceeded(over, availability, epoch => Channel(epoch.AtHighestStation ?? epoch))
            );
        var changes = inView.Where(i => i > 0 && samples[i - 1].InView && samples[i - 1].Station != samples[i].Station);
        return new StationUse(
            inView
                .Select(i => samples[i].Station!)
                .Distinct()
                .ToImmutableSortedDictionary(name => name, name => record.Mean(inView, epoch => epoch.Station == name ? 1 : 0)),
            [.. changes.Select(i => new Handover(record.TimeOfBound(i)!.Value, samples[i - 1].Station!, samples[i].Station!))],
            record.Mean(inView, epoch => epoch.AtHighestStation is null ? 0 : 1),
            Gain(inView),
            Gain(choosing)
        );
    }
}

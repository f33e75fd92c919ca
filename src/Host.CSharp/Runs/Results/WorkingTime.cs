namespace Multipath.Simulation.Runs;

/// <summary>
/// The part of a run that its margins and rates are over. That is the time in view; but for a surface link, or a receiver that
/// is never in view, it takes in the time behind the skyline if the method's power holds there.
/// </summary>
/// <param name="Record">The run's samples.</param>
/// <param name="IncludesShadow">Whether it takes in time behind the skyline.</param>
/// <param name="Samples">The numbers of those that make it up.</param>
internal sealed record WorkingTime(TimeRecord Record, bool IncludesShadow, int[] Samples)
{
    /// <param name="record">The run's samples.</param>
    /// <param name="hasPasses">Whether the receiver rises and sets, as one on the ground does not.</param>
    /// <param name="draw">The number of a drawn place, whose own view counts; null for the scenario's.</param>
    public static WorkingTime Of(TimeRecord record, bool hasPasses, int? draw = null)
    {
        var epochs = record.Samples;
        bool InView(Epoch epoch) => draw is { } number ? epoch.Drawn[number].InView : epoch.InView;
        var includesShadow = (!hasPasses || !epochs.Any(InView)) && epochs.Any(epoch => epoch.PowerHolds && !InView(epoch));
        return new WorkingTime(
            record,
            includesShadow,
            [.. Enumerable.Range(0, epochs.Length).Where(i => InView(epochs[i]) || (includesShadow && epochs[i].PowerHolds))]
        );
    }

    /// <summary>How far below free space the power lies that is exceeded for a share of the time of some samples.</summary>
    public double MarginDb(IEnumerable<int> samples, double share, Func<Epoch, Fades> fades) =>
        -Units.Decibels(
            Record.Exceeded([.. samples.Where(i => Record.Samples[i].FreeSpacePower > 0)], share, epoch =>
                fades(epoch).Scaled(1 / epoch.FreeSpacePower)
            )
        );

    /// <summary>The fade margin, and the power that can be promised, with each sample's fades as given.</summary>
    public Promise Promise(double share, Func<Epoch, Fades> fades) =>
        new(MarginDb(Samples, share, fades), Record.Exceeded(Samples, share, epoch => fades(epoch).Scaled(1 / epoch.Handicap)));
}

/// <summary>What one ground comes to over the working time. Both are NaN if there is no such time.</summary>
/// <param name="MarginDb">How far below free space the power lies that is exceeded for the radio's availability.</param>
/// <param name="Power">The watts that are exceeded for the same share, referred to the radio's noise temperature.</param>
internal readonly record struct Promise(double MarginDb, double Power)
{
    /// <summary>The middle of some grounds' promises.</summary>
    public static Promise Middle(IReadOnlyList<Promise> all) =>
        new(OrderStatistics.At(MarginsDb(all), 0.5), Units.Ratio(OrderStatistics.At(PowersDbw(all), 0.5)));

    /// <summary>Their margins. One that has no working time, where others have, needs more than any.</summary>
    public static double[] MarginsDb(IReadOnlyList<Promise> all) =>
        OrWorst([.. all.Select(each => each.MarginDb)], double.PositiveInfinity);

    /// <summary>Their powers, likewise.</summary>
    public static double[] PowersDbw(IReadOnlyList<Promise> all) =>
        OrWorst([.. all.Select(each => Units.Decibels(each.Power))], double.NegativeInfinity);

    private static double[] OrWorst(double[] values, double worst) =>
        Array.TrueForAll(values, double.IsNaN) ? values : Array.ConvertAll(values, value => double.IsNaN(value) ? worst : value);
}

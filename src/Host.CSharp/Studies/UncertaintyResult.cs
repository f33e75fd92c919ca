using System.Collections.Immutable;
using MathNet.Numerics.Statistics;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>The spread of a quantity over the draws.</summary>
/// <param name="Low">Its 5th percentile.</param>
/// <param name="Median">Its median.</param>
/// <param name="High">Its 95th percentile.</param>
public readonly record struct Percentiles(double Low, double Median, double High)
{
    internal static Percentiles Of(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return new(OrderStatistics.At(all, 0.05), OrderStatistics.At(all, 0.5), OrderStatistics.At(all, 0.95));
    }
}

/// <summary>How one epoch varies over the draws.</summary>
/// <param name="Plain">The epoch in the plain run.</param>
/// <param name="TotalDbw">The mean power.</param>
/// <param name="FadeMargin99Db">The 99 % fade margin.</param>
/// <param name="CoherentDbw">The coherent sum.</param>
/// <param name="NonCoherentDbw">The non-coherent power.</param>
/// <param name="ClearanceDeg">The angle above the skyline.</param>
/// <param name="CoherentChange">The rms distance of the coherent sum from the plain run's, over the free-space amplitude.</param>
public sealed record EpochSpread(
    Epoch Plain,
    Percentiles TotalDbw,
    Percentiles FadeMargin99Db,
    Percentiles CoherentDbw,
    Percentiles NonCoherentDbw,
    Percentiles ClearanceDeg,
    double CoherentChange
);

/// <summary>The rms change that an input's draws make to the epochs in view.</summary>
/// <param name="Input">The input's name, or "all".</param>
/// <param name="TotalDb">In the mean power.</param>
/// <param name="FadeMargin99Db">In the 99 % fade margin.</param>
/// <param name="Coherent">In the coherent sum, over the free-space amplitude.</param>
public sealed record Sensitivity(string Input, double TotalDb, double FadeMargin99Db, double Coherent);

/// <summary>What the draws at one point of a study come to.</summary>
/// <param name="MarginDb">The whole run's margin.</param>
/// <param name="Availability">Its availability.</param>
/// <param name="Epochs">Each epoch.</param>
/// <param name="Sensitivities">Each input drawn alone, with the one that moves the margin most first, and then all together.</param>
public sealed record UncertaintyResult(
    Percentiles MarginDb,
    Percentiles Availability,
    ImmutableArray<EpochSpread> Epochs,
    ImmutableArray<Sensitivity> Sensitivities
)
{
    /// <summary>The run's link margin, with minus infinity for a draw that has no signal; null if no draw has a margin.</summary>
    public Percentiles? LinkMarginDb { get; init; }

    /// <summary>Its promised rate; null if no draw has one.</summary>
    public Percentiles? PromisedRate { get; init; }

    /// <summary>The share of the draws in which the link closes.</summary>
    public double ClosingShare { get; init; }

    internal static UncertaintyResult Of(Plan plan, int point, Func<int, CaseResult> load)
    {
        Epoch[][] Draws(int? input) => [.. plan.Drawn(point, input).Select(number => load(number).ReadEpochs())];
        var plain = load(point * plan.CasesPerPoint).ReadEpochs();
        var drawn = Draws(null);
        Headline[] headlines = [.. plan.Drawn(point).Select(number => load(number).ReadHeadline())];
        var alone = plan
            .Uncertain.Select((input, i) => Effect(input, plain, Draws(i)))
            .OrderByDescending(effect => effect.FadeMargin99Db);
        return new UncertaintyResult(
            Percentiles.Of(headlines.Select(headline => NoneIsEnough(headline.MarginDb))),
            Percentiles.Of(headlines.Select(headline => headline.Availability)),
            [.. plain.Select((epoch, i) => Spread(epoch, [.. drawn.Select(run => run[i])]))],
            [.. alone, Effect("all", plain, drawn)]
        )
        {
            LinkMarginDb = WhereAny([.. headlines.Select(headline => headline.LinkMarginDb)], double.NegativeInfinity),
            PromisedRate = WhereAny([.. headlines.Select(headline => headline.PromisedRate)], 0),
            ClosingShare = headlines.Average(headline => headline.LinkMarginDb >= 0 ? 1.0 : 0),
        };
    }

    /// <summary>The spread of a figure that some draws have. One that lacks it was never in view, and counts as <paramref name="worst"/>.</summary>
    private static Percentiles? WhereAny(double[] values, double worst) =>
        values.All(double.IsNaN) ? null : Percentiles.Of(values.Select(value => double.IsNaN(value) ? worst : value));

    /// <summary>A margin that does not exist ranks above every other.</summary>
    private static double NoneIsEnough(double margin) => double.IsNaN(margin) ? double.PositiveInfinity : margin;

    private static EpochSpread Spread(Epoch plain, Epoch[] drawn)
    {
        Percentiles Levels(Func<Epoch, double> power) => Percentiles.Of(drawn.Select(epoch => Units.Decibels(power(epoch))));
        return new EpochSpread(
            plain,
            Levels(epoch => epoch.TotalPower),
            Levels(epoch => NoneIsEnough(epoch.FadeMargin99)),
            Levels(epoch => epoch.CoherentPower),
            Levels(epoch => epoch.NonCoherentPower),
            Percentiles.Of(drawn.Select(epoch => epoch.ClearanceDeg)),
            drawn.Select(epoch => (epoch.CoherentFactor - plain.CoherentFactor).Magnitude).RootMeanSquare()
        );
    }

    private static Sensitivity Effect(string input, Epoch[] plain, Epoch[][] drawn)
    {
        double Rms(Func<Epoch, Epoch, double> change) =>
            drawn
                .SelectMany(run =>
                    plain.Zip(run).Where(pair => pair.First.InView).Select(pair => change(pair.First, pair.Second))
                )
                .Where(double.IsFinite)
                .RootMeanSquare();
        return new Sensitivity(
            input,
            Rms((before, after) => Units.Decibels(after.TotalPower) - Units.Decibels(before.TotalPower)),
            Rms((before, after) => Units.Decibels(after.FadeMargin99) - Units.Decibels(before.FadeMargin99)),
            Rms((before, after) => (after.CoherentFactor - before.CoherentFactor).Magnitude)
        );
    }
}

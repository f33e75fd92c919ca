using System.Collections.Immutable;
using MathNet.Numerics.Statistics;

namespace Multipath.Simulation.Runs;

/// <summary>The range that holds a share of the drawn grounds.</summary>
/// <param name="Low">Its low end.</param>
/// <param name="High">Its high end.</param>
public readonly record struct ValueRange(double Low, double High)
{
    internal static readonly ValueRange None = new(double.NaN, double.NaN);

    internal static ValueRange Of(IEnumerable<double> values, double confidence)
    {
        double[] all = [.. values];
        return new(OrderStatistics.At(all, (1 - confidence) / 2), OrderStatistics.At(all, (1 + confidence) / 2));
    }

    /// <summary>The range of a rising function of the value.</summary>
    internal ValueRange Select(Func<double, double> function) => new(function(Low), function(High));
}

/// <summary>What a run comes to over its drawn grounds and places. A figure that does not exist is not finite.</summary>
/// <param name="Draws">How many were drawn.</param>
/// <param name="Confidence">The share of all such draws that each range is meant to hold.</param>
/// <param name="MarginDb">The fade margin below free space.</param>
/// <param name="LinkMarginDb">The link margin.</param>
/// <param name="PromisedRate">The data rate at which the link margin would be zero.</param>
/// <param name="ClosingChance">The share of the draws in which the link closes.</param>
public sealed record DrawnRanges(
    int Draws,
    double Confidence,
    ValueRange MarginDb,
    ValueRange LinkMarginDb,
    ValueRange PromisedRate,
    double ClosingChance
)
{
    internal static DrawnRanges Of(IReadOnlyList<Promise> promises, Radio radio)
    {
        var powers = Promise.PowersDbw(promises);
        var power = ValueRange.Of(powers, radio.Confidence).Select(Units.Ratio);
        return new DrawnRanges(
            promises.Count,
            radio.Confidence,
            ValueRange.Of(Promise.MarginsDb(promises), radio.Confidence),
            power.Select(watts => Units.Decibels(radio.Margin(watts))),
            power.Select(radio.GreatestRate),
            radio.LeastPowerDbw is { } least ? powers.Average(each => each >= least ? 1.0 : 0) : double.NaN
        );
    }
}

/// <summary>Something that is not known of a landing, and that a run draws.</summary>
public enum Unknown
{
    /// <summary>The craters that the DEM misses.</summary>
    Craters,

    /// <summary>Where the vehicle is.</summary>
    Position,

    /// <summary>How it leans.</summary>
    Tilt,
}

/// <summary>How much one unknown moves the link margin when it alone is drawn.</summary>
/// <param name="Unknown">Which.</param>
/// <param name="RmsDb">The rms of the promised power about its mean; infinite if some draws have no signal.</param>
public sealed record UnknownEffect(Unknown Unknown, double RmsDb)
{
    /// <summary>Each unknown's, with the greatest first.</summary>
    internal static ImmutableArray<UnknownEffect> Of(Promise[] promises, DrawOrder order)
    {
        UnknownEffect Alone(string name, int number)
        {
            var powers = Promise.PowersDbw([.. order.Of(number).Select(draw => promises[draw])]);
            var isMixed = powers.Any(double.IsFinite) && !powers.All(double.IsFinite);
            return new(Names.Parse<Unknown>(name, name), isMixed ? double.PositiveInfinity : powers.StandardDeviation());
        }
        return [.. order.Names.Select(Alone).OrderByDescending(effect => effect.RmsDb)];
    }
}

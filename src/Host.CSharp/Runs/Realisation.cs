using System.Numerics;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>Samples over which every tap's gain changes linearly, from its value at the first to its value one past the last.</summary>
/// <param name="First">The first sample's number.</param>
/// <param name="Count">How many.</param>
/// <param name="Delays">The taps' delays in seconds.</param>
/// <param name="Start">Their gains at the first sample.</param>
/// <param name="End">Their gains at the sample after the last.</param>
internal sealed record Stretch(long First, int Count, double[] Delays, Complex[] Start, Complex[] End);

/// <summary>
/// A seeded realisation of the channel, relative to the free-space ray. The geometry is computed at knots, as close
/// together as the coherent part needs, and only two are held at a time.
/// </summary>
/// <param name="simulator">The scenario on its terrain.</param>
/// <param name="start">The time of the first sample.</param>
/// <param name="rate">Samples a second.</param>
/// <param name="samples">How many.</param>
/// <param name="seed">The seed of the non-coherent part.</param>
/// <param name="bandwidth">For taps 1/bandwidth apart; null for a single gain.</param>
internal sealed class Realisation(Simulator simulator, DateTime start, double rate, long samples, Seed seed, double? bandwidth)
{
    /// <summary>A knot is accepted if the last one predicts it to this fraction of the free-space amplitude.</summary>
    private const double Tolerance = 0.03;

    private const int MostKnots = 20_000,
        LongestStretch = 8192,
        StretchesInATurn = 48;

    /// <summary>The direct ray, which is kept apart from the reflections at the same delay.</summary>
    private const int Direct = int.MinValue;

    private readonly int lineCount = bandwidth is null ? 512 : 128;

    /// <summary>With one gain, delays still keep apart reflections that turn at different rates.</summary>
    private readonly double spacing = bandwidth is { } hertz
        ? Units.SpeedOfLight / hertz
        : 2 * Reflections.Resolution * Units.Wavelength(simulator.Scenario.Radio.Frequency);

    /// <summary>Whether knots had to be farther apart than the coherent part needed.</summary>
    public bool IsUndersampled { get; private set; }

    public IEnumerable<Stretch> Stretches()
    {
        var before = Knot([], 0, 0);
        var least = Math.Max(1, samples / MostKnots);
        var fastest = before
            .Values.Where(tap => tap.Steady.Magnitude > Tolerance / 3)
            .Select(tap => Math.Abs(tap.SteadyDoppler))
            .DefaultIfEmpty()
            .Max();
        var wanted = (long)Math.Clamp(Math.Min(0.05 / fastest, 10) * rate, least, Math.Max(least, samples));
        for (long at = 0; at < samples; )
        {
            var steady = SteadyFor(at) * rate;
            wanted = (long)Math.Max(least, Math.Min(wanted, steady));
            var step = Math.Min(Math.Min(wanted, Math.Max(least, ToEndOfLeg(at))), samples - at);
            var after = Knot(before, at + step, step / rate);
            var miss = after.Sum(pair =>
                Math.Pow(Fading.Surprise(before.GetValueOrDefault(pair.Key) ?? Silent(pair.Key), pair.Value, step / rate), 2)
            );
            if (miss > Tolerance * Tolerance && step > least)
            {
                wanted = step / 2;
                continue;
            }
            IsUndersampled |= (miss > Tolerance * Tolerance || step > steady) && step > 1;
            foreach (var stretch in Between(before, after, at, step))
                yield return stretch;
            (before, at) = (after, at + step);
            wanted = miss < Tolerance * Tolerance / 9 ? Math.Max(wanted, 2 * step) : wanted;
        }
    }

    /// <summary>
    /// The seconds in which the link turns by a degree, or the rover crosses a pixel. Two knots farther apart could
    /// agree and still have a whole pass or shadow between them.
    /// </summary>
    private double SteadyFor(long sample)
    {
        var link = simulator.LinkAt(start.AddSeconds(sample / rate), 0).Link;
        var (sender, receiver) = (link.Transmitter.Velocity, link.Receiver.Velocity);
        return Math.Min(
            Units.Radians(1) * link.Range / (receiver - sender).Cross(link.Direction).Length,
            simulator.Land.Layers[^1].Lattice.Spacing / sender.Length
        );
    }

    /// <summary>The samples to the last one before the next row of a track, where the rover's velocity jumps.</summary>
    private long ToEndOfLeg(long sample)
    {
        var now = start.AddSeconds(sample / rate);
        var seconds = (simulator.Scenario.Route.NextRow(now) - start)?.TotalSeconds;
        return (long)Math.Min(samples, Math.Ceiling(seconds * rate - 1e-6 ?? samples + 1) - 1) - sample;
    }

    private FadingTap Silent(int index) =>
        Fading.Silent(seed.Split(index), index == 0 || (index > 0 && bandwidth is not null) ? lineCount : 0);

    private SortedDictionary<int, FadingTap> Knot(SortedDictionary<int, FadingTap> before, long sample, double interval)
    {
        var diffuseSpacing = bandwidth is null ? double.PositiveInfinity : spacing;
        var epoch = simulator.Compute(start.AddSeconds(sample / rate), 0, new Detail(diffuseSpacing));
        var reference = epoch.Channel.FreeSpace;
        if (reference == Complex.Zero)
            throw simulator.Scenario.Reading.Error(
                "the antennas do not couple along the direct ray, and a series is relative to that ray. Match their polarization, or point them at each other."
            );
        var steady = Taps.Coherent(epoch.Echo.Coherent, spacing, Taps.Floor * reference.Magnitude).ToDictionary(tap => tap.Index);
        steady[Direct] = new Reflection(Direct, epoch.Channel.Direct, 0, 0);
        var diffuse = Taps.Diffuse(epoch.Echo.NonCoherent, diffuseSpacing, lineCount).ToDictionary(tap => tap.Index);
        var alive = before
            .Where(pair => pair.Value.LineAmplitude > 0 || pair.Value.Steady != Complex.Zero)
            .Select(pair => pair.Key);
        return new(
            steady
                .Keys.Union(diffuse.Keys)
                .Union(alive)
                .ToDictionary(
                    index => index,
                    index =>
                    {
                        var scattered = diffuse.GetValueOrDefault(index);
                        return Fading.Advance(
                            before.GetValueOrDefault(index) ?? Silent(index),
                            interval,
                            reference,
                            steady.GetValueOrDefault(index),
                            scattered?.Moments.Power ?? 0,
                            scattered?.Lines ?? []
                        );
                    }
                )
        );
    }

    private IEnumerable<Stretch> Between(
        SortedDictionary<int, FadingTap> before,
        SortedDictionary<int, FadingTap> after,
        long first,
        long count
    )
    {
        var pairs = after
            .Select(pair => (Before: before.GetValueOrDefault(pair.Key) ?? Silent(pair.Key), After: pair.Value))
            .ToArray();
        double[] delays = [.. after.Keys.Select(index => index == Direct || bandwidth is null ? 0 : index / bandwidth.Value)];
        var fastest = pairs.Max(pair => Math.Max(pair.Before.Fastest, pair.After.Fastest));
        var length = (long)Math.Clamp(rate / (StretchesInATurn * fastest), 1, LongestStretch);
        Complex[] Gains(long sample) =>
            Array.ConvertAll(pairs, pair => Fading.Gain(pair.Before, pair.After, count / rate, sample / rate));
        var gains = Gains(0);
        for (long at = 0; at < count; at += length)
        {
            var end = Math.Min(count, at + length);
            var stretch = new Stretch(first + at, (int)(end - at), delays, gains, Gains(end));
            yield return stretch;
            gains = stretch.End;
        }
    }
}

using System.Numerics;
using Multipath.Simulation.Formats.Recordings;

namespace Multipath.Simulation.Runs;

/// <summary>The next samples of a series.</summary>
/// <param name="Leg">The leg that they are in.</param>
/// <param name="Position">The first one's number there.</param>
/// <param name="Samples">Relative to the free-space ray.</param>
internal sealed record SeriesBlock(Leg Leg, long Position, Complex[] Samples);

/// <summary>How one leg was realised.</summary>
/// <param name="Leg">The leg.</param>
/// <param name="Frequency">The carrier of its channel.</param>
/// <param name="Seed">The seed of its non-coherent part.</param>
/// <param name="First">The channel at its first sample.</param>
internal sealed record RealisedLeg(Leg Leg, double Frequency, long Seed, Epoch First);

/// <summary>The channel's gain at the samples of a plan, or a recording passed through its taps, leg by leg.</summary>
internal sealed class SeriesRun
{
    /// <summary>Within this share of link.frequency_hz, a recording was made in the link's own band.</summary>
    private const double SameBand = 0.1;

    /// <summary>Rays that have turned by less than this many turns are still correlated to about 0.8.</summary>
    private const double SameFading = 0.1;

    /// <summary>A delay that rounding leaves a billionth of a sample from a whole one needs no interpolation.</summary>
    private const int DelayDigits = 9;

    private readonly List<RealisedLeg> realised = [];
    private readonly List<Warning> warnings = [];
    private readonly double[] frequencies;

    /// <param name="scenario">Its own schedule is not used.</param>
    /// <param name="plan">The samples.</param>
    /// <param name="seed">The seed of the non-coherent part.</param>
    /// <param name="recording">Null for the gain alone.</param>
    public SeriesRun(Scenario scenario, SeriesPlan plan, long seed, Recording? recording)
    {
        Scenario = scenario;
        Plan = plan;
        Seed = seed;
        Recording = recording;
        frequencies = Frequencies();
    }

    public Scenario Scenario { get; }

    public SeriesPlan Plan { get; }

    public long Seed { get; }

    public Recording? Recording { get; }

    /// <summary>The number of the transmitter's branch whose stream it is.</summary>
    public int Branch { get; init; }

    /// <summary>The legs whose samples have been read.</summary>
    public IReadOnlyList<RealisedLeg> Legs => realised;

    /// <summary>Known once samples have been read.</summary>
    public string Body { get; private set; } = "";

    /// <summary>What the user should know. Ask after the samples have been read.</summary>
    public IReadOnlyList<Warning> Warnings => warnings;

    /// <summary>Every sample, in the order of the file. They are computed as they are read, which can be done once.</summary>
    public IEnumerable<SeriesBlock> Blocks()
    {
        // The legs that began a new draw of the non-coherent part.
        List<RealisedLeg> draws = [];
        FadingSeries? series = null;
        foreach (var (leg, frequency) in Plan.Legs.Zip(frequencies))
        {
            var alike = draws.FindLast(draw => FadesAlike(draw, leg, frequency));
            var seed = alike?.Seed ?? (draws.Count == 0 ? Seed : (long)new Seed((ulong)Seed).Split(~draws.Count).Value);
            var tuned =
                frequency == Scenario.Radio.Frequency
                    ? Scenario
                    : Scenario with
                    {
                        Radio = Scenario.Radio with { Frequency = frequency },
                    };
            double? bandwidth = Recording is null ? null : Scenario.Radio.Bandwidth ?? Plan.Rate;
            series = new FadingSeries(tuned, Plan.TimeAt(leg.Seconds), Plan.Rate, leg.Length, seed, bandwidth, earlier: series);
            Body = series.Body;
            realised.Add(new RealisedLeg(leg, frequency, seed, series.First));
            if (alike is null)
                draws.Add(realised[^1]);

            foreach (var block in series.Stretches(Branch).SelectMany(stretch => BlocksOf(leg, stretch)))
                yield return block;

            // A thousand legs would say the same thing a thousand times.
            HashSet<string> given = [.. warnings.Select(warning => warning.Code)];
            warnings.AddRange(series.Warnings.Where(warning => !given.Contains(warning.Code)));
        }
    }

    /// <summary>Whether a leg is within the coherence time and bandwidth of an earlier one, and so shares its fading.</summary>
    private static bool FadesAlike(RealisedLeg earlier, Leg leg, double frequency)
    {
        var rays = earlier.First.NonCoherent;
        var turnsInTime = double.Hypot(rays.MeanDoppler, rays.DopplerSpread) * Math.Abs(leg.Seconds - earlier.Leg.Seconds);
        var turnsInFrequency = double.Hypot(rays.MeanDelay, rays.DelaySpread) * Math.Abs(frequency - earlier.Frequency);
        return turnsInTime + turnsInFrequency < SameFading;
    }

    /// <summary>The bursts of a leg that hold any of a range of its samples, cut to that range.</summary>
    private static IEnumerable<Burst> Within(Leg leg, long from, long count)
    {
        var byPosition = Comparer<Burst>.Create((a, b) => a.Position.CompareTo(b.Position));
        var found = leg.Bursts.BinarySearch(new Burst(0, from, 0), byPosition);
        for (var i = found >= 0 ? found : Math.Max(0, ~found - 1); i < leg.Bursts.Count; i++)
        {
            var burst = leg.Bursts[i];
            if (burst.Position >= from + count)
                yield break;
            var start = Math.Max(from, burst.Position);
            var end = Math.Min(from + count, burst.End);
            if (start < end)
                yield return new Burst(burst.First + start - burst.Position, start, end - start);
        }
    }

    /// <summary>
    /// Each leg's carrier. A recording that touches the link's band is taken at its word. Any other stands in for the
    /// link, from a bench or an IF: its first frequency becomes link.frequency_hz, and it keeps its steps from there.
    /// </summary>
    private double[] Frequencies()
    {
        var link = Scenario.Radio.Frequency;
        if (Plan.Legs[0].Tuning is not { } first)
            return [.. Plan.Legs.Select(_ => link)];

        bool IsInBand(double hertz) => Math.Abs(hertz - link) <= SameBand * link;
        double[] tunings = [.. Plan.Legs.Select(leg => leg.Tuning ?? first)];
        var standsIn = !Array.Exists(tunings, IsInBand);
        var where =
            $"{Recording?.MetaPath}: a capture's core:frequency{(standsIn ? ", moved with the first to link.frequency_hz," : "")}";
        double[] carriers = [.. tunings.Select(hertz => Values.Frequency(standsIn ? link + (hertz - first) : hertz, where))];

        if (standsIn && first > 0)
            warnings.Add(
                Warning.Of(
                    "recording-frequency",
                    $"The recording's core:frequency is {first:G6} Hz, but it passed through the channel at link.frequency_hz, {link:G6} Hz. If it should not have, set link.frequency_hz to the recording's."
                )
            );
        var outside = Array.FindIndex(carriers, hertz => !IsInBand(hertz));
        if (outside >= 0)
            warnings.Add(
                Warning.Of(
                    "recording-band",
                    $"A capture passed through the channel at {carriers[outside]:G6} Hz, with the antennas and the soil that the scenario gives for {link:G6} Hz. If they differ there, split the recording by band."
                )
            );
        return carriers;
    }

    private IEnumerable<SeriesBlock> BlocksOf(Leg leg, Stretch stretch)
    {
        Complex[]? samples = null;
        foreach (var part in Within(leg, stretch.First, stretch.Count))
        {
            samples ??= Recording is null ? stretch.Gains() : Filter(leg, stretch, Recording);
            var skipped = (int)(part.Position - stretch.First);
            yield return new SeriesBlock(leg, part.Position, samples[skipped..(skipped + (int)part.Count)]);
        }
    }

    /// <summary>A stretch of the recording through the taps. Outside the leg's bursts the input is silent.</summary>
    private Complex[] Filter(Leg leg, Stretch stretch, Recording recording)
    {
        double[] delays = [.. stretch.Delays.Select(delay => Math.Round(delay * Plan.Rate, DelayDigits))];
        var before = DelayLine.Response(delays, stretch.Start);
        var after = DelayLine.Response(delays, stretch.End);
        var memory = before.Coefficients.Length - 1;
        var from = stretch.First - before.First - memory;
        var input = new Complex[stretch.Count + memory];
        foreach (var part in Within(leg, from, input.Length))
            recording.Read(part.First, input.AsSpan((int)(part.Position - from), (int)part.Count));
        return DelayLine.Filter(before, after, input);
    }
}

using System.Numerics;
using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>A seeded realisation of a scenario's channel, relative to the free-space ray. Its memory does not grow with its length.</summary>
public sealed class FadingSeries
{
    private readonly Network network;
    private readonly DateTime start;
    private readonly Sampling sampling;
    private readonly Doubt[] doubts;

    /// <summary>Each branch's link. Of several receivers or stations, the series keeps to the one that is best placed at its start.</summary>
    private readonly MovingChannel[] branches;
    private bool isApproximate;

    /// <summary>Prepares the terrain; the samples are computed as they are read.</summary>
    /// <param name="scenario">The scenario, whose own schedule is not used.</param>
    /// <param name="start">The time of the first sample.</param>
    /// <param name="rate">Samples a second.</param>
    /// <param name="samples">How many.</param>
    /// <param name="seed">The seed of the non-coherent part.</param>
    /// <param name="bandwidth">For taps one over this apart; null for a single gain.</param>
    public FadingSeries(Scenario scenario, DateTime start, double rate, long samples, long seed = 1, double? bandwidth = null)
        : this(scenario, start, rate, samples, seed, bandwidth, earlier: null) { }

    /// <summary>A series that takes over the terrain of an earlier one.</summary>
    internal FadingSeries(
        Scenario scenario,
        DateTime start,
        double rate,
        long samples,
        long seed,
        double? bandwidth,
        FadingSeries? earlier
    )
    {
        this.start = start;
        sampling = new Sampling(rate, samples, new Seed((ulong)seed), bandwidth ?? 0, scenario.Radio.Wavelength);
        // A series has epochs of its own, but an orbit's elements still hold at the scenario's start.
        RadioTerminal Dated(RadioTerminal end) =>
            end.Location is KeplerOrbit { Epoch: null } orbit
                ? end with
                {
                    Location = orbit with { Epoch = Timeline.Of(scenario).TimeAt(0) },
                }
                : end;
        // One realisation of the diffuse field stands for the craters too, so none are drawn.
        var plain = scenario with
        {
            Receiver = Dated(scenario.Receiver),
            Receivers = [.. scenario.Receivers.Select(Dated)],
            Schedule = Span(start, samples / rate),
            Method = scenario.Method with { Realizations = 0 },
            Uplink = null,
        };
        network = new Network(plain, earlier?.network.First.Prepared.Inputs, earlier?.network);
        var first = Sample.At(network, new Contacts(network), new Instant(start));
        First = first.Epoch;
        doubts = first.Doubts;
        branches = Array.ConvertAll(network.Listeners[First.Listener].Down, pair => new MovingChannel(
            pair.Solver,
            start,
            sampling
        ));
    }

    /// <summary>How many antennas the transmitter has, each with a stream of its own.</summary>
    public int Branches => branches.Length;

    /// <summary>The channel at the first sample.</summary>
    public Epoch First { get; }

    /// <summary>What the user should know. Ask after the samples have been read.</summary>
    public IEnumerable<Warning> Warnings
    {
        get
        {
            foreach (var warning in network.Warnings)
                yield return warning;
            foreach (var doubt in doubts)
                yield return Warning.Of(doubt.Code, $"At the start {doubt.Text}").AsNote(doubt.IsNote);
            if (network.Listeners.Length > 1)
                yield return Warning.Of(
                    "one-station",
                    $"The series is for {network.Listeners[First.Listener].Party.Name}, the best placed at its start, and has no handovers."
                );
            if (First.Status == PathStatus.Blocked)
                yield return Warning.Of(
                    "behind-skyline",
                    $"At {Times.Text(start)} the receiver is {-First.ClearanceDeg:0.##}° behind the skyline.",
                    ("depth_deg", -First.ClearanceDeg)
                );
            var fastest = Math.Abs(First.Reflections.MeanDoppler) + 3 * First.Reflections.DopplerSpread;
            if (2 * fastest > sampling.Rate)
                yield return Warning.Of(
                    "aliased",
                    $"The rate is too low to follow Doppler shifts of about {fastest:G2} Hz, so the samples alias. Use over {2 * fastest:G2} Hz.",
                    ("doppler_hz", fastest)
                );
            if (isApproximate)
                yield return Warning.Of(
                    "series-approximate",
                    "In places the channel changes faster than it was recomputed, and is only approximate between those instants. Use a shorter --duration."
                );
        }
    }

    internal string Body => network.First.Prepared.Heights.Body.Name;

    internal IEnumerable<NamedFile> Files => network.Files;

    /// <summary>The taps' gains, stretch by stretch.</summary>
    public IEnumerable<Stretch> Stretches() => Stretches(0);

    /// <summary>The same for one of the transmitter's branches, which fade together as far as they are correlated.</summary>
    /// <param name="branch">Its number, from 0.</param>
    public IEnumerable<Stretch> Stretches(int branch)
    {
        foreach (var stretch in Branches == 1 ? branches[branch].Stretches() : BranchSeries.Stretches(branches, branch))
        {
            isApproximate |= stretch.IsApproximate;
            yield return stretch;
        }
    }

    /// <summary>The narrowband gain at each sample.</summary>
    public IEnumerable<Complex> Gains() => Stretches().SelectMany(stretch => stretch.Gains());

    /// <summary>A schedule of the two ends of a span, by which the track and the ephemeris are checked to cover it.</summary>
    internal static Schedule Span(DateTime start, double seconds)
    {
        var stop = Times.After(start, seconds);
        return new Schedule(start, stop, stop > start ? (stop - start).TotalSeconds : 1);
    }
}

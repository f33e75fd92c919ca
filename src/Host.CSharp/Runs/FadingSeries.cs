using System.Numerics;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>A seeded realisation of a scenario's channel, relative to the free-space ray. Its memory does not grow with its length.</summary>
public sealed class FadingSeries
{
    private readonly EpochSolver solver;
    private readonly DateTime start;
    private readonly Sampling sampling;
    private readonly Doubt[] doubts;

    /// <summary>Of several stations, the series keeps to the one that is best at its start.</summary>
    private readonly int station;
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
        var receiver = scenario.Receiver.Location is KeplerOrbit { Epoch: null } orbit
            ? scenario.Receiver with
            {
                Location = orbit with { Epoch = Timeline.Of(scenario).TimeAt(0) },
            }
            : scenario.Receiver;
        solver = new EpochSolver(
            new PreparedScenario(
                scenario with
                {
                    Receiver = receiver,
                    Schedule = Span(start, samples / rate),
                },
                earlier?.solver.Prepared.Inputs
            ),
            earlier?.solver
        );
        var first = Sample.At(solver, start, 0, withTaps: false);
        First = first.Epoch;
        doubts = first.Doubts;
        station = Math.Max(0, Array.FindIndex(solver.Prepared.Trajectories, each => each.Name == First.Station));
    }

    /// <summary>The channel at the first sample.</summary>
    public Epoch First { get; }

    /// <summary>What the user should know. Ask after the samples have been read.</summary>
    public IEnumerable<Warning> Warnings
    {
        get
        {
            foreach (var warning in solver.Warnings)
                yield return warning;
            foreach (var doubt in doubts)
                yield return Warning.Of(doubt.Code, $"At the start {doubt.Text}").AsNote(doubt.IsNote);
            if (solver.Prepared.Trajectories.Length > 1)
                yield return Warning.Of(
                    "one-station",
                    $"The series is for {First.Station}, the best station at its start, and has no handovers."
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

    internal string Body => solver.Prepared.Heights.Body.Name;

    internal IEnumerable<NamedFile> Files => solver.Prepared.Files;

    /// <summary>The taps' gains, stretch by stretch.</summary>
    public IEnumerable<Stretch> Stretches()
    {
        foreach (var stretch in Realisation.Stretches(new MovingChannel(this), sampling))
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

    private sealed class MovingChannel(FadingSeries series) : IMovingChannel
    {
        private readonly EpochSolver solver = series.solver;

        public ChannelRays At(double seconds)
        {
            var snapshot = solver.Solve(Locate(seconds), new Detail(Realisation.DiffuseSpacing(series.sampling)));
            if (snapshot.Channel.FreeSpace == Complex.Zero)
                throw solver.Scenario.Error(
                    "the antennas do not couple along the direct ray, and a series is relative to that ray. Match their polarization, or point them at each other."
                );
            return new ChannelRays(
                snapshot.Channel.FreeSpace,
                snapshot.Channel.Direct,
                snapshot.Coherent(),
                snapshot.Diffuse.Rays
            );
        }

        public double SteadyFor(double seconds) =>
            Realisation.SteadyFor(Locate(seconds).Link, solver.Land.Layers[^1].Lattice.Spacing);

        public double NextTurn(double seconds) =>
            solver.Prepared.Route.NextRow(Times.After(series.start, seconds)) is { } turn
                ? Times.Elapsed(series.start, turn)
                : double.PositiveInfinity;

        private Placement Locate(double seconds) => solver.Locate(Times.After(series.start, seconds), series.station);
    }
}

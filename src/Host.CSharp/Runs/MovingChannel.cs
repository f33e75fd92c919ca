using System.Numerics;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>A link at any number of seconds from a time, as a realisation asks for it.</summary>
/// <param name="Solver">The link.</param>
/// <param name="Start">The time.</param>
/// <param name="Sampling">The realisation.</param>
internal sealed record MovingChannel(EpochSolver Solver, DateTime Start, Sampling Sampling) : IMovingChannel
{
    /// <summary>The part of the channel that is realised, from the seconds and the whole of it.</summary>
    public Func<double, Snapshot, ChannelRays> Part { get; init; } =
        (_, whole) => new(whole.Channel.FreeSpace, whole.Channel.Direct, whole.Coherent(), whole.Diffuse.Rays);

    public bool KeepsPatches { get; init; }

    public ChannelRays At(double seconds) => Part(seconds, Solve(seconds));

    public Snapshot Solve(double seconds)
    {
        var snapshot = Solver.Solve(
            Locate(seconds),
            new Detail(Realisation.DiffuseSpacing(Sampling)) { KeepsPatches = KeepsPatches }
        );
        return snapshot.Channel.FreeSpace != Complex.Zero
            ? snapshot
            : throw Solver.Scenario.Error(
                "the antennas do not couple along the direct ray, and a series is relative to that ray. Match their polarization, or point them at each other."
            );
    }

    public double SteadyFor(double seconds) =>
        Realisation.SteadyFor(Locate(seconds).Link, Solver.Land.Layers[^1].Lattice.Spacing);

    public double NextTurn(double seconds) =>
        Solver.Prepared.Route.NextRow(Times.After(Start, seconds)) is { } turn
            ? Times.Elapsed(Start, turn)
            : double.PositiveInfinity;

    public Placement Locate(double seconds) => Solver.Locate(Times.After(Start, seconds));

    public IEnumerable<Stretch> Stretches() => Realisation.Stretches(this, Sampling);
}

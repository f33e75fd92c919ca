using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>One instant of a run, at the best of its stations.</summary>
/// <param name="Epoch">Its results.</param>
/// <param name="Sight">Whether the receiver is in view, and for how long that must last.</param>
/// <param name="Doubts">What is doubtful about it.</param>
internal sealed record Sample(Epoch Epoch, Sight Sight, Doubt[] Doubts)
{
    /// <summary>Earth crosses a lunar sky at up to 0.12° an hour, and a station on it adds 0.25°. In radians a second.</summary>
    private static readonly double EarthRate = Units.Radians(0.12) / 3600;
    private static readonly double StationRate = Units.Radians(0.4) / 3600;

    /// <summary>The sample at a time, or in the direction in the sky of a given number.</summary>
    public static Sample At(EpochSolver solver, DateTime? time, int direction, bool withTaps)
    {
        var placements = Candidates(solver, time, direction);
        var samples = Array.ConvertAll(placements.Working, placement => Of(solver, placement, withTaps));
        if (samples.Length == 1)
            return samples[0] with { Sight = placements.Idle.Aggregate(samples[0].Sight, (any, other) => any.Or(other)) };

        var best = samples.MaxBy(sample => (sample.Epoch.InView, sample.Epoch.Level, sample.Epoch.ClearanceDeg))!;
        if (samples.Count(sample => sample.Epoch.InView) > 1)
            best.Epoch.AtHighestStation = samples
                .Select(sample => sample.Epoch)
                .MaxBy(epoch => (epoch.InView, epoch.StationElevationDeg))! with
            {
                Taps = [],
            };
        return best with
        {
            Sight = samples.Select(sample => sample.Sight).Concat(placements.Idle).Aggregate((any, other) => any.Or(other)),
        };
    }

    /// <summary>The sight alone at a time, which needs no channel.</summary>
    public static Sight SightAt(EpochSolver solver, DateTime time)
    {
        var placements = Candidates(solver, time, 0);
        return placements
            .Working.Select(placement =>
                SightOf(solver, placement, new LinkView(placement.Scene, placement.Link, new Detail()).Clearance)
            )
            .Concat(placements.Idle)
            .Aggregate((any, other) => any.Or(other));
    }

    /// <summary>The stations that see the body, or else the nearest to seeing it; and the sights of the rest.</summary>
    private static (Placement[] Working, Sight[] Idle) Candidates(EpochSolver solver, DateTime? time, int direction)
    {
        var stations = solver.Prepared.Trajectories.Length;
        if (stations <= 1)
            return ([solver.Locate(time, stations == 0 ? direction : 0)], []);
        var ranked = Enumerable
            .Range(0, stations)
            .Select(i => solver.Locate(time, i))
            .OrderByDescending(each => each.StationMargin)
            .ToArray();
        var working = Math.Max(1, ranked.Count(each => each.StationMargin >= 0));
        return (ranked[..working], [.. ranked[working..].Select(each => Passes.FromStation(each.StationMargin))]);
    }

    private static Sample Of(EpochSolver solver, Placement placement, bool withTaps)
    {
        var snapshot = solver.Solve(placement);
        var epoch = EpochBuilder.Of(solver, snapshot);
        if (withTaps && solver.Scenario.Radio.Bandwidth is not null)
            epoch.Taps = Tap.Of(snapshot, solver.Scenario.Radio);

        var view = snapshot.View;
        Doubt[] doubts =
            placement.StationMargin < 0
                ? []
                :
                [
                    .. view.Doubts(),
                    .. view.Scene.Steady.Doubts(view, snapshot.Steady, snapshot.Channel),
                    .. view.Scene.Diffuse.Doubts(view, snapshot.Channel),
                ];
        return new Sample(epoch, SightOf(solver, placement, view.Clearance), doubts);
    }

    /// <summary>A rover's own motion is left out, since its track is stepped along pixel by pixel.</summary>
    private static Sight SightOf(EpochSolver solver, Placement placement, double clearance)
    {
        if (placement.Trajectory is null)
            return new Sight(clearance >= 0, double.PositiveInfinity);
        var body = solver.Prepared.Heights.Body;
        var gravity = Passes.Gravity(body.Gm, body.Shape.Radius, placement.Link);
        var margin = placement.StationMargin;
        return double.IsNaN(margin)
            ? Passes.OverSkyline(placement.Link, clearance, gravity, EarthRate)
            : Passes.OverSkyline(placement.Link, clearance, gravity, StationRate).And(Passes.FromStation(margin));
    }
}

using System.Collections.Concurrent;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>Says whether a receiver is in view, and for how long that must last, from the geometry alone.</summary>
internal sealed class Lookout
{
    /// <summary>Earth crosses a lunar sky at up to 0.12° an hour, and a station on it adds 0.25°. In radians a second.</summary>
    private static readonly double EarthRate = Units.Radians(0.12) / 3600;
    private static readonly double StationRate = Units.Radians(0.4) / 3600;

    /// <summary>
    /// A fixed terminal's skyline is kept on grids of azimuths these degrees apart. It slopes by under 45°, so a receiver that
    /// is farther than a grid's step from the nearest point is on that side of it, with half a step to spare.
    /// </summary>
    private static readonly double[] GridsDeg = [8, 1, 0.125];

    private readonly ConcurrentDictionary<(Scene, double), SkylinePoint> skylines = new();

    /// <summary>A rover's own motion is left out, since its track is stepped along pixel by pixel.</summary>
    public Sight SightOf(EpochSolver solver, Placement placement)
    {
        var margin = placement.StationMargin;
        if (margin < 0)
            return Passes.FromStation(margin);
        var clearance = Clearance(solver, placement);
        if (placement.FlightSight(clearance) is { } aloft)
            return double.IsNaN(margin) ? aloft : aloft.And(Passes.FromStation(margin));
        if (placement.Trajectory is null)
            return new Sight(clearance >= 0, double.PositiveInfinity);
        var body = solver.Prepared.Heights.Body;
        var gravity = Passes.Gravity(body.Gm, body.Shape.Radius, placement.Link);
        return double.IsNaN(margin)
            ? Passes.OverSkyline(placement.Link, clearance, gravity, EarthRate)
            : Passes.OverSkyline(placement.Link, clearance, gravity, StationRate).And(Passes.FromStation(margin));
    }

    /// <summary>The degrees by which a receiver is in view; negative if it is not. A station's own horizon counts too.</summary>
    public double Leeway(EpochSolver solver, Placement placement) =>
        placement.StationMargin < 0 ? placement.StationMargin - 180 : Clearance(solver, placement);

    /// <summary>The degrees over the skyline or, far from it, no more than their size.</summary>
    private double Clearance(EpochSolver solver, Placement placement)
    {
        var link = placement.Link;
        if (solver.Scenario.Transmitter.Location is Site && placement.Trajectory is not null)
        {
            var toward = placement.Axes.Apply(link.Direction);
            var elevation = Horizon.Elevation(toward);
            foreach (var step in GridsDeg)
            {
                var skyline = skylines.GetOrAdd((placement.Scene, Math.Round(Horizon.Azimuth(toward) / step) * step), SkylineAt);
                var clearance = elevation - skyline.Elevation;
                // A receiver that is nearer than the skyline is not behind it.
                var isBeyond = link.Range * double.Hypot(toward.X, toward.Y) > skyline.Distance;
                if (clearance > step || (clearance < -step && isBeyond))
                    return clearance - Math.CopySign(step / 2, clearance);
            }
        }
        return new LinkView(placement.Scene, link, new Detail()).Clearance;

        SkylinePoint SkylineAt((Scene Scene, double AzimuthDeg) key) =>
            key
                .Scene.Land.Look(
                    link.Transmitter.Position,
                    link.Transmitter.Antenna.Up,
                    placement.Axes.Undo(Horizon.Direction(key.AzimuthDeg, 0))
                )
                .Skyline;
    }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>A traverse over its terrain, in the metres of <see cref="Relief"/>.</summary>
/// <param name="Relief">The shaded terrain.</param>
/// <param name="Places">Where the rover is at each epoch.</param>
/// <param name="Receiver">Where the receiver is, if it is on the ground.</param>
public sealed record RouteView(ReliefMap Relief, ImmutableArray<MapPoint> Places, MapPoint? Receiver)
{
    /// <summary>The map reaches this much farther than the route, and shows at least some pixels of terrain to each side.</summary>
    private const double Border = 1.25;
    private const double LeastPixels = 20;

    internal static RouteView Of(EpochSolver solver, IReadOnlyList<Epoch> epochs)
    {
        var prepared = solver.Prepared;
        var whole = prepared.PlanTerrain().Whole;
        var map = solver.Land.Frame.Map;
        var side = 2 * Math.Max(Border * whole.Reach, LeastPixels * solver.Land.Layers[^1].Lattice.Spacing);
        MapPoint Offset(Place place) => Lattices.Offset(map, whole.Middle, place);
        return new RouteView(
            ReliefMap.Under(prepared, Lattices.Centred(map, whole.Middle, side, 1, 1)),
            [.. epochs.Select(epoch => Offset(prepared.Route.At(epoch.Time).Here))],
            prepared.ReceiverRoute is { } receiver ? Offset(receiver.Places[0]) : null
        );
    }
}

namespace Multipath.Simulation.Runs;

/// <summary>The maps, skyline and profiles of a run.</summary>
/// <param name="Epoch">The epoch in view with the strongest reflections, which the maps and profiles are of.</param>
/// <param name="Whole">The whole mesh.</param>
/// <param name="Near">The ground near the transmitter.</param>
/// <param name="Skyline">The skyline at the first epoch.</param>
/// <param name="Echoes">The delay profile and the Doppler spectrum.</param>
public sealed record SceneViews(Epoch Epoch, GroundMap Whole, GroundMap Near, SkylineView Skyline, EchoProfile Echoes)
{
    /// <summary>Most of the diffuse power comes from within this many antenna heights.</summary>
    private const double NearInHeights = 30;

    /// <summary>For a link between two fixed ends on the ground, the path and the field over it.</summary>
    public PathView? Path { get; init; }

    /// <summary>For a traverse, the route over the terrain.</summary>
    public RouteView? Route { get; init; }

    internal static SceneViews Of(EpochSolver solver, IReadOnlyList<Epoch> epochs)
    {
        var chosen = Enumerable.Range(0, epochs.Count).MaxBy(i => (epochs[i].InView, -epochs[i].Beta));
        var placement = solver.Locate(chosen);
        var maps = placement.Scene.Glint is { } glint ? GlobeViews.Maps(glint, placement) : MapsOfMesh(solver, placement);
        return new SceneViews(epochs[chosen], maps[0], maps[1], SkylineView.Of(solver, epochs), EchoProfile.Of(solver, placement))
        {
            Path = !solver.Scene.Kind.HasPasses && !solver.Prepared.Route.Moves ? PathView.Of(solver, placement) : null,
            Route = solver.Prepared.Route.Moves ? RouteView.Of(solver, epochs) : null,
        };
    }

    private static GroundMap[] MapsOfMesh(EpochSolver solver, Placement placement)
    {
        var land = placement.Scene.Land;
        var antenna = placement.Link.Transmitter.Position - land.Middle;
        var whole = land.Radius / Math.Sqrt(2) + double.Hypot(antenna.X, antenna.Y);
        double[] halfSides = [whole, Math.Min(whole / 3, NearInHeights * solver.Prepared.Route.Height)];
        return Workers.Map(halfSides.Length, i => GroundMap.Of(solver, placement, halfSides[i], withView: i == 0));
    }
}

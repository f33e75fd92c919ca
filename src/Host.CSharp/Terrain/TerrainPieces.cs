namespace Multipath.Simulation.Terrain;

/// <summary>
/// The terrain of a run. A long track is cut into pieces, each with a mesh of its own, so that time and memory grow with
/// its length and not with the area round it. All share one frame.
/// </summary>
internal sealed class TerrainPieces
{
    /// <summary>A piece of track is this share of terrain.extent_m long, so its mesh is at most a quarter wider than a fixed site's.</summary>
    private const double PieceShare = 0.25;

    private readonly Scenario scenario;
    private readonly HeightSource source;
    private readonly Route[] routes;
    private readonly Cap whole;

    /// <summary>The times at which one piece ends and the next begins.</summary>
    private readonly DateTime[] cuts = [];

    public TerrainPieces(Scenario scenario, HeightSource source, Route[] routes)
    {
        this.scenario = scenario;
        this.source = source;
        this.routes = routes;
        whole = Geodesy.Enclose(source.Shape, [.. routes.SelectMany(route => route.Places)]);
        var length = PieceShare * scenario.Terrain.Extent;
        // A surface link needs the ground between its ends, and with nothing beyond the mesh, only a whole mesh blocks.
        if (routes is [{ Moves: true } track] && 2 * whole.Reach > length && Choices.Beyond(scenario) == Beyond.Body)
        {
            source.CheckCovers(track);
            cuts = [.. track.TimesEvery(length, source.Shape.Radius)];
        }
        First = Plan(0);
    }

    public int Count => cuts.Length + 1;

    public TerrainPlan First { get; }

    /// <summary>The middle of all the terminals' places, and how far they get from it.</summary>
    public Cap Whole => whole;

    /// <summary>The piece that serves a time.</summary>
    public int At(DateTime? time)
    {
        var found = time is { } instant ? Array.BinarySearch(cuts, instant) : 0;
        return found >= 0 ? found : ~found;
    }

    public TerrainPlan Plan(int piece)
    {
        if (cuts.Length == 0)
            return new TerrainPlan(scenario, source, routes);
        var track = routes[0];
        var part = track.Between(
            piece == 0 ? track.Times[0] : cuts[piece - 1],
            piece == cuts.Length ? track.Times[^1] : cuts[piece]
        );
        return new TerrainPlan(scenario, source, [part], whole);
    }
}

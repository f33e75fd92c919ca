namespace Multipath.Simulation.Runs;

/// <summary>One receiver or station, with a pair of antennas for each branch and direction.</summary>
internal sealed record Listener(Party Party, Pair[] Down, Pair[] Up)
{
    /// <summary>The first branch's link, whose geometry is the listener's.</summary>
    public EpochSolver Solver => Down[0].Solver;
}

/// <summary>Every pair of antennas of a scenario, on its terrain. They share the mesh, and where they can the lit ground and the marches.</summary>
internal sealed class Network
{
    /// <summary>With the fewest draws that reach the confidence, one odd ground sets an end of the range. Twice as many steady it.</summary>
    private const int UsualDraws = 40;

    /// <summary>A rover or an orbit meets many grounds on each draw, so its draws are more alike, and each costs far more.</summary>
    private const int MovingDraws = 20;

    /// <summary>This many draws of one unknown alone show whether it is the one that matters.</summary>
    private const int MostAlone = 6;

    /// <param name="scenario">The scenario.</param>
    /// <param name="inputs">Its files, which are opened once.</param>
    /// <param name="earlier">A network whose landscape is reused if this one has the same.</param>
    public Network(Scenario scenario, OpenInputs? inputs = null, Network? earlier = null)
    {
        inputs ??= new OpenInputs();
        var lineup = Lineup = new Lineup(scenario, inputs);
        (Order, var draws) = DrawsOf(lineup);
        var reach = lineup.Scenario.Terrain.Extent / 2;
        if (draws.Any(draw => draw.Shift is { } shift && double.Hypot(shift.X, shift.Y) >= reach))
            throw Scenario.Error(
                $"transmitter.position_error_m is {Scenario.Transmitter.PositionError}, which moves the lander off the mesh. Raise terrain.extent_m to eight times that, or use [study.ellipse]."
            );

        var latest = earlier?.First;
        Pair Make(Scenario link, Pair? sibling)
        {
            var prepared = new PreparedScenario(link, inputs);
            latest = sibling?.Solver.For(prepared) ?? new EpochSolver(prepared, latest);
            return new Pair(latest, draws, Order.Together, sibling);
        }
        List<Listener> listeners = [];
        foreach (var party in lineup.Parties)
        {
            // Receivers in the sky can share a branch's scene; the first that moves there has the one to share.
            var elder = listeners.Find(each => each.Solver.Prepared.Trajectory is not null);
            listeners.Add(
                new Listener(
                    party,
                    [.. party.Down.Select((link, branch) => Make(link, elder?.Down[branch]))],
                    [.. party.Up.Select((link, branch) => Make(link, elder?.Up[branch]))]
                )
            );
        }
        Listeners = [.. listeners];
    }

    public Lineup Lineup { get; }

    public Scenario Scenario => Lineup.Scenario;

    public Listener[] Listeners { get; }

    /// <summary>How the draws are numbered.</summary>
    public DrawOrder Order { get; }

    /// <summary>The link from the first branch to the first receiver.</summary>
    public EpochSolver First => Listeners[0].Solver;

    /// <summary>Whether every receiver rises and sets, so that the link is judged only while one is in view.</summary>
    public bool HasPasses => Array.TrueForAll(Listeners, each => each.Solver.Prepared.Kind.HasPasses);

    public Timeline Timeline => First.Prepared.Timeline;

    public IEnumerable<EpochSolver> Solvers =>
        Listeners.SelectMany(each => each.Down.Concat(each.Up)).Select(pair => pair.Solver);

    /// <summary>What is doubtful about the inputs and the terrain that has been read.</summary>
    public IEnumerable<Warning> Warnings =>
        Solvers.SelectMany(solver => solver.Warnings).Concat(Lineup.Warnings).DistinctBy(warning => warning.Message);

    /// <summary>Every file that the results rest on.</summary>
    public IEnumerable<NamedFile> Files => Solvers.SelectMany(solver => solver.Prepared.Files).Distinct();

    /// <summary>A run draws its own unknowns. A case of an uncertainty study is one draw already, whose craters and tilt remain to be solved.</summary>
    private static (DrawOrder Order, Perturbation[] Draws) DrawsOf(Lineup lineup)
    {
        var scenario = lineup.Scenario;
        var given = scenario.Perturbation with { Shift = null };
        if (scenario.Surface.Type != SurfaceType.Lunar)
            given = given with { Craters = null };
        if (given.Craters is not null || given.Displaces)
            return (new DrawOrder(1, [], 0), [given]);
        var unknowns = Unknowns.Of(scenario);
        if (unknowns.Names.Length == 0)
            return (DrawOrder.None, []);

        var confidence = Math.Max(scenario.Radio.Confidence, scenario.Uplink?.Confidence ?? 0);
        var staysPut = lineup.Links.All(link =>
            link is { Transmitter.Location: Site, Receiver.Location: Site or InSky or EarthCentre or OnEarth }
        );
        var together = scenario.Method.Realizations
            ?? Math.Max(staysPut ? UsualDraws : MovingDraws, OrderStatistics.Needed(confidence));
        var order = new DrawOrder(together, unknowns.Names, MostAlone);
        return (
            order,
            [.. Enumerable.Range(0, order.Count).Select(order.At).Select(draw => unknowns.Draw(draw.Realization, draw.Names))]
        );
    }
}

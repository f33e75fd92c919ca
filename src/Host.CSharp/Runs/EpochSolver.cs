using System.Numerics;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>Where the ends of a link are at one epoch.</summary>
/// <param name="Scene">The ground there.</param>
/// <param name="Time">The time, if there is one.</param>
/// <param name="Site">The transmitter's place.</param>
/// <param name="Axes">The change from the scene's frame to east, north and up there.</param>
/// <param name="Link">Both ends in the scene's frame.</param>
/// <param name="Trajectory">The receiver's, if it moves off the body.</param>
internal sealed record Placement(Scene Scene, DateTime? Time, Place Site, Rotation Axes, Link Link, Trajectory? Trajectory)
{
    /// <summary>Where the receiver is. A scene may serve several receivers, so its own scenario does not say.</summary>
    public required Location Receiver { get; init; }

    /// <summary>The transmitting antenna's height over the ground straight under it.</summary>
    public required double TransmitterHeight { get; init; }

    /// <summary>The same for the receiver; NaN if it is not on the ground.</summary>
    public required double ReceiverHeight { get; init; }

    /// <summary>The transmitter's flight, if it is aloft.</summary>
    public Flight? Flight { get; init; }

    /// <summary>The gains along the direct ray. A flight that is heard on the ground is solved with its ends swapped, and these are swapped back.</summary>
    public LinkGains Gains =>
        LinkGains.Of(Link) is var gains && Flight is not null && Scene.Kind.HasMesh
            ? new LinkGains(gains.Receive, gains.Transmit)
            : gains;

    /// <summary>The sight at a clearance over the limb; null unless both ends are off the ground.</summary>
    public Sight? FlightSight(double clearance) =>
        Scene.Kind.HasMesh ? null : new Sight(clearance >= 0, Flights.SteadyFor(Flight!.Globe, Flight.Gm, Link, clearance));

    /// <summary>For a station, the elevation in degrees at which it sees the body; otherwise NaN.</summary>
    public double StationElevation => Trajectory?.StationElevation(Time!.Value) ?? double.NaN;

    /// <summary>For a station, the degrees by which that is over its least elevation; otherwise NaN.</summary>
    public double StationMargin => StationElevation - (Receiver as OnEarth)?.LeastElevationDeg ?? double.NaN;
}

/// <summary>All that is computed for one epoch. Its rays last until the same thread computes another.</summary>
internal sealed record Snapshot(
    Placement Placement,
    LinkView View,
    SteadyField Steady,
    Rays Added,
    DiffusePower Diffuse,
    Channel Channel
)
{
    /// <summary>The amplitude that taps and maps are relative to: the free-space ray's or, with none, that of matched isotropic antennas.</summary>
    public Complex Reference => Channel.FreeSpace == Complex.Zero ? Complex.One : Channel.FreeSpace;

    /// <summary>All the coherent rays: the method's own, and those added to bring them to its total.</summary>
    public Rays Coherent() => Added.Count == 0 ? Steady.Reflections : Steady.Reflections.Join(Added);
}

/// <summary>A scenario on its terrain. Any epoch can be computed from any thread, each from its own geometry.</summary>
internal sealed class EpochSolver
{
    /// <summary>Just short of the zenith, an azimuth still says which way h and v lie.</summary>
    private const double HighestElevation = 89.999999;

    /// <summary>Epochs are taken in order, so threads are on one piece of a long track or its neighbour.</summary>
    private const int PiecesKept = 2;

    private readonly TerrainPieces pieces;
    private readonly RecentCache<int, Scene> later;
    private readonly SortedDictionary<int, Warning[]> terrainWarnings;
    private readonly Carriage sending;
    private readonly Carriage? receiving;
    private readonly Lazy<Stance> start;
    private readonly Lazy<Ends> first;

    /// <param name="prepared">The scenario.</param>
    /// <param name="earlier">A solver whose landscape is reused if this scenario has the same one.</param>
    public EpochSolver(PreparedScenario prepared, EpochSolver? earlier = null)
        : this(prepared, earlier, sharesScenes: false) { }

    private EpochSolver(PreparedScenario prepared, EpochSolver? earlier, bool sharesScenes)
    {
        Prepared = prepared;
        pieces = sharesScenes ? earlier!.pieces : prepared.PlanTerrain();
        terrainWarnings = sharesScenes ? earlier!.terrainWarnings : [];
        sending = new Carriage(prepared.Solved.Transmitter, prepared.Route);
        receiving = prepared.ReceiverRoute is { } route ? new Carriage(Scenario.Receiver, route) : null;
        var isSame = earlier is not null && earlier.pieces.First.Key.Equals(pieces.First.Key);
        Scene = sharesScenes ? earlier!.Scene : SceneOn(0, isSame ? earlier!.Land : pieces.First.Build());
        later = sharesScenes ? earlier!.later : new(PiecesKept, piece => SceneOn(piece, pieces.Plan(piece).Build()));
        var began = prepared.Route.Moves ? prepared.Route.Times[0] : prepared.Timeline.TimeAt(0);
        start = new(() => Scene.Kind.HasMesh ? Stance.On(Land, sending, began) : prepared.Flight!.At(began!.Value));
        first = new(() => EndsAt(Scene, began, 0));
    }

    public PreparedScenario Prepared { get; }

    public Scenario Scenario => Prepared.Scenario;

    /// <summary>The whole scene or, for a long track, that of its first piece.</summary>
    public Scene Scene { get; }

    public Landscape Land => Scene.Land;

    /// <summary>The most meshes that are held at once.</summary>
    public int MeshesHeld => Math.Min(pieces.Count, 1 + PiecesKept);

    /// <summary>What is doubtful about the inputs and the terrain that has been read.</summary>
    public IEnumerable<Warning> Warnings
    {
        get
        {
            lock (terrainWarnings)
            {
                // The pieces of a long track would each say the same with other figures.
                var own = terrainWarnings[0];
                var others = terrainWarnings
                    .Values.SelectMany(each => each)
                    .ExceptBy(own.Select(each => each.Code), each => each.Code);
                var beyond = Land.Beyond is not null && Scenario.Terrain is DemTerrain ? Prepared.Heights.Sampler.Doubts : [];
                return [.. Prepared.Warnings, .. own, .. others, .. beyond];
            }
        }
    }

    /// <summary>
    /// A solver for a scenario that differs from this one only in its receiver and its budget. Receivers in orbit or on Earth
    /// share the lit ground and the marches, unless the transmitter's ellipse is turned to suit each.
    /// </summary>
    public EpochSolver For(PreparedScenario other) =>
        new(
            other,
            this,
            sharesScenes: Prepared.Trajectory is not null
                && other.Trajectory is not null
                && !Prepared.IsReversed
                && !other.IsReversed
                && !Prepared.Sending.TakesWorstTilt
        );

    /// <summary>What was meshed. This finds the lit ground, which is parallel work of its own.</summary>
    public TerrainFacts Facts()
    {
        var placement = Locate(0);
        var lit = Math.Round(placement.Scene.ReflectorFor(placement.Link).LitCount);
        var body = Prepared.Heights.Body.Name;
        return Scene.Glint is { } glint
            ? new TerrainFacts(body, (int)lit, Solve(placement).Diffuse.VisibleFacets, 0, [.. glint.Roughness(Prepared.Heights)])
            : new TerrainFacts(body, Land.Mesh.Count, lit, Land.Layers.Sum(layer => layer.Holes), [.. Scene.Grounds.Roughness]);
    }

    public Snapshot Solve(Placement placement, Detail? detail = null)
    {
        var scene = placement.Scene;
        var view = new LinkView(scene, placement.Link, detail ?? new Detail(Scenario.Radio.TapSpacing));
        var steady = scene.Steady.At(view);
        var diffuse = scene.Diffuse.At(view);
        var channel = Channel.OfRays(placement.Link, steady.DirectFactor, steady.Reflections, diffuse.Rays);
        if (steady.Total is not { } total)
            return new Snapshot(placement, view, steady, Rays.Empty, diffuse, channel);
        var added = Residuals.Missing(channel, total.Amplitude, total.Rate, total.RateShare);
        return new Snapshot(placement, view, steady, added, diffuse, Residuals.Add(placement.Link, channel, added));
    }

    /// <summary>The ends at an epoch of the run.</summary>
    public Placement Locate(int epoch) => Locate(Prepared.Timeline.TimeAt(epoch), epoch);

    /// <summary>The ends at any time. <paramref name="direction"/> is the number of a direction in the sky.</summary>
    public Placement Locate(DateTime? time, int direction = 0)
    {
        var piece = pieces.At(time);
        var scene = piece == 0 ? Scene : later[piece];
        return Place(scene, time, EndsAt(scene, time, direction), Prepared.Trajectory);
    }

    /// <summary>
    /// A placement with the transmitter's vehicle moved by some metres to the east and north, and pitched and rolled by some
    /// more degrees. Its scene is still the nominal one's, whose lit ground and marches are not for it: do not solve it.
    /// </summary>
    public Placement Displaced(Placement nominal, MapPoint shift, double pitchDeg, double rollDeg)
    {
        var land = nominal.Scene.Land;
        var (own, other) = (nominal.Link.Transmitter, nominal.Link.Receiver);
        var sender = Stance.Displaced(land, sending, nominal.Time, shift, pitchDeg, rollDeg);
        sender = sender with { Antenna = new State(sender.Antenna.Position, own.Velocity) };
        var receiver = receiving is null
            ? Afar(sender, new State(other.Position, other.Velocity))
            : Stance.On(land, receiving, nominal.Time);
        return Place(nominal.Scene, nominal.Time, Facing(sender, receiver), nominal.Trajectory);
    }

    /// <summary>A receiver off the ground has no vertical of its own, and takes the transmitter's for its h and v.</summary>
    private static Stance Afar(Stance sender, State state) =>
        sender with
        {
            Body = sender.Axes,
            Antenna = state,
            Height = double.NaN,
        };

    private Placement Place(Scene scene, DateTime? time, Ends ends, Trajectory? trajectory)
    {
        var (sender, receiver, sendingAntenna, receivingAntenna) = WithWorstTilt(ends);
        var link = new Link(
            Scenario.Radio.Frequency,
            new Terminal(sender.Antenna.Position, sender.Antenna.Velocity, sendingAntenna),
            new Terminal(receiver.Antenna.Position, receiver.Antenna.Velocity, receivingAntenna),
            // Aloft, no ground that the transmitter sees is farther off than the body's centre.
            sceneRadius: scene.Kind.HasMesh ? 2 * scene.Land.Radius + Prepared.Route.Height : sender.Antenna.Position.Length
        );
        return new Placement(scene, time, sender.Site, sender.Axes, link, trajectory)
        {
            Receiver = Scenario.Receiver.Location,
            Flight = Prepared.Flight,
            TransmitterHeight = sender.Height,
            ReceiverHeight = receiver.Height,
        };
    }

    /// <summary>The receiver stays where the transmitter saw it at the start, so that a rover's motion shows as Doppler shift.</summary>
    private Vec3 SkyPosition(int direction)
    {
        var sky = (InSky)Scenario.Receiver.Location;
        var toward = sky.Directions[direction % sky.Directions.Length];
        var elevation = Math.Clamp(toward.ElevationDeg, -HighestElevation, HighestElevation);
        return start.Value.Antenna.Position + start.Value.Axes.Undo(Horizon.Direction(toward.AzimuthDeg, elevation)) * sky.Range;
    }

    private Scene SceneOn(int piece, Landscape land)
    {
        var hasMesh = Prepared.Kind.HasMesh;
        lock (terrainWarnings)
            terrainWarnings[piece] = hasMesh
                ? [.. land.Warnings, .. DemLayers.Doubts(land.Layers, Scenario.Radio.Wavelength)]
                : [];
        if (!hasMesh)
            return new Scene(Prepared.Solved, land, double.NaN, Prepared.Flight!.Globe);
        var isKnown = Prepared.Route.Moves || sending.At(null).IsPlumb;
        return new Scene(Prepared.Solved, land, isKnown ? sending.Reach : Stance.On(land, sending, null).Height);
    }

    private Ends EndsAt(Scene scene, DateTime? time, int direction)
    {
        var trajectory = Prepared.Trajectory;
        if (Prepared.Flight is { } flight)
            return EndsOfFlight(flight, trajectory, time!.Value);
        var sender = Prepared.Route.Moves ? Stance.On(scene.Land, sending, time) : start.Value;
        var receiver =
            receiving is not null ? Stance.On(scene.Land, receiving, time)
            : trajectory is not null ? Afar(sender, scene.Land.Frame.FromBody(trajectory.At(time!.Value)))
            : Afar(sender, new State(SkyPosition(direction), Vec3.Zero));
        return Facing(sender, receiver);
    }

    private Ends EndsOfFlight(Flight flight, Trajectory? trajectory, DateTime time)
    {
        if (Prepared.IsReversed)
            return Facing(start.Value, Land.Frame.FromBody(flight.At(time)));
        var (sender, receiver) = trajectory is null
            ? (flight.At(time), new State(SkyPosition(0), Vec3.Zero))
            : flight.HeardBy(trajectory, time);
        return Facing(sender, Afar(sender, receiver));
    }

    private Ends Facing(Stance sender, Stance receiver)
    {
        var baseline = receiver.Antenna.Position - sender.Antenna.Position;
        if (baseline.Length < Scenario.Radio.Wavelength)
            throw Scenario.Error(
                $"the two antennas are {baseline.Length:G3} m apart, under one wavelength. Move the receiver or change a height_m."
            );
        var toward = baseline.Unit();
        return new Ends(
            sender,
            receiver,
            Prepared.Sending.Place(sender.Axes.Row3, sender.Body, toward),
            Prepared.Receiving.Place(receiver.Axes.Row3, receiver.Body, -toward)
        );
    }

    /// <summary>
    /// Gives an ellipse of unknown tilt the worst. An end that moves has it at every epoch. An end that stands on the ground
    /// shares its marches between epochs, so it keeps the tilt that is worst at the first.
    /// </summary>
    private Ends WithWorstTilt(Ends ends)
    {
        var senderMoves = Prepared.Route.Moves || !Scene.Kind.HasMesh;
        if (Prepared.Receiving.TakesWorstTilt && receiving is null)
            return ends with { Receiving = ends.WorstReceiving() };
        if (Prepared.Sending.TakesWorstTilt)
            return ends with
            {
                Sending = senderMoves ? ends.WorstSending() : Ellipses.Like(ends.Sending, first.Value.WorstSending()),
            };
        return Prepared.Receiving.TakesWorstTilt
            ? ends with
            {
                Receiving = Ellipses.Like(ends.Receiving, first.Value.WorstReceiving()),
            }
            : ends;
    }

    private sealed record Ends(Stance Sender, Stance Receiver, Antenna Sending, Antenna Receiving)
    {
        private Vec3 Toward => (Receiver.Antenna.Position - Sender.Antenna.Position).Unit();

        public Antenna WorstSending() => Ellipses.Worst(Sending, Receiving, Toward);

        public Antenna WorstReceiving() => Ellipses.Worst(Receiving, Sending, -Toward);
    }
}

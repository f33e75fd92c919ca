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
    /// <summary>For a station, the elevation in degrees at which it sees the body; otherwise NaN.</summary>
    public double StationElevation => Trajectory?.StationElevation(Time!.Value) ?? double.NaN;

    /// <summary>For a station, the degrees by which that is over its least elevation; otherwise NaN.</summary>
    public double StationMargin =>
        StationElevation - (Scene.Scenario.Receiver.Location as OnEarth)?.LeastElevationDeg ?? double.NaN;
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
    private readonly SortedDictionary<int, Warning[]> terrainWarnings = [];
    private readonly Lazy<Stance> start;

    /// <param name="prepared">The scenario.</param>
    /// <param name="earlier">A solver whose landscape is reused if this scenario has the same one.</param>
    public EpochSolver(PreparedScenario prepared, EpochSolver? earlier = null)
    {
        Prepared = prepared;
        pieces = prepared.PlanTerrain();
        var isSame = earlier is not null && earlier.pieces.First.Key.Equals(pieces.First.Key);
        Scene = SceneOn(0, isSame ? earlier!.Land : pieces.First.Build());
        later = new(PiecesKept, piece => SceneOn(piece, pieces.Plan(piece).Build()));
        start = new(() => Stand(Scene, prepared.Route, prepared.Route.Moves ? prepared.Route.Times[0] : null));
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
                var first = terrainWarnings[0];
                var others = terrainWarnings
                    .Values.SelectMany(each => each)
                    .ExceptBy(first.Select(each => each.Code), each => each.Code);
                var beyond = Land.Beyond is not null && !Land.Heights.IsSynthetic ? Prepared.Heights.Sampler.Doubts : [];
                return [.. Prepared.Warnings, .. first, .. others, .. beyond];
            }
        }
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

    /// <summary>The ends at an epoch of the run, with the station of a name if there are several.</summary>
    public Placement Locate(int epoch, string? station = null) =>
        Locate(
            Prepared.Timeline.TimeAt(epoch),
            Prepared.Trajectories.Length > 0
                ? Math.Max(0, Array.FindIndex(Prepared.Trajectories, each => each.Name == station))
                : epoch
        );

    /// <summary>The ends at any time. <paramref name="choice"/> is the number of a direction in the sky, or of a station.</summary>
    public Placement Locate(DateTime? time, int choice = 0)
    {
        var piece = pieces.At(time);
        var scene = piece == 0 ? Scene : later[piece];
        var sender = Prepared.Route.Moves ? Stand(scene, Prepared.Route, time) : start.Value;
        var trajectory = Prepared.Trajectories.ElementAtOrDefault(choice);
        var receiver =
            Prepared.ReceiverRoute is { } route ? Stand(scene, route, time)
            : trajectory is not null ? sender with { Antenna = scene.Land.Frame.FromBody(trajectory.At(time!.Value)) }
            : sender with { Antenna = new State(SkyPosition(choice), Vec3.Zero) };

        var baseline = receiver.Antenna.Position - sender.Antenna.Position;
        if (baseline.Length < Scenario.Radio.Wavelength)
            throw Scenario.Error(
                $"the two antennas are {baseline.Length:G3} m apart, under one wavelength. Move the receiver or change a height_m."
            );
        var link = new Link(
            Scenario.Radio.Frequency,
            sender.With(Prepared.Sending, baseline.Unit()),
            receiver.With(Prepared.Receiving, -baseline.Unit()),
            sceneRadius: 2 * scene.Land.Radius + Prepared.Route.Height
        );
        return new Placement(scene, time, sender.Site, sender.Axes, link, trajectory);
    }

    /// <summary>The receiver stays where the transmitter saw it at the start, so that a rover's motion shows as Doppler shift.</summary>
    private Vec3 SkyPosition(int choice)
    {
        var sky = (InSky)Scenario.Receiver.Location;
        var direction = sky.Directions[choice % sky.Directions.Length];
        var elevation = Math.Clamp(direction.ElevationDeg, -HighestElevation, HighestElevation);
        return start.Value.Antenna.Position
            + start.Value.Axes.Undo(Horizon.Direction(direction.AzimuthDeg, elevation)) * sky.Range;
    }

    private Scene SceneOn(int piece, Landscape land)
    {
        lock (terrainWarnings)
            terrainWarnings[piece] = [.. land.Warnings, .. DemLayers.Doubts(land.Layers, Scenario.Radio.Wavelength)];
        return new Scene(Scenario, land);
    }

    private Stance Stand(Scene scene, Route route, DateTime? time)
    {
        var land = scene.Land;
        Vec3 AntennaAt(Place place) =>
            (land.Ground(place) ?? throw Prepared.Heights.NoGround(route, place)) + land.Frame.AxesAt(place).Row3 * route.Height;

        var stride = route.At(time);
        var position = AntennaAt(stride.Here);
        var velocity = stride.Next.Equals(stride.Here) ? Vec3.Zero : (AntennaAt(stride.Next) - position) * (1 / stride.Seconds);
        return new Stance(stride.Here, land.Frame.AxesAt(stride.Here), new State(position, velocity));
    }

    private sealed record Stance(Place Site, Rotation Axes, State Antenna)
    {
        public Terminal With(MountedAntenna mount, Vec3 toward) =>
            new(Antenna.Position, Antenna.Velocity, mount.Place(Axes, toward));
    }
}

using System.Numerics;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>Where the ends of a link are at one epoch.</summary>
/// <param name="Time">The time, if there is one.</param>
/// <param name="Site">The transmitter's place.</param>
/// <param name="Axes">The change from the scene's frame to east, north and up there.</param>
/// <param name="Link">Both ends in the scene's frame.</param>
/// <param name="Trajectory">The receiver's, if it moves off the body.</param>
internal sealed record Placement(DateTime? Time, Place Site, Rotation Axes, Link Link, Trajectory? Trajectory);

/// <summary>All that is computed for one epoch. Its rays last until the same thread computes another.</summary>
internal sealed record Snapshot(
    Placement Placement,
    LinkView View,
    SteadyField Steady,
    Rays Coherent,
    DiffusePower Diffuse,
    Channel Channel
)
{
    /// <summary>The amplitude that taps and maps are relative to: the free-space ray's or, with none, that of matched isotropic antennas.</summary>
    public Complex Reference => Channel.FreeSpace == Complex.Zero ? Complex.One : Channel.FreeSpace;
}

/// <summary>A scenario on its terrain. Any epoch can be computed from any thread, each from its own geometry.</summary>
internal sealed class EpochSolver
{
    /// <summary>Just short of the zenith, an azimuth still says which way h and v lie.</summary>
    private const double HighestElevation = 89.999999;

    private readonly object terrainKey;

    /// <param name="prepared">The scenario.</param>
    /// <param name="earlier">A solver whose landscape is reused if this scenario has the same one.</param>
    public EpochSolver(PreparedScenario prepared, EpochSolver? earlier = null)
    {
        Prepared = prepared;
        var plan = prepared.PlanTerrain();
        terrainKey = plan.Key;
        Scene = new Scene(
            prepared.Scenario,
            earlier is not null && earlier.terrainKey.Equals(terrainKey) ? earlier.Land : plan.Build()
        );
    }

    public PreparedScenario Prepared { get; }

    public Scenario Scenario => Prepared.Scenario;

    public Scene Scene { get; }

    public Landscape Land => Scene.Land;

    /// <summary>What is known to be doubtful before any epoch is computed.</summary>
    public IEnumerable<Warning> Warnings =>
        [.. Prepared.Warnings, .. Land.Warnings, .. DemLayers.Doubts(Land.Layers, Scenario.Radio.Wavelength)];

    public Snapshot Solve(int epoch, Detail? detail = null) => Solve(Locate(epoch), detail);

    public Snapshot Solve(Placement placement, Detail? detail = null)
    {
        var view = new LinkView(Scene, placement.Link, detail ?? new Detail(Scenario.Radio.TapSpacing));
        var steady = Scene.Steady.At(view);
        var diffuse = Scene.Diffuse.At(view);
        var channel = Channel.OfRays(placement.Link, steady.DirectFactor, steady.Reflections, diffuse.Rays);
        return new Snapshot(placement, view, steady, steady.Reflections, diffuse, channel);
    }

    public Placement Locate(int epoch) => Locate(Prepared.Timeline.TimeAt(epoch), Prepared.Trajectories.Length > 0 ? 0 : epoch);

    /// <summary>The ends at any time. <paramref name="choice"/> is the number of a direction in the sky, or of a station.</summary>
    public Placement Locate(DateTime? time, int choice = 0)
    {
        var sender = Stand(Prepared.Route, time);
        var trajectory = Prepared.Trajectories.ElementAtOrDefault(choice);
        var receiver =
            Prepared.ReceiverRoute is { } route ? Stand(route, time)
            : trajectory is not null ? sender with { Antenna = Land.Frame.FromBody(trajectory.At(time!.Value)) }
            : sender with { Antenna = new State(SkyPosition(sender, choice), Vec3.Zero) };

        var baseline = receiver.Antenna.Position - sender.Antenna.Position;
        if (baseline.Length < Scenario.Radio.Wavelength)
            throw Scenario.Error(
                $"the two antennas are {baseline.Length:G3} m apart, under one wavelength. Move the receiver or change a height_m."
            );
        var link = new Link(
            Scenario.Radio.Frequency,
            sender.With(Prepared.Sending, baseline.Unit()),
            receiver.With(Prepared.Receiving, -baseline.Unit()),
            sceneRadius: 2 * Land.Radius + Prepared.Route.Height
        );
        return new Placement(time, sender.Site, sender.Axes, link, trajectory);
    }

    /// <summary>The receiver stays where the transmitter saw it at the start, so that a rover's motion shows as Doppler shift.</summary>
    private Vec3 SkyPosition(Stance sender, int choice)
    {
        var sky = (InSky)Scenario.Receiver.Location;
        var start = Prepared.Route.Moves ? Stand(Prepared.Route, Prepared.Route.Times[0]) : sender;
        var direction = sky.Directions[choice % sky.Directions.Length];
        var elevation = Math.Clamp(direction.ElevationDeg, -HighestElevation, HighestElevation);
        return start.Antenna.Position + start.Axes.Undo(Horizon.Direction(direction.AzimuthDeg, elevation)) * sky.Range;
    }

    private Stance Stand(Route route, DateTime? time)
    {
        Vec3 AntennaAt(Place place) =>
            (Land.Ground(place) ?? throw Prepared.Heights.NoGround(route, place)) + Land.Frame.AxesAt(place).Row3 * route.Height;

        var stride = route.At(time);
        var position = AntennaAt(stride.Here);
        var velocity = stride.Next.Equals(stride.Here) ? Vec3.Zero : (AntennaAt(stride.Next) - position) * (1 / stride.Seconds);
        return new Stance(stride.Here, Land.Frame.AxesAt(stride.Here), new State(position, velocity));
    }

    private sealed record Stance(Place Site, Rotation Axes, State Antenna)
    {
        public Terminal With(MountedAntenna mount, Vec3 toward) =>
            new(Antenna.Position, Antenna.Velocity, mount.Place(Axes, toward));
    }
}

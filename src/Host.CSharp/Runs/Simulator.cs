using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Propagation;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>All that is computed for one epoch. Its rays last until the same thread computes another.</summary>
internal sealed record Snapshot(
    DateTime? Time,
    Place Site,
    Rotation Axes,
    Link Link,
    DirectRay Direct,
    Echo Echo,
    Channel Channel
);

/// <summary>A scenario on its terrain. Any epoch can be computed from any thread, each from its own geometry.</summary>
internal sealed class Simulator
{
    private readonly TerrainPlan plan;
    private readonly FacetKernels kernels;
    private readonly Lazy<IReflector> standing;

    /// <param name="scenario">The scenario.</param>
    /// <param name="earlier">A simulator whose landscape is reused if this scenario has the same one.</param>
    public Simulator(Scenario scenario, Simulator? earlier = null)
    {
        (Scenario, plan) = (scenario, new TerrainPlan(scenario));
        var same = earlier is not null && earlier.plan.Key.Equals(plan.Key);
        TerrainNotes = same ? earlier!.TerrainNotes : new WarningLog();
        Land = same ? earlier!.Land : plan.Build(TerrainNotes);
        kernels = new FacetKernels(
            scenario.Surface,
            scenario.Method.Scattering,
            scenario.Method.Shadowing,
            scenario.Method.Obliquity
        );
        var first = LinkAt(scenario.Epochs.Time?.Invoke(0), 0).Link;
        standing = new Lazy<IReflector>(() => Illuminate(first));
    }

    public Scenario Scenario { get; }

    public Landscape Land { get; }

    public WarningLog TerrainNotes { get; }

    /// <summary>The ground as the antennas see it at the first epoch; for a fixed terminal, at every epoch.</summary>
    public IReflector Reflector => standing.Value;

    public Snapshot Compute(int row, Detail? detail = null) => Compute(Scenario.Epochs.Time?.Invoke(row), row, detail);

    /// <summary>The channel at any time, or for a receiver in the sky in the direction of a given row.</summary>
    public Snapshot Compute(DateTime? time, int row, Detail? detail)
    {
        var (site, axes, link) = LinkAt(time, row);
        var direct = DirectRay.Trace(Scenario, Land, link);
        var echo = (Scenario.Route.Moves ? Illuminate(link) : Reflector).Reflect(
            link,
            detail ?? new Detail(Scenario.Radio.TapSpacing)
        );
        // Delta-Bullington's loss already holds the reflection from the ground under the path.
        if (Scenario.Method.Diffraction == Diffraction.DeltaBullington && direct.Status != Status.Clear)
            echo = echo with
            {
                Coherent = Reflections.Beyond(echo.Coherent, Reflections.Resolution * Units.Wavelength(Scenario.Radio.Frequency)),
            };
        return new Snapshot(
            time,
            site,
            axes,
            link,
            direct,
            echo,
            Channel.OfRays(link, direct.Factor, echo.Coherent, echo.NonCoherent)
        );
    }

    public (Place Site, Rotation Axes, Link Link) LinkAt(DateTime? time, int row)
    {
        var (site, axes, sender) = Stand(Scenario.Route, time);
        var (farAxes, receiver) = (axes, default(State));
        switch (Scenario.Receiver)
        {
            case SkyReceiver sky:
                // It stays where the transmitter saw it at the start, so that a rover's motion shows as Doppler shift.
                var (_, startAxes, start) = Scenario.Route.Moves
                    ? Stand(Scenario.Route, Scenario.Route.Times[0])
                    : (site, axes, sender);
                var (azimuth, elevation) = sky.Directions[row % sky.Directions.Length];
                // Just short of the zenith the azimuth still says which way h and v lie.
                elevation = Math.Clamp(elevation, -89.999999, 89.999999);
                receiver = new State(
                    start.Position + startAxes.Undo(Horizon.Direction(azimuth, elevation)) * sky.Range,
                    Vec3.Zero
                );
                break;
            case SurfaceReceiver other:
                (_, farAxes, receiver) = Stand(other.Route, time);
                break;
            case MovingReceiver moving:
                receiver = Land.Frame.FromBody(moving.At(time!.Value));
                break;
        }
        var baseline = receiver.Position - sender.Position;
        if (baseline.Length < Units.Wavelength(Scenario.Radio.Frequency))
            throw Scenario.Reading.Error(
                $"the two antennas are {baseline.Length:G3} m apart, under one wavelength. Move the receiver or change a height_m."
            );
        return (
            site,
            axes,
            new Link(
                Scenario.Radio.Frequency,
                new Terminal(sender.Position, sender.Velocity, Scenario.Sending.Place(axes, baseline.Unit())),
                new Terminal(receiver.Position, receiver.Velocity, Scenario.Receiving.Place(farAxes, -baseline.Unit())),
                2 * Land.Radius + Scenario.Route.Height
            )
        );
    }

    private (Place Site, Rotation Axes, State Antenna) Stand(Route route, DateTime? time)
    {
        Vec3 Antenna(Place place) =>
            (Land.Ground(place) ?? throw plan.NoGround(route, place)) + Land.Frame.AxesAt(place).Row3 * route.Height;
        var (site, next, seconds) = route.At(time);
        var position = Antenna(site);
        return (
            site,
            Land.Frame.AxesAt(site),
            new State(position, next.Equals(site) ? Vec3.Zero : (Antenna(next) - position) * (1 / seconds))
        );
    }

    private IReflector Illuminate(Link link)
    {
        Vec3[] antennas =
            Scenario.Receiver is SurfaceReceiver
                ? [link.Transmitter.Position, link.Receiver.Position]
                : [link.Transmitter.Position];
        return Scenario.Method.Published
            ? new PublishedReflector(Land, antennas, Scenario.Surface, kernels, Units.Wavelength(Scenario.Radio.Frequency))
            : new AdaptiveReflector(Land, antennas, Scenario.Route.Height, Scenario.Surface, kernels, Scenario.Method.Accuracy);
    }
}

using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>A transmitter off the ground, and the body under it.</summary>
internal sealed class Flight
{
    /// <summary>A file need not start before the first epoch by a light time under this many seconds, which is twice Earth's from the Moon.</summary>
    private const double LongestCoast = 3;

    /// <summary>Each round gains five figures of the light time, the ratio of light's speed to an orbiter's.</summary>
    private const int LightTimeRounds = 2;

    private readonly Scenario scenario;

    public Flight(Scenario scenario, Trajectory trajectory, HeightSource heights, OpenInputs inputs, Place? site, DateTime last)
    {
        this.scenario = scenario;
        Trajectory = trajectory;
        Gm = heights.Body.Gm;
        // With no site, a synthetic massif stands where the flight ends.
        Globe = scenario.Terrain is SyntheticTerrain synthetic
            ? Globes.Of(synthetic, heights, site ?? heights.Shape.PlaceOf(trajectory.At(last).Position))
            : Globes.Of(heights, inputs.Overview(heights));
    }

    public Trajectory Trajectory { get; }

    public Globe Globe { get; }

    public double Gm { get; }

    /// <summary>The transmitter at a time, in the body-fixed frame.</summary>
    public Stance At(DateTime time) => StanceOf(Trajectory.At(time), time);

    /// <summary>The transmitter as it sent the signal that a receiver hears at a time, and that receiver, in the body-fixed frame.</summary>
    public (Stance Sender, State Receiver) HeardBy(Trajectory receiver, DateTime time)
    {
        var hearing = receiver.At(time);
        var sending = default(State);
        for (var round = 0; round < LightTimeRounds; round++)
        {
            var delay = Flights.LightTime(sending.Position, hearing.Position);
            sending = Before(time, delay);
            hearing = receiver.Hearing(time, delay);
        }
        return (StanceOf(sending, time), hearing);
    }

    private State Before(DateTime time, double delay)
    {
        try
        {
            return Trajectory.At(Times.After(time, -delay));
        }
        catch (InputException) when (delay < LongestCoast)
        {
            return Flights.Before(Trajectory.At(time), delay);
        }
    }

    private Stance StanceOf(State state, DateTime time)
    {
        var place = Globe.Shape.PlaceOf(state.Position);
        var height = Globe.HeightOver(state.Position);
        if (!(height > 0))
            throw UnderGround(place, -height, time);
        var axes = Ellipsoid.LocalFrame(place);
        var (heading, pitch, roll) = scenario.Transmitter.Attitude;
        return new Stance(place, axes, VehicleFrame.Turned(axes, heading, pitch, roll), state, height);
    }

    private InputException UnderGround(Place place, double depth, DateTime time)
    {
        var shown = MapProjection.ToUser(Globe.Shape, place);
        var ground =
            Globe.IsBare ? "the sphere"
            : Globe.At(Ellipsoid.LocalFrame(place).Row3).Source == Globe.Assumed ? "the ground that is assumed past the DEMs"
            : "the terrain";
        return scenario.Error(
            $"the transmitter's trajectory is {depth:N1} m under {ground} at {Times.Text(time)}, at latitude {shown.Latitude:0.####}°, longitude {shown.Longitude:0.####}°. "
                + "Stop the run before it lands, or check the trajectory's frame and centre, and that the terrain is the one it was made for."
        );
    }
}

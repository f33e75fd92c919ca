using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Runs;

/// <summary>The motion of a terminal that is off the body.</summary>
/// <param name="Hearing">Its state at a time, in the body-fixed frame as that stood some seconds before, when a signal passed the body.</param>
internal sealed record Trajectory(Func<DateTime, double, State> Hearing)
{
    /// <summary>For a station, its name.</summary>
    public string? Name { get; private init; }

    /// <summary>For a station, the elevation in degrees at which it sees the body's centre; otherwise NaN.</summary>
    public Func<DateTime, double> StationElevation { get; private init; } = _ => double.NaN;

    /// <summary>Its state in the body-fixed frame.</summary>
    public State At(DateTime time) => Hearing(time, 0);

    /// <summary>The trajectory of a scenario's transmitter aloft.</summary>
    public static Trajectory OfTransmitter(Scenario scenario, Body body, Ephemeris ephemeris, OpenInputs inputs) =>
        BodyFixed(body, ephemeris, Orbit(scenario, "transmitter", scenario.Transmitter.Location, body, ephemeris, inputs));

    /// <summary>The trajectory of a scenario's receiver, which on Earth is one station.</summary>
    public static Trajectory Of(Scenario scenario, Body body, Ephemeris ephemeris, OpenInputs inputs)
    {
        var location = scenario.Receiver.Location;
        if (location is not (EarthCentre or OnEarth))
            return BodyFixed(body, ephemeris, Orbit(scenario, "receiver", location, body, ephemeris, inputs));
        if (body == Body.Earth)
            throw scenario.Error(
                $"receiver.kind is \"{(location is OnEarth ? "station" : "earth")}\", but the terrain is on Earth. Use sky, orbit or surface."
            );

        State Earth(double et) => ephemeris.Relative(Body.Earth.NaifId, body.NaifId, et);
        if (location is not OnEarth network)
            return BodyFixed(body, ephemeris, Earth);

        var earthFrame = ephemeris.Frames.Of(Body.Earth);
        var station = network.Stations.Single();
        var local = Ellipsoid.LocalFrame(Ellipsoid.Earth.PlaceOf(station.Position));
        var still = new State(station.Position, Vec3.Zero);
        double Elevation(double et) =>
            Horizon.Elevation(local.Apply(-earthFrame(et).Apply(Earth(et).Position) - station.Position));
        return BodyFixed(body, ephemeris, et => Earth(et) + still.Rotated(time => earthFrame(time).Inverse(), et)) with
        {
            Name = station.Name,
            StationElevation = utc => Elevation(ephemeris.Et(utc)),
        };
    }

    private static Trajectory BodyFixed(Body body, Ephemeris ephemeris, Func<double, State> inertial)
    {
        var frame = ephemeris.Frames.Of(body);
        return new((utc, delay) => inertial(ephemeris.Et(utc)).Rotated(frame, ephemeris.Et(utc) - delay));
    }

    /// <summary>A spacecraft's state from the body's centre, in J2000.</summary>
    private static Func<double, State> Orbit(
        Scenario scenario,
        string end,
        Location location,
        Body body,
        Ephemeris ephemeris,
        OpenInputs inputs
    )
    {
        if (location is OemOrbit file)
        {
            var oem = inputs.Orbit(file.Path, ephemeris);
            return et =>
            {
                var (centre, state) = oem.At(et);
                return centre == body.NaifId ? state : state + ephemeris.Relative(centre, body.NaifId, et);
            };
        }
        if (location is SpkOrbit spacecraft)
        {
            return spacecraft.NaifId != body.NaifId
                ? et => ephemeris.Relative(spacecraft.NaifId, body.NaifId, et)
                : throw scenario.Error(
                    $"{end}.spk_body is {body.NaifId}, the body that the site is on. Give the {(end == "receiver" ? "relay" : "spacecraft")}'s number."
                );
        }

        var orbit = (KeplerOrbit)location;
        var elements = orbit.Elements;
        if (!(elements.SemiMajorAxis * (1 - elements.Eccentricity) > body.Shape.Radius))
            throw scenario.Error(
                $"{end}.semi_major_axis_m is {elements.SemiMajorAxis}, which with this eccentricity runs under the ground. Give metres from the centre of the body, whose radius is {body.Shape.Radius} m."
            );
        var epoch = ephemeris.Et(orbit.Epoch ?? Timeline.Of(scenario).TimeAt(0)!.Value);
        var fromFrozenFrame = ephemeris.Frames.Of(body)(epoch).Inverse();
        return et => Kepler.State(body.Gm, elements, et - epoch).Rotated(fromFrozenFrame);
    }
}

using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Runs;

/// <summary>The motion of a receiver that is off the body.</summary>
/// <param name="At">Its state in the body-fixed frame.</param>
internal sealed record Trajectory(Func<DateTime, State> At)
{
    /// <summary>For a station, its name.</summary>
    public string? Name { get; private init; }

    /// <summary>For a station, the elevation in degrees at which it sees the body's centre; otherwise NaN.</summary>
    public Func<DateTime, double> StationElevation { get; private init; } = _ => double.NaN;

    /// <summary>The trajectories of a scenario's receiver: one, or one for each station.</summary>
    public static Trajectory[] Of(Scenario scenario, Body body, Ephemeris ephemeris, OpenInputs inputs)
    {
        var bodyFrame = ephemeris.Frames.Of(body);
        Trajectory BodyFixed(Func<double, State> inertial) =>
            new(utc => inertial(ephemeris.Et(utc)).Rotated(bodyFrame, ephemeris.Et(utc)));

        var location = scenario.Receiver.Location;
        if (location is not (EarthCentre or OnEarth))
            return [BodyFixed(Orbit(scenario, body, ephemeris, inputs))];
        if (body == Body.Earth)
            throw scenario.Error(
                $"receiver.kind is \"{(location is OnEarth ? "station" : "earth")}\", but the terrain is on Earth. Use sky, orbit or surface."
            );

        State Earth(double et) => ephemeris.Relative(Body.Earth.NaifId, body.NaifId, et);
        if (location is not OnEarth network)
            return [BodyFixed(Earth)];

        var earthFrame = ephemeris.Frames.Of(Body.Earth);
        Trajectory OfStation(Station station)
        {
            var local = Ellipsoid.LocalFrame(Ellipsoid.Earth.PlaceOf(station.Position));
            var still = new State(station.Position, Vec3.Zero);
            double Elevation(double et) =>
                Horizon.Elevation(local.Apply(-earthFrame(et).Apply(Earth(et).Position) - station.Position));
            return BodyFixed(et => Earth(et) + still.Rotated(time => earthFrame(time).Inverse(), et)) with
            {
                Name = station.Name,
                StationElevation = utc => Elevation(ephemeris.Et(utc)),
            };
        }
        return [.. network.Stations.Select(OfStation)];
    }

    /// <summary>A relay's state from the body's centre, in J2000.</summary>
    private static Func<double, State> Orbit(Scenario scenario, Body body, Ephemeris ephemeris, OpenInputs inputs)
    {
        if (scenario.Receiver.Location is OemOrbit file)
        {
            var oem = inputs.Orbit(file.Path, ephemeris);
            return et =>
            {
                var (centre, state) = oem.At(et);
                return centre == body.NaifId ? state : state + ephemeris.Relative(centre, body.NaifId, et);
            };
        }
        if (scenario.Receiver.Location is SpkOrbit spacecraft)
        {
            return spacecraft.NaifId != body.NaifId
                ? et => ephemeris.Relative(spacecraft.NaifId, body.NaifId, et)
                : throw scenario.Error(
                    $"receiver.spk_body is {body.NaifId}, the body that the site is on. Give the relay's number."
                );
        }

        var orbit = (KeplerOrbit)scenario.Receiver.Location;
        var elements = orbit.Elements;
        if (!(elements.SemiMajorAxis * (1 - elements.Eccentricity) > body.Shape.Radius))
            throw scenario.Error(
                $"receiver.semi_major_axis_m is {elements.SemiMajorAxis}, which with this eccentricity runs under the ground. Give metres from the centre of the body, whose radius is {body.Shape.Radius} m."
            );
        var epoch = ephemeris.Et(orbit.Epoch ?? Timeline.Of(scenario).TimeAt(0)!.Value);
        var fromFrozenFrame = ephemeris.Frames.Of(body)(epoch).Inverse();
        return et => Kepler.State(body.Gm, elements, et - epoch).Rotated(fromFrozenFrame);
    }
}

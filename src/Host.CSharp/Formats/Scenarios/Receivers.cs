using Multipath.Simulation.Formats.Ephemerides;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Formats.Scenarios;

internal abstract record Receiver;

/// <summary>Still, in given directions from the transmitter, at a range in metres.</summary>
internal sealed record SkyReceiver((double Azimuth, double Elevation)[] Directions, double Range) : Receiver;

/// <summary>On the same terrain.</summary>
internal sealed record SurfaceReceiver(Route Route) : Receiver;

/// <summary>Off the body, and moving.</summary>
/// <param name="At">Its state in the body-fixed frame.</param>
/// <param name="StationElevation">For a ground station, the elevation in degrees at which it sees the body's centre.</param>
/// <param name="LeastElevation">The least such elevation at which it can work.</param>
internal sealed record MovingReceiver(
    Func<DateTime, State> At,
    Func<DateTime, double>? StationElevation = null,
    double LeastElevation = 0
) : Receiver;

/// <summary>Reads a scenario's [receiver].</summary>
internal static class Receivers
{
    private const double EarthDistance = 3.844e8;

    public static Receiver Read(KeyReader read, string kind, TerrainSource terrain, DateTime? start)
    {
        if (kind == "sky")
            return Sky(read);
        if (kind == "surface")
            return new SurfaceReceiver(Route.Read(read, "receiver", terrain));
        var (body, ephemeris) = (
            terrain.Body,
            new Ephemeris(read.Has("ephemeris.kernels") ? read.FileList("ephemeris.kernels") : [], read.Notes)
        );
        var frame = ephemeris.Frames.Of(body);
        Func<DateTime, State> Fixed(Func<double, State> inertial) =>
            utc => inertial(ephemeris.Et(utc)).Rotated(frame, ephemeris.Et(utc));
        if (kind == "orbit")
            return new MovingReceiver(Fixed(Orbit(read, ephemeris, body, start)));
        if (body == Body.Earth)
            throw read.Error($"receiver.kind is \"{kind}\", but the terrain is on Earth. Use sky, orbit or surface.");
        State EarthFromBody(double et) => ephemeris.Relative(Body.Earth.NaifId, body.NaifId, et);
        if (kind == "earth")
            return new MovingReceiver(Fixed(EarthFromBody));

        read.NotBoth("receiver.station", "receiver.latitude_deg");
        var antenna = !read.Has("receiver.latitude_deg")
            ? Stations.Named(read.Text("receiver.station"), read.Where("receiver.station"))
            : Ellipsoid.Earth.Position(
                new Place(read.Number("receiver.latitude_deg", -90, 90), read.Number("receiver.longitude_deg", -360, 360)),
                read.Number("receiver.height_m", -500, 1e5, 0)
            );
        var (earth, local) = (ephemeris.Frames.Of(Body.Earth), Ellipsoid.LocalFrame(Ellipsoid.Earth.PlaceOf(antenna)));
        return new MovingReceiver(
            Fixed(et => EarthFromBody(et) + new State(antenna, Vec3.Zero).Rotated(time => earth(time).Inverse(), et)),
            utc =>
                Horizon.Elevation(
                    local.Apply(-earth(ephemeris.Et(utc)).Apply(EarthFromBody(ephemeris.Et(utc)).Position) - antenna)
                ),
            read.Number("receiver.min_elevation_deg", -90, 90, 0)
        );
    }

    private static SkyReceiver Sky(KeyReader read)
    {
        var (azimuths, elevations) = (
            read.Numbers("receiver.azimuth_deg", -360, 360),
            read.Numbers("receiver.elevation_deg", -90, 90)
        );
        if (azimuths.Length != elevations.Length && azimuths.Length > 1 && elevations.Length > 1)
            throw read.Error(
                $"receiver.azimuth_deg has {azimuths.Length} values and receiver.elevation_deg has {elevations.Length}. Two lists pair up, so give them the same length, or make one a single number."
            );
        return new SkyReceiver(
            [
                .. Enumerable
                    .Range(0, Math.Max(azimuths.Length, elevations.Length))
                    .Select(i => (azimuths[i % azimuths.Length], elevations[i % elevations.Length])),
            ],
            read.Number("receiver.range_m", 1, 1e13, EarthDistance)
        );
    }

    /// <summary>A relay's state from the body's centre, in J2000.</summary>
    private static Func<double, State> Orbit(KeyReader read, Ephemeris ephemeris, Body body, DateTime? start)
    {
        if (((string[])["receiver.oem", "receiver.spk_body", "receiver.semi_major_axis_m"]).Count(read.Has) != 1)
            throw read.Error(
                "receiver.kind is \"orbit\", which needs exactly one of receiver.oem, receiver.spk_body and receiver.semi_major_axis_m."
            );
        if (read.Has("receiver.oem"))
        {
            var oem = new Oem(read.File("receiver.oem"), ephemeris);
            return et =>
                oem.At(et) is var (centre, state) && centre == body.NaifId
                    ? state
                    : state + ephemeris.Relative(centre, body.NaifId, et);
        }
        if (read.Has("receiver.spk_body"))
        {
            var target = (int)read.Whole("receiver.spk_body", int.MinValue, int.MaxValue);
            return target != body.NaifId
                ? et => ephemeris.Relative(target, body.NaifId, et)
                : throw read.Error($"receiver.spk_body is {target}, the body that the site is on. Give the relay's number.");
        }
        double Angle(string name) => read.Number($"receiver.{name}_deg", -360, 360, 0);
        var orbit = new KeplerElements(
            read.Number("receiver.semi_major_axis_m", 1, 1e10),
            read.Number("receiver.eccentricity", 0, 0.99, 0),
            read.Number("receiver.inclination_deg", 0, 180),
            Angle("ascending_node"),
            Angle("argument_of_periapsis"),
            Angle("mean_anomaly")
        );
        if (orbit.SemiMajorAxis * (1 - orbit.Eccentricity) <= body.Shape.Radius)
            throw read.Error(
                $"receiver.semi_major_axis_m is {orbit.SemiMajorAxis}, which with this eccentricity runs under the ground. Give metres from the centre of the body, whose radius is {body.Shape.Radius} m."
            );
        var epoch = ephemeris.Et(read.Time("receiver.epoch", read.Has("time.start") ? read.Time("time.start") : start));
        var fromFrozenFrame = ephemeris.Frames.Of(body)(epoch).Inverse();
        return et => Kepler.State(body.Gm, orbit, et - epoch).Rotated(fromFrozenFrame);
    }
}

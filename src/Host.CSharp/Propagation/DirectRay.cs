using System.Numerics;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation;

/// <summary>What the terrain does to the direct ray.</summary>
/// <param name="Skyline">The skyline toward the receiver.</param>
/// <param name="Clearance">The receiver's angle above it, in degrees.</param>
/// <param name="Factor">The field over the free-space field.</param>
/// <param name="Status">Whether the ray is clear, diffracted or blocked.</param>
internal sealed record DirectRay(SkylinePoint Skyline, double Clearance, Complex Factor, Status Status)
{
    public static DirectRay Trace(Scenario scenario, Landscape land, Link link)
    {
        var onGround = scenario.Receiver is SurfaceReceiver;
        var (skyline, clearance, nu) = Look(scenario, land, link.Transmitter, link.Direction, link.Range);
        // Each end of a surface link has its own skyline. Taking the worse edge keeps the link reciprocal.
        if (onGround)
            nu = Math.Max(nu, Look(scenario, land, link.Receiver, -link.Direction, link.Range).Nu);
        var factor = scenario.Method.Diffraction switch
        {
            Diffraction.None => clearance < 0 ? Complex.Zero : Complex.One,
            Diffraction.DeltaBullington => Math.Sqrt(Units.Ratio(-Bullington(scenario, land, link))),
            _ => scenario.Method.Published ? KnifeEdge.Field(nu).Magnitude : KnifeEdge.Field(nu),
        };
        var diffracted = scenario.Method.Diffraction switch
        {
            Diffraction.None => false,
            Diffraction.DeltaBullington => factor != Complex.One,
            _ => nu > KnifeEdge.Clear,
        };
        return new DirectRay(
            skyline with
            {
                IsEdge = skyline.IsEdge && !onGround,
            },
            clearance,
            factor,
            clearance < 0 ? Status.Blocked
                : diffracted ? Status.Diffracted
                : Status.Clear
        );
    }

    private static (SkylinePoint Skyline, double Clearance, double Nu) Look(
        Scenario scenario,
        Landscape land,
        Terminal from,
        Vec3 toward,
        double range
    )
    {
        var (up, level) = (from.Antenna.Up, from.Antenna.Up.Cross(toward).Length);
        // Straight overhead there is no azimuth, and the receiver is past all the ground.
        var limit = toward.Dot(up) > 0.99 ? double.PositiveInfinity : range * level;
        var skyline = land.Skyline(from.Position, up, toward, limit);
        var clearance = Units.Degrees(Math.Atan2(toward.Dot(up), level)) - skyline.Elevation;
        // The ground at the foot of the far antenna is no edge, though it often stands highest.
        var open = skyline.IsEdge && clearance > 0 && scenario.Receiver is SurfaceReceiver;
        return (
            skyline,
            clearance,
            open
                ? double.NegativeInfinity
                : KnifeEdge.Parameter(
                    Units.Wavelength(scenario.Radio.Frequency),
                    skyline.Distance,
                    range,
                    Units.Radians(clearance)
                )
        );
    }

    private static double Bullington(Scenario scenario, Landscape land, Link link)
    {
        var (first, second, frame) = (link.Transmitter, link.Receiver, land.Frame);
        var ends = (Vec3[])
            [
                first.Position - first.Antenna.Up * scenario.Route.Height,
                second.Position - second.Antenna.Up * ((SurfaceReceiver)scenario.Receiver).Route.Height,
            ];
        var length = frame.Along(ends[0], ends[1]);
        if (length < 0.1)
            return 0;
        var profile = land.Profile(first.Position, first.Antenna.Up, link.Direction)
            .Select(point => first.Position + point)
            .Select(point => (Along: frame.Along(ends[0], point), Height: frame.Height(point)))
            .Where(point => point.Along > 0.01 && point.Along < length - 0.01)
            .Order()
            .DistinctBy(point => Math.Round(point.Along, 3))
            .Prepend((Along: 0.0, Height: frame.Height(ends[0])))
            .Append((Along: length, Height: frame.Height(ends[1])))
            .ToArray();
        double[] heights = [.. profile.Select(point => point.Height)];
        var path = new TerrainPath(
            [.. profile.Select(point => point.Along / 1000)],
            heights,
            heights,
            frame.Height(first.Position),
            frame.Height(second.Position),
            frame.IsFlat ? 1e12 : frame.Map.Shape.Radius / 1000
        );
        var (medium, frequency) = (scenario.Surface.Material, scenario.Radio.Frequency);
        var ground = medium.IsPerfectConductor
            ? new GroundShare(1, 1, 1e8)
            : new GroundShare(1, Math.Max(1.001, medium.Permittivity.Real), medium.Conductivity(frequency));
        // The method knows only h and v, so a circular or slanted link takes the greater loss.
        var (jones, other) = (first.Antenna.Polarization, second.Antenna.Polarization);
        return ((bool[])[false, true])
            .Where(vertical => (vertical ? jones.V * other.V : jones.H * other.H).Magnitude > 0.1)
            .DefaultIfEmpty()
            .Max(vertical => DeltaBullington.Loss(path, [ground], vertical, frequency));
    }
}

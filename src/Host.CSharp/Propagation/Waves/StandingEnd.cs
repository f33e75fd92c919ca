using Multipath.Physics.Marching;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// The end of a surface link that its marches start from. The channel is reciprocal, so that may be either; it is one that
/// stands still. A fixed link, a track's rows and a map's cells are all marched from here.
/// </summary>
/// <param name="Scene">The ground.</param>
/// <param name="Terminal">The end. Only the pointing of an antenna that tracks may differ from one link to the next.</param>
/// <param name="Receives">Whether it is the link's receiver.</param>
internal sealed record StandingEnd(Scene Scene, Terminal Terminal, bool Receives)
{
    public double Wavelength => Scene.Scenario.Radio.Wavelength;

    private Vec3 Up => Terminal.Antenna.Up;

    public PathPlane PlaneTo(Vec3 point) => PathPlane.Toward(Terminal.Position, Up, point - Terminal.Position);

    /// <summary>In radians, and in the scene's axes.</summary>
    public double AzimuthOf(Vec3 point) => Units.Radians(Horizon.Azimuth(PlaneTo(point).Ahead));

    /// <summary>The level distance to a point.</summary>
    public double DistanceTo(Vec3 point) => (point - Terminal.Position).Dot(PlaneTo(point).Ahead);

    /// <summary>The link from this end to another, as if this one sent.</summary>
    public Link LinkFrom(Terminal other) =>
        new(Scene.Scenario.Radio.Frequency, Terminal, other, sceneRadius: 2 * Scene.Land.Radius);

    /// <summary>What the other end makes of unit h and unit v that travel toward it at an elevation.</summary>
    public Taking TakenBy(Terminal other)
    {
        var plane = PlaneTo(other.Position);
        var end = new WaveEnd(other.Antenna, !Receives);
        return new Taking(elevation => end.Takes(plane, elevation), PatternBins.SpanFor(other.Antenna));
    }

    /// <summary>A march along an azimuth.</summary>
    /// <param name="azimuth">As <see cref="AzimuthOf"/>.</param>
    /// <param name="elevation">For an antenna that tracks, where it points, in radians; otherwise null.</param>
    /// <param name="nearest">The least level distance at which the field is wanted.</param>
    /// <param name="length">The greatest.</param>
    /// <param name="ceiling">The greatest height over the ground at which it is wanted.</param>
    public RadialMarch March(double azimuth, double? elevation, double nearest, double length, double ceiling)
    {
        var level = Horizon.Direction(Units.Degrees(azimuth), 0);
        // The scene's level leans a little from the antenna's.
        var plane = PathPlane.Toward(Terminal.Position, Up, level - Vec3.UnitZ * (level.Dot(Up) / Up.Z));
        var antenna = elevation is { } pointing
            ? Antennas.Point(plane.Direction(pointing), plane.Ahead, Terminal.Antenna)
            : Terminal.Antenna;
        return new RadialMarch(Scene, plane, new WaveEnd(antenna, Receives), Scene.HeightOf(Terminal), length, ceiling, nearest);
    }
}

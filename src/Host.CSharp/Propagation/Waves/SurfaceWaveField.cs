using System.Numerics;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// The wave method for two ends on the ground. The march starts from the end that stands still, so a rover that drives
/// straight toward it or away shares marches.
/// </summary>
internal sealed class SurfaceWaveField : MarchedField
{
    /// <summary>Azimuths within this many radians share a march: a centimetre in 10 km.</summary>
    private const double SameAzimuth = 1e-6;

    /// <summary>Lengths are rounded up to a power of this, so a drive along a radial costs about five times its longest march.</summary>
    private const double LengthRatio = 1.25;

    /// <summary>A tracking antenna's elevation is rounded to this share of its beam, which changes its gain by under 0.01 dB.</summary>
    private const double PointingShare = 0.05;

    /// <summary>The field's rate is found over this many wavelengths of a rover's path.</summary>
    private const double RateStep = 0.1;

    private readonly RecentCache<Bearing, RadialMarch> marches;
    private readonly bool moves;

    /// <summary>The ends, as at any epoch. The march takes only what does not change from them.</summary>
    private Ends? ends;

    public SurfaceWaveField(Scene scene)
        : base(scene)
    {
        moves = scene.Scenario.Transmitter.Location is Track;
        marches = new(2 * Environment.ProcessorCount, MarchAlong);
    }

    protected override double FloorDb => -80;

    protected override double Need(LinkView view, WaveSetting setting) => 1;

    protected override (ProfileField Field, WaveStanding Standing) March(LinkView view, WaveSetting setting)
    {
        var link = view.Link;
        var own = EndsOf(link);
        ends ??= own;
        var (from, to) = own;
        var offset = to.Terminal.Position - from.Terminal.Position;
        var exact = PathPlane.Toward(from.Terminal.Position, from.Terminal.Antenna.Up, offset);
        var x = offset.Dot(exact.Ahead);
        var z = offset.Dot(exact.Up);
        var elevation = exact.Elevation(offset);
        var march = marches[
            new Bearing(
                (long)Math.Round(Units.Radians(Horizon.Azimuth(exact.Ahead)) / SameAzimuth),
                from.Tracks ? (long)Math.Round(elevation / PointingStep(from)) : 0,
                Math.Pow(LengthRatio, Math.Ceiling(Math.Log(x + Wavelength, LengthRatio)))
            )
        ];

        x = Math.Min(x, march.Ground.End);
        Jones Takes(double arriving) => to.Wave.Takes(march.Plane, arriving);
        static Complex Sum(WaveField field) => field.Field.H + field.Field.V;
        var field = march.Field.At(x, z, Takes);
        // The strip's echoes are already weighted by the antenna that takes them.
        var (near, far) = WaveBlend.Split(setting, new Jones(1, 1), march.Strip.Value.Echoes(x, z, Takes));

        var velocity = to.Terminal.Velocity;
        var rate = Complex.Zero;
        if (velocity.Length > 0)
        {
            var seconds = RateStep * Wavelength / velocity.Length;
            var later = march.Field.Near(x, z, velocity.Dot(exact.Ahead) * seconds, velocity.Dot(exact.Up) * seconds, Takes);
            rate = WaveBlend.RateOf(Sum(field), Sum(later), seconds);
        }
        var edge = link.FreeSpace * KnifeEdge.Field(setting.EdgeParameter);
        var tightest = FresnelZone.Tightest(Wavelength, march.Profile.X, march.Profile.Z, elevation, link.Range);
        return (new ProfileField(Sum(field), edge, near, far, rate, tightest), field.Standing);
    }

    private static double PointingStep(End end) => PointingShare * Math.Min(1, end.Terminal.Antenna.AngularScale);

    /// <summary>With neither end moving, the order goes by position, so that swapping them changes nothing.</summary>
    private Ends EndsOf(Link link)
    {
        var transmitter = End.Of(link.Transmitter, Scene.Scenario.Transmitter, receives: false);
        var receiver = End.Of(link.Receiver, Scene.Scenario.Receiver, receives: true);
        var baseline = link.Direction;
        var transmitterIsFirst = (baseline.X, baseline.Y, baseline.Z).CompareTo((0, 0, 0)) > 0;
        return !moves && transmitterIsFirst ? new Ends(transmitter, receiver) : new Ends(receiver, transmitter);
    }

    private RadialMarch MarchAlong(Bearing bearing)
    {
        var (from, to) = ends!;
        var up = from.Terminal.Antenna.Up;
        var level = Horizon.Direction(Units.Degrees(bearing.Azimuth * SameAzimuth), 0);
        // The azimuth is in the scene's axes, whose level leans a little from the antenna's.
        var plane = PathPlane.Toward(from.Terminal.Position, up, level - Vec3.UnitZ * (level.Dot(up) / up.Z));
        var antenna = from.Tracks
            ? Antennas.Point(plane.Direction(bearing.Pointing * PointingStep(from)), plane.Ahead, from.Terminal.Antenna)
            : from.Terminal.Antenna;
        var ceiling = RadialMarch.CeilingFor(to.Terminal.Antenna, to.Height, Wavelength);
        return new RadialMarch(Scene, plane, new WaveEnd(antenna, from.Wave.Receives), from.Height, bearing.Length, ceiling);
    }

    private readonly record struct Bearing(long Azimuth, long Pointing, double Length);

    private sealed record End(Terminal Terminal, WaveEnd Wave, double Height, bool Tracks)
    {
        public static End Of(Terminal terminal, RadioTerminal given, bool receives) =>
            new(
                terminal,
                new WaveEnd(terminal.Antenna, receives),
                ((OnGround)given.Location).Height,
                given.Antenna is { HasAxis: true, FollowsOtherEnd: true }
            );
    }

    private sealed record Ends(End From, End To);
}

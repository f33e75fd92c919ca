using System.Numerics;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// The wave method for two ends on the ground. The march starts from the end that stands still, so a rover that drives
/// straight toward it or away shares marches.
/// </summary>
internal sealed class SurfaceWaveField : MarchedField
{
    /// <summary>The solver's floor, in decibels over free space.</summary>
    public const double LeastDb = -80;

    /// <summary>Azimuths within this many radians share a march: a centimetre in 10 km.</summary>
    private const double SameAzimuth = 1e-6;

    /// <summary>Lengths are rounded up to a power of this, so a drive along a radial costs about five times its longest march.</summary>
    private const double LengthRatio = 1.25;

    /// <summary>A tracking antenna's elevation is rounded to this share of its beam, which changes its gain by under 0.01 dB.</summary>
    private const double PointingShare = 0.05;

    /// <summary>The field's rate is found over this many wavelengths of a rover's path.</summary>
    private const double RateStep = 0.1;

    private readonly RecentCache<Bearing, RadialMarch> marches;

    /// <summary>As at any epoch, since a march takes from it only what does not change.</summary>
    private StandingEnd? standing;

    public SurfaceWaveField(Scene scene)
        : base(scene)
    {
        marches = new(2 * Environment.ProcessorCount, MarchAlong);
    }

    protected override double FloorDb => LeastDb;

    protected override double Need(LinkView view, WaveSetting setting) => 1;

    /// <summary>A surface link's margin takes in its time in shadow.</summary>
    protected override bool ShadowMovesHeadline(double marginDb) => true;

    protected override MarchReading March(LinkView view, WaveSetting setting)
    {
        var link = view.Link;
        var from = standing ??= StartOf(link);
        var to = from.Receives ? link.Transmitter : link.Receiver;
        var plane = from.PlaneTo(to.Position);
        var offset = to.Position - plane.Origin;
        var elevation = plane.Elevation(offset);
        var march = marches[BearingOf(from, to, elevation)];

        var x = Math.Min(offset.Dot(plane.Ahead), march.Ground.End);
        var z = offset.Dot(plane.Up);
        var takes = from.TakenBy(to);
        var field = march.Taken(takes, x, z);
        var marched = RadialMarch.Amplitude(field);
        // The strip's echoes are already weighted by the antenna that takes them.
        var (near, far) = WaveBlend.Split(setting, new Jones(1, 1), march.Strip.Value.Echoes(x, z, takes.Pattern));

        var rate = Complex.Zero;
        if (to.Velocity.Length > 0)
        {
            var seconds = RateStep * Wavelength / to.Velocity.Length;
            var later = march.Taken(takes, x, z, to.Velocity.Dot(plane.Ahead) * seconds, to.Velocity.Dot(plane.Up) * seconds);
            rate = WaveBlend.RateOf(marched, RadialMarch.Amplitude(later), seconds);
        }
        var edge = link.FreeSpace * KnifeEdge.Field(setting.EdgeParameter);
        var tightest = FresnelZone.Tightest(Wavelength, march.Profile.X, march.Profile.Z, elevation, link.Range);
        return new MarchReading(new ProfileField(marched, edge, near, far, rate, tightest), field.Standing);
    }

    /// <summary>With neither end moving, the order goes by position, so that swapping them changes nothing.</summary>
    private StandingEnd StartOf(Link link)
    {
        var baseline = link.Direction;
        var transmitterIsFirst = !Scene.Roves && (baseline.X, baseline.Y, baseline.Z).CompareTo((0, 0, 0)) > 0;
        return new StandingEnd(Scene, transmitterIsFirst ? link.Transmitter : link.Receiver, Receives: !transmitterIsFirst);
    }

    private Bearing BearingOf(StandingEnd from, Terminal to, double elevation)
    {
        var mount = (from.Receives ? Scene.Scenario.Receiver : Scene.Scenario.Transmitter).Antenna;
        var step = PointingShare * Math.Min(1, from.Terminal.Antenna.AngularScale);
        // A rover's height may change, so its marches hold the greatest.
        var height = Scene.Roves ? Scene.Height : Scene.HeightOf(to);
        return new Bearing(
            SameAzimuth * Math.Round(from.AzimuthOf(to.Position) / SameAzimuth),
            mount is { HasAxis: true, FollowsOtherEnd: true } ? step * Math.Round(elevation / step) : null,
            Math.Pow(LengthRatio, Math.Ceiling(Math.Log(from.DistanceTo(to.Position) + Wavelength, LengthRatio))),
            RadialMarch.CeilingFor(to.Antenna, height, Wavelength)
        );
    }

    private RadialMarch MarchAlong(Bearing bearing)
    {
        var nearest = bearing.Length / LengthRatio - 2 * Wavelength;
        return standing!.March(bearing.Azimuth, bearing.Pointing, nearest, bearing.Length, bearing.Ceiling);
    }

    /// <summary>Which march, as <see cref="StandingEnd.March"/> takes it.</summary>
    private readonly record struct Bearing(double Azimuth, double? Pointing, double Length, double Ceiling);
}

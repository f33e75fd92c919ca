namespace Multipath.Simulation.Propagation.Waves;

/// <summary>The marches of a terminal that stands still, which are kept for other epochs at the same azimuth.</summary>
internal sealed class StandingMarches
{
    /// <summary>Enough for Earth's whole track, in about 100 MB.</summary>
    private const int MostKept = 256;

    /// <summary>A tracking antenna is marched at elevations this share of its beam apart, over which its gain is within a decibel.</summary>
    private const double PointingShare = 0.5;

    /// <summary>A march with less than this share of an epoch is not made.</summary>
    private const double Negligible = 1e-6;

    private readonly Scene scene;
    private readonly RecentCache<Bearing, SkyMarch> marches;
    private readonly bool tracks;

    /// <summary>The terminal, as at any epoch. Only the pointing of a tracking antenna differs, and that is replaced.</summary>
    private Terminal? standing;

    public StandingMarches(Scene scene)
    {
        this.scene = scene;
        tracks = scene.Scenario.Transmitter.Antenna is { HasAxis: true, FollowsOtherEnd: true };
        marches = new(MostKept, MarchAlong);
    }

    /// <summary>What the march at an azimuth in degrees gives for a ray; or the two whose pointings are on either side of it.</summary>
    public SkyReading[] Read(SkyRay ray, double azimuth, bool isOwnAzimuth)
    {
        standing ??= ray.Link.Transmitter;
        SkyReading At(long pointing, double weight)
        {
            var march = marches[new Bearing(azimuth % 360, pointing, ray.ProfileLength)];
            var reading = isOwnAzimuth ? march.Along(ray) : march.Beside(ray);
            if (!tracks)
                return reading;
            // A tracking antenna has its peak on the receiver, wherever the march had it.
            var marchedGain = Antennas.Transmit(march.Antenna, march.Plane.Direction(reading.Elevation)).Power;
            return reading.Times(weight * Math.Sqrt(LinkGains.Of(ray.Link).Transmit / marchedGain));
        }

        var position = tracks ? ray.Elevation / PointingStep : 0;
        var below = (long)Math.Floor(position + Negligible);
        var past = position - below;
        return past < Negligible ? [At(below, 1)] : [At(below, 1 - past), At(below + 1, past)];
    }

    private double PointingStep => PointingShare * Math.Min(1, standing!.Antenna.AngularScale);

    private SkyMarch MarchAlong(Bearing bearing)
    {
        var antenna = standing!.Antenna;
        var plane = PathPlane.Toward(standing.Position, antenna.Up, Horizon.Direction(bearing.Azimuth, 0));
        var boresight = plane.Direction(Math.Min(bearing.Pointing * PointingStep, Math.PI / 2));
        return new SkyMarch(scene, plane, tracks ? Antennas.Point(boresight, plane.Ahead, antenna) : antenna, bearing.Length);
    }

    /// <summary>Which march: its azimuth, a tracking antenna's elevation in steps, and the profile's length.</summary>
    private readonly record struct Bearing(double Azimuth, long Pointing, double Length);
}

using System.Numerics;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// The wave method for a receiver off the ground. One march serves every elevation at its azimuth. A fixed terminal whose
/// receiver moves is marched on a fixed grid of azimuths, so an epoch does not depend on which others are run.
/// </summary>
internal sealed class SkyWaveField : MarchedField
{
    /// <summary>Enough for Earth's whole track, in about 100 MB.</summary>
    private const int MostKept = 256;

    /// <summary>Directions in the sky that differ by less than this many degrees share a march.</summary>
    private const double SameAzimuth = 1e-6;

    /// <summary>A tracking antenna is marched at elevations this share of its beam apart, over which its gain is within a decibel.</summary>
    private const double PointingShare = 0.5;

    /// <summary>The step in the image ray's phase, in radians, by which the field's rate is found.</summary>
    private const double PhaseStep = 0.02;

    /// <summary>A receiver within this many metres may be among the hills, and ground past it must not shade it.</summary>
    private const double AmongHills = 5e5;

    /// <summary>
    /// The limb is under 7° down from the highest mountain, and even at 1 MHz a wave that creeps round the Moon loses 8 dB
    /// a degree, so none is left at this elevation.
    /// </summary>
    private const double FarSideDeg = -25;

    /// <summary>The least length of a profile, in the antenna's height plus a wavelength.</summary>
    private const double LeastProfile = 20;

    private readonly RecentCache<Bearing, Marched> marches;
    private readonly bool moves;
    private readonly bool tracks;
    private readonly double azimuthStep;

    /// <summary>The fixed transmitter, as at any epoch. Only the pointing of a tracking antenna differs, and that is replaced.</summary>
    private Terminal? standing;

    public SkyWaveField(Scene scene)
        : base(scene)
    {
        var scenario = scene.Scenario;
        moves = scenario.Transmitter.Location is Track;
        tracks = scenario.Transmitter.Antenna is { HasAxis: true, FollowsOtherEnd: true };
        azimuthStep = scenario.Receiver.Location is InSky ? SameAzimuth : Accuracy.AzimuthStepDeg;
        marches = new(MostKept, MarchAlong);
    }

    /// <summary>Where the solver's band of directions ends, a knife edge would leave this much.</summary>
    protected override double FloorDb => -40;

    protected override bool IsBeyondReach(LinkView view) =>
        Scene.Land.Beyond is not null && view.Skyline.Elevation + view.Clearance < FarSideDeg;

    protected override double Need(LinkView view, WaveSetting setting) =>
        WaveBlend.Need(setting, Units.Radians(view.Clearance), Scene.Grounds.OfLayers.Max(ground => ground.SteepestCoherent));

    protected override (ProfileField Field, WaveStanding Standing) March(LinkView view, WaveSetting setting)
    {
        var link = view.Link;
        var plane = PathPlane.Toward(link.Transmitter.Position, link.Transmitter.Antenna.Up, link.Direction);
        var elevation = plane.Elevation(link.Direction);
        var takes = new WaveEnd(link.Receiver.Antenna, receives: true).Takes(plane, elevation);
        var length = ProfileLength(view, elevation);
        var neighbours = moves
            ? [(1.0, MarchAlong(plane, link.Transmitter.Antenna, length))]
            : Neighbours(link, plane, elevation, length);

        var parts = new List<(double, double, ProfileField)>();
        var standings = new List<WaveStanding>();
        foreach (var (weight, march) in neighbours)
        {
            // A march along the link's own azimuth has the link's own edge.
            var isOwn = moves || azimuthStep == SameAzimuth;
            var theirs = isOwn ? view.Skyline : march.Skyline;
            var readAt = WaveBlend.ElevationOn(
                setting,
                elevation,
                Units.Radians(view.Skyline.Elevation),
                Units.Radians(theirs.Elevation)
            );
            var nu = isOwn
                ? setting.EdgeParameter
                : DirectRay.EdgeParameter(Wavelength, link.Range, theirs, Units.Degrees(readAt) - theirs.Elevation, false);
            // A tracking antenna has its peak on the receiver, wherever the march had it.
            var gain = tracks
                ? Math.Sqrt(LinkGains.Of(link).Transmit / Antennas.Transmit(march.Antenna, march.Plane.Direction(readAt)).Power)
                : 1;
            var field = march.Field.At(readAt, link.Range);
            standings.Add(field.Standing);
            parts.Add((weight * gain, nu, Read(march, link, plane, setting, takes, readAt, nu, field)));
        }
        var standing =
            standings.Contains(WaveStanding.Doubtful) ? WaveStanding.Doubtful
            : standings.Contains(WaveStanding.Sound) ? WaveStanding.Sound
            : WaveStanding.NoSignal;
        return (WaveBlend.Interpolate(setting, [.. parts]), standing);
    }

    /// <summary>The whole numbers on either side of a position, each with its weight. One with next to none is left out.</summary>
    private static IEnumerable<(long Index, double Weight)> Straddle(double position)
    {
        const double Negligible = 1e-6;
        var below = Math.Floor(position + Negligible);
        var past = position - below;
        return past < Negligible ? [((long)below, 1)] : [((long)below, 1 - past), ((long)below + 1, past)];
    }

    private ProfileField Read(
        Marched march,
        Link link,
        PathPlane plane,
        WaveSetting setting,
        Jones takes,
        double elevation,
        double nu,
        WaveField field
    )
    {
        var marched = WaveCoupling.Between(takes, field.Field);
        var (near, far) = WaveBlend.Split(setting, takes, march.Strip.Echoes(elevation, link.Range));
        var edge = WaveCoupling.Between(takes, march.Source.Pattern(elevation)) * KnifeEdge.Field(nu);

        // The march gives the rate of a fixed terminal's field as the receiver climbs. A rover's would need a second march.
        var climb = link.Receiver.Velocity.Dot(plane.Direction(plane.Elevation(link.Direction) + Math.PI / 2)) / link.Range;
        var rate = moves ? Complex.NaN : Complex.Zero;
        if (!moves && climb != 0)
        {
            var step = -PhaseStep / (2 * link.Wavenumber * (Scene.Height + Wavelength));
            rate = WaveBlend.RateOf(
                marched,
                WaveCoupling.Between(takes, march.Field.At(elevation + step, link.Range).Field),
                step / climb
            );
        }
        return new ProfileField(
            marched,
            edge,
            near,
            far,
            rate,
            FresnelZone.Tightest(Wavelength, march.Profile.X, march.Profile.Z, elevation, link.Range)
        );
    }

    /// <summary>How far the profile may run: without end, unless the receiver is near. It is rounded down so that marches are shared.</summary>
    private double ProfileLength(LinkView view, double elevation)
    {
        const double StepsInDoubling = 4;
        // Under a receiver overhead, the ground must still hold the mirror point's Fresnel zones.
        var level = Math.Max(
            view.Link.Range * Math.Cos(elevation),
            Math.Min(view.Link.Range, LeastProfile * (Scene.Height + Wavelength))
        );
        return view.Link.Range > AmongHills
            ? double.PositiveInfinity
            : Math.Pow(2, Math.Floor(StepsInDoubling * Math.Log2(0.95 * level)) / StepsInDoubling);
    }

    private (double Weight, Marched March)[] Neighbours(Link link, PathPlane plane, double elevation, double length)
    {
        standing ??= link.Transmitter;
        // A fixed terminal stands at the origin, where the scene's axes are east, north and up.
        var position = Horizon.Azimuth(plane.Ahead) / azimuthStep;
        var azimuths = Straddle(azimuthStep == SameAzimuth ? Math.Round(position) : position);
        var pointings = tracks ? Straddle(elevation / PointingStep(link.Transmitter.Antenna)) : [(0, 1)];
        return
        [
            .. from azimuth in azimuths
            from pointing in pointings
            select (
                azimuth.Weight * pointing.Weight,
                marches[new Bearing(azimuth.Index % (long)Math.Round(360 / azimuthStep), pointing.Index, length)]
            ),
        ];
    }

    private static double PointingStep(Antenna antenna) => PointingShare * Math.Min(1, antenna.AngularScale);

    private Marched MarchAlong(Bearing bearing)
    {
        var antenna = standing!.Antenna;
        var plane = PathPlane.Toward(standing.Position, antenna.Up, Horizon.Direction(bearing.Azimuth * azimuthStep, 0));
        if (tracks)
            antenna = Antennas.Point(
                plane.Direction(Math.Min(bearing.Pointing * PointingStep(antenna), Math.PI / 2)),
                plane.Ahead,
                antenna
            );
        return MarchAlong(plane, antenna, bearing.Length);
    }

    private Marched MarchAlong(PathPlane plane, Antenna antenna, double length)
    {
        var profile = GroundProfile.Along(Scene.Land, plane, Scene.Height, Wavelength, length).CutAt(length);
        var ground = new WaveProfile(profile.X, profile.Z, profile.Dems, Scene.Grounds.ForWaves);
        var end = new WaveEnd(antenna, receives: false);
        var source = new WaveSource(Scene.Scenario.Radio.Frequency, 0, elevation => end.Sends(plane, elevation));
        return new Marched(
            plane,
            antenna,
            profile,
            moves ? default : Scene.Land.Look(plane.Origin, plane.Up, plane.Ahead, length).Skyline,
            source,
            new SkyField(ground, source, Accuracy.Wave),
            new SkyStrip(ground, source, Accuracy.Wave, profile.Tapers, Choices.Obliquity(Scene.Scenario), LongestDetour)
        );
    }

    /// <summary>Which march: its azimuth and a tracking antenna's elevation, each in steps, and the profile's length.</summary>
    private readonly record struct Bearing(long Azimuth, long Pointing, double Length);

    private sealed record Marched(
        PathPlane Plane,
        Antenna Antenna,
        GroundProfile Profile,
        SkylinePoint Skyline,
        WaveSource Source,
        SkyField Field,
        SkyStrip Strip
    );
}

using System.Numerics;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>One march from an antenna toward the sky, with its strip.</summary>
internal sealed class SkyMarch
{
    /// <summary>The step in the image ray's phase, in radians, by which the field's rate is found.</summary>
    private const double PhaseStep = 0.02;

    private readonly GroundProfile profile;
    private readonly WaveSource source;
    private readonly SkyField field;
    private readonly SkyStrip strip;
    private readonly Lazy<SkylinePoint> skyline;

    public SkyMarch(Scene scene, PathPlane plane, Antenna antenna, double length)
    {
        var scenario = scene.Scenario;
        var accuracy = scenario.Method.Accuracy;
        var height = scene.HeightOf(plane.Origin, plane.Up);
        Plane = plane;
        Antenna = antenna;
        profile = GroundProfile.Along(scene.Land, plane, height, scenario.Radio.Wavelength, length).CutAt(length);
        var ground = new WaveProfile(profile.X, profile.Z, profile.Dems, scene.Grounds.ForWaves);
        var end = new WaveEnd(antenna, receives: false);
        source = new WaveSource(scenario.Radio.Frequency, 0, elevation => end.Sends(plane, elevation));
        field = new SkyField(ground, source, accuracy.Wave);
        var detour = accuracy.Detour / Units.Wavenumber(scenario.Radio.Frequency);
        strip = new SkyStrip(ground, source, accuracy.Wave, profile.Tapers, Choices.Obliquity(scenario), detour);
        skyline = new(() => scene.Land.Look(plane.Origin, plane.Up, plane.Ahead, length).Skyline);
    }

    public PathPlane Plane { get; }

    public Antenna Antenna { get; }

    /// <summary>What it gives for a ray in its own plane, which has the ray's own knife edge.</summary>
    public SkyReading Along(SkyRay ray) => Read(ray, ray.Elevation, ray.Setting.EdgeParameter);

    /// <summary>What it gives for a ray at a neighbouring azimuth, whose skyline differs from its own.</summary>
    public SkyReading Beside(SkyRay ray)
    {
        var own = skyline.Value;
        var elevation = WaveBlend.ElevationOn(
            ray.Setting,
            ray.Elevation,
            Units.Radians(ray.Skyline.Elevation),
            Units.Radians(own.Elevation)
        );
        var clearance = Units.Degrees(elevation) - own.Elevation;
        return Read(ray, elevation, DirectRay.EdgeParameter(source.Wavelength, ray.Link.Range, own, clearance, false));
    }

    private SkyReading Read(SkyRay ray, double elevation, double nu)
    {
        var range = ray.Link.Range;
        var found = field.At(elevation, range);
        var marched = WaveCoupling.Between(ray.Takes, found.Field);
        var (near, far) = WaveBlend.Split(ray.Setting, ray.Takes, strip.Echoes(elevation, range));
        var edge = WaveCoupling.Between(ray.Takes, source.Pattern(elevation)) * KnifeEdge.Field(nu);
        var tightest = FresnelZone.Tightest(source.Wavelength, profile.X, profile.Z, elevation, range);
        var parts = new ProfileField(marched, edge, near, far, Rate(ray, elevation, marched), tightest);
        return new SkyReading(Weight: 1, elevation, nu, parts, found.Standing);
    }

    /// <summary>The rate of the field as the receiver climbs.</summary>
    private Complex Rate(SkyRay ray, double elevation, Complex marched)
    {
        var link = ray.Link;
        var climb = link.Receiver.Velocity.Dot(ray.Plane.Direction(ray.Elevation + Math.PI / 2)) / link.Range;
        if (climb == 0)
            return Complex.Zero;
        var step = -PhaseStep / (2 * link.Wavenumber * (ray.Setting.Height + source.Wavelength));
        var lower = WaveCoupling.Between(ray.Takes, field.At(elevation + step, link.Range).Field);
        return WaveBlend.RateOf(marched, lower, step / climb);
    }
}

/// <summary>What one march gives for a ray.</summary>
/// <param name="Weight">Its share of the ray's field.</param>
/// <param name="Elevation">The elevation at which the march was read, in radians.</param>
/// <param name="EdgeParameter">ν of the march's own knife edge there.</param>
/// <param name="Field">The parts of the field.</param>
/// <param name="Standing">How far they can be relied on.</param>
internal readonly record struct SkyReading(
    double Weight,
    double Elevation,
    double EdgeParameter,
    ProfileField Field,
    WaveStanding Standing
)
{
    public SkyReading Times(double share) => this with { Weight = Weight * share };

    /// <summary>The ray's own field, from the marches that share it.</summary>
    public static MarchReading Join(SkyRay ray, params SkyReading[] readings)
    {
        var parts = Array.ConvertAll(readings, each => (each.Weight, each.EdgeParameter, each.Field));
        var standing = MarchReading.Together(readings.Select(each => each.Standing));
        return new MarchReading(WaveBlend.Interpolate(ray.Setting, parts), standing);
    }
}

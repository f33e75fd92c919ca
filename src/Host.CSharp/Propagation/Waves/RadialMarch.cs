using System.Numerics;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>What an antenna makes of unit h and unit v at each elevation, and the span of sines over which that is smooth.</summary>
internal readonly record struct Taking(Func<double, Jones> Pattern, double Span);

/// <summary>One march from an antenna along the ground, which serves every range out to its length.</summary>
internal sealed class RadialMarch
{
    /// <param name="scene">The ground.</param>
    /// <param name="plane">The antenna and the direction.</param>
    /// <param name="end">The antenna.</param>
    /// <param name="height">Its height above the ground.</param>
    /// <param name="length">The level distance to march.</param>
    /// <param name="ceiling">The greatest height above the ground at which the field is wanted.</param>
    /// <param name="nearest">The least distance at which it is wanted.</param>
    public RadialMarch(
        Scene scene,
        PathPlane plane,
        WaveEnd end,
        double height,
        double length,
        double ceiling,
        double nearest = 0
    )
    {
        var scenario = scene.Scenario;
        var accuracy = scenario.Method.Accuracy;
        var detour = accuracy.Detour / Units.Wavenumber(scenario.Radio.Frequency);
        Plane = plane;
        Profile = GroundProfile.Along(scene.Land, plane, height, scenario.Radio.Wavelength, length);
        Ground = new WaveProfile(Profile.X, Profile.Z, Profile.Dems, scene.Grounds.ForWaves);
        Source = new WaveSource(scenario.Radio.Frequency, 0, elevation => end.Sends(plane, elevation));
        Field = new SurfaceField(Ground, Source, accuracy.Wave, ceiling, nearest);
        Strip = new(() =>
            new SurfaceStrip(Ground, Source, accuracy.Wave, ceiling, Profile.Tapers, Choices.Obliquity(scenario), detour)
        );
    }

    public PathPlane Plane { get; }

    public GroundProfile Profile { get; }

    public WaveProfile Ground { get; }

    public WaveSource Source { get; }

    public SurfaceField Field { get; }

    public Lazy<SurfaceStrip> Strip { get; }

    /// <summary>What an antenna takes of the field at a point of the profile, or a little way from it.</summary>
    public WaveField Taken(Taking by, double x, double z, double dx = 0, double dz = 0) =>
        Field.Near(x, z, dx, dz, by.Pattern, by.Span);

    /// <summary>The amplitude of a field whose h and v have been weighted by the antenna that takes them.</summary>
    public static Complex Amplitude(WaveField field) => field.Field.H + field.Field.V;

    /// <summary>The height over the ground that an antenna's field is needed to: its own, and that of its aperture.</summary>
    public static double CeilingFor(Antenna antenna, double height, double wavelength)
    {
        // On a slope, or far round the body, the profile's z is not the local vertical.
        const double Lean = 1.05;
        return Lean * height + wavelength / Math.Min(1, antenna.AngularScale);
    }
}

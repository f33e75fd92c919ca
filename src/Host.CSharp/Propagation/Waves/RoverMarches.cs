using System.Numerics;

namespace Multipath.Simulation.Propagation.Waves;

/// <summary>A rover stands on new ground at each epoch, so each has a march of its own.</summary>
internal sealed class RoverMarches(Scene scene) : ISkyMarches
{
    public MarchReading Toward(SkyRay ray)
    {
        var reading = new SkyMarch(scene, ray.Plane, ray.Link.Transmitter.Antenna, ray.ProfileLength).Along(ray);
        // The rate as the rover moves would need a second march, so it is left to the facets.
        var (found, unknown) = (reading.Field, Complex.NaN);
        var field = new ProfileField(found.Marched, found.Edge, found.NearStrip, found.FarStrip, unknown, found.Tightest);
        return SkyReading.Join(ray, reading with { Field = field });
    }
}

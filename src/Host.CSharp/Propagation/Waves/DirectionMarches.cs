namespace Multipath.Simulation.Propagation.Waves;

/// <summary>Directions in the sky are marched along their own azimuths, and those at one azimuth share a march.</summary>
internal sealed class DirectionMarches(Scene scene) : ISkyMarches
{
    /// <summary>Azimuths that round to the same number of this many degrees are one.</summary>
    private const double SameAzimuth = 1e-6;

    private readonly StandingMarches marches = new(scene);

    public MarchReading Toward(SkyRay ray) =>
        SkyReading.Join(ray, marches.Read(ray, SameAzimuth * Math.Round(ray.Azimuth / SameAzimuth), isOwnAzimuth: true));
}

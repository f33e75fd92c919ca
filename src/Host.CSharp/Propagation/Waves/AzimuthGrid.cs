namespace Multipath.Simulation.Propagation.Waves;

/// <summary>
/// A fixed terminal whose receiver moves is marched on a grid of azimuths, and each epoch is read between two marches.
/// Where those two disagree about that epoch, the step between them is halved, and halved again. The choice rests on the
/// epoch alone, and the finer marches lie on a fixed grid too, so other epochs share them without changing it.
/// </summary>
internal sealed class AzimuthGrid(Scene scene) : ISkyMarches
{
    /// <summary>At normal accuracy the finest step is then 1/64°. A reflection from 100 km away can turn once in twice that.</summary>
    private const int MostHalvings = 4;

    /// <summary>A halved step reads a smooth field better, so its two marches may differ by this many times as much.</summary>
    private const double Easing = 2;

    /// <summary>
    /// This near the skyline distant ground reflects, and the tolerance is stricter. This value, the easing and the
    /// tolerances were chosen on months at the Connecting Ridge, from UHF to X band.
    /// </summary>
    private const double NearSkylineDeg = 1;

    private readonly StandingMarches marches = new(scene);
    private readonly Accuracy accuracy = scene.Scenario.Method.Accuracy;

    public MarchReading Toward(SkyRay ray)
    {
        // Azimuths are counted in the grid's first steps.
        SkyReading[] At(double steps) => marches.Read(ray, steps * accuracy.AzimuthStepDeg, isOwnAzimuth: false);
        var position = ray.Azimuth / accuracy.AzimuthStepDeg;
        var start = Math.Floor(position);
        var width = 1.0;
        var (before, after) = (At(start), At(start + width));
        for (var halvings = 0; halvings < MostHalvings; halvings++)
        {
            if (!(Disagreement(ray, before, after) > Tolerance(ray, halvings)))
                break;
            width /= 2;
            var middle = At(start + width);
            (start, before, after) = position < start + width ? (start, before, middle) : (start + width, middle, after);
        }
        var share = (position - start) / width;
        return SkyReading.Join(
            ray,
            [.. before.Select(each => each.Times(1 - share)), .. after.Select(each => each.Times(share))]
        );
    }

    private double Tolerance(SkyRay ray, int halvings)
    {
        var isNearSkyline = Math.Abs(Units.Degrees(ray.Elevation) - ray.Skyline.Elevation) < NearSkylineDeg;
        return isNearSkyline ? accuracy.SkylineTolerance : accuracy.AzimuthTolerance * (halvings > 0 ? Easing : 1);
    }

    private static double Disagreement(SkyRay ray, SkyReading[] before, SkyReading[] after) =>
        WaveBlend.disagreement(
            ray.Setting,
            ray.Link.FreeSpace,
            LinkGains.Of(ray.Link).Strength,
            SkyReading.Join(ray, before).Field,
            SkyReading.Join(ray, after).Field
        );
}

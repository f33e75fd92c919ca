namespace Multipath.Simulation.Runs.Scattering;

/// <summary>The backscatter of one rough sphere.</summary>
/// <param name="Specimen">Its model and surface.</param>
/// <param name="Ka">k times its radius; NaN if that is not given.</param>
/// <param name="LevelsDb">The cross section over πa² for each of <see cref="Echoes"/>; NaN for zero.</param>
/// <param name="RoughnessGain">The aligned echo over a smooth sphere's.</param>
/// <param name="Broken">The rules of the model, and of the sphere's size, that it breaks.</param>
internal sealed record SphereResult(Specimen Specimen, double Ka, double[] LevelsDb, double RoughnessGain, Rule[] Broken)
{
    /// <summary>A sphere costs about as much as this many plane cases.</summary>
    public const int Cost = 100;

    public static readonly string[] Echoes = ["coherent", "aligned", "crossed", "opposite_sense", "same_sense"];

    /// <summary>The point under the radar, where the model's rules are checked.</summary>
    private static readonly Bistatic Normal = Bistatic.OfDegrees(0, 0, 180);

    /// <summary>Each specimen at each size.</summary>
    public static SphereResult[] Compute(Specimen[] specimens, double[] sizes)
    {
        foreach (var specimen in specimens.DistinctBy(each => each.Name))
        {
            if (specimen.Model.Scatter(specimen.Surface, Normal).Polarimetry != Polarimetry.Full)
                throw new InputException(
                    $"--model {specimen.Name} gives no phase between polarisations, which a sphere needs. Use spm, ssa, go or composite."
                );
        }
        return Workers.Map(specimens.Length * sizes.Length, i => Compute(specimens[i / sizes.Length], sizes[i % sizes.Length]));
    }

    private static SphereResult Compute(Specimen specimen, double ka)
    {
        var surface = specimen.Surface;
        var ground = specimen.Ground(Shadowing.None);
        var echo = ground.OnSphere();
        var mirror = surface.WithHeightOf(ground.Small);
        double Level(double ratio) => ratio > ScatterRun.RoundingFloor * echo.Aligned ? Units.Decibels(ratio) : double.NaN;
        double[] levels =
        [
            Level(RoughSphere.Coherent(surface.Material, mirror.Ks)),
            Level(echo.Aligned),
            Level(echo.Crossed),
            Level(echo.OppositeSense),
            Level(echo.SameSense),
        ];
        var sizeRules = double.IsNaN(ka) ? [] : RoughSphere.Validity(surface, ka);
        Rule[] broken =
        [
            .. specimen.Broken(Normal, specimen.Model.Scatter(surface, Normal)),
            .. sizeRules.Where(rule => !rule.Holds),
        ];
        return new SphereResult(specimen, ka, levels, RoughSphere.RoughnessGain(surface.Material, echo), broken);
    }
}

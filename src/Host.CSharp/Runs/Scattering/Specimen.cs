namespace Multipath.Simulation.Runs.Scattering;

/// <summary>A model on a surface, checked to have a formula for it.</summary>
/// <param name="Name">The model's name.</param>
/// <param name="Model">The model.</param>
/// <param name="Surface">The surface, or its large scale.</param>
/// <param name="Small">Its small scale, whose ks is 0 if the model has none.</param>
internal sealed record Specimen(string Name, IScatteringModel Model, Surface Surface, (double Ks, double Kl) Small)
{
    /// <summary>15 m of rms height at Ka band. The series' logarithms lose figures beyond it.</summary>
    public const double LargestKs = 1e4;

    /// <summary>The length at which that height has a slope of a tenth of a degree.</summary>
    public const double LargestKl = 1e7;

    /// <summary>Keeps the slope, 2s/l, finite.</summary>
    private const double LeastKl = 1e-4;

    /// <summary>The rocks on the surface, which only the Moon's has.</summary>
    public Rocks Rocks { get; private init; } = RockLaw.none;

    /// <summary>The Moon with all its relief, soil and rocks.</summary>
    public static Specimen Lunar(double frequency, Material medium, double rockAbundance)
    {
        var ground = LunarGround.finerThan(frequency, medium, rockAbundance, Shadowing.None, double.PositiveInfinity);
        return new Specimen("lunar", ground.Model, ground.Surface, (ground.Small.Ks, ground.Small.Kl)) { Rocks = ground.Rocks };
    }

    /// <summary>Whether the model gives HV and VH at backscatter, and nowhere else.</summary>
    public bool Depolarises => Models.Depolarising.Contains(Model);

    /// <param name="name">The model's name, as written.</param>
    /// <param name="correlation">The correlation's, as written.</param>
    /// <param name="ks">k times the rms height.</param>
    /// <param name="kl">k times the correlation length.</param>
    /// <param name="medium">The ground.</param>
    /// <param name="small">Gives ks and kl of the small scale, for a model of two.</param>
    /// <param name="where">Starts a message.</param>
    public static Specimen Of(
        string name,
        string correlation,
        double ks,
        double kl,
        Material medium,
        Func<(double, double)> small,
        string where
    )
    {
        name = Values.Choice(name, ScatteringModels.NamesWithBackscatter, where + "model");
        (double Ks, double Kl) fine = ScatteringModels.IsComposite(name) ? small() : (0, 1);
        Values.InRange(fine.Ks, 0, LargestKs, where + (where == "--" ? "small-ks" : "small_ks"));
        Values.InRange(fine.Kl, LeastKl, LargestKl, where + (where == "--" ? "small-kl" : "small_kl"));
        var model = ScatteringModels.Named(name, () => fine);
        var surface = new Surface(
            Values.InRange(ks, 0, LargestKs, where + "ks"),
            Values.InRange(kl, LeastKl, LargestKl, where + "kl"),
            Names.Parse<Correlation>(correlation, where + "correlation"),
            medium
        );
        var refusal = model.Refusal(surface);
        if (refusal.Length > 0)
            throw new InputException($"{(where == "--" ? "--model " : where)}{refusal}.");
        return new Specimen(name, model, surface, fine);
    }

    /// <summary>Its shadowing and coherent reflection, which a model that adds HV shares with the one that it adds to.</summary>
    public RoughGround Ground(Shadowing shadowing) =>
        new(Surface, Models.SingleScattering(Model), shadowing, Small.Ks, Small.Kl, Rocks);

    /// <summary>The rules that this surface breaks in a geometry, where the model gives <paramref name="sigma"/>.</summary>
    public Rule[] Broken(Bistatic geometry, Sigma0 sigma)
    {
        // Rocks fill in the tail. A composite's large scale is Gaussian, whatever its small one is.
        var large = Small.Ks > 0 ? new Surface(Surface.Ks, Surface.Kl, Correlation.Gaussian, Surface.Material) : Surface;
        var small = new Surface(Small.Ks, Small.Kl, Surface.Correlation, Surface.Material);
        var wide = Rocks.Cover > 0 ? RockLaw.validity(Rocks) : GaussianTail.validity([large, small], geometry, sigma);
        return [.. Model.Validity(Surface, geometry).Concat(wide).Where(rule => !rule.Holds)];
    }
}

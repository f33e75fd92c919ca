namespace Multipath.Simulation.Runs.Scattering;

/// <summary>Two models compared on one surface.</summary>
/// <param name="Specimen">The first model, and the surface.</param>
/// <param name="RmsDb">The RMS difference of their σ⁰.</param>
/// <param name="FirstValid">Whether the first model is valid in at least half of the geometries.</param>
/// <param name="ReferenceValid">The same of the other.</param>
internal sealed record DifferenceCell(Specimen Specimen, double RmsDb, bool FirstValid, bool ReferenceValid);

/// <summary>The RMS difference of one model from another, over ks and kl (Soja, 2009, section 8.3).</summary>
/// <param name="First">The one model's name.</param>
/// <param name="Reference">The other's.</param>
/// <param name="Ks">The grid's ks, rising.</param>
/// <param name="Kl">Its kl, rising.</param>
/// <param name="Cells">A row of ks for each kl.</param>
internal sealed record ModelDifference(string First, string Reference, double[] Ks, double[] Kl, DifferenceCell[] Cells)
{
    public static Bistatic[] Geometries { get; } = Models.SampleGeometries();

    /// <summary>The first model against each of the others.</summary>
    public static ModelDifference[] Compute(Specimen[] specimens, WarningLog warnings)
    {
        var models = specimens.GroupBy(specimen => specimen.Name).ToArray();
        double[] ks = [.. specimens.Select(each => each.Surface.Ks).Distinct().Order()];
        double[] kl = [.. specimens.Select(each => each.Surface.Kl).Distinct().Order()];
        if (models.Length < 2 || ks.Length < 2 || kl.Length < 2 || models[0].Count() != ks.Length * kl.Length)
            throw new InputException(
                "--figure difference needs two or more models, ranges for --ks and --kl, and one permittivity and correlation."
            );
        ScatterRun.WarnOfBackscatterOnly(specimens, warnings);
        Specimen[] first = [.. models[0].OrderBy(each => (each.Surface.Kl, each.Surface.Ks))];
        return
        [
            .. from other in models.Skip(1)
            let cells = Workers.Map(first.Length, i => Compare(first[i], other.First().Model))
            select new ModelDifference(models[0].Key, other.Key, ks, kl, cells),
        ];
    }

    private static DifferenceCell Compare(Specimen first, IScatteringModel reference)
    {
        bool MostlyValid(IScatteringModel model) =>
            2 * Geometries.Count(geometry => model.Validity(first.Surface, geometry).All(rule => rule.Holds))
            >= Geometries.Length;
        var rms = Models.RmsDifference(first.Model, reference, first.Surface, Geometries);
        return new DifferenceCell(first, Units.Decibels(rms), MostlyValid(first.Model), MostlyValid(reference));
    }
}

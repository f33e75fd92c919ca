using Multipath.Simulation.Formats;

namespace Multipath.Simulation.Runs.Scattering;

/// <summary>A model on a surface, checked to have a formula for it.</summary>
internal sealed record Specimen(string Name, IScatteringModel Model, Surface Surface)
{
    public const double LargestKs = 1e4,
        LargestKl = 1e7;

    /// <param name="name">The model's name, as written.</param>
    /// <param name="correlation">The correlation's, as written.</param>
    /// <param name="ks">k times the rms height.</param>
    /// <param name="kl">k times the correlation length.</param>
    /// <param name="medium">The ground.</param>
    /// <param name="small">Gives ks and kl of a composite's small scale.</param>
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
        name = Values.Choice(name, ScatteringModels.Names, where + "model");
        var model = ScatteringModels.Named(name, small);
        var surface = new Surface(
            Values.InRange(ks, 0, LargestKs, where + "ks"),
            Values.InRange(kl, 1e-4, LargestKl, where + "kl"),
            Enum.Parse<Correlation>(
                Values.Choice(correlation, Names.All<Correlation>(), where + "correlation"),
                ignoreCase: true
            ),
            medium
        );
        return model.Refusal(surface) is { Length: > 0 } reason
            ? throw new InputException($"{(where == "--" ? "--model " : where)}{reason}.")
            : new Specimen(name, model, surface);
    }

    public static string Verdict(IEnumerable<Rule> rules) =>
        string.Join("; ", rules.Where(rule => !rule.Holds).Select(rule => $"needs {rule}").DefaultIfEmpty("yes"));

    /// <summary>The cells for model, correlation, ks, kl and permittivity.</summary>
    public object[] Cells() =>
        [
            Name,
            Surface.Correlation.ToString().ToLowerInvariant(),
            Surface.Ks,
            Surface.Kl,
            Values.Text(Surface.Material.Permittivity),
        ];
}

/// <summary>One row of the scatter command, with its angles in degrees.</summary>
internal sealed record ScatterCase(Specimen Specimen, double ThetaI, double ThetaS, double PhiS)
{
    public static readonly string[] Inputs =
    [
        "model",
        "correlation",
        "ks",
        "kl",
        "permittivity",
        "theta_i_deg",
        "theta_s_deg",
        "phi_s_deg",
    ];

    public Bistatic Geometry => Bistatic.OfDegrees(ThetaI, ThetaS, PhiS);

    public static ScatterCase[] Read(string path, WarningLog warnings)
    {
        var table = new Table(path, Inputs);
        return
        [
            .. Enumerable
                .Range(0, table.Count)
                .Select(row =>
                {
                    double Number(string column) => table.Number(row, column, 0, double.MaxValue);
                    var medium = Values.Medium(
                        table.Text(row, "permittivity"),
                        table.Optional(row, "permeability"),
                        table.Where(row),
                        warnings,
                        table.DecimalComma
                    );
                    var specimen = Specimen.Of(
                        table.Text(row, "model"),
                        table.Text(row, "correlation"),
                        Number("ks"),
                        Number("kl"),
                        medium,
                        () => (Number("small_ks"), Number("small_kl")),
                        table.Where(row)
                    );
                    return new ScatterCase(
                        specimen,
                        table.Number(row, "theta_i_deg", 0, 90),
                        table.Number(row, "theta_s_deg", 0, 90),
                        table.Number(row, "phi_s_deg", -360, 360)
                    );
                }),
        ];
    }

    public object[] Cells() => [.. Specimen.Cells(), ThetaI, ThetaS, PhiS];

    public Sigma0 Scatter(Shadowing shadowing) =>
        Specimen.Model.Scatter(Specimen.Surface, Geometry)
        * Smith.Factor(shadowing, Specimen.Surface.Slope, Geometry.CosI, Geometry.CosS);
}

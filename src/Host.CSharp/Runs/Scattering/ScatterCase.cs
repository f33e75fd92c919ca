using Multipath.Simulation.Formats;

namespace Multipath.Simulation.Runs.Scattering;

/// <summary>One row of the scatter command, with its angles in degrees.</summary>
internal sealed record ScatterCase(Specimen Specimen, double ThetaI, double ThetaS, double PhiS)
{
    /// <summary>The columns that a file of cases must have, and that the results begin with.</summary>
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
        return [.. Enumerable.Range(0, table.Count).Select(row => Read(table, row, warnings))];
    }

    private static ScatterCase Read(Table table, int row, WarningLog warnings)
    {
        double Length(string column) => table.Number(row, column, 0, double.MaxValue);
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
            Length("ks"),
            Length("kl"),
            medium,
            () => (Length("small_ks"), Length("small_kl")),
            table.Where(row)
        );
        return new ScatterCase(
            specimen,
            table.Number(row, "theta_i_deg", 0, 90),
            table.Number(row, "theta_s_deg", 0, 90),
            table.Number(row, "phi_s_deg", -360, 360)
        );
    }
}

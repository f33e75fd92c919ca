using System.Numerics;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Output.Scattering;

/// <summary>The CSV that the scatter and sphere commands write.</summary>
internal static class ScatterTables
{
    public static readonly string[] SphereInputs = [.. SpecimenInputs, "slope_deg", "ka"];

    private static string[] SpecimenInputs => ["model", "correlation", "ks", "kl", "permittivity"];

    public static IEnumerable<string> Plane(ScatterRun run, IEnumerable<ScatterResult> results) =>
        results.Select(result => Line(run, result)).Prepend(Header(run));

    public static IEnumerable<string> Sphere(SphereResult[] spheres) =>
        spheres
            .Select(sphere =>
                Csv.Line([.. Cells(sphere), .. sphere.LevelsDb.Cast<object>(), sphere.RoughnessGain, Verdict(sphere.Broken)])
            )
            .Prepend(Csv.Line([.. SphereInputs, .. SphereResult.Echoes.Select(name => name + "_db"), "roughness_gain", "valid"]));

    public static IEnumerable<string> Differences(ModelDifference[] differences) =>
        differences
            .SelectMany(pair => pair.Cells.Select(cell => Csv.Line([.. Cells(cell.Specimen), pair.Reference, cell.RmsDb])))
            .Prepend(Csv.Line([.. SpecimenInputs, "reference", "rms_difference_db"]));

    /// <summary>The cells under <see cref="ScatterCase.Inputs"/>.</summary>
    public static object[] Cells(ScatterCase each) => [.. Cells(each.Specimen), each.ThetaI, each.ThetaS, each.PhiS];

    /// <summary>The cells under <see cref="SphereInputs"/>. The slope is rounded, to give back one that was typed.</summary>
    public static object[] Cells(SphereResult sphere) =>
        [.. Cells(sphere.Specimen), Math.Round(sphere.Specimen.Surface.SlopeAngle, 9), sphere.Ka];

    /// <summary>"yes", or what each rule that fails needs.</summary>
    public static string Verdict(params IEnumerable<Rule> rules) =>
        string.Join("; ", rules.Where(rule => !rule.Holds).Select(rule => $"needs {rule}").DefaultIfEmpty("yes"));

    private static object[] Cells(Specimen specimen) =>
        [
            specimen.Name,
            specimen.Surface.Correlation == Correlation.Gaussian ? "gaussian" : "exponential",
            specimen.Surface.Ks,
            specimen.Surface.Kl,
            Values.Text(specimen.Surface.Material.Permittivity),
        ];

    private static string Header(ScatterRun run)
    {
        List<string> names = [.. ScatterCase.Inputs, .. ScatterResult.Polarisations.Select(name => name + "_db"), "valid"];
        if (run.SlantDeg.HasValue)
            names.AddRange(["slant_co_db", "slant_cross_db"]);
        if (run.Averaged)
            names.AddRange(["aligned_db", "crossed_db"]);
        if (run.Coherent)
            names.AddRange(["coherent_h_db", "coherent_v_db", "rayleigh_smooth", "fraunhofer_smooth"]);
        if (run.CoherentPhases)
            names.AddRange(["coherent_h_phase_deg", "coherent_v_phase_deg", "coherent_factor", "coherent_factor_phase_deg"]);
        return Csv.Line(names);
    }

    private static string Line(ScatterRun run, ScatterResult result)
    {
        List<object?> cells = [.. Cells(result.Case), .. result.LevelsDb.Cast<object>(), Verdict(result.Broken)];
        if (run.SlantDeg.HasValue)
            cells.AddRange([result.Slant?.AlignedDb, result.Slant?.CrossedDb]);
        if (run.Averaged)
            cells.AddRange([result.Averaged?.AlignedDb, result.Averaged?.CrossedDb]);
        if (result.Coherent is not null)
            cells.AddRange(Magnitudes(result.Coherent));
        if (result.Coherent is not null && run.CoherentPhases)
            cells.AddRange(Phases(result.Coherent));
        return Csv.Line(cells);
    }

    private static object[] Magnitudes(CoherentReflection coherent) =>
        [
            Decibels(coherent.Mirror.Perpendicular),
            Decibels(coherent.Mirror.Parallel),
            Verdict(coherent.Rayleigh),
            Verdict(coherent.Fraunhofer),
        ];

    private static object[] Phases(CoherentReflection coherent) =>
        [
            Degrees(coherent.Mirror.Perpendicular),
            Degrees(coherent.Mirror.Parallel),
            coherent.Factor.Magnitude,
            Degrees(coherent.Factor),
        ];

    /// <summary>The phase; zero has none.</summary>
    private static double Degrees(Complex amplitude) => amplitude == Complex.Zero ? double.NaN : Units.Degrees(amplitude.Phase);

    private static double Decibels(Complex amplitude) => 2 * Units.Decibels(amplitude.Magnitude);
}

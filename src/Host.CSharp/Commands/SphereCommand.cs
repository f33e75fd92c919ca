using System.CommandLine;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Scattering;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Commands;

internal static class SphereCommand
{
    private static readonly string[] Inputs = [.. ScatterCase.Inputs[..5], "slope_deg", "ka"];
    private static readonly string[] Results = ["coherent", "aligned", "crossed", "opposite_sense", "same_sense"];

    /// <summary>A sphere costs about as much as this many plane cases.</summary>
    private const int Cost = 100;

    public static Command Create(Terminal terminal)
    {
        var surfaces = new SurfaceOptions();
        var (size, radius) = (
            SurfaceOptions.Text("--ka", "k times the radius, to check that the sphere is large enough."),
            SurfaceOptions.Text("--radius-m", "In place of --ka.")
        );
        var command = new Command(
            "sphere",
            $"Write the backscatter of a rough sphere over πa² as CSV. Use spm for slightly rough, go or go-exponential for very rough, or composite. {SurfaceOptions.RangeHelp}"
        );
        surfaces.AddTo(command);
        Array.ForEach<Option>([size, radius], command.Add);
        command.SetAction(parsed =>
        {
            var (warnings, sizes) = (new WarningLog(), surfaces.Scaled(parsed, size, radius) ?? [double.NaN]);
            var spheres = surfaces
                .Specimens(parsed, Cost * sizes.Length, warnings)
                .SelectMany(specimen => sizes.Select(ka => (Specimen: specimen, Ka: ka)))
                .ToArray();
            var normal = Bistatic.OfDegrees(0, 0, 180);
            if (
                spheres
                    .DistinctBy(sphere => sphere.Specimen.Name)
                    .FirstOrDefault(sphere =>
                        sphere.Specimen.Model.Scatter(sphere.Specimen.Surface, normal).Polarimetry != Polarimetry.Full
                    )
                    .Specimen is
                { } bare
            )
                throw new InputException(
                    $"--model {bare.Name} gives no phase between polarisations, which a sphere needs. Use spm, ssa, go or composite."
                );
            var rows = Workers.Map(spheres.Length, i =>
            {
                var ((_, model, surface), ka) = spheres[i];
                var echo = RoughSphere.NonCoherent(model, surface);
                double[] ratios =
                [
                    RoughSphere.Coherent(surface.Material, surface.Ks),
                    echo.Aligned,
                    echo.Crossed,
                    echo.OppositeSense,
                    echo.SameSense,
                ];
                return (
                    Inputs: (object[])
                        [.. spheres[i].Specimen.Cells(), Math.Round(Units.Degrees(Math.Atan(surface.Slope)), 9), ka],
                    Results: Array.ConvertAll(ratios, ratio => ratio > 1e-25 * echo.Aligned ? Units.Decibels(ratio) : double.NaN),
                    Gain: echo.Aligned / RoughSphere.Coherent(surface.Material, 0),
                    Valid: Specimen.Verdict([
                        .. model.Validity(surface, normal),
                        .. double.IsNaN(ka) ? [] : RoughSphere.Validity(surface, ka),
                    ])
                );
            });
            var page = new Page("Multipath: backscatter of a rough sphere", "Cross sections over the sphere's own area, πa².");
            // The slope and the correlation length fix each other, so the plot keeps the one that was given.
            var dropped = parsed.GetValue<string?>("--slope-deg") is null ? 5 : 3;
            T[] Drawn<T>(T[] cells) => [.. cells.Where((_, i) => i != dropped && (i != 6 || !double.IsNaN(sizes[0])))];
            if (surfaces.Plots(parsed))
                ScatterFigures.Cuts(
                    page,
                    Drawn(Inputs),
                    [.. rows.Select(row => (Drawn(row.Inputs), row.Results))],
                    [.. Results.Select(name => name.Replace('_', ' '))],
                    "σ / πa² (dB)"
                );
            surfaces.Save(parsed, page);
            terminal.Warn(warnings.All);
            terminal.Print(
                rows.Select(row => Csv.Line([.. row.Inputs, .. row.Results.Cast<object>(), row.Gain, row.Valid]))
                    .Prepend(Csv.Line([.. Inputs, .. Results.Select(name => name + "_db"), "roughness_gain", "valid"]))
            );
        });
        return command;
    }
}

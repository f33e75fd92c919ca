using System.CommandLine;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Scattering;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Commands;

internal static class SphereCommand
{
    private const string Description =
        "Write the backscatter of a rough sphere over πa² as CSV. Use spm for slightly rough, go or go-exponential for very rough, or composite; --surface lunar is the Moon. "
        + SurfaceOptions.RangeHelp
        + "\n\nExample:\n  multipath-sim sphere --model go --ks 100 --slope-deg 2:44:2 --permittivity 2.9 --plot sphere.html";

    public static Command Create(Terminal terminal)
    {
        var surfaces = new SurfaceOptions();
        var size = SurfaceOptions.Text("--ka", "k times the radius, to check that the sphere is large enough.");
        var radius = SurfaceOptions.Text("--radius-m", "In place of --ka.");
        var command = new Command("sphere", Description);
        surfaces.AddTo(command);
        command.Add(size);
        command.Add(radius);
        command.SetAction(parsed =>
        {
            var warnings = new WarningLog();
            var sizes = surfaces.Scaled(parsed, size, radius) ?? [double.NaN];
            var spheres = SphereResult.Compute(surfaces.Specimens(parsed, SphereResult.Cost * sizes.Length, warnings), sizes);
            var page = new Page("Multipath: backscatter of a rough sphere", "Cross sections over the sphere's own area, πa².");
            if (surfaces.Plots(parsed))
                CutFigures.Sphere(page, spheres, surfaces.GivesSlope(parsed));
            surfaces.Save(parsed, page);
            terminal.Warn(warnings.All);
            terminal.Print(ScatterTables.Sphere(spheres));
        });
        return command;
    }
}

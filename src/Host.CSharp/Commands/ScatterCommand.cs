using System.CommandLine;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Scattering;
using Multipath.Simulation.Runs.Scattering;
using static Multipath.Simulation.Commands.SurfaceOptions;

namespace Multipath.Simulation.Commands;

internal static class ScatterCommand
{
    public static Command Create(Terminal terminal)
    {
        var surfaces = new SurfaceOptions();
        var file = Text("--cases", "A CSV file of cases, in place of the options for models, surfaces and angles.");
        var (thetaI, thetaS) = (
            Text("--theta-i-deg", "Incidence, from the normal."),
            Text("--theta-s-deg", "Scattering, from the normal; equal to incidence by default.")
        );
        var phiS = Text("--phi-s-deg", "Azimuth: 0 is forward, and 180, the default, is back.");
        var (shadowing, slant) = (
            Text("--shadowing", "none (the default), smith, s1 or s2."),
            Text("--slant-deg", "Add linear polarisation at this angle from v toward h.")
        );
        var averaged = new Option<bool>("--averaged")
        {
            Description = "Add backscatter averaged over the angle of aligned and crossed linear antennas.",
        };
        var coherent = new Option<bool>("--coherent")
        {
            Description = "Add the coherent reflection coefficients, and the Rayleigh and Fraunhofer criteria.",
        };
        var figure = Text(
            "--figure",
            "cuts (the default); hemisphere, over θs and φs; or difference, the RMS difference of the first model from the others over ks and kl."
        );
        var command = new Command("scatter", $"Write σ⁰ of a rough plane as CSV. {RangeHelp}");
        surfaces.AddTo(command);
        Array.ForEach<Option>([thetaI, thetaS, phiS, file, shadowing, slant, averaged, coherent, figure], command.Add);

        ScatterCase[] FromOptions(ParseResult parsed, bool hemisphere, WarningLog warnings)
        {
            var incidences = Numbers(parsed, thetaI, 0, 90)
                ?? throw new InputException(
                    "--theta-i-deg is missing. Give angles, or --cases; see multipath-sim scatter --help."
                );
            var scatterings = Numbers(parsed, thetaS, 0, 90)
                ?? (hemisphere ? [.. Enumerable.Range(0, 45).Select(i => 2.0 * i)] : null);
            var azimuths = Numbers(parsed, phiS, -360, 360)
                ?? (hemisphere ? [.. Enumerable.Range(0, 61).Select(i => 3.0 * i)] : [180]);
            return
            [
                .. from specimen in surfaces.Specimens(
                    parsed,
                    (double)incidences.Length * (scatterings?.Length ?? 1) * azimuths.Length,
                    warnings
                )
                from i in incidences
                from s in scatterings ?? [i]
                from phi in azimuths
                select new ScatterCase(specimen, i, s, phi),
            ];
        }

        command.SetAction(parsed =>
        {
            var (warnings, kind) = (
                new WarningLog(),
                Values.Choice(parsed.GetValue(figure) ?? "cuts", ["cuts", "hemisphere", "difference"], figure.Name)
            );
            var page = new Page(
                "Multipath: scattering by a rough plane",
                "The CSV's column valid names any rule of a model that a case breaks."
            );
            var form = Enum.Parse<Shadowing>(
                Values.Choice(parsed.GetValue(shadowing) ?? "none", Names.All<Shadowing>(), shadowing.Name),
                ignoreCase: true
            );
            var angle = parsed.GetValue(slant) is { } text
                ? Values.InRange(Values.Number(text, slant.Name), -180, 180, slant.Name)
                : (double?)null;
            Option[] unwanted =
                kind == "difference" ? [file, thetaI, thetaS, phiS, shadowing]
                : parsed.GetValue(file) is null ? []
                : [.. surfaces.Inputs, thetaI, thetaS, phiS];
            if (unwanted.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } extra)
                throw new InputException(
                    $"{extra.Name} does not go with {(kind == "difference" ? "--figure difference, which draws its own angles" : "--cases, which gives every input")}. Leave it out."
                );
            IEnumerable<string> lines;
            if (kind == "difference")
            {
                lines = ScatterFigures.Differences(
                    page,
                    surfaces.Specimens(parsed, ScatterFigures.RandomGeometries.Length, warnings)
                );
            }
            else
            {
                var cases = parsed.GetValue(file) is { } path
                    ? ScatterCase.Read(path, warnings)
                    : FromOptions(parsed, kind == "hemisphere", warnings);
                lines = new ScatterTable(form, angle, parsed.GetValue(averaged), parsed.GetValue(coherent)).Lines(cases);
                if (surfaces.Plots(parsed) && kind == "hemisphere")
                    ScatterFigures.Hemispheres(page, cases, form);
                else if (surfaces.Plots(parsed))
                    ScatterFigures.Cuts(
                        page,
                        ScatterCase.Inputs,
                        Workers.Map(cases.Length, i => (cases[i].Cells(), ScatterTable.Levels(cases[i].Scatter(form)))),
                        [.. ScatterTable.Polarisations.Select(name => name.ToUpperInvariant())],
                        "σ⁰ (dB)"
                    );
            }
            surfaces.Save(parsed, page, parsed.GetValue(file) is { } read ? [read] : []);
            terminal.Warn(warnings.All);
            terminal.Print(lines);
        });
        return command;
    }
}

using System.CommandLine;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Scattering;
using Multipath.Simulation.Runs.Scattering;
using static Multipath.Simulation.Commands.SurfaceOptions;

namespace Multipath.Simulation.Commands;

internal sealed class ScatterCommand
{
    private const string Description =
        "Write σ⁰ of a rough plane as CSV, or with --surface lunar that of the Moon. The models spm2, iem-ms, i2em-ms and aiem-ms add HV at backscatter, and give none in other directions. "
        + RangeHelp
        + "\n\nExample:\n  multipath-sim scatter --model ssa,aiem-ms --ks 0.5 --kl 5 --permittivity 9-0.5j --theta-i-deg 0:80:5 --plot cuts.html";

    /// <summary>A hemisphere's θs, short of grazing.</summary>
    private static readonly double[] HemisphereThetas = [.. Enumerable.Range(0, 45).Select(i => 2.0 * i)];

    /// <summary>Its φs, from forward to back. The other half is the mirror image.</summary>
    private static readonly double[] HemispherePhis = [.. Enumerable.Range(0, 61).Select(i => 3.0 * i)];

    private readonly SurfaceOptions surfaces = new();
    private readonly Option<string?> file = Text(
        "--cases",
        "A CSV file of cases, in place of the options for models, surfaces and angles."
    );
    private readonly Option<string?> thetaI = Text("--theta-i-deg", "Incidence, from the normal.");
    private readonly Option<string?> thetaS = Text(
        "--theta-s-deg",
        "Scattering, from the normal; equal to incidence by default."
    );
    private readonly Option<string?> phiS = Text("--phi-s-deg", "Azimuth: 0 is forward, and 180, the default, is back.");
    private readonly Option<string?> shadowing = Text(
        "--shadowing",
        "none (the default), smith, s1, s2, or conserving, which keeps energy and also sets the coherent reflection."
    );
    private readonly Option<string?> slant = Text("--slant-deg", "Add linear polarisation at this angle from v toward h.");
    private readonly Option<bool> averaged = new("--averaged")
    {
        Description = "Add backscatter averaged over the angle of aligned and crossed linear antennas.",
    };
    private readonly Option<bool> coherent = new("--coherent")
    {
        Description =
            "Add the coherent reflection coefficients, and the Rayleigh and Fraunhofer criteria. With --shadowing conserving, their phases too.",
    };
    private readonly Option<string?> figure = Text(
        "--figure",
        "cuts (the default); hemisphere, over θs and φs; or difference, the RMS difference of the first model from the others over ks and kl."
    );

    private enum FigureKind
    {
        Cuts,
        Hemisphere,
        Difference,
    }

    public static Command Create(Terminal terminal) => new ScatterCommand().Build(terminal);

    private Command Build(Terminal terminal)
    {
        var command = new Command("scatter", Description);
        surfaces.AddTo(command);
        Array.ForEach<Option>([thetaI, thetaS, phiS, file, shadowing, slant, averaged, coherent, figure], command.Add);
        command.SetAction(parsed =>
        {
            var warnings = new WarningLog();
            var kind = Names.Parse<FigureKind>(parsed.GetValue(figure) ?? "cuts", figure.Name);
            var run = Run(parsed);
            var page = new Page(
                "Multipath: scattering by a rough plane",
                "σ⁰ is the non-coherent cross section per unit area of the mean surface."
            );
            var lines =
                kind == FigureKind.Difference ? Compare(parsed, page, warnings) : Scatter(parsed, run, kind, page, warnings);
            var path = parsed.GetValue(file);
            surfaces.Save(parsed, page, path is null ? [] : [path]);
            terminal.Warn(warnings.All);
            terminal.Print(lines);
        });
        return command;
    }

    private ScatterRun Run(ParseResult parsed)
    {
        var form = Names.Parse<Shadowing>(parsed.GetValue(shadowing) ?? "none", shadowing.Name);
        var angle = parsed.GetValue(slant);
        double? slantDeg = angle is null ? null : Values.InRange(Values.Number(angle, slant.Name), -180, 180, slant.Name);
        return new ScatterRun(form, slantDeg, parsed.GetValue(averaged), parsed.GetValue(coherent));
    }

    /// <summary>Draws the models' differences, and returns their CSV.</summary>
    private IEnumerable<string> Compare(ParseResult parsed, Page page, WarningLog warnings)
    {
        RefuseAny(parsed, [file, thetaI, thetaS, phiS, shadowing], "--figure difference, which draws its own angles");
        var differences = ModelDifference.Compute(
            surfaces.Specimens(parsed, ModelDifference.Geometries.Length, warnings),
            warnings
        );
        MapFigures.Differences(page, differences);
        return ScatterTables.Differences(differences);
    }

    /// <summary>Draws the cases if a plot is wanted, and returns their CSV.</summary>
    private IEnumerable<string> Scatter(ParseResult parsed, ScatterRun run, FigureKind kind, Page page, WarningLog warnings)
    {
        var results = run.Results(Cases(parsed, kind == FigureKind.Hemisphere, warnings), warnings);
        if (!surfaces.Plots(parsed))
            return ScatterTables.Plane(run, results);
        ScatterResult[] all = [.. results];
        if (kind == FigureKind.Hemisphere)
            MapFigures.Hemispheres(page, all);
        else
            CutFigures.Plane(page, all);
        return ScatterTables.Plane(run, all);
    }

    private ScatterCase[] Cases(ParseResult parsed, bool hemisphere, WarningLog warnings)
    {
        var path = parsed.GetValue(file);
        if (path is not null)
        {
            RefuseAny(parsed, [.. surfaces.Inputs, thetaI, thetaS, phiS], "--cases, which gives every input");
            return ScatterCase.Read(path, warnings);
        }
        var incidences = Numbers(parsed, thetaI, 0, 90)
            ?? throw new InputException("--theta-i-deg is missing. Give angles, or --cases; see multipath-sim scatter --help.");
        var scatterings = Numbers(parsed, thetaS, 0, 90) ?? (hemisphere ? HemisphereThetas : null);
        var azimuths = Numbers(parsed, phiS, -360, 360) ?? (hemisphere ? HemispherePhis : [180]);
        var geometries = (double)incidences.Length * (scatterings?.Length ?? 1) * azimuths.Length;
        return
        [
            .. from specimen in surfaces.Specimens(parsed, geometries, warnings)
            from i in incidences
            from s in scatterings ?? [i]
            from phi in azimuths
            select new ScatterCase(specimen, i, s, phi),
        ];
    }
}

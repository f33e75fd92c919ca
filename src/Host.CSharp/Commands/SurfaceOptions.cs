using System.CommandLine;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Scattering;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Commands;

/// <summary>The options that describe models and surfaces, which scatter and sphere share.</summary>
internal sealed class SurfaceOptions
{
    public const string RangeHelp = "Numbers may be lists, a,b,c, or ranges, start:stop:step.";

    private readonly Option<string?> model = Text("--model", $"One or more of {string.Join(", ", ScatteringModels.Names)}.");
    private readonly Option<string?> correlation = Text("--correlation", "gaussian (the default) or exponential.");
    private readonly Option<string?> ks = Text("--ks", "k times the rms height."),
        kl = Text("--kl", "k times the correlation length.");
    private readonly Option<string?> frequency = Text("--frequency-hz", "With it, lengths may be given in metres.");
    private readonly Option<string?> height = Text("--rms-height-m", "In place of --ks."),
        length = Text("--correlation-length-m", "In place of --kl.");
    private readonly Option<string?> slope = Text("--slope-deg", "In place of --kl: the arctangent of the rms slope 2s/l.");
    private readonly Option<string?> permittivity = Text(
        "--permittivity",
        "Such as 3.7-0.01j or pec; a list; or a range of real parts, with any loss after it: 3:9:2-0.5j."
    );
    private readonly Option<string?> density = Text(
        "--density-g-per-cm3",
        "In place of --permittivity: lunar soil of this density, with 5 % TiO2 + FeO."
    );
    private readonly Option<string?> permeability = Text("--permeability", "Relative; 1 by default.");
    private readonly Option<string?> smallKs = Text("--small-ks", "A composite's small scale."),
        smallKl = Text("--small-kl", "A composite's small scale.");
    private readonly Option<string?> smallHeight = Text("--small-rms-height-m", "In place of --small-ks."),
        smallLength = Text("--small-correlation-length-m", "In place of --small-kl.");
    private readonly Option<string?> plot = Text("--plot", "Also draw the results, as this HTML file.");

    public Option[] Inputs =>
        [
            model,
            correlation,
            ks,
            kl,
            frequency,
            height,
            length,
            slope,
            permittivity,
            density,
            permeability,
            smallKs,
            smallKl,
            smallHeight,
            smallLength,
        ];

    public static Option<string?> Text(string name, string description) => new(name) { Description = description, HelpName = "" };

    public static double[]? Numbers(ParseResult parsed, Option<string?> option, double least, double most) =>
        parsed.GetValue(option) is { } text
            ?
            [
                .. text.Split(',')
                    .SelectMany(part => Range(part, option.Name))
                    .Select(value => Values.InRange(value, least, most, option.Name)),
            ]
            : null;

    public static void CheckCount(double rows)
    {
        if (rows > Limits.ScatterRows)
            throw new InputException(
                $"The ranges make {rows:N0} rows, and the limit is {Limits.ScatterRows:N0}. Use longer steps."
            );
    }

    public void AddTo(Command command) => Array.ForEach([.. Inputs, plot], command.Add);

    public bool Plots(ParseResult parsed) => parsed.GetValue(plot) is not null;

    /// <summary>Saves the page if --plot names a file.</summary>
    public void Save(ParseResult parsed, Page page, params string[] inputs)
    {
        if (parsed.GetValue(plot) is not { } path)
            return;
        using var staging = new Staging(Path.GetDirectoryName(path) ?? "", inputs);
        page.Save(staging.PathOf(Path.GetFileName(path)));
        staging.Commit();
    }

    /// <summary>Lengths times k, from an option that gives them so or from its twin in metres.</summary>
    public double[]? Scaled(ParseResult parsed, Option<string?> plain, Option<string?> metres)
    {
        if (parsed.GetValue(metres) is null)
            return Numbers(parsed, plain, 0, 1e12);
        if (parsed.GetValue(plain) is not null || Numbers(parsed, frequency, 0, double.MaxValue) is not [var hertz])
            throw new InputException($"{metres.Name} needs one {frequency.Name}, and stands in place of {plain.Name}.");
        return
        [
            .. Numbers(parsed, metres, 0, 1e9)!
                .Select(value => value * Units.Wavenumber(Values.Frequency(hertz, frequency.Name))),
        ];
    }

    /// <summary>Every combination of the models and surfaces given, where each will make <paramref name="rowsEach"/> rows.</summary>
    public Specimen[] Specimens(ParseResult parsed, double rowsEach, WarningLog warnings)
    {
        InputException Missing(Option option) =>
            new($"{option.Name} is missing. See multipath-sim {parsed.CommandResult.Command.Name} --help.");
        foreach (
            var (one, other) in new[] { (slope, kl), (slope, length), (permittivity, density) }.Where(pair =>
                parsed.GetValue(pair.Item1) is not null && parsed.GetValue(pair.Item2) is not null
            )
        )
            throw new InputException($"{one.Name} and {other.Name} are both given. Keep one.");
        var (names, correlations) = (
            (parsed.GetValue(model) ?? throw Missing(model)).Split(','),
            (parsed.GetValue(correlation) ?? "gaussian").Split(',')
        );
        var (heights, slopes) = (Scaled(parsed, ks, height) ?? throw Missing(ks), Numbers(parsed, slope, 0.001, 89));
        var lengths = slopes ?? Scaled(parsed, kl, length) ?? throw Missing(kl);
        var epsilons = Numbers(parsed, density, 0.5, 4)?.Select(value => Values.Text(Regolith.Permittivity(value, 5)))
            ?? (parsed.GetValue(permittivity) ?? throw Missing(permittivity)).Split(',').SelectMany(Permittivities);
        Material[] media = [.. epsilons.Select(text => Values.Medium(text, parsed.GetValue(permeability), "--", warnings))];
        CheckCount(rowsEach * names.Length * correlations.Length * heights.Length * lengths.Length * media.Length);
        (double, double) Small() =>
            (Scaled(parsed, smallKs, smallHeight), Scaled(parsed, smallKl, smallLength)) is ([var s], [var l])
                ? (s, l)
                : throw new InputException("A composite needs one --small-ks and one --small-kl, or the same in metres.");
        return
        [
            .. from name in names
            from shape in correlations
            from medium in media
            from s in heights
            from l in lengths
            select Specimen.Of(name, shape, s, slopes is null ? l : 2 * s / Math.Tan(Units.Radians(l)), medium, Small, "--"),
        ];
    }

    private static IEnumerable<double> Range(string text, string where)
    {
        var parts = Array.ConvertAll(text.Split(':'), part => Values.Number(part, where));
        if (parts is [var single])
            return [single];
        if (
            parts is not [var start, var stop, var step]
            || !((stop - start) / step is 0 or (> 1 - 1e-9 and < double.PositiveInfinity))
        )
            throw new InputException(
                $"{where} has the range {TextFile.Quote(text)}. Write it as start:stop:step, with the step last, like 0:80:5."
            );
        CheckCount((stop - start) / step);
        return Enumerable.Range(0, (int)((stop - start) / step + 1e-9) + 1).Select(i => double.Parse($"{start + i * step:G12}"));
    }

    private IEnumerable<string> Permittivities(string text)
    {
        var loss = text.IndexOfAny(['-', '+'], text.LastIndexOf(':') + 1) is >= 0 and var at ? at : text.Length;
        return !text.Contains(':') ? [text] : Range(text[..loss], permittivity.Name).Select(real => $"{real}{text[loss..]}");
    }
}

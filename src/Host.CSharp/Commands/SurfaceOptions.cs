using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Commands;

/// <summary>The options that describe models and surfaces, which scatter and sphere share.</summary>
internal sealed class SurfaceOptions
{
    public const string RangeHelp = "Numbers may be lists, a,b,c, or ranges, start:stop:step.";

    /// <summary>The weight per cent of TiO2 + FeO in highland soil, which is what lies round the poles.</summary>
    private const double OxidePercent = 5;

    /// <summary>The fraction of a step by which rounding may leave a range short of its stop.</summary>
    private const double Rounding = 1e-9;

    private readonly Option<string?> surface = Text(
        "--surface",
        "lunar, in place of --model and the roughness: the Moon with all its relief, soil and rocks, as radar on Earth sees it. It needs one --frequency-hz."
    );
    private readonly Option<string?> rocks = Text(
        "--rock-abundance",
        $"With --surface lunar: the share of the ground under rocks wider than 1 cm; {RockLaw.TypicalAbundance} by default."
    );
    private readonly Option<string?> model = Text(
        "--model",
        $"One or more of {string.Join(", ", ScatteringModels.NamesWithBackscatter)}."
    );
    private readonly Option<string?> correlation = Text("--correlation", "gaussian (the default) or exponential.");
    private readonly Option<string?> ks = Text("--ks", "k times the rms height.");
    private readonly Option<string?> kl = Text("--kl", "k times the correlation length.");
    private readonly Option<string?> frequency = Text("--frequency-hz", "With it, lengths may be given in metres.");
    private readonly Option<string?> height = Text("--rms-height-m", "In place of --ks.");
    private readonly Option<string?> length = Text("--correlation-length-m", "In place of --kl.");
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
    private readonly Option<string?> smallKs = Text("--small-ks", "--ks of the small scale, for a model of two scales.");
    private readonly Option<string?> smallKl = Text("--small-kl", "--kl of the small scale.");
    private readonly Option<string?> smallHeight = Text("--small-rms-height-m", "In place of --small-ks.");
    private readonly Option<string?> smallLength = Text("--small-correlation-length-m", "In place of --small-kl.");
    private readonly Option<string?> plot = Text("--plot", "Also draw the results, as this HTML file.");

    public Option[] Inputs =>
        [
            surface,
            rocks,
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

    public static void RefuseAny(ParseResult parsed, Option[] unwanted, string beside)
    {
        var extra = unwanted.FirstOrDefault(option => parsed.GetResult(option) is not null);
        if (extra is not null)
            throw new InputException($"{extra.Name} does not go with {beside}. Leave it out.");
    }

    public void AddTo(Command command) => Array.ForEach([.. Inputs, plot], command.Add);

    public bool Plots(ParseResult parsed) => parsed.GetValue(plot) is not null;

    /// <summary>Whether the correlation length is given as a slope.</summary>
    public bool GivesSlope(ParseResult parsed) => parsed.GetValue(slope) is not null;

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
        var frequencies = parsed.GetValue(plain) is null ? Numbers(parsed, frequency, 0, double.MaxValue) : null;
        if (frequencies?.Length != 1)
            throw new InputException($"{metres.Name} needs one {frequency.Name}, and stands in place of {plain.Name}.");
        return
        [
            .. Numbers(parsed, metres, 0, 1e9)!
                .Select(value => value * Units.Wavenumber(Values.Frequency(frequencies[0], frequency.Name))),
        ];
    }

    /// <summary>Every combination of the models and surfaces given, where each will make <paramref name="rowsEach"/> rows.</summary>
    public Specimen[] Specimens(ParseResult parsed, double rowsEach, WarningLog warnings)
    {
        if (parsed.GetValue(surface) is { } kind)
            return Lunar(parsed, kind, rowsEach, warnings);
        if (parsed.GetValue(rocks) is not null)
            throw new InputException($"{rocks.Name} needs {surface.Name} lunar, since no other surface has rocks.");

        InputException Missing(Option option) =>
            new($"{option.Name} is missing. See multipath-sim {parsed.CommandResult.Command.Name} --help.");
        RefuseBoth(parsed, slope, kl);
        RefuseBoth(parsed, slope, length);
        var names = (parsed.GetValue(model) ?? throw Missing(model)).Split(',');
        var correlations = (parsed.GetValue(correlation) ?? "gaussian").Split(',');
        var heights = Scaled(parsed, ks, height) ?? throw Missing(ks);
        var slopes = Numbers(parsed, slope, 0.001, 89);
        var lengths = slopes ?? Scaled(parsed, kl, length) ?? throw Missing(kl);
        var media = Media(parsed, null, warnings) ?? throw Missing(permittivity);
        CheckCount(rowsEach * names.Length * correlations.Length * heights.Length * lengths.Length * media.Length);
        return
        [
            .. from name in names
            from shape in correlations
            from medium in media
            from s in heights
            from l in lengths
            let scaledLength = slopes is null ? l : Surface.CorrelationLength(s, l)
            select Specimen.Of(name, shape, s, scaledLength, medium, () => SmallScale(parsed), "--"),
        ];
    }

    private static void RefuseBoth(ParseResult parsed, Option<string?> one, Option<string?> other)
    {
        if (parsed.GetValue(one) is not null && parsed.GetValue(other) is not null)
            throw new InputException($"{one.Name} and {other.Name} are both given. Keep one.");
    }

    private static IEnumerable<double> Range(string text, string where)
    {
        var parts = Array.ConvertAll(text.Split(':'), part => Values.Number(part, where));
        if (parts.Length == 1)
            return parts;
        var steps = parts.Length == 3 ? (parts[1] - parts[0]) / parts[2] : double.NaN;
        if (steps is not (0 or (> 1 - Rounding and < double.PositiveInfinity)))
            throw new InputException(
                $"{where} has the range {TextFile.Quote(text)}. Write it as start:stop:step, with the step last, like 0:80:5."
            );
        CheckCount(steps);
        var start = parts[0];
        var step = parts[2];
        // Twelve figures make 0.1 + 0.2 the 0.3 that the user meant.
        return Enumerable.Range(0, (int)(steps + Rounding) + 1).Select(i => double.Parse($"{start + i * step:G12}"));
    }

    /// <summary>The media that are given, or else that of a permittivity; null if there is neither.</summary>
    private Material[]? Media(ParseResult parsed, string? otherwise, WarningLog warnings)
    {
        RefuseBoth(parsed, permittivity, density);
        var epsilons = Numbers(parsed, density, 0.5, 4)?.Select(value => Values.Text(Regolith.Permittivity(value, OxidePercent)))
            ?? (parsed.GetValue(permittivity) ?? otherwise)?.Split(',').SelectMany(Permittivities);
        return epsilons?.Select(text => Values.Medium(text, parsed.GetValue(permeability), "--", warnings)).ToArray();
    }

    /// <summary>The Moon, in each medium. No column holds the frequency or the rocks, so there is one of each.</summary>
    private Specimen[] Lunar(ParseResult parsed, string kind, double rowsEach, WarningLog warnings)
    {
        Values.Choice(kind, ["lunar"], surface.Name);
        RefuseAny(
            parsed,
            [model, correlation, ks, kl, height, length, slope, smallKs, smallKl, smallHeight, smallLength],
            $"{surface.Name} lunar, which has its own model and roughness"
        );
        if (Numbers(parsed, frequency, 0, double.MaxValue) is not [var hertz])
            throw new InputException($"{surface.Name} lunar needs one {frequency.Name}, such as 2.2e9.");
        var key = Keys.Named("surface.rock_abundance");
        if ((Numbers(parsed, rocks, key.Least, key.Most) ?? [RockLaw.TypicalAbundance]) is not [var abundance])
            throw new InputException($"{rocks.Name} takes one value.");
        var media = Media(parsed, Values.Text(LunarGround.radarSoil.Permittivity), warnings)!;
        CheckCount(rowsEach * media.Length);
        return [.. media.Select(medium => Specimen.Lunar(Values.Frequency(hertz, frequency.Name), medium, abundance))];
    }

    private (double Ks, double Kl) SmallScale(ParseResult parsed)
    {
        var heights = Scaled(parsed, smallKs, smallHeight);
        var lengths = Scaled(parsed, smallKl, smallLength);
        if (heights?.Length != 1 || lengths?.Length != 1)
            throw new InputException(
                "A composite or two-scale model needs one --small-ks and one --small-kl, or the same in metres."
            );
        return (heights[0], lengths[0]);
    }

    /// <summary>One permittivity, or a range of real parts that share the loss written after it.</summary>
    private IEnumerable<string> Permittivities(string text)
    {
        if (!text.Contains(':'))
            return [text];
        var sign = text.IndexOfAny(['-', '+'], text.LastIndexOf(':') + 1);
        var loss = sign >= 0 ? sign : text.Length;
        return Range(text[..loss], permittivity.Name).Select(real => $"{real}{text[loss..]}");
    }
}

using System.CommandLine;
using System.Text.RegularExpressions;
using Multipath.Simulation.Formats.Recordings;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

internal sealed class SeriesCommand
{
    private const string Description =
        "Write a fading realisation, relative to the free-space ray."
        + "\n\nExample:\n  multipath-sim series lander.toml --at 2027-03-18T18:00:00Z --duration 10m --rate 100 --out fade"
        + "\n  multipath-sim series lander.toml --apply clean.sigmf-meta --out faded";

    private readonly Option<string?> at = new("--at")
    {
        Description = "The time of the first sample. With --apply, the recording's own by default.",
        HelpName = "TIME",
    };
    private readonly Option<string?> duration = new("--duration")
    {
        Description = "How long, such as 10m or 30s.",
        HelpName = "SPAN",
    };
    private readonly Option<string?> rate = new("--rate") { Description = "Samples a second.", HelpName = "HZ" };
    private readonly Option<long> seed = new("--seed")
    {
        Description = "The seed of the non-coherent part.",
        HelpName = "N",
        DefaultValueFactory = _ => 1,
    };
    private readonly Option<string> name = new("--out")
    {
        Description =
            "Writes NAME.sigmf-meta and NAME.sigmf-data, or CSV if NAME ends in .csv. Later branches go to NAME-branch2 and so on.",
        HelpName = "NAME",
        Required = true,
    };
    private readonly Option<string?> apply = new("--apply")
    {
        Description = "Pass this recording through the channel's taps, each capture at its own time and frequency.",
        HelpName = "IN.sigmf-meta",
    };

    public static Command Create(Terminal terminal) => new SeriesCommand().Build(terminal);

    private static string Need(ParseResult parsed, Option<string?> option) =>
        parsed.GetValue(option) ?? throw new InputException($"{option.Name} is missing. See multipath-sim series --help.");

    private Command Build(Terminal terminal)
    {
        var command = new Command("series", Description) { at, duration, rate, seed, name, apply };
        var options = new ScenarioOptions(command, terminal);
        var forScripts = new ScriptOptions(command, hasReport: false);
        command.SetAction(parsed =>
        {
            forScripts.Apply(parsed, terminal);
            var settings = options.Load(parsed);
            using var recording = parsed.GetValue(apply) is { } path ? new Recording(path) : null;
            var plan = recording is null ? EvenPlan(parsed) : RecordedPlan(parsed, recording);
            var scenario = ScenarioFile.Read(settings, plan.Span);
            List<string> files = [];
            for (var branch = 0; branch < Math.Max(1, scenario.Transmitter.Branches.Length); branch++)
            {
                var series = new SeriesRun(scenario, plan, parsed.GetValue(seed), recording) { Branch = branch };
                var stream = OfBranch(parsed.GetRequiredValue(name), branch);
                var names = terminal.Progress("Samples", progress => SeriesWriter.Write(series, stream, progress));
                files.AddRange(names);
                terminal.Warn(branch == 0 ? series.Warnings : []);
                terminal.Tell(
                    $"Wrote {plan.Samples:N0} sample{(plan.Samples == 1 ? "" : "s")} to {string.Join(" and ", names)}."
                );
            }
            terminal.Results(() =>
                new
                {
                    samples = plan.Samples,
                    sample_rate_hz = plan.Rate,
                    files,
                }
            );
        });
        return command;
    }

    /// <summary>The first branch has the name that was given, and each later one has its number, from 2, before any ending.</summary>
    private static string OfBranch(string path, int branch) =>
        branch == 0
            ? path
            : Regex.Replace(
                path,
                @"^(.*?)(\.csv|\.sigmf(-meta|-data)?)?$",
                $"${{1}}-branch{branch + 1}$2",
                RegexOptions.IgnoreCase
            );

    private SeriesPlan EvenPlan(ParseResult parsed)
    {
        var hertz = Values.InRange(Values.Number(Need(parsed, rate), rate.Name), 1e-6, 1e10, rate.Name);
        var seconds = Times.Duration(Need(parsed, duration), duration.Name);
        var samples = Values.InRange(
            Math.Round(seconds * hertz),
            1,
            Limits.SeriesSamples,
            "the number of samples, --duration × --rate,"
        );
        return SeriesPlan.Even(Times.Instant(Need(parsed, at), at.Name), hertz, (long)samples);
    }

    private SeriesPlan RecordedPlan(ParseResult parsed, Recording recording)
    {
        if ((parsed.GetValue(duration) ?? parsed.GetValue(rate)) is not null)
            throw new InputException(
                "--apply takes the rate and the duration from the recording. Leave out --rate and --duration."
            );
        return SeriesPlan.Of(recording, parsed.GetValue(at) is { } text ? Times.Instant(text, at.Name) : null);
    }
}

using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Commands;

/// <summary>The argument and options that every command with a scenario has.</summary>
internal sealed class ScenarioOptions
{
    private readonly Terminal terminal;
    private readonly Argument<string?> scenario = new("scenario");
    private readonly Option<string[]> set = new("--set")
    {
        Description = "Change a scenario key. May be repeated.",
        HelpName = "section.key=value",
    };
    private readonly Option<int?> threads = new("--threads")
    {
        Description = "Threads to use; all cores by default. Results do not depend on it.",
        HelpName = "N",
    };
    private readonly Option<bool> quiet = new("--quiet") { Description = "Show only warnings and errors." };

    public ScenarioOptions(Command command, Terminal terminal, bool optional = false)
    {
        this.terminal = terminal;
        scenario.Description =
            $"A TOML scenario, or - for standard input.{(optional ? " With none, the built-in example is run." : "")}";
        scenario.Arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        command.Add(scenario);
        foreach (var option in (Option[])[set, threads, quiet])
            command.Add(option);
    }

    public string[] Overrides(ParseResult parsed) => parsed.GetValue(set) ?? [];

    /// <summary>Applies --threads and --quiet, and loads the scenario's keys.</summary>
    public Settings Load(ParseResult parsed)
    {
        terminal.Quiet = parsed.GetValue(quiet);
        if (parsed.GetValue(threads) is { } count)
            Workers.Threads = (int)Values.InRange(count, 1, 4096, "--threads");
        return Settings.Load(parsed.GetValue(scenario), Overrides(parsed));
    }
}

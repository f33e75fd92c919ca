using System.CommandLine;

namespace Multipath.Simulation.Commands;

/// <summary>The options by which a script gets a command's results without its prose and its page.</summary>
internal sealed class ScriptOptions
{
    private readonly Option<bool> noReport = new("--no-report") { Description = "Write no report.html, which is quicker." };
    private readonly Option<bool> json = new("--json") { Description = "Print the results as JSON, and nothing else." };

    /// <param name="command">The command that gets the options.</param>
    /// <param name="hasReport">Whether it writes a page.</param>
    public ScriptOptions(Command command, bool hasReport = true)
    {
        if (hasReport)
            command.Add(noReport);
        command.Add(json);
    }

    public bool WantsReport(ParseResult parsed) => !parsed.GetValue(noReport);

    /// <summary>Applies --json.</summary>
    public void Apply(ParseResult parsed, Terminal terminal) => terminal.IsForScript = parsed.GetValue(json);
}

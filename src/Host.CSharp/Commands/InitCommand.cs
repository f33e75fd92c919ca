using System.CommandLine;

namespace Multipath.Simulation.Commands;

internal static class InitCommand
{
    private const string Description = "Write a commented scenario to start from.\n\nExample:\n  multipath-sim init lander.toml";

    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "scenario.toml",
        };
        var command = new Command("init", Description) { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            Staging.WriteNew(path, Files.Resource("starter.toml"));
            terminal.Say($"Wrote {path}. Edit it, then: multipath-sim run {path}");
        });
        return command;
    }
}

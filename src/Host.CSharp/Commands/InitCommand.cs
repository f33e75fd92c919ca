using System.CommandLine;
using Multipath.Simulation.Output;

namespace Multipath.Simulation.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("file")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "scenario.toml",
        };
        var command = new Command("init", "Write a commented scenario to start from.") { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.Exists(path))
                throw new InputException($"{path} already exists, and is left as it is. Give another name.");
            Staging.Replace(path, Files.Resource("example.toml"));
            terminal.Say($"Wrote {path}. Edit it, then: multipath-sim run {path}");
        });
        return command;
    }
}

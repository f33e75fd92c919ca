using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output.Coverage;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

internal static class CoverageCommand
{
    private const string Description =
        "Map the promised power, terrain gain and link margin round a receiver on the ground, as GeoTIFFs and report.html."
        + "\n\nExample:\n  multipath-sim coverage rover.toml --size-m 2000 --spacing-m 10 --out coverage";

    public static Command Create(Terminal terminal)
    {
        var size = new Option<string>("--size-m")
        {
            Description = "The side of the square, which is centred on the receiver.",
            HelpName = "N",
            Required = true,
        };
        var spacing = new Option<string>("--spacing-m")
        {
            Description = "The distance between cells. The transmitter is put at each.",
            HelpName = "N",
            Required = true,
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "coverage",
        };
        var command = new Command("coverage", Description) { size, spacing, folder };
        var options = new ScenarioOptions(command, terminal);
        var script = new ScriptOptions(command);
        command.SetAction(parsed =>
        {
            script.Apply(parsed, terminal);
            double Metres(Option<string> option) => Values.Number(parsed.GetRequiredValue(option), option.Name);
            Execute(
                terminal,
                options.Load(parsed),
                Metres(size),
                Metres(spacing),
                parsed.GetRequiredValue(folder),
                script.WantsReport(parsed)
            );
        });
        return command;
    }

    private static void Execute(Terminal terminal, Settings settings, double size, double spacing, string folder, bool withReport)
    {
        var scenario = ScenarioFile.Read(settings);
        if (File.Exists(Path.Combine(folder, Studies.StudyFolder.ManifestName)))
            throw new InputException($"--out {folder} holds a study, whose report a map would replace. Choose another folder.");

        using var writer = new CoverageWriter(folder, scenario, withReport);
        var map = terminal.Progress("Cells", progress =>
            Simulator.Coverage(scenario, size, spacing, new WorkOptions { Progress = progress })
        );
        var names = writer.Finish(map);

        terminal.Show(CoverageText.Verdict(map));
        terminal.Table([.. CoverageText.Headlines(map)]);
        terminal.Results(() => CoverageWriter.Results(map));
        terminal.Warn(map.Warnings);
        terminal.Tell($"Wrote {string.Join(", ", names)} in {folder}.");
    }
}

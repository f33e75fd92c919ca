using System.CommandLine;
using Multipath.Sim.Scenarios;
using Multipath.Sim.Simulation;
using Multipath.Sim.Studies;

namespace Multipath.Sim.Commands;

internal static class CheckCommand
{
    /// <summary>The runtime, the threads' buffers and the report.</summary>
    private const double FixedBytes = 150e6,
        BytesPerRow = 500;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validate a scenario, and print its resolved inputs, facet count and memory needed.");
        var options = new ScenarioOptions(command, terminal);
        command.SetAction(parsed =>
        {
            var settings = options.Load(parsed);
            var scenario = Scenario.Read(settings);
            var study = Study.IsIn(settings) ? new Study(settings) : null;
            scenario.CheckCoverage(Enumerable.Range(0, scenario.Epochs.Count));
            var simulator = new Simulator(scenario);
            for (var row = 0; row < scenario.Epochs.Count && scenario.Route.Moves; row++)
                simulator.LinkAt(scenario.Epochs.Time!(row), row);

            foreach (var (key, value) in scenario.Reading.Resolved)
                terminal.Print($"{key} = {Toml.Text(value)}");
            var pixels = simulator.Land.Layers.Sum(layer => (double)layer.Heights.Length);
            terminal.Print($"\nepochs: {scenario.Epochs.Count}\nfacets: {simulator.Land.Mesh.Count}");
            terminal.Print(
                $"memory needed: up to {(FixedBytes + pixels * Limits.BytesPerPixel + scenario.Epochs.Count * BytesPerRow) / 1e6:0} MB"
            );
            if (study is not null)
                terminal.Print($"study cases: {study.Plan.Cases}");
            terminal.Warn([.. scenario.Reading.Notes.All, .. simulator.TerrainNotes.All]);
        });
        return command;
    }
}

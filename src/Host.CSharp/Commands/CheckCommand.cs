using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Commands;

internal static class CheckCommand
{
    private const string Description =
        "Validate a scenario, and print its resolved inputs, facet count and memory needed."
        + "\n\nExample:\n  multipath-sim check lander.toml --set terrain.extent_m=20000";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", Description);
        var options = new ScenarioOptions(command, terminal);
        command.SetAction(parsed =>
        {
            var settings = options.Load(parsed);
            var scenario = ScenarioFile.Read(settings);
            var study = settings.HasStudy ? StudySection.Read(settings) : null;
            var check = Simulator.Check(scenario);

            foreach (var (key, value) in ScenarioKeys.Of(scenario))
                terminal.Print($"{key} = {Toml.Text(value)}");
            terminal.Print($"\nepochs: {check.Epochs}\nfacets: {check.Facets}\nmemory needed: up to {check.Bytes / 1e6:0} MB");
            if (study is not null)
                terminal.Print($"study cases: {study.Cases}");
            terminal.Warn(check.Warnings);
        });
        return command;
    }
}

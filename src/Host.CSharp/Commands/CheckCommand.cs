using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Commands;

internal static class CheckCommand
{
    private const string Description =
        "Validate a scenario, and print its resolved inputs, facet count, and the memory and time needed."
        + "\n\nExample:\n  multipath-sim check lander.toml --set terrain.extent_m=20000";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", Description);
        var options = new ScenarioOptions(command, terminal);
        var script = new ScriptOptions(command, hasReport: false);
        command.SetAction(parsed =>
        {
            script.Apply(parsed, terminal);
            var settings = options.Load(parsed);
            var scenario = ScenarioFile.Read(settings);
            var study = settings.HasStudy ? StudySection.Read(settings) : null;
            var check = Simulator.Check(scenario);
            scenario = check.Resolved!;

            if (!terminal.IsForScript)
                Print(terminal, scenario, check, study);
            terminal.Results(() =>
                new
                {
                    scenario = Json.Nest(ScenarioKeys.Of(scenario)),
                    epochs = check.Epochs,
                    facets = check.Facets,
                    memory_bytes = check.Bytes,
                    realizations = check.Draws,
                    seconds = check.Seconds,
                    study_cases = study?.Cases,
                    warnings = Summary.Messages(check.Warnings, notes: false),
                }
            );
            terminal.Warn(check.Warnings);
        });
        return command;
    }

    private static void Print(Terminal terminal, Scenario scenario, CheckResult check, Study? study)
    {
        foreach (var (key, value) in ScenarioKeys.Of(scenario))
            terminal.Print($"{key} = {Toml.Text(value)}");
        terminal.Print($"\nepochs: {check.Epochs}\nfacets: {check.Facets}\nmemory needed: up to {check.Bytes / 1e6:0} MB");
        terminal.Print(
            $"grounds drawn: {check.Draws}\ntime needed: roughly {Times.Span(Math.Ceiling(check.Seconds))}{(study is null ? "" : " a case")}"
        );
        if (study is not null)
            terminal.Print($"study cases: {study.Cases}");
    }
}

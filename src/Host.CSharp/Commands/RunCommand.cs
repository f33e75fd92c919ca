using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the results.",
            HelpName = "DIR",
            DefaultValueFactory = _ => "results",
        };
        var contributions = new Option<string?>("--contributions")
        {
            Description = "Also map one epoch's reflections as contributions.tif: the epoch's time, or its row counted from 0.",
            HelpName = "TIME|ROW",
        };
        var command = new Command("run", "Simulate a scenario. Writes epochs.csv, summary.json and report.html.")
        {
            folder,
            contributions,
        };
        var options = new ScenarioOptions(command, terminal, optional: true);
        command.SetAction(parsed =>
            Execute(terminal, options.Load(parsed), parsed.GetRequiredValue(folder), parsed.GetValue(contributions))
        );
        return command;
    }

    private static void Execute(Terminal terminal, Settings settings, string folder, string? mapped)
    {
        var scenario = Scenario.Read(settings);
        if (Studies.Study.IsIn(settings))
            scenario.Reading.Notes.Add("study-ignored", "The [study] section is ignored by run; use multipath-sim study.");
        var mappedRow = mapped is null ? (int?)null : RowOf(mapped, scenario.Epochs);
        if (File.Exists(Path.Combine(folder, Studies.StudyFolder.ManifestName)))
            throw new InputException($"--out {folder} holds a study, whose report a run would replace. Choose another folder.");
        using var staging = new Staging(folder, scenario.Reading.Paths);
        Run run;
        using (var taps = scenario.Radio.Bandwidth is null ? null : staging.Create("taps.csv"))
        {
            taps?.WriteLine(TapTable.Header);
            run = terminal.Progress("Epochs", scenario.Epochs.Count, advance => new Run(
                new Simulator(scenario),
                () => advance(1),
                taps is null ? null : taps.Write
            ));
        }
        staging.Write("epochs.csv", EpochTable.Lines(run.Rows));
        if (scenario.Radio.Required is not null)
            staging.Write("windows.csv", EpochTable.Windows(run.Outcome));
        if (mappedRow is { } row)
            Contributions.Write(staging.PathOf("contributions.tif"), run.Simulator, row);
        staging.Write("summary.json", Json.Indented(Summary.Of(run)));
        RunReport.Of(run).Save(staging.PathOf("report.html"));
        staging.Commit("taps.csv", "windows.csv", "contributions.tif");

        terminal.Warn(run.Notes.All);
        terminal.Table(Summary.Headlines(run, scenario.Radio));
        terminal.Tell($"Wrote {string.Join(", ", staging.Names)} in {folder}.");
    }

    private static int RowOf(string text, Epochs epochs)
    {
        if (int.TryParse(text, out var row) || epochs.Time is null)
            return (int)Values.InRange(Values.Number(text, "--contributions"), 0, epochs.Count - 1, "the row of --contributions");
        var time = Times.Instant(text, "--contributions");
        var nearest = Enumerable.Range(0, epochs.Count).MinBy(i => (epochs.Time(i) - time).Duration());
        return epochs.Time(nearest) == time
            ? nearest
            : throw new InputException(
                $"--contributions is {TextFile.Quote(text)}, which is not one of the run's epochs. The nearest is {Times.Text(epochs.Time(nearest))}."
            );
    }
}

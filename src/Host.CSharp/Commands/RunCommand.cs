using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

internal static class RunCommand
{
    private const string Description =
        "Simulate a scenario, and say whether the link closes. Writes epochs.csv, summary.json and report.html."
        + "\n\nExample:\n  multipath-sim run lander.toml --set transmitter.height_m=4 --out results";

    /// <summary>With more passes than this, the verdict would scroll out of sight.</summary>
    private const int MostPasses = 6;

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
        var command = new Command("run", Description) { folder, contributions };
        var options = new ScenarioOptions(command, terminal, optional: true);
        var script = new ScriptOptions(command);
        command.SetAction(parsed =>
        {
            script.Apply(parsed, terminal);
            var path = parsed.GetRequiredValue(folder);
            Execute(terminal, options.Load(parsed), path, parsed.GetValue(contributions), script.WantsReport(parsed));
        });
        return command;
    }

    private static void Execute(Terminal terminal, Settings settings, string folder, string? mapped, bool withReport)
    {
        var scenario = ScenarioFile.Read(settings);
        if (settings.HasStudy)
        {
            var ignored = Warning.Of("study-ignored", "The [study] section is ignored by run; use multipath-sim study.");
            scenario = scenario with { Source = scenario.Source with { Warnings = scenario.Source.Warnings.Add(ignored) } };
        }
        var mappedEpoch = mapped is null ? (int?)null : EpochOf(mapped, Timeline.Of(scenario));
        if (File.Exists(Path.Combine(folder, Studies.StudyFolder.ManifestName)))
            throw new InputException($"--out {folder} holds a study, whose report a run would replace. Choose another folder.");

        using var writer = new RunWriter(folder, scenario, withReport);
        var options = new RunOptions
        {
            Views = withReport,
            ContributionsEpoch = mappedEpoch,
            StreamTaps = writer.AddTaps,
        };
        var run = terminal.Progress("Passes, epochs and grounds", progress =>
            Simulator.Run(scenario, options with { Progress = progress })
        );
        var names = writer.Finish(run);

        Show(terminal, run);
        terminal.Results(() => Summary.Results(run));
        terminal.Warn(run.Warnings);
        terminal.Tell($"Wrote {string.Join(", ", names)} in {folder}.");
    }

    private static void Show(Terminal terminal, RunResult run)
    {
        terminal.Show(Verdicts.Of(run));
        terminal.Table([.. Headlines.Of(run)]);
        if (run.Budget is { } budget)
            terminal.Table(BudgetText.Table(budget));
        terminal.Show(BudgetText.Explain(run));

        var passes = run.Outcome.Passes;
        if (PassText.HasPasses(run))
        {
            terminal.Table(PassText.Passes(run, passes.Take(MostPasses)));
            terminal.Show(PassText.BestRate(run));
            if (passes.Length > MostPasses)
                terminal.Show($"These are the first {MostPasses} of {passes.Length:N0} passes; passes.csv has them all.");
        }
        if (run.Outcome.Stations is { } stations)
        {
            terminal.Table(PassText.Shares(stations));
            terminal.Show(PassText.Choice(stations));
        }
        if (run.Tracking is { } tracking)
            terminal.Table(DesignText.Tracking(tracking));
        terminal.Show("");
    }

    private static int EpochOf(string text, Timeline epochs)
    {
        if (int.TryParse(text, out _) || epochs.TimeAt(0) is null)
            return (int)Values.InRange(Values.Number(text, "--contributions"), 0, epochs.Count - 1, "the row of --contributions");
        var time = Times.Instant(text, "--contributions");
        var nearest = Enumerable.Range(0, epochs.Count).MinBy(i => (epochs.TimeAt(i)!.Value - time).Duration());
        return epochs.TimeAt(nearest) == time
            ? nearest
            : throw new InputException(
                $"--contributions is {TextFile.Quote(text)}, which is not one of the run's epochs. The nearest is {Csv.Time(epochs.TimeAt(nearest))}."
            );
    }
}

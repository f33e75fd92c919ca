using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Studies;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Commands;

internal static class StudyCommand
{
    private const string Description =
        "Run the sweep, uncertainty study or site map of a scenario's [study] section."
        + "\n\nExample:\n  multipath-sim study mast-trade.toml --out trade";

    private const string MergeDescription =
        "Make a study's results from its shards."
        + "\n\nExample:\n  multipath-sim study sites.toml --out sites --shard 0/2"
        + "\n  multipath-sim study sites.toml --out sites --shard 1/2\n  multipath-sim merge sites";

    public static Command Create(Terminal terminal)
    {
        var output = new Option<string>("--out")
        {
            Description = "The study's folder. A study that is already there is resumed.",
            HelpName = "DIR",
            Required = true,
        };
        var shard = new Option<string?>("--shard")
        {
            Description = "Run only share I of N, counted from 0, and leave the rest to merge. A Slurm array sets the default.",
            HelpName = "I/N",
        };
        var slurm = new Option<int?>("--slurm")
        {
            Description = "Run nothing; write a Slurm array job of up to N shards and the merge that follows it.",
            HelpName = "N",
        };
        var command = new Command("study", Description) { output, shard, slurm };
        var options = new ScenarioOptions(command, terminal);
        var script = new ScriptOptions(command);
        command.SetAction(parsed =>
        {
            script.Apply(parsed, terminal);
            var settings = options.Load(parsed);
            var study = StudySection.Read(settings);
            var path = parsed.GetRequiredValue(output);
            if (parsed.GetValue(slurm) is not { } tasks)
                Run(terminal, study, path, parsed.GetValue(shard), script.WantsReport(parsed));
            else if (settings.Source == Settings.StandardInput)
                throw new InputException(
                    "--slurm needs a scenario that its jobs can read again. Give a file, not standard input."
                );
            else if (parsed.GetValue(shard) is null)
                WriteScripts(terminal, study, tasks, new SlurmJob(path, settings.Source, options.Overrides(parsed)));
            else
                throw new InputException("--slurm and --shard are both given. Keep one.");
        });
        return command;
    }

    public static Command CreateMerge(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "The study's folder." };
        var quiet = new Option<bool>("--quiet") { Description = "Show only warnings and errors." };
        var command = new Command("merge", MergeDescription) { folder, quiet };
        var script = new ScriptOptions(command);
        command.SetAction(parsed =>
        {
            script.Apply(parsed, terminal);
            terminal.Quiet = parsed.GetValue(quiet);
            Finish(terminal, StudyFolder.Open(parsed.GetRequiredValue(folder)), script.WantsReport(parsed));
        });
        return command;
    }

    private static void Run(Terminal terminal, Study study, string path, string? shard, bool withReport)
    {
        var (index, count) = Slurm.Shard(shard, Environment.GetEnvironmentVariable) ?? (0, 1);
        var folder = StudyPlace.Start(path, study, willMerge: count == 1);
        if (folder.IsRestarted && count > 1)
            terminal.Warn([StudyResult.Restarted]);
        terminal.Tell($"Running {folder.Missing(index, count).Length} of the study's {study.Cases} cases.");
        terminal.Progress("Cases", progress =>
        {
            folder.Run(index, count, new WorkOptions { Progress = progress });
            return folder;
        });
        if (count == 1)
            Finish(terminal, folder, withReport);
        else
            terminal.Tell($"Shard {index}/{count} is finished. When all are: multipath-sim merge {path}");
    }

    private static void WriteScripts(Terminal terminal, Study study, int wanted, SlurmJob job)
    {
        var tasks = Slurm.Tasks((int)Values.InRange(wanted, 1, Limits.StudyCases, "--slurm"), study.Cases);
        using var scripts = Slurm.Stage(job, tasks);
        StudyPlace.Start(job.Folder, study, willMerge: true).Shards = tasks;
        scripts.Commit();
        if (tasks < wanted)
        {
            var reason = tasks == study.Cases ? "one for each case" : "the most that Slurm allows by default";
            terminal.Say($"The array has {tasks} task{(tasks == 1 ? "" : "s")}, not {wanted}: {reason}.");
        }
        terminal.Say($"Submit the {study.Cases} cases with: sh {Slurm.Quote(job.SubmitScript)}");
    }

    private static void Finish(Terminal terminal, StudyFolder folder, bool withReport)
    {
        StudyPlace.ClearCases(folder.Path);
        var result = folder.Merge();
        var (names, headlines) = StudyWriter.Write(result, folder.Path, withReport);
        terminal.Results(() => StudySummary.Results(result));
        terminal.Warn(result.Warnings);
        terminal.Table(headlines);
        terminal.Tell($"Wrote {string.Join(", ", names)} in {folder.Path}.");
    }
}

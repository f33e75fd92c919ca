using System.CommandLine;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Studies;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Commands;

internal static class StudyCommand
{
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
            Description = "Run nothing; write a Slurm array job of N shards and the merge that follows it.",
            HelpName = "N",
        };
        var command = new Command("study", "Run the sweep, uncertainty study or site map of a scenario's [study] section.")
        {
            output,
            shard,
            slurm,
        };
        var options = new ScenarioOptions(command, terminal);
        command.SetAction(parsed =>
        {
            var settings = options.Load(parsed);
            var study = StudySection.Read(settings);
            var path = parsed.GetRequiredValue(output);
            if (parsed.GetValue(slurm) is { } tasks)
            {
                if (parsed.GetValue(shard) is not null)
                    throw new InputException("--slurm and --shard are both given. Keep one.");
                var shards = (int)Values.InRange(tasks, 1, Limits.StudyCases, "--slurm");
                StudyFolder.Start(path, study).Shards = shards;
                var script = Slurm.Write(path, settings.Source, options.Overrides(parsed), shards);
                terminal.Say($"Submit the {study.Cases} cases with: sh {Slurm.Quote(script)}");
                return;
            }

            var (index, count) = Slurm.Shard(parsed.GetValue(shard), Environment.GetEnvironmentVariable) ?? (0, 1);
            var folder = StudyFolder.Start(path, study);
            terminal.Tell($"Running {folder.Missing(index, count).Length} of the study's {study.Cases} cases.");
            terminal.Progress("Cases", progress =>
            {
                folder.Run(index, count, new WorkOptions { Progress = progress });
                return folder;
            });
            if (count == 1)
                Finish(terminal, folder);
            else
                terminal.Tell($"Shard {index}/{count} is finished. When all are: multipath-sim merge {path}");
        });
        return command;
    }

    public static Command CreateMerge(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "The study's folder." };
        var quiet = new Option<bool>("--quiet") { Description = "Show only warnings and errors." };
        var command = new Command("merge", "Make a study's results from its shards.") { folder, quiet };
        command.SetAction(parsed =>
        {
            terminal.Quiet = parsed.GetValue(quiet);
            Finish(terminal, StudyFolder.Open(parsed.GetRequiredValue(folder)));
        });
        return command;
    }

    private static void Finish(Terminal terminal, StudyFolder folder)
    {
        var result = folder.Merge();
        var (names, headlines) = StudyWriter.Write(result, folder.Path);
        terminal.Warn(result.Warnings);
        terminal.Table(headlines);
        terminal.Tell($"Wrote {string.Join(", ", names)} in {folder.Path}.");
    }
}

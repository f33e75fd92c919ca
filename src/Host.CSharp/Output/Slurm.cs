namespace Multipath.Simulation.Output;

/// <summary>Shards, and the scripts that run them as a Slurm array.</summary>
internal static class Slurm
{
    /// <summary>A shard from I/N or, with none given, from the variables of a Slurm array; null if there are none either.</summary>
    public static (int Index, int Count)? Shard(string? text, Func<string, string?> environment)
    {
        if (text is not null)
        {
            return
                text.Split('/') is [var i, var n]
                && int.TryParse(i, out var index)
                && int.TryParse(n, out var count)
                && index >= 0
                && index < count
                ? (index, count)
                : throw new InputException($"--shard is {TextFile.Quote(text)}. Write I/N with I from 0 to N - 1, like 0/4.");
        }
        int? Variable(string name) => int.TryParse(environment($"SLURM_ARRAY_TASK_{name}"), out var value) ? value : null;
        if (Variable("ID") is not { } id)
            return null;
        var (least, step, tasks) = (Variable("MIN") ?? 0, Math.Max(1, Variable("STEP") ?? 1), Variable("COUNT") ?? 0);
        var (place, spare) = Math.DivRem(id - least, step);
        return
            spare == 0
            && place >= 0
            && place < tasks
            && (Variable("MAX") ?? least + (tasks - 1) * step) == least + (tasks - 1) * step
            ? (place, tasks)
            : throw new InputException(
                $"SLURM_ARRAY_TASK_ID is {id}, but the array's {tasks} tasks are not evenly numbered. Give --shard I/N."
            );
    }

    /// <summary>Writes the array job, the merge that waits for it, and the script that submits both. Returns that script's path.</summary>
    public static string Write(string folder, string scenario, IEnumerable<string> overrides, int shards)
    {
        var (output, host) = (Quote(Path.GetFullPath(folder)), Environment.ProcessPath ?? "multipath-sim");
        var program =
            Path.GetFileNameWithoutExtension(host) == "multipath-sim"
                ? Quote(host)
                : $"dotnet {Quote(typeof(Slurm).Assembly.Location)}";
        using var staging = new Staging(Path.Combine(folder, "slurm"));
        staging.Write(
            "array.sbatch",
            $$"""
            #!/bin/sh
            #SBATCH --job-name=multipath
            #SBATCH --array=0-{{shards - 1}}
            #SBATCH --output=shard-%a.log
            set -eu
            cd {{Quote(Environment.CurrentDirectory)}}
            exec {{program}} study {{Quote(Path.GetFullPath(scenario))}}{{string.Concat(
                overrides.Select(each => " --set " + Quote(each))
            )}} \
                --out {{output}} --shard "$SLURM_ARRAY_TASK_ID/{{shards}}" --threads "${SLURM_CPUS_PER_TASK:-1}"

            """
        );
        staging.Write(
            "merge.sbatch",
            $"""
            #!/bin/sh
            #SBATCH --job-name=multipath-merge
            #SBATCH --output=merge.log
            exec {program} merge {output}

            """
        );
        staging.Write(
            "submit.sh",
            """
            #!/bin/sh
            # Submits the study. Arguments go to sbatch, such as --partition=short --cpus-per-task=4.
            set -eu
            cd "$(dirname "$0")"
            job=$(sbatch --parsable "$@" array.sbatch)
            # The merge runs even if a shard failed, so that its log names what is missing.
            sbatch "$@" --dependency="afterany:${job%%;*}" merge.sbatch

            """
        );
        staging.Commit();
        return Path.Combine(folder, "slurm", "submit.sh");
    }

    /// <summary>Text as one word of a POSIX shell.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";
}

namespace Multipath.Simulation.Output;

/// <summary>A study as Slurm will run it.</summary>
/// <param name="Folder">Its folder.</param>
/// <param name="Scenario">Its file.</param>
/// <param name="Overrides">The values of --set.</param>
internal sealed record SlurmJob(string Folder, string Scenario, string[] Overrides)
{
    public string ScriptFolder => Path.Combine(Folder, "slurm");

    public string SubmitScript => Path.Combine(ScriptFolder, "submit.sh");
}

/// <summary>Shards, and the scripts that run them as a Slurm array.</summary>
internal static class Slurm
{
    /// <summary>Slurm's default MaxArraySize. It refuses an array with a task numbered this or higher.</summary>
    private const int MostTasks = 1001;

    /// <summary>
    /// sbatch takes any start of --array from --ar, and -a at the end of a run of the short options that have no value.
    /// Either has its value in the same word or in the next.
    /// </summary>
    private const string Submit = """
        #!/bin/sh
        # Submits the study. Arguments go to sbatch, such as --partition=short --cpus-per-task=4.
        # An --array, such as --array=0-99%10, goes to the shards alone.
        set -eu
        cd "$(dirname "$0")"
        job=$(sbatch --parsable "$@" array.sbatch)

        # The merge is one job, so it gets every argument but the array's.
        unset SBATCH_ARRAY_INX
        next=option
        for word; do
            shift
            case $next in
            range) next=option; continue ;;
            text) next=option; set -- "$@" "$word"; continue ;;
            esac
            case $word in
            --ar | --arr | --arra | --array) next=range; continue ;;
            --ar=* | --arr=* | --arra=* | --array=*) continue ;;
            -J | -o | -e | --job-name | --output | --error | --comment | --wckey) next=text ;;
            -*a*)
                flags=${word%%a*}
                case $flags in
                -*[!HOQsvW]*) ;;
                *)
                    [ -n "${word#*a}" ] || next=range
                    [ "$flags" != - ] || continue
                    word=$flags
                    ;;
                esac
                ;;
            esac
            set -- "$@" "$word"
        done
        # The merge runs even if a shard failed, so that its log names what is missing.
        sbatch "$@" --dependency="afterany:${job%%;*}" merge.sbatch

        """;

    /// <summary>A shard from I/N or, with none given, from the variables of a Slurm array; null if there are none either.</summary>
    public static (int Index, int Count)? Shard(string? text, Func<string, string?> environment) =>
        text is null ? ShardOfTask(environment) : ShardOfText(text);

    /// <summary>The tasks of an array: as many as are wanted, if each has a case and Slurm will take them.</summary>
    public static int Tasks(int wanted, int cases) => Math.Min(wanted, Math.Min(cases, MostTasks));

    /// <summary>The array job, the merge that waits for it, and the script that submits both, ready to be committed.</summary>
    public static Staging Stage(SlurmJob job, int tasks)
    {
        var staging = new Staging(job.ScriptFolder, job.Scenario);
        try
        {
            staging.Write("array.sbatch", ArrayScript(job, tasks));
            staging.Write("merge.sbatch", MergeScript(job));
            staging.Write(Path.GetFileName(job.SubmitScript), Submit);
            return staging;
        }
        catch
        {
            staging.Dispose();
            throw;
        }
    }

    /// <summary>Text as one word of a POSIX shell.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";

    private static (int Index, int Count) ShardOfText(string text)
    {
        var parts = text.Split('/');
        if (parts.Length == 2 && int.TryParse(parts[0], out var index) && int.TryParse(parts[1], out var count))
        {
            if (index >= 0 && index < count)
                return (index, count);
        }
        throw new InputException($"--shard is {TextFile.Quote(text)}. Write I/N with I from 0 to N - 1, like 0/4.");
    }

    private static (int Index, int Count)? ShardOfTask(Func<string, string?> environment)
    {
        int? Variable(string name) => int.TryParse(environment($"SLURM_ARRAY_TASK_{name}"), out var value) ? value : null;
        if (Variable("ID") is not { } id)
            return null;
        var first = Variable("MIN") ?? 0;
        var step = Math.Max(1, Variable("STEP") ?? 1);
        var tasks = Variable("COUNT") ?? 0;
        var last = first + (tasks - 1) * step;
        var isEven = (Variable("MAX") ?? last) == last && id >= first && id <= last && (id - first) % step == 0;
        return isEven
            ? ((id - first) / step, tasks)
            : throw new InputException(
                $"SLURM_ARRAY_TASK_ID is {id}, but the array's {tasks} tasks are not evenly numbered. Give --shard I/N."
            );
    }

    private static string ArrayScript(SlurmJob job, int tasks)
    {
        var changes = string.Concat(job.Overrides.Select(each => " --set " + Quote(each)));
        return $$"""
            #!/bin/sh
            #SBATCH --job-name=multipath
            #SBATCH --array=0-{{tasks - 1}}
            #SBATCH --output=shard-%a.log
            set -eu
            cd {{Quote(Environment.CurrentDirectory)}}
            exec {{Program()}} study {{Quote(Path.GetFullPath(job.Scenario))}}{{changes}} \
                --out {{Quote(
                Path.GetFullPath(job.Folder)
            )}} --shard "$SLURM_ARRAY_TASK_ID/{{tasks}}" --threads "${SLURM_CPUS_PER_TASK:-1}"

            """;
    }

    private static string MergeScript(SlurmJob job) =>
        $"""
            #!/bin/sh
            #SBATCH --job-name=multipath-merge
            #SBATCH --output=merge.log
            exec {Program()} merge {Quote(Path.GetFullPath(job.Folder))}

            """;

    /// <summary>The shell's words that start this program.</summary>
    private static string Program()
    {
        var host = Environment.ProcessPath ?? "multipath-sim";
        return Path.GetFileNameWithoutExtension(host) == "multipath-sim"
            ? Quote(host)
            : $"dotnet {Quote(typeof(Slurm).Assembly.Location)}";
    }
}

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A text kernel that names other kernels (NAIF, Kernel Required Reading).</summary>
internal static class MetaKernel
{
    private const string Kernels = "KERNELS_TO_LOAD";
    private const string Symbols = "PATH_SYMBOLS";
    private const string Folders = "PATH_VALUES";

    /// <summary>Attitude, shape, event, instrument and clock kernels. A mission's list has many, and they need not be at hand.</summary>
    private static readonly string[] UnusedExtensions = [".bc", ".bds", ".bes", ".bep", ".bdb", ".ten", ".tep", ".ti", ".tsc"];

    public static bool Recognises(List<Assignment> assignments) =>
        assignments.Exists(assignment => assignment.Name.Equals(Kernels, StringComparison.OrdinalIgnoreCase));

    /// <summary>The files that it names, in order, less those of kinds that say nothing of an orbit.</summary>
    public static List<string> Resolve(string path, List<Assignment> assignments, WarningLog warnings)
    {
        // Symbols hold only within their own file.
        var own = new KernelPool();
        own.Add(path, assignments);
        var symbols = own.Items(Symbols);
        var folders = Continued(own, Folders);
        if (symbols.Count != folders.Count)
            throw new InputException(
                $"{path}: {Symbols} has {symbols.Count} values and {Folders} has {folders.Count}. Give one folder for each symbol."
            );
        var names = Continued(own, Kernels);
        List<string> files =
        [
            .. names
                .Where(name => !UnusedExtensions.Contains(Path.GetExtension(name).ToLowerInvariant()))
                .Select(name => Locate(path, Expand(name, symbols, folders), warnings))
                .Where(file => !IsUnusedKind(file)),
        ];
        if (files.Count < names.Count)
            warnings.Note(
                "kernels-skipped",
                $"{path}: {names.Count - files.Count} of its {names.Count} kernels describe attitude, shape, events, instruments or clocks, and are not read."
            );
        return files;
    }

    /// <summary>A variable's strings, where one that ends in a plus sign runs on into the next.</summary>
    private static List<string> Continued(KernelPool pool, string name)
    {
        var strings = new List<string>();
        var pieces = new List<string>();
        foreach (var item in pool.Items(name))
        {
            var runsOn = item.EndsWith('+');
            pieces.Add(runsOn ? item[..^1] : item);
            if (runsOn)
                continue;
            strings.Add(string.Concat(pieces).Trim());
            pieces.Clear();
        }
        return pieces.Count == 0
            ? strings
            : throw new InputException($"{pool.Where(name)} ends with a string that is continued by +. Add the rest of it.");
    }

    /// <summary>Replaces each $SYMBOL with its folder. The longest symbol that fits is meant, so that $AB is not $A and a B.</summary>
    private static string Expand(string name, IReadOnlyList<string> symbols, List<string> folders)
    {
        string Replace(string rest)
        {
            var fitting = Enumerable.Range(0, symbols.Count).Where(i => rest.StartsWith(symbols[i], StringComparison.Ordinal));
            var longest = fitting.OrderByDescending(i => symbols[i].Length).FirstOrDefault(-1);
            return longest < 0 ? "$" + rest : folders[longest] + rest[symbols[longest].Length..];
        }
        var parts = name.Split('$');
        return (parts[0] + string.Concat(parts.Skip(1).Select(Replace))).Replace('\\', '/');
    }

    /// <summary>A relative name is sought from the meta-kernel's folder, and then from the working folder, as SPICE seeks it.</summary>
    private static string Locate(string path, string name, WarningLog warnings)
    {
        var home = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var fromHome = Files.Find(Path.GetFullPath(name, home));
        var fromWorkingFolder = Files.Find(Path.GetFullPath(name, Environment.CurrentDirectory));
        if (
            fromHome is not null
            && fromWorkingFolder is not null
            && fromHome != fromWorkingFolder
            && Files.Sha256(fromHome) != Files.Sha256(fromWorkingFolder)
        )
            warnings.Add(
                "kernel-ambiguous",
                $"{path} names {name}, which is read from {fromHome}. SPICE would read {fromWorkingFolder}, which differs. Give {Folders} a full path."
            );
        var remedy = name.Contains('$')
            ? $"Add its symbol to {Symbols}, and its folder to {Folders}."
            : $"Set {Folders} to the folder that holds the kernels, or take this one out of {Kernels}.";
        var shown = name.Any(char.IsControl) || name.Length is 0 or > 1000 ? TextFile.Quote(name) : name;
        return fromHome
            ?? fromWorkingFolder
            ?? throw new InputException(
                $"{path}: it names {shown}, and there is no such file{(Path.IsPathRooted(name) ? "" : " from its own folder or the working folder")}. {remedy}"
            );
    }

    private static bool IsUnusedKind(string file)
    {
        var start = TextFile.Peek(file, 8);
        return start.StartsWith("DAF/CK", StringComparison.Ordinal)
            || start.StartsWith("DAS/", StringComparison.Ordinal)
            || start.StartsWith("NAIF/DAS", StringComparison.Ordinal);
    }
}

using System.Text.RegularExpressions;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>Makes sure, before any case is run, that a study will replace only its own files in a folder.</summary>
internal static partial class StudyPlace
{
    /// <summary>A case's file gives its format, its release and its study's checksum within this many bytes.</summary>
    private const int OpeningBytes = 256;

    /// <summary>Starts a study in a folder, or takes it up there.</summary>
    /// <param name="willMerge">Whether the results follow. A shard of a study under way writes cases alone.</param>
    public static StudyFolder Start(string path, Study study, bool willMerge)
    {
        var manifest = Path.Combine(path, StudyFolder.ManifestName);
        // It clears leftovers now, and takes a new folder away again if the study cannot start.
        using var place = new Staging(path);
        // Of the shards that start together, one founds the study and the others wait to find it there.
        using (FolderLock.Take(path))
        {
            var isNew = !Path.Exists(manifest);
            if (isNew || willMerge)
                CheckResults(path, study, isNew);
            if (isNew)
            {
                CheckCases(path);
                return StudyFolder.Start(path, study);
            }
        }
        var folder = StudyFolder.Start(path, study);
        ClearCases(path);
        return folder;
    }

    /// <summary>Removes the half-written cases of killed shards.</summary>
    public static void ClearCases(string path)
    {
        if (Directory.Exists(Cases(path)))
            Unfinished.Clear(Cases(path));
    }

    private static string Cases(string path) => Path.Combine(path, "cases");

    private static void CheckResults(string path, Study study, bool isNew)
    {
        List<string> names = ["summary.json", "report.html"];
        if (study.Plan.Map is null)
            names.AddRange("study.csv", "cases.csv");
        else
            names.AddRange("sites.csv", "availability.tif", "margin_db.tif", "longest_outage_s.tif");
        if (study.Plan.Realizations > 0)
            names.AddRange("uncertainty.csv", "sensitivity.csv");

        var ownership = new Ownership(path, study.Files.Select(file => file.Path).Append(study.Settings?.Source ?? ""));
        foreach (var name in names)
        {
            ownership.CheckFile(name);
            if (isNew)
                Unfinished.RefuseIfClaimed(path, name);
        }
        if (isNew)
            ownership.Check(names, []);
    }

    /// <summary>With no study.json, the files of cases/ must show by themselves that they are a study's.</summary>
    private static void CheckCases(string path)
    {
        var cases = Cases(path);
        if (File.Exists(cases))
            throw new InputException($"{cases}: this is a file, where a study keeps a folder. Move it, or choose another --out.");
        if (!Directory.Exists(cases))
            return;
        foreach (var file in Directory.EnumerateFiles(cases).Where(file => WorkingName().IsMatch(Path.GetFileName(file))))
        {
            if (Files.Length(file) == 0 || !WorkingText().IsMatch(TextFile.Peek(file, OpeningBytes)))
                throw new InputException(
                    $"{file}: this file is not known to be Multipath's, and a study would replace it. Move it, or choose another --out."
                );
        }
    }

    [GeneratedRegex(@"^(\d{6}\.json|shards\.txt)$")]
    private static partial Regex WorkingName();

    [GeneratedRegex(@"\A(\d+\n\z|\{\s*""format_version"": \d+,\s*""version"": ""[^""]+"",\s*""study"": ""[0-9a-f]{64}"")")]
    private static partial Regex WorkingText();
}

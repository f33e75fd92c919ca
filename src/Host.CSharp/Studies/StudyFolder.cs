using System.Text.Json;
using System.Text.Json.Serialization;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A study on disk. Each case is one file that appears whole, so any number of processes can fill the folder, and be killed.</summary>
public sealed class StudyFolder
{
    internal const string ManifestName = "study.json";

    /// <summary>A message names at most this many missing shards.</summary>
    private const int MostNamed = 100;

    private static readonly string[] Results =
    [
        "epochs.csv",
        "study.csv",
        "cases.csv",
        "uncertainty.csv",
        "sensitivity.csv",
        "sites.csv",
    ];

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private readonly Manifest manifest;
    private readonly string fingerprint;
    private Study? study;

    private StudyFolder(string path, Manifest manifest)
    {
        Path = path;
        this.manifest = manifest;
        fingerprint = manifest.Fingerprint;
    }

    /// <summary>The folder.</summary>
    public string Path { get; }

    /// <summary>Whether the cases of an earlier version were set aside.</summary>
    internal bool IsRestarted => manifest.Restarted;

    /// <summary>Into how many shards the study was last divided.</summary>
    internal int Shards
    {
        get => File.Exists(ShardsPath) && int.TryParse(File.ReadAllText(ShardsPath), out var count) && count > 0 ? count : 1;
        set => Staging.Replace(ShardsPath, $"{value}\n");
    }

    private string ShardsPath => System.IO.Path.Combine(Path, "cases", "shards.txt");

    /// <summary>A study that has been started, for merging.</summary>
    /// <param name="path">Its folder.</param>
    public static StudyFolder Open(string path)
    {
        var file = System.IO.Path.Combine(path, ManifestName);
        if (!File.Exists(file))
            throw new InputException($"{path}: there is no {ManifestName} here. Give the --out folder of multipath-sim study.");
        try
        {
            var text = TextFile.Read(file);
            using var document = JsonDocument.Parse(text);
            var version = document.RootElement.GetProperty("format_version").GetInt32();
            if (version is < 1 or > Manifest.CurrentVersion)
                throw new InputException(
                    $"{file}: format_version is {version}, and this program reads versions up to {Manifest.CurrentVersion}. Install a newer Multipath."
                );
            var manifest = JsonSerializer.Deserialize<Manifest>(text, Format)!;
            return manifest.Plan is { Cases: > 0 and <= Limits.StudyCases, Realizations: >= 0, Map: null or { Columns: > 0 } }
                ? new StudyFolder(path, manifest)
                : throw new JsonException();
        }
        catch (Exception e)
            when (e
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or NullReferenceException
            )
        {
            throw new InputException($"{file} is damaged. Delete it and run the study again; finished cases are kept.");
        }
    }

    /// <summary>Starts a study in a folder, or takes up the same one there.</summary>
    /// <param name="path">The folder.</param>
    /// <param name="study">A study from a file, by whose keys it is known again.</param>
    public static StudyFolder Start(string path, Study study)
    {
        if (study.Settings is null)
            throw new InputException(
                "A study that a program built has no keys by which a folder could know it again. Use Study.Run."
            );
        var manifest = Manifest.Of(study);
        var file = System.IO.Path.Combine(path, ManifestName);
        if (!File.Exists(file))
        {
            if (Array.Find(Results, name => File.Exists(System.IO.Path.Combine(path, name))) is { } other)
                throw new InputException(
                    $"--out {path} holds {other}, which is from a run or from elsewhere, and a study would replace files there. Choose another folder."
                );
            Staging.Replace(file, JsonSerializer.Serialize(manifest, Format) + "\n");
        }

        var folder = Open(path);
        if (folder.fingerprint != manifest.Fingerprint)
            throw new InputException(
                $"{path} holds a study whose inputs differ: {string.Join(", ", manifest.Differences(folder.manifest))}. Its cases are left as they are, and are not mixed with new ones. Give another --out, or delete that folder."
            );
        Directory.CreateDirectory(System.IO.Path.Combine(path, "cases"));
        // The lunar ground of format 2 can no longer be computed, and its cases must not be mixed with today's.
        if (folder.manifest.FormatVersion == 2 && folder.Missing().Length > 0)
        {
            Staging.Replace(file, JsonSerializer.Serialize(manifest with { Restarted = true }, Format) + "\n");
            folder = Open(path);
        }
        if (folder.manifest.FormatVersion == 1)
            study.KeepFirstDefaults(folder.manifest.Plan);
        folder.study = study;
        return folder;
    }

    /// <summary>The cases of a shard that are still to be run. Case i belongs to shard i mod N.</summary>
    /// <param name="shard">The shard, from 0.</param>
    /// <param name="shards">N.</param>
    public int[] Missing(int shard = 0, int shards = 1) =>
        [.. Enumerable.Range(0, manifest.Plan.Cases).Where(number => number % shards == shard && Load(number) is null)];

    /// <summary>Runs the missing cases of a shard, and saves each as it finishes.</summary>
    /// <param name="shard">The shard, from 0.</param>
    /// <param name="shards">How many there are.</param>
    /// <param name="options">Progress and cancellation.</param>
    public void Run(int shard = 0, int shards = 1, WorkOptions? options = null)
    {
        var started = study ?? throw new InvalidOperationException("Only a folder from StudyFolder.Start can be run.");
        Shards = shards;
        started.Run(Missing(shard, shards), Save, options ?? new WorkOptions());
    }

    /// <summary>The results. They come from the stored cases alone, so they are the same however the cases were run.</summary>
    public StudyResult Merge()
    {
        var missing = Missing();
        if (missing.Length == 0)
            return new StudyResult(manifest, number => Load(number)!);
        var count = Shards;
        int[] shards = [.. missing.Select(number => number % count).Distinct().Order()];
        throw new InputException(
            $"{Path}: {missing.Length} of {manifest.Plan.Cases} cases are missing, from shard{(shards.Length > 1 ? "s" : "")} "
                + $"{string.Join(", ", shards.Take(MostNamed).Select(shard => $"{shard}/{count}"))}{(shards.Length > MostNamed ? " and more" : "")}. "
                + $"Run the study again with --shard {shards[0]}/{count}{(shards.Length > 1 ? " and so on" : "")}, then merge."
        );
    }

    private static string Checksum(CaseResult result)
    {
        string[] detail = result.Detail is null ? [] : [JsonSerializer.Serialize(result.Detail, Format)];
        return Manifest.Hash(string.Join('\n', [.. result.Epochs, .. result.Warnings, $"{result.Availability}", .. detail]));
    }

    private void Save(int number, CaseResult result)
    {
        var stored = new StoredCase(Manifest.CurrentVersion, Product.Version, fingerprint, number, Checksum(result), result);
        Staging.Replace(CasePath(number), JsonSerializer.Serialize(stored, Format) + "\n");
    }

    /// <summary>A finished case; null if it is missing, damaged, or another study's.</summary>
    private CaseResult? Load(int number)
    {
        try
        {
            var stored = File.Exists(CasePath(number))
                ? JsonSerializer.Deserialize<StoredCase>(File.ReadAllBytes(CasePath(number)), Format)
                : null;
            var isOurs =
                stored is not null
                && stored.FormatVersion >= manifest.FormatVersion
                && stored.Study == fingerprint
                && stored.Case == number;
            return isOurs && stored!.FormatVersion <= Manifest.CurrentVersion && stored.Sha256 == Checksum(stored.Result)
                ? stored.Result
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private string CasePath(int number) => System.IO.Path.Combine(Path, "cases", $"{number:D6}.json");

    private sealed record StoredCase(int FormatVersion, string Version, string Study, int Case, string Sha256, CaseResult Result);
}

using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>A finished case: the lines of its epochs.csv, which are none for a map's cell with no ground, and its warnings.</summary>
internal sealed record CaseResult(string[] Epochs, string[] Warnings, double Availability)
{
    public static readonly CaseResult NoGround = new([], [], 0.99);

    public static CaseResult Of(Run run) =>
        new([.. EpochTable.Lines(run.Rows)], [.. run.Notes.All.Select(warning => warning.Message)], run.Outcome.Target);
}

internal sealed record InputFile(string Path, string Sha256);

/// <summary>study.json: what a study was started from, and how its cases are numbered.</summary>
internal sealed record Manifest(
    int FormatVersion,
    string Name,
    Dictionary<string, string> Given,
    InputFile[] Inputs,
    Dictionary<string, string> Resolved,
    Plan Plan
)
{
    /// <summary>It covers what was given and not the defaults, so that a later version with more keys can resume the study.</summary>
    internal string Fingerprint =>
        Hash(
            string.Join(
                '\n',
                Given
                    .Select(pair => $"{pair.Key}={pair.Value}")
                    .Order(StringComparer.Ordinal)
                    .Concat(Plan.Sweep.Select(key => key.Key))
                    .Concat(Inputs.Select(input => input.Sha256))
            )
        );

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

/// <summary>A study on disk. Each case is one file that appears whole, so any number of processes can fill the folder, and be killed.</summary>
internal sealed class StudyFolder
{
    public const string ManifestName = "study.json";
    public const int FormatVersion = 1;

    private sealed record StoredCase(int FormatVersion, string Version, string Study, int Case, string Sha256, CaseResult Result);

    private static readonly JsonSerializerOptions Format = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false) },
    };

    private readonly string fingerprint;

    private StudyFolder(string path, Manifest manifest) => (Path, Manifest, fingerprint) = (path, manifest, manifest.Fingerprint);

    public string Path { get; }

    public Manifest Manifest { get; }

    /// <summary>Into how many shards the study was last divided.</summary>
    public int Shards
    {
        get => File.Exists(ShardsPath) && int.TryParse(File.ReadAllText(ShardsPath), out var count) && count > 0 ? count : 1;
        set => Staging.Replace(ShardsPath, $"{value}\n");
    }

    private string ShardsPath => System.IO.Path.Combine(Path, "cases", "shards.txt");

    public static StudyFolder Open(string path)
    {
        var file = System.IO.Path.Combine(path, ManifestName);
        if (!File.Exists(file))
            throw new InputException($"{path}: there is no {ManifestName} here. Give the --out folder of multipath-sim study.");
        try
        {
            var text = TextFile.Read(file);
            using var document = JsonDocument.Parse(text);
            if (document.RootElement.GetProperty("format_version").GetInt32() is not FormatVersion and var version)
                throw new InputException(
                    $"{file}: format_version is {version}, and this program reads version {FormatVersion}. Install a newer Multipath."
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

    private static string[] Results =>
        ["epochs.csv", "study.csv", "cases.csv", "uncertainty.csv", "sensitivity.csv", "sites.csv"];

    /// <summary>Starts a study in a folder, or takes up the same one there.</summary>
    public static StudyFolder Start(string path, Study study)
    {
        static Dictionary<string, string> Texts(IEnumerable<KeyValuePair<string, object>> pairs) =>
            pairs.ToDictionary(pair => pair.Key, pair => Toml.Text(pair.Value));
        var manifest = new Manifest(
            FormatVersion,
            System.IO.Path.GetFileName(study.Settings.Source),
            Texts(study.Settings.Given),
            [.. study.Inputs.Select(input => new InputFile(input.Name, Files.Sha256(input.Path)))],
            Texts(study.Resolved),
            study.Plan
        );
        var file = System.IO.Path.Combine(path, ManifestName);
        if (!File.Exists(file))
        {
            if (Results.FirstOrDefault(name => File.Exists(System.IO.Path.Combine(path, name))) is { } other)
                throw new InputException(
                    $"--out {path} holds {other}, which is from a run or from elsewhere, and a study would replace files there. Choose another folder."
                );
            Staging.Replace(file, JsonSerializer.Serialize(manifest, Format) + "\n");
        }
        var folder = Open(path);
        Directory.CreateDirectory(System.IO.Path.Combine(path, "cases"));
        if (folder.fingerprint == manifest.Fingerprint)
            return folder;
        var changed = manifest
            .Given.Except(folder.Manifest.Given)
            .Concat(folder.Manifest.Given.Except(manifest.Given))
            .Select(pair => pair.Key)
            .Concat(manifest.Inputs.Except(folder.Manifest.Inputs).Select(input => $"the checksum of {input.Path}"))
            .Distinct()
            .DefaultIfEmpty("the order of the sweep");
        throw new InputException(
            $"{path} holds a study whose inputs differ: {string.Join(", ", changed)}. Its cases are left as they are, and are not mixed with new ones. Give another --out, or delete that folder."
        );
    }

    public void Save(int number, CaseResult result) =>
        Staging.Replace(
            CasePath(number),
            JsonSerializer.Serialize(
                new StoredCase(FormatVersion, Summary.Version, fingerprint, number, Checksum(result), result),
                Format
            ) + "\n"
        );

    /// <summary>A finished case; null if it is missing, damaged, or another study's.</summary>
    public CaseResult? Load(int number)
    {
        try
        {
            return
                File.Exists(CasePath(number))
                && JsonSerializer.Deserialize<StoredCase>(File.ReadAllBytes(CasePath(number)), Format)
                    is { FormatVersion: FormatVersion } stored
                && stored.Study == fingerprint
                && stored.Case == number
                && stored.Sha256 == Checksum(stored.Result)
                ? stored.Result
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>The cases of a shard that are still to be run. Case i belongs to shard i mod N.</summary>
    public int[] Missing(int shard = 0, int shards = 1) =>
        [.. Enumerable.Range(0, Manifest.Plan.Cases).Where(number => number % shards == shard && Load(number) is null)];

    private static string Checksum(CaseResult result) =>
        Manifest.Hash(string.Join('\n', [.. result.Epochs, .. result.Warnings, $"{result.Availability}"]));

    private string CasePath(int number) => System.IO.Path.Combine(Path, "cases", $"{number:D6}.json");
}

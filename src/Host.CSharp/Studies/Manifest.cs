using System.Security.Cryptography;
using System.Text;
using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Studies;

internal sealed record SummedFile(string Path, string Sha256);

/// <summary>study.json: what a study was started from, and how its cases are numbered.</summary>
/// <param name="Relief">For a site map, the shaded terrain under it, so that merging needs no DEM.</param>
internal sealed record Manifest(
    int FormatVersion,
    string Name,
    Dictionary<string, string> Given,
    SummedFile[] Inputs,
    Dictionary<string, string> Resolved,
    Plan Plan,
    string? Relief = null
)
{
    /// <summary>The version that is written. Versions 1 and 2 are read too.</summary>
    public const int CurrentVersion = 3;

    /// <summary>Whether it was begun in format 2, and so was run again from its first case.</summary>
    public bool Restarted { get; init; }

    /// <summary>It covers what was given and not the defaults, so that a later version with more keys can resume the study.</summary>
    internal string Fingerprint
    {
        get
        {
            var keys = Given.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal);
            return Hash(
                string.Join('\n', [.. keys, .. Plan.Sweep.Select(key => key.Key), .. Inputs.Select(input => input.Sha256)])
            );
        }
    }

    public static Manifest Of(Study study)
    {
        static Dictionary<string, string> Texts(IEnumerable<KeyValuePair<string, object>> pairs) =>
            pairs.ToDictionary(pair => pair.Key, pair => Toml.Text(pair.Value));
        return new Manifest(
            CurrentVersion,
            Path.GetFileName(study.Settings?.Source ?? ScenarioSource.Program.Name),
            Texts(study.Settings?.Given ?? []),
            [.. study.Files.Select(file => new SummedFile(file.Name, Files.Sha256(file.Path)))],
            Texts(study.Resolved),
            study.Plan,
            study.Relief()?.Pack()
        );
    }

    public static string Hash(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>What differs from another study, in words.</summary>
    internal IEnumerable<string> Differences(Manifest other) =>
        Given
            .Except(other.Given)
            .Concat(other.Given.Except(Given))
            .Select(pair => pair.Key)
            .Concat(Inputs.Except(other.Inputs).Select(input => $"the checksum of {input.Path}"))
            .Distinct()
            .DefaultIfEmpty("the order of the sweep");
}

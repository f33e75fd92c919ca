using System.Text.RegularExpressions;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Studies;

/// <summary>Makes a study's results from its stored cases alone, so they are the same bytes however the cases were run.</summary>
internal sealed partial class Merge
{
    private readonly StudyFolder folder;

    public Merge(StudyFolder folder)
    {
        this.folder = folder;
        if (folder.Missing() is [_, ..] missing)
        {
            int[] shards = [.. missing.Select(number => number % folder.Shards).Distinct().Order()];
            throw new InputException(
                $"{folder.Path}: {missing.Length} of {Plan.Cases} cases are missing, from shard{(shards.Length > 1 ? "s" : "")} "
                    + $"{string.Join(", ", shards.Take(100).Select(shard => $"{shard}/{folder.Shards}"))}{(shards.Length > 100 ? " and more" : "")}. "
                    + $"Run the study again with --shard {shards[0]}/{folder.Shards}{(shards.Length > 1 ? " and so on" : "")}, then merge."
            );
        }
        // Warnings that differ only in their figures are given once, as the first case had them.
        var kinds = Enumerable
            .Range(0, Plan.Cases)
            .SelectMany(number => folder.Load(number)!.Warnings.Select(text => (Number: number, Text: text)))
            .GroupBy(warning => Figures().Replace(warning.Text, ""));
        Warnings =
        [
            .. kinds.Select(kind =>
                kind.Count() == Plan.Cases && kind.All(warning => warning.Text == kind.First().Text)
                    ? kind.First().Text
                    : $"{kind.First().Text} (Case {kind.First().Number}; {kind.DistinctBy(warning => warning.Number).Count()} of {Plan.Cases} cases have such a warning.)"
            ),
        ];
        Page = new Page($"Multipath study: {folder.Manifest.Name}", $"{Plan.Cases:N0} cases.");
    }

    public Plan Plan => folder.Manifest.Plan;

    public Page Page { get; }

    public List<string> Warnings { get; }

    public List<(string Label, string Figure, string Meaning)> Headlines { get; } = [];

    /// <summary>A case's rows; none for a map's cell with no ground.</summary>
    public Row[] Rows(int number) => folder.Load(number)!.Epochs is [_, ..] lines ? EpochTable.Parse(lines) : [];

    public Outcome? OutcomeOf(int number) =>
        folder.Load(number) is { Epochs: [_, ..] } result
            ? new Outcome(EpochTable.Parse(result.Epochs), result.Availability)
            : null;

    /// <summary>Writes every result, and returns the files' names.</summary>
    public IReadOnlyList<string> Write()
    {
        using var staging = new Staging(folder.Path);
        List<Action> sections = Plan.Map is { } map ? [SiteMap.Write(this, map, staging)] : [SweepResults.Write(this, staging)];
        if (Plan.Realizations > 0)
            sections.Insert(Plan.Points > 1 ? 1 : 0, UncertaintyResults.Write(this, staging));
        Page.Cards(Headlines);
        Page.Warnings(Warnings);
        sections.ForEach(section => section());
        var manifest = folder.Manifest;
        RunReport.Inputs(Page, manifest.Resolved.Select(pair => KeyValuePair.Create(pair.Key, (object)pair.Value)));
        Page.Save(staging.PathOf("report.html"));
        staging.Write(
            "summary.json",
            Json.Indented(
                new
                {
                    format_version = Summary.FormatVersion,
                    version = Summary.Version,
                    cases = Plan.Cases,
                    scenario = manifest.Resolved,
                    inputs = manifest.Inputs.Select(input => new { path = input.Path, sha256 = input.Sha256 }),
                    warnings = Warnings,
                }
            )
        );
        staging.Commit();
        return staging.Names;
    }

    [GeneratedRegex(@"[\d.,]+( ?(s|min|h|d)\b)?")]
    private static partial Regex Figures();
}

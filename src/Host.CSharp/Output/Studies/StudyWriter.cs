using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output.Studies;

/// <summary>What one kind of variation adds to a study's report: its headlines, and what draws its section.</summary>
internal sealed record StudyPart(IReadOnlyList<Card> Headlines, Action<Page> Draw)
{
    /// <summary>For an uncertainty study, each point's ranges as summary.json gives them.</summary>
    public IReadOnlyList<object>? Ranges { get; init; }
}

/// <summary>A study's files.</summary>
internal static class StudyWriter
{
    /// <summary>Writes every result, and returns the files' names and the headlines.</summary>
    public static (IReadOnlyList<string> Names, Card[] Headlines) Write(StudyResult study, string folder, bool withReport = true)
    {
        var manifest = study.Manifest;
        using var staging = new Staging(folder);
        List<StudyPart> parts =
        [
            manifest.Plan.Map is null ? SweepWriter.Write(study, staging) : SiteMapWriter.Write(study, staging),
        ];
        if (manifest.Plan.Realizations > 0)
            parts.Add(UncertaintyWriter.Write(study, staging));
        Card[] headlines = [.. parts.SelectMany(part => part.Headlines)];

        if (withReport)
            Report(study, headlines, parts).Save(staging.PathOf("report.html"));

        var summary = new
        {
            format_version = Summary.FormatVersion,
            version = Product.Version,
            cases = manifest.Plan.Cases,
            scenario = manifest.Resolved,
            inputs = manifest.Inputs.Select(input => new { path = input.Path, sha256 = input.Sha256 }),
            results = StudySummary.Results(study),
            uncertainty = parts[^1].Ranges,
            warnings = Summary.Messages(study.Warnings, notes: false),
            notes = Summary.Messages(study.Warnings, notes: true),
            warning_details = Summary.Details(study.Warnings),
        };
        staging.Write("summary.json", Json.Indented(summary));
        staging.Commit("report.html");
        return (staging.Names, headlines);
    }

    private static Page Report(StudyResult study, Card[] headlines, List<StudyPart> parts)
    {
        var manifest = study.Manifest;
        var page = new Page($"Multipath study: {manifest.Name}", $"{manifest.Plan.Cases:N0} cases.");
        page.Cards(headlines);
        page.Warnings(study.Warnings);
        parts.ForEach(part => part.Draw(page));
        RunReport.Inputs(page, manifest.Resolved.Select(pair => KeyValuePair.Create(pair.Key, (object)pair.Value)));
        page.Notes(study.Warnings);
        return page;
    }
}

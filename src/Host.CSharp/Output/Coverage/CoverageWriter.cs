using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Coverage;

/// <summary>The files of a coverage map. They appear together when it is finished, or not at all.</summary>
internal sealed class CoverageWriter(string folder, Scenario scenario, bool withReport = true) : IDisposable
{
    private const int FormatVersion = 1;

    /// <summary>It is written only with a required level; otherwise an earlier map's goes.</summary>
    private const string MarginFile = CoverageResult.Margin + ".tif";

    private const string ReportFile = "report.html";

    private static readonly string[] Always =
    [
        CoverageResult.TerrainGain + ".tif",
        CoverageResult.Level + ".tif",
        "summary.json",
    ];

    private static readonly string[] Sometimes = [ReportFile, MarginFile];

    private readonly Staging staging = ScenarioStaging.Reserve(
        folder,
        scenario,
        [.. Always, .. Sometimes.Where(name => name == ReportFile ? withReport : scenario.Radio.LeastPowerDbw is not null)],
        Sometimes
    );

    /// <summary>Writes the files, and returns their names.</summary>
    public IReadOnlyList<string> Finish(CoverageResult map)
    {
        foreach (var band in map.Layers.Bands)
            GeoTiffWriter.Write(staging.PathOf(band.Name + ".tif"), map.Layers.Lattice, band);
        staging.Write("summary.json", Json.Indented(SummaryOf(map)));
        if (withReport)
            CoverageReport.Of(map).Save(staging.PathOf(ReportFile));
        staging.Commit(Sometimes);
        return staging.Names;
    }

    public void Dispose() => staging.Dispose();

    /// <summary>The headline results, as summary.json has them.</summary>
    public static object Results(CoverageResult map) =>
        new
        {
            verdict = Names.Of(CoverageText.Verdict(map).Kind),
            required_power_dbw = map.Scenario.Radio.LeastPowerDbw,
            usable_share = map.UsableShare,
            nearest_unusable_m = map.NearestUnusable,
            median_terrain_gain_db = map.MedianTerrainGainDb,
            mapped_share = map.MappedShare,
        };

    private static object SummaryOf(CoverageResult map) =>
        new
        {
            format_version = FormatVersion,
            version = Product.Version,
            scenario = Json.Nest(ScenarioKeys.Of(map.Scenario)),
            coverage = new
            {
                columns = map.Layers.Columns,
                rows = map.Layers.Rows,
                spacing_m = map.Spacing,
                layers = map.Layers.Names,
                includes_diffuse_power = true,
            },
            results = Results(map),
            warnings = Summary.Messages(map.Warnings, notes: false),
            notes = Summary.Messages(map.Warnings, notes: true),
            warning_details = Summary.Details(map.Warnings),
        };
}

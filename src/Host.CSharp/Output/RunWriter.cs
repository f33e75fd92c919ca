using System.Collections.Immutable;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>The files of one run. They appear together when it is finished, or not at all.</summary>
internal sealed class RunWriter : IDisposable
{
    private static readonly string[] Always = ["epochs.csv", "summary.json"];

    /// <summary>Those of an earlier run go if this one does not write them.</summary>
    private static readonly string[] Sometimes =
    [
        "report.html",
        "taps.csv",
        "windows.csv",
        "passes.csv",
        "contributions.tif",
        "tap_correlations.csv",
        "receiver_passes.csv",
        "gaps.csv",
    ];

    private readonly Staging staging;
    private readonly bool withReport;
    private StreamWriter? taps;
    private StreamWriter? correlations;

    /// <summary>Refuses at once a folder that could not take the results, so that no computing is lost.</summary>
    public RunWriter(string folder, Scenario scenario, bool withReport = true)
    {
        this.withReport = withReport;
        List<string> expected = [.. Always];
        if (withReport)
            expected.Add("report.html");
        if (scenario.Radio.Bandwidth is not null)
            expected.Add("taps.csv");
        if (scenario.Radio.LeastPowerDbw is not null)
            expected.Add("windows.csv");
        staging = ScenarioStaging.Reserve(folder, scenario, expected, Sometimes);
    }

    /// <summary>Adds an epoch's rows to taps.csv.</summary>
    public void AddTaps(int epoch, DateTime? time, ImmutableArray<Tap> line)
    {
        foreach (var tap in line)
        {
            (taps ??= Begin("taps.csv", RunTables.TapHeader)).WriteLine(RunTables.Line(epoch, time, tap));
            foreach (var row in RunTables.Correlations(epoch, tap))
                (correlations ??= Begin("tap_correlations.csv", RunTables.CorrelationHeader)).WriteLine(row);
        }
    }

    /// <summary>Writes the rest, and returns the names of all the files.</summary>
    public IReadOnlyList<string> Finish(RunResult run)
    {
        var (_, report) = withReport ? Workers.Both(() => WriteData(run), () => RunReport.Of(run)) : (WriteData(run), null);
        report?.Save(staging.PathOf("report.html"));
        staging.Commit(Sometimes);
        return staging.Names;
    }

    public void Dispose()
    {
        taps?.Dispose();
        correlations?.Dispose();
        staging.Dispose();
    }

    /// <summary>Writes all but the report, and returns the names so far.</summary>
    private IReadOnlyList<string> WriteData(RunResult run)
    {
        foreach (var (number, epoch) in run.Epochs.Index())
            AddTaps(number, epoch.Time, epoch.Taps);
        taps?.Dispose();
        correlations?.Dispose();
        staging.Write("epochs.csv", EpochColumns.Lines(run.Epochs));
        if (run.Scenario.Radio.LeastPowerDbw is not null)
            staging.Write("windows.csv", RunTables.Windows(run.Outcome));
        if (double.IsFinite(run.Outcome.Seconds))
            staging.Write("passes.csv", RunTables.Passes(run.Outcome));
        if (run.Outcome.Stations is { Passes.IsEmpty: false } use)
        {
            staging.Write("receiver_passes.csv", RunTables.ReceiverPasses(use));
            staging.Write("gaps.csv", RunTables.Gaps(run.Outcome));
        }
        if (run.Contributions is { } map)
            GeoTiffWriter.Write(staging.PathOf("contributions.tif"), map.Lattice, map.Bands);
        staging.Write("summary.json", Json.Indented(Summary.Of(run)));
        return staging.Names;
    }

    private StreamWriter Begin(string name, string header)
    {
        var file = staging.Create(name);
        file.WriteLine(header);
        return file;
    }
}

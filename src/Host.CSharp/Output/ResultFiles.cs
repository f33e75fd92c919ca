using Multipath.Simulation.Output.Coverage;
using Multipath.Simulation.Output.Studies;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;

namespace Multipath.Simulation.Output;

/// <summary>Writes results as the commands do. Each method returns the names of the files.</summary>
public static class ResultFiles
{
    /// <summary>A run's tables, summary and report.</summary>
    /// <param name="run">The results.</param>
    /// <param name="folder">Where they go.</param>
    public static IReadOnlyList<string> Write(RunResult run, string folder)
    {
        using var writer = new RunWriter(folder, run.Scenario);
        return writer.Finish(run);
    }

    /// <summary>A coverage map's layers, summary and report.</summary>
    /// <param name="map">The results.</param>
    /// <param name="folder">Where they go.</param>
    public static IReadOnlyList<string> Write(CoverageResult map, string folder)
    {
        using var writer = new CoverageWriter(folder, map.Scenario);
        return writer.Finish(map);
    }

    /// <summary>A study's tables, maps, summary and report.</summary>
    /// <param name="study">The results.</param>
    /// <param name="folder">Where they go.</param>
    public static IReadOnlyList<string> Write(StudyResult study, string folder) => StudyWriter.Write(study, folder).Names;
}

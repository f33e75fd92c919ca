using Multipath.Simulation.Formats.Patterns;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of an antenna pattern.</summary>
internal static class PatternFacts
{
    public static IEnumerable<string> Describe(string path, WarningLog warnings)
    {
        var pattern = PatternFile.Read(path, null, warnings);
        return
        [
            $"format: antenna pattern, {pattern.Format}",
            $"peak_gain_dbi: {pattern.PeakGain:0.##}",
            $"grid: {pattern.Extent}",
            $"polarization: {(pattern.Pattern.IsFields ? "from the file" : "from the scenario")}",
        ];
    }
}

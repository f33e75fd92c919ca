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
            $"polarization: {Polarization(pattern)}",
            $"phase: {(pattern.Pattern.IsGains ? "none" : "from the file, with time as exp(+jωt)")}",
        ];
    }

    private static string Polarization(PatternFile pattern) =>
        pattern.Pattern.IsFields ? "from the file"
        : pattern.Polarization is { } named ? $"{named} from the file, unless the scenario gives one"
        : "from the scenario";
}

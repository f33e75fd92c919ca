using Multipath.Simulation.Formats.Patterns;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>What inspect says of an antenna pattern.</summary>
internal static class PatternFacts
{
    public static IEnumerable<string> Describe(PatternFile pattern)
    {
        yield return $"format: antenna pattern, {pattern.Format}";
        yield return $"peak_gain_dbi: {pattern.PeakGain:0.##}";
        yield return $"directivity_dbi: {pattern.Directivity:0.##}";
        yield return $"mean_gain: {pattern.MeanGain:G4}";
        if (pattern.Frequency is { } frequency)
            yield return $"frequency_hz: {frequency:G12}";
        if (pattern.Frequencies.Count > 0)
            yield return $"frequencies_hz: {string.Join(", ", pattern.Frequencies.Select(each => $"{each:G12}"))}";
        yield return $"grid: {pattern.Extent}";
        yield return $"polarization: {Polarization(pattern)}";
        yield return $"phase: {(pattern.Pattern.IsGains ? "none" : "from the file, with time as exp(+jωt)")}";
    }

    private static string Polarization(PatternFile pattern) =>
        pattern.Pattern.IsFields ? "from the file"
        : pattern.Polarization is { } named ? $"{named} from the file, unless the scenario gives one"
        : "from the scenario";
}

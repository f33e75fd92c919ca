namespace Multipath.Simulation.Output.Scattering;

/// <summary>The words by which the pages of scatter and sphere name their columns.</summary>
internal static class Wording
{
    /// <summary>The title of an input's axis, or of a result's figure.</summary>
    public static string Title(string column) =>
        column switch
        {
            "ks" => "RMS height × wavenumber, ks",
            "kl" => "Correlation length × wavenumber, kl",
            "ka" => "Radius × wavenumber, ka",
            "permittivity" => "Relative permittivity",
            "slope_deg" => "RMS slope (°)",
            "theta_i_deg" => "Incidence angle from the normal (°)",
            "theta_s_deg" => "Scattering angle from the normal (°)",
            "phi_s_deg" => "Scattering azimuth (°, 0 is forward)",
            "hh" => "HH: horizontal at both ends",
            "vv" => "VV: vertical at both ends",
            "hv" => "HV: receive horizontal, transmit vertical",
            "vh" => "VH: receive vertical, transmit horizontal",
            "rr" => "RR: circular, in the same sense",
            "lr" => "LR: circular, in the opposite sense",
            "coherent" => "Coherent echo",
            "aligned" => "Aligned linear antennas",
            "crossed" => "Crossed linear antennas",
            "opposite_sense" => "Circular, in the opposite sense",
            "same_sense" => "Circular, in the same sense",
            _ => throw new ArgumentOutOfRangeException(nameof(column), column, "The column has no title."),
        };

    /// <summary>Some of a row's inputs, for a legend or a caption.</summary>
    public static string Label(string[] columns, object[] cells, IEnumerable<int> inputs) =>
        string.Join(", ", inputs.Select(input => Phrase(columns[input], cells[input])));

    /// <summary>The rules that each model breaks, with the range of the values that break them.</summary>
    public static IEnumerable<string> Breaches(IEnumerable<(string Model, Rule[] Broken)> rows) =>
        from row in rows
        from rule in row.Broken
        group rule by row.Model into model
        let needs = model.GroupBy(rule => (rule.Quantity, rule.IsUpperLimit)).Select(Need)
        select $"{model.Key} needs {string.Join(", and ", needs)}.";

    private static string Need(IEnumerable<Rule> rules)
    {
        var first = rules.First();
        var limits = Span(rules.Select(rule => rule.Limit));
        return $"{first.Quantity} {(first.IsUpperLimit ? "<" : ">")} {limits} (is {Span(rules.Select(rule => rule.Actual))})";
    }

    private static string Span(IEnumerable<double> values)
    {
        var least = $"{values.Min():G4}";
        var most = $"{values.Max():G4}";
        return least == most ? least : $"{least} to {most}";
    }

    private static string Phrase(string column, object cell) =>
        column switch
        {
            "model" or "correlation" => $"{cell}",
            "slope_deg" => $"slope {cell:G5}°",
            "theta_i_deg" => $"incidence {cell:G5}°",
            "theta_s_deg" => $"scattering {cell:G5}°",
            "phi_s_deg" => $"azimuth {cell:G5}°",
            _ => $"{column} {cell:G5}",
        };
}

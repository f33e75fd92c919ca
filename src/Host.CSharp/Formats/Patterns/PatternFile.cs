namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An antenna pattern from a file.</summary>
/// <param name="Format">The kind of file.</param>
/// <param name="Pattern">The pattern.</param>
/// <param name="PeakGain">Its greatest gain in dBi.</param>
/// <param name="Extent">The directions that it covers, in words.</param>
internal sealed record PatternFile(string Format, Pattern Pattern, double PeakGain, string Extent)
{
    /// <summary>The polarisation that a file of gains names, as a scenario would write it.</summary>
    public string? Polarization { get; init; }

    /// <summary>Where the file's main axis points unless the scenario says: a grid of azimuths is level, and θ = 0 is up.</summary>
    public double DefaultElevation => Pattern is Pattern.Gains { upright: true } ? 0 : 90;

    /// <param name="path">The file.</param>
    /// <param name="frequency">The link's, in hertz, to choose among the file's and to warn if none is near.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static PatternFile Read(string path, double? frequency, WarningLog warnings)
    {
        var text = TextFile.Read(path);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        bool Has(string words) => text.Contains(words, StringComparison.OrdinalIgnoreCase);
        if (extension is ".ffs" or ".ffd" || Has("CST Farfield"))
            throw new InputException(
                $"{path}: CST and HFSS far-field files are not read. Export the pattern as a GRASP .cut file, or as CSV with the columns theta_deg, phi_deg and gain_dbi."
            );
        var lines = text.Split('\n');
        var (pattern, made) =
            Has("RADIATION PATTERNS") ? Nec.Read(path, lines, frequency, warnings)
            : lines.Any(Msi.StartsCut) ? Msi.Read(path, lines, warnings)
            : extension == ".cut" || lines.Take(5).Any(Grasp.IsHeader) ? (Grasp.Read(path, lines, warnings), null)
            : (CsvPattern.Read(path, warnings), null);
        if (made is { } hertz && frequency is { } link && Math.Abs(hertz / link - 1) > 0.1)
            warnings.Add(
                "pattern-frequency",
                $"{Path.GetFileName(path)} is a pattern for {hertz / 1e6:G6} MHz, and is used unchanged at {link / 1e6:G6} MHz."
            );
        return pattern;
    }
}

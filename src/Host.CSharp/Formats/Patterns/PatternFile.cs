namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An antenna pattern from a file.</summary>
/// <param name="Format">The kind of file.</param>
/// <param name="Pattern">The pattern.</param>
/// <param name="PeakGain">Its greatest gain in dBi.</param>
/// <param name="Extent">The directions that it covers, in words.</param>
internal sealed record PatternFile(string Format, Pattern Pattern, double PeakGain, string Extent)
{
    /// <summary>The share by which the link's frequency may differ from the file's unremarked: a usual antenna's bandwidth.</summary>
    private const double Bandwidth = 0.1;

    /// <summary>A GRASP file has a line of text and then a cut's header, perhaps under a title and blank lines.</summary>
    private const int GraspHeaderLines = 5;

    private enum Kind
    {
        Csv,
        Msi,
        Grasp,
        Nec,
    }

    /// <summary>The polarisation that a file of gains names, as a scenario would write it: a name or a slant angle.</summary>
    public string? Polarization { get; init; }

    /// <summary>The frequency that the file names, in hertz.</summary>
    public double? Frequency { get; init; }

    /// <summary>Where the file's main axis points unless the scenario says: a grid of azimuths is level, and θ = 0 is up.</summary>
    public double DefaultElevation => Pattern is Pattern.Gains { upright: true } or Pattern.Phased { upright: true } ? 0 : 90;

    /// <param name="path">The file.</param>
    /// <param name="frequency">The link's, in hertz, to choose among the file's and to warn if none is near.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static PatternFile Read(string path, double? frequency, WarningLog warnings)
    {
        var pattern = KindOf(path) switch
        {
            Kind.Nec => Nec.Read(path, frequency, warnings),
            Kind.Msi => Msi.Read(path, warnings),
            Kind.Grasp => Grasp.Read(path, warnings),
            _ => CsvPattern.Read(path, warnings),
        };
        if (pattern.Frequency is { } hertz && frequency is { } link && Math.Abs(hertz / link - 1) > Bandwidth)
            warnings.Add(
                "pattern-frequency",
                $"{Path.GetFileName(path)} is a pattern for {hertz / 1e6:G6} MHz, and is used unchanged at {link / 1e6:G6} MHz."
            );
        return pattern;
    }

    /// <summary>The pattern of a file's samples.</summary>
    /// <param name="path">The file.</param>
    /// <param name="format">Its kind.</param>
    /// <param name="samples">Its samples, which are enumerated twice.</param>
    /// <param name="gain">A sample's gain, as a ratio.</param>
    /// <param name="make">Makes the pattern of a grid.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static PatternFile Of<T>(
        string path,
        string format,
        IEnumerable<Sample<T>> samples,
        Func<T, double> gain,
        Func<PatternGrid<T>, Pattern> make,
        WarningLog warnings
    )
        where T : struct
    {
        var (grid, peakGain) = Samples.ToGrid(path, samples, gain, warnings);
        var extent = Coverage.Describe(path, grid, gain, warnings);
        return new PatternFile(format, make(grid), peakGain, extent);
    }

    /// <summary>The pattern of a file of far-field vectors.</summary>
    public static PatternFile OfFields(string path, string format, IEnumerable<Sample<ComplexVec3>> samples, WarningLog warnings)
    {
        Pattern Make(PatternGrid<ComplexVec3> grid)
        {
            if (grid.IsCut && FieldGrid.IsLinearOnAxis(grid))
                warnings.Add(
                    "pattern-linear-cut",
                    $"{Path.GetFileName(path)} is one cut of an antenna that is linear on its axis, which cannot be the same all round. Upright, its polarisation is turned with azimuth; aimed, it is kept across the beam. Export at least the cuts at 0° and 90°."
                );
            else if (grid.IsCut)
                warnings.Note("pattern-one-cut", $"{Path.GetFileName(path)} holds one cut, which is turned about its axis.");
            return Pattern.NewFields(FieldGrid.FillIn(grid));
        }
        return Of(path, format, samples, field => field.Power, Make, warnings);
    }

    /// <summary>The first line that only one format has settles it.</summary>
    private static Kind KindOf(string path)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var likely = extension == ".cut" ? Kind.Grasp : Kind.Csv;
        using var lines = new LineReader(path);
        while (lines.Next())
        {
            var line = lines.Line.Trim();
            if (extension is ".ffs" or ".ffd" || line.Contains("CST Farfield", StringComparison.OrdinalIgnoreCase))
                throw new InputException(
                    $"{path}: CST and HFSS far-field files are not read. Export the pattern as a GRASP .cut file, or as CSV with the columns theta_deg, phi_deg and gain_dbi."
                );
            if (Nec.StartsTable(line))
                return Kind.Nec;
            if (Msi.StartsCut(line))
                return Kind.Msi;
            if (lines.Number <= GraspHeaderLines && Grasp.IsHeader(line))
                likely = Kind.Grasp;
        }
        return likely;
    }
}

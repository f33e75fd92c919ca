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

    /// <summary>Most formats show themselves in their first two lines, perhaps under a title and blank lines.</summary>
    private const int HeaderLines = 5;

    /// <summary>Two cuts through the axis have four halves.</summary>
    private const int ColumnsOfTwoCuts = 4;

    private enum Kind
    {
        Csv,
        Msi,
        Grasp,
        Nec,
        Cst,
        Hfss,
        Feko,
        Stk,
    }

    /// <summary>The polarisation that a file of gains names, as a scenario would write it: a name or a slant angle.</summary>
    public string? Polarization { get; init; }

    /// <summary>The frequency that the file names, in hertz.</summary>
    public double? Frequency { get; init; }

    /// <summary>Every frequency that the file has a pattern for, in hertz, if it has several.</summary>
    public IReadOnlyList<double> Frequencies { get; init; } = [];

    /// <summary>The gain's mean over the sphere, as a ratio. Directions that the file leaves out have none.</summary>
    public double MeanGain { get; } = PatternSphere.MeanGain(Pattern);

    /// <summary>The peak over the mean, in dBi.</summary>
    public double Directivity => PeakGain - Units.Decibels(MeanGain);

    /// <summary>Whether a solver worked out the gain from the power that it fed in, so that a low one is no mistake.</summary>
    public bool StatesPower { get; init; }

    /// <summary>Whether the sphere is estimated from a cut or two.</summary>
    public bool IsFromCuts { get; init; }

    /// <summary>Whether the grid runs from pole to pole.</summary>
    public bool IsWhole { get; init; }

    /// <summary>Whether the grid is of azimuths and elevations from a horizontal boresight.</summary>
    public bool IsUpright => Pattern is Pattern.Gains { upright: true } or Pattern.Phased { upright: true };

    /// <summary>Where the file's main axis points unless the scenario says: a grid of azimuths is horizontal, and θ = 0 is up.</summary>
    public double DefaultElevation => IsUpright ? 0 : 90;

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
            Kind.Cst => Cst.Read(path, frequency, warnings),
            Kind.Hfss => Hfss.Read(path, frequency, warnings),
            Kind.Feko => Feko.Read(path, frequency, warnings),
            Kind.Stk => Stk.Read(path, warnings),
            _ => CsvPattern.Read(path, warnings),
        };
        GainCheck.Check(path, pattern, warnings);
        if (pattern.Frequency is { } hertz && frequency is { } link && Math.Abs(hertz / link - 1) > Bandwidth)
            warnings.Add(
                "pattern-frequency",
                $"{Path.GetFileName(path)} is a pattern for {hertz / 1e6:G6} MHz, and is used unchanged at {link / 1e6:G6} MHz."
            );
        return pattern;
    }

    /// <summary>The index of the frequency nearest the link's; the first if there is no link.</summary>
    public static int Nearest(double[] frequencies, double? wanted) =>
        Enumerable.Range(0, frequencies.Length).MinBy(index => Math.Abs(frequencies[index] - wanted ?? 0));

    /// <summary>The pattern as that of one of a file's frequencies. Zero stands for one that the file does not name.</summary>
    public PatternFile At(double[] frequencies, int chosen) =>
        this with
        {
            Frequency = frequencies[chosen] > 0 ? frequencies[chosen] : null,
            Frequencies = frequencies.Length > 1 ? frequencies : [],
        };

    /// <summary>The pattern of a file's samples.</summary>
    /// <param name="path">The file.</param>
    /// <param name="format">Its kind.</param>
    /// <param name="samples">Its samples, which are enumerated twice.</param>
    /// <param name="gain">A sample's gain, as a ratio.</param>
    /// <param name="make">Makes the pattern of a grid.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    /// <param name="isSymmetric">Whether the file itself says that the antenna is the same all round.</param>
    public static PatternFile Of<T>(
        string path,
        string format,
        IEnumerable<Sample<T>> samples,
        Func<T, double> gain,
        Func<PatternGrid<T>, Pattern> make,
        WarningLog warnings,
        bool isSymmetric = false
    )
        where T : struct
    {
        var (grid, peakGain) = Samples.ToGrid(path, samples, gain, warnings);
        return OfGrid(path, format, grid, peakGain, gain, make, warnings, isSymmetric);
    }

    /// <summary>The pattern of a file of gains without phase. <paramref name="isProjected"/> is as <see cref="PatternSphere.OfProjected"/> says.</summary>
    public static PatternFile OfGains(
        string path,
        string format,
        IEnumerable<Sample<GainSample>> samples,
        bool upright,
        WarningLog warnings,
        bool isSymmetric = false,
        bool isProjected = false
    )
    {
        static double Gain(GainSample sample) => sample.Co * sample.Co;
        var (given, peakGain) = Samples.ToGrid(path, samples, Gain, warnings);
        var grid = isProjected ? PatternSphere.OfProjected(given) : given;
        return OfGrid(path, format, grid, peakGain, Gain, whole => Pattern.NewGains(whole, upright), warnings, isSymmetric);
    }

    /// <summary>The pattern of a file of far-field vectors whose squared magnitude is the gain.</summary>
    public static PatternFile OfFields(string path, string format, IEnumerable<Sample<ComplexVec3>> samples, WarningLog warnings)
    {
        var (grid, peakGain) = Samples.ToGrid(path, samples, field => field.Power, warnings);
        if (grid.IsCut && FieldGrid.IsLinearOnAxis(grid))
            warnings.Add(
                "pattern-linear-cut",
                $"{Path.GetFileName(path)} is one cut of an antenna that is linear on its axis, which cannot be the same all round. Upright, its polarisation is turned with azimuth; aimed, it is kept across the beam. Export at least the cuts at 0° and 90°."
            );
        static Pattern Filled(PatternGrid<ComplexVec3> cuts) => Pattern.NewFields(FieldGrid.FillIn(cuts));
        return OfGrid(path, format, grid, peakGain, field => field.Power, Filled, warnings, isSymmetric: false);
    }

    /// <summary>The pattern of a file of far-field vectors in any unit. All that they can give is the directivity.</summary>
    public static PatternFile OfUnscaledFields(
        string path,
        string format,
        IEnumerable<Sample<ComplexVec3>> samples,
        WarningLog warnings
    )
    {
        var mean = PatternSphere.MeanGain(Pattern.NewFields(Samples.ToGrid(path, samples, field => field.Power, warnings).Grid));
        if (!double.IsNormal(mean))
            throw Files.Damaged(path, "its field is zero or impossibly large");
        warnings.Add(
            "pattern-no-efficiency",
            $"{Path.GetFileName(path)} does not say what power gave its field, so its directivity is taken as its gain, as if the antenna were lossless and sent nothing outside the file's angles. Add its losses to the link's."
        );
        return OfFields(path, format, Scaled(samples, 1 / mean), warnings);
    }

    /// <summary>Samples with their gains multiplied by a ratio.</summary>
    public static IEnumerable<Sample<ComplexVec3>> Scaled(IEnumerable<Sample<ComplexVec3>> samples, double ratio) =>
        samples.Select(sample => sample with { Value = PatternSphere.Scaled(ratio, sample.Value) });

    public static void NoteDirective(string path, double efficiency, WarningLog warnings) =>
        warnings.Note(
            "pattern-directive",
            $"{Path.GetFileName(path)} gives directive gain, which is turned into power gain at its efficiency of {100 * efficiency:G4} %."
        );

    public static void WarnOfAxes(string path, WarningLog warnings) =>
        warnings.Add(
            "pattern-axes",
            $"{Path.GetFileName(path)} has axes that are turned from its model's. That turn is not applied: the antenna's axis is the file's own θ = 0. See it with inspect --plot, and point it with azimuth_deg and elevation_deg."
        );

    private static PatternFile OfGrid<T>(
        string path,
        string format,
        PatternGrid<T> grid,
        double peakGain,
        Func<T, double> gain,
        Func<PatternGrid<T>, Pattern> make,
        WarningLog warnings,
        bool isSymmetric
    )
    {
        Values.InRange(peakGain, -60, 100, $"{path}: the peak gain in dBi");
        var extent = Coverage.Describe(path, grid, gain, warnings);
        var pattern = make(grid);
        // A linear cut has had a warning of its own.
        if (grid.IsCut && !isSymmetric && !(pattern is Pattern.Fields cut && FieldGrid.IsLinearOnAxis(cut.fields)))
            warnings.Add(
                "pattern-one-cut",
                $"{Path.GetFileName(path)} holds one cut, which is turned about its axis. Unless the antenna is the same all round, export more cuts."
            );
        return new PatternFile(format, pattern, peakGain, extent)
        {
            IsFromCuts = !isSymmetric && grid.Phi.Length <= ColumnsOfTwoCuts,
            IsWhole = Coverage.IsWhole(grid),
        };
    }

    /// <summary>The first line that only one format has settles it, and failing that the file's name.</summary>
    private static Kind KindOf(string path)
    {
        if (Hfss.Recognises(path))
            return Kind.Hfss;
        var likely = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".cut" => Kind.Grasp,
            ".ffs" => Kind.Cst,
            ".ffd" => Kind.Hfss,
            ".ffe" => Kind.Feko,
            _ => Kind.Csv,
        };
        using var lines = new LineReader(path);
        while (lines.Next())
        {
            var line = lines.Line.Trim();
            if (Nec.StartsTable(line))
                return Kind.Nec;
            if (Msi.StartsCut(line))
                return Kind.Msi;
            if (lines.Number > HeaderLines)
                continue;
            if (Cst.Recognises(line))
                return Kind.Cst;
            if (Feko.Recognises(line))
                return Kind.Feko;
            if (Stk.Recognises(line))
                return Kind.Stk;
            if (Grasp.IsHeader(line) && likely == Kind.Csv)
                likely = Kind.Grasp;
        }
        return likely;
    }
}

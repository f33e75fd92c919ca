namespace Multipath.Simulation.Formats.Patterns;

/// <summary>
/// A CST far-field source file (.ffs): a header with the powers at each frequency, and then for each a block of r E in
/// volts. Its comments differ from version to version, so only the order of its numbers is relied on.
/// </summary>
internal static class Cst
{
    /// <summary>φ, θ, and the real and imaginary parts of Eθ and Eφ.</summary>
    private const int RowNumbers = 6;

    /// <summary>The radiated, accepted and stimulated power, and the frequency.</summary>
    private const int NumbersOfFrequency = 4;

    /// <summary>From this version on, the header counts its frequencies.</summary>
    private const double Broadband = 3;

    /// <summary>A feed that takes in less than this share of its power loses over half a decibel.</summary>
    private const double WellMatched = 0.89;

    public static bool Recognises(ReadOnlySpan<char> line) =>
        line.Contains("CST Farfield Source", StringComparison.OrdinalIgnoreCase);

    public static PatternFile Read(string path, double? wanted, WarningLog warnings)
    {
        var name = Path.GetFileName(path);
        var (solutions, axes) = ReadHeader(path);
        var block = PatternFile.Nearest([.. solutions.Select(each => each.Frequency)], wanted);
        var chosen = solutions[block];
        if (axes is [_, var z, var x] && ((z.Unit() - Vec3.UnitZ).Length > 1e-3 || (x.Unit() - new Vec3(1, 0, 0)).Length > 1e-3))
            PatternFile.WarnOfAxes(path, warnings);
        if (chosen.Accepted > 0 && chosen.Accepted < WellMatched * chosen.Stimulated)
            warnings.Add(
                "pattern-mismatch",
                $"{name} loses {Units.Decibels(chosen.Stimulated / chosen.Accepted):0.0} dB to the mismatch at its feed, which is not counted in its gain. Add that to the link's losses, unless the feed is matched.",
                ("loss_db", Units.Decibels(chosen.Stimulated / chosen.Accepted))
            );

        // CST writes −1 for a power that it does not know, and converters write 0.
        var watts = chosen.Accepted > 0 ? chosen.Accepted : chosen.Stimulated;
        var samples = Block(path, block, solutions.Length);
        var file =
            watts > 0
                ? PatternFile.OfFields(
                    path,
                    "CST far field",
                    PatternFile.Scaled(samples, PatternSphere.GainOfVolts(watts)),
                    warnings
                )
                : PatternFile.OfUnscaledFields(path, "CST far field", samples, warnings);
        return file.At([.. solutions.Select(each => each.Frequency)], block) with { StatesPower = watts > 0 };
    }

    /// <summary>Each frequency's powers; and the position, z axis and x axis, if it has them.</summary>
    private static (Solution[] Solutions, List<Vec3> Axes) ReadHeader(string path)
    {
        var singles = new List<double>();
        var axes = new List<Vec3>();
        var numbers = new double[RowNumbers];
        using var lines = new LineReader(path);
        while (lines.Next() && !NumberLine.TryRow(Content(lines), numbers))
        {
            if (Content(lines).StartsWith("Multipole", StringComparison.OrdinalIgnoreCase))
                throw new InputException(
                    $"{path}: it holds multipole coefficients, which are not read. Export it as a far-field source with the data type Farfield."
                );
            if (NumberLine.TryRow(Content(lines), numbers.AsSpan(0, 3)))
                axes.Add(new Vec3(numbers[0], numbers[1], numbers[2]));
            else if (NumberLine.TryRow(Content(lines), numbers.AsSpan(0, 1)))
                singles.Add(numbers[0]);
        }
        Solution[] solutions = singles switch
        {
            [>= Broadband, var count, .. var rest] when count >= 1 && rest.Count == NumbersOfFrequency * count =>
            [
                .. rest.Chunk(NumbersOfFrequency).Select(each => new Solution(each[1], each[2], each[3])),
            ],
            [< Broadband, _, var accepted, var stimulated, var frequency] => [new Solution(accepted, stimulated, frequency)],
            // The oldest versions give no power.
            [< Broadband, var frequency] => [new Solution(0, 0, frequency)],
            [< Broadband] => [new Solution(0, 0, 0)],
            _ => throw Files.Damaged(path, "its header does not give a version, and three powers for each frequency"),
        };
        return (solutions, axes);
    }

    /// <summary>The samples of one frequency. Every block must have as many rows as the line before it says.</summary>
    private static IEnumerable<Sample<ComplexVec3>> Block(string path, int wanted, int blocks)
    {
        using var lines = new LineReader(path);
        var row = new double[RowNumbers];
        var counts = new double[2];
        var size = 0.0;
        var owed = 0.0;
        var block = -1;
        while (lines.Next())
        {
            if (Content(lines).IsEmpty)
                continue;
            if (!NumberLine.TryRow(Content(lines), row))
            {
                if (owed > 0)
                    throw Files.Damaged(path, $"line {lines.Number} is not a whole row of the pattern");
                if (NumberLine.TryRow(Content(lines), counts))
                    size = counts[0] * counts[1];
                continue;
            }
            if (owed <= 0)
            {
                block++;
                owed = size >= 1 ? size : throw Files.Damaged(path, "it does not give its numbers of φ and θ samples");
            }
            owed--;
            if (block == wanted)
                yield return Samples.OfField(path, lines.Number, row[1], row[0], row.AsSpan(2));
        }
        if (owed != 0 || block + 1 != blocks)
            throw Files.Damaged(path, $"it should have {size:N0} rows for each of {blocks} frequencies");
    }

    private static ReadOnlySpan<char> Content(LineReader lines) =>
        (lines.Line.IndexOf("//") is >= 0 and var comment ? lines.Line[..comment] : lines.Line).Trim();

    private readonly record struct Solution(double Accepted, double Stimulated, double Frequency);
}

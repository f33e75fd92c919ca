using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>
/// An HFSS far-field data file (.ffd): the ranges of θ and φ, and then r E in volts with φ running fastest, once or for each
/// of several frequencies. It does not say what power gave that field.
/// </summary>
internal static partial class Hfss
{
    /// <summary>The real and imaginary parts of Eθ and Eφ.</summary>
    private const int RowNumbers = 4;

    /// <summary>Whether a file starts with two ranges, and then a frequency or a field.</summary>
    public static bool Recognises(string path)
    {
        using var lines = new LineReader(path);
        return Sweep.Next(lines) is not null
            && Sweep.Next(lines) is not null
            && NextFilled(lines)
            && (Keyword().IsMatch(lines.Line) || NumberLine.TryRow(lines.Line, stackalloc double[RowNumbers]));
    }

    public static PatternFile Read(string path, double? wanted, WarningLog warnings)
    {
        var frequencies = Frequencies(path);
        var block = PatternFile.Nearest(frequencies, wanted);
        return PatternFile
            .OfUnscaledFields(path, "HFSS far field", Block(path, block, frequencies.Length), warnings)
            .At(frequencies, block);
    }

    /// <summary>The frequency of each block; one of zero if it names none.</summary>
    private static double[] Frequencies(string path)
    {
        var found = new List<double>();
        double? promised = null;
        using var lines = new LineReader(path);
        while (lines.Next())
        {
            if (!Keyword().IsMatch(lines.Line))
                continue;
            var match = Keyword().Match(lines.Line.ToString());
            var value = Values.Number(match.Groups["value"].Value, $"{path}, line {lines.Number}: the value", decimalComma: true);
            if (match.Groups["count"].Success)
                promised = value;
            else
                found.Add(
                    value * Math.Pow(1000, "kmg".IndexOf(match.Groups["prefix"].Value.ToLowerInvariant().FirstOrDefault()) + 1)
                );
        }
        if (promised is not null && promised != found.Count)
            throw Files.Damaged(path, $"it should have {promised} frequencies, and has {found.Count}");
        return [.. found.DefaultIfEmpty(0)];
    }

    private static IEnumerable<Sample<ComplexVec3>> Block(string path, int wanted, int blocks)
    {
        using var lines = new LineReader(path);
        if (Sweep.Next(lines) is not { } theta || Sweep.Next(lines) is not { } phi)
            throw Files.Damaged(path, "its first two lines are not the start, stop and count of θ and of φ");
        var size = theta.Count * phi.Count;
        var row = new double[RowNumbers];
        var rows = 0L;
        while (NextFilled(lines))
        {
            if (rows % size == 0 && Keyword().IsMatch(lines.Line))
                continue;
            if (!NumberLine.TryRow(lines.Line, row))
                throw Files.Damaged(path, $"line {lines.Number} is not a whole row of the pattern");
            var (block, index) = Math.DivRem(rows++, size);
            if (block == wanted)
                yield return Samples.OfField(path, lines.Number, theta.At(index / phi.Count), phi.At(index % phi.Count), row);
        }
        if (rows != size * blocks)
            throw Files.Damaged(path, $"it should have {size * blocks:N0} rows, and has {rows:N0}");
    }

    /// <summary>Moves past blank lines and comments.</summary>
    private static bool NextFilled(LineReader lines)
    {
        while (lines.Next())
        {
            if (lines.Line.Trim() is not ([] or ['#', ..] or ['/', '/', ..]))
                return true;
        }
        return false;
    }

    [GeneratedRegex(
        @"^\s*frequenc(y|(?<count>ies))[\s:=,;]+(?<value>\S+?)\s*((?<prefix>[kmg])?hz)?[\s,;]*$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Keyword();

    /// <summary>Evenly spaced angles, in degrees.</summary>
    private readonly record struct Sweep(double Start, double Stop, long Count)
    {
        public static Sweep? Next(LineReader lines)
        {
            Span<double> numbers = stackalloc double[3];
            return
                NextFilled(lines)
                && NumberLine.TryRow(lines.Line, numbers)
                && double.IsInteger(numbers[2])
                && numbers[2] is >= 1 and <= Limits.PatternSamples
                ? new Sweep(numbers[0], numbers[1], (long)numbers[2])
                : null;
        }

        public double At(long index) => Count == 1 ? Start : double.Lerp(Start, Stop, (double)index / (Count - 1));
    }
}

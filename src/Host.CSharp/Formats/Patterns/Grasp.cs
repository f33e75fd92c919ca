using System.Numerics;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>A TICRA GRASP file of spherical cuts, with fields whose squared magnitude is the gain.</summary>
internal static class Grasp
{
    /// <summary>V_INI, V_INC, V_NUM, C, ICOMP, ICUT and NCOMP.</summary>
    private const int HeaderNumbers = 7;

    /// <summary>Two complex components.</summary>
    private const int LeastFieldNumbers = 4;

    /// <summary>ICOMP: which two components a cut gives. The others that GRASP can write lose the phase or the orientation.</summary>
    private enum Basis
    {
        Spherical = 1,
        Circular = 2,
        Ludwig = 3,
    }

    public static bool IsHeader(ReadOnlySpan<char> line) =>
        Numbers(line, stackalloc double[HeaderNumbers]) == HeaderNumbers && line.ContainsAny(' ', '\t');

    public static PatternFile Read(string path, WarningLog warnings) =>
        PatternFile.OfFields(path, "GRASP cuts", FirstSet(path, warnings), warnings);

    private static IEnumerable<Sample<ComplexVec3>> FirstSet(string path, WarningLog warnings)
    {
        using var lines = new LineReader(path);
        var numbers = new double[HeaderNumbers];
        // Cuts lie within two turns either way, and are told apart as the grid's angles are.
        var seen = new AngleSet(2 * Cut.MostDegrees);
        while (lines.Next())
        {
            var count = Numbers(lines.Line, numbers);
            if (count < LeastFieldNumbers)
                continue;
            if (count != HeaderNumbers)
                throw Files.Damaged(path, $"line {lines.Number} belongs to no cut");
            var cut = Cut.Of(numbers, path, lines.Number);
            if (!seen.Add(AngleSet.Steps(cut.Constant + Cut.MostDegrees)))
            {
                warnings.Add(
                    "pattern-several-sets",
                    $"{Path.GetFileName(path)} holds more than one set of cuts, as for several frequencies; the first is used."
                );
                yield break;
            }
            for (var index = 0; index < cut.Count; index++)
            {
                if (!NextFilled(lines) || Numbers(lines.Line, numbers) != 2 * cut.Components)
                    throw Files.Damaged(path, $"line {lines.Number} should hold a field of the cut at {cut.Constant}°");
                yield return cut.At(index, new Complex(numbers[0], numbers[1]), new Complex(numbers[2], numbers[3]));
            }
        }
    }

    private static bool NextFilled(LineReader lines)
    {
        while (lines.Next())
        {
            if (!lines.Line.IsWhiteSpace())
                return true;
        }
        return false;
    }

    /// <summary>Reads as many of a line's numbers as fit. Returns how many it has, or 0 if it holds anything else.</summary>
    private static int Numbers(ReadOnlySpan<char> line, Span<double> numbers)
    {
        // Beside decimal points a comma splits numbers, and without them it is the decimal mark.
        var separator = line.Contains('.') ? ',' : ' ';
        for (var count = 0; ; count++)
        {
            var word = NumberLine.TakeWord(ref line, separator);
            if (word.IsEmpty)
                return count;
            if (!NumberLine.TryNumber(word, out var value))
                return 0;
            if (count < numbers.Length)
                numbers[count] = value;
        }
    }

    /// <summary>A cut's header. A polar cut runs along θ at a constant φ, and a conical one along φ at a constant θ.</summary>
    private readonly record struct Cut(
        double First,
        double Step,
        int Count,
        double Constant,
        Basis Basis,
        bool IsPolar,
        int Components
    )
    {
        /// <summary>Two turns: more than any cut needs.</summary>
        public const int MostDegrees = 720;

        public static Cut Of(double[] header, string path, int line)
        {
            var count = header[2];
            var basis = header[4];
            var kind = header[5];
            var components = header[6];
            if (basis is not (1 or 2 or 3) || kind is not (1 or 2) || components is not (2 or 3))
                throw new InputException(
                    $"{path}, line {line}: ICOMP {basis}, ICUT {kind} and NCOMP {components} are not supported. Export polar or conical cuts with θ and φ, circular, or Ludwig-3 components."
                );
            if (count > Limits.PatternSamples)
                throw Samples.TooMany(path);
            if (count < 1 || !double.IsInteger(count))
                throw Files.Damaged(path, $"the cut on line {line} has {count} points");
            var cut = new Cut(header[0], header[1], (int)count, header[3], (Basis)basis, kind == 1, (int)components);
            var widest = Math.Max(Math.Abs(cut.Constant), Math.Max(Math.Abs(cut.First), Math.Abs(cut.Along(cut.Count - 1))));
            return widest <= MostDegrees ? cut : throw Files.Damaged(path, $"the cut on line {line} has an impossible angle");
        }

        public Sample<ComplexVec3> At(int index, Complex first, Complex second)
        {
            var theta = IsPolar ? Along(index) : Constant;
            var phi = IsPolar ? Constant : Along(index);
            var field = Basis switch
            {
                Basis.Spherical => FarField.OfSpherical(theta, phi, first, second),
                Basis.Circular => FarField.OfCircular(theta, phi, first, second),
                _ => FarField.OfLudwig(theta, phi, first, second),
            };
            return new Sample<ComplexVec3>(theta, phi, field);
        }

        private double Along(int index) => First + index * Step;
    }
}

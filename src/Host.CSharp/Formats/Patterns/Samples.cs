using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>A pattern's value in one direction, by degrees. A negative θ, or one past 180°, lies on the other side of the pole.</summary>
internal readonly record struct Sample<T>(double Theta, double Phi, T Value);

/// <summary>
/// Lays a pattern's samples, in any order, on a whole grid. They are read twice: once to find the grid and check its size,
/// and once to fill it. So the grid is all the memory that a pattern takes.
/// </summary>
internal static class Samples
{
    private const int HalfTurn = 180 * AngleSet.StepsPerDegree;
    private const int Turn = 2 * HalfTurn;

    /// <summary>A grid of this many samples is cheap enough to make, so that its first gap can be named.</summary>
    private const int SmallGrid = 100_000;

    /// <summary>Two values of one direction disagree if their amplitudes differ by this share of the peak: 0.4 dB there.</summary>
    public const double Disagreement = 0.05;

    /// <summary>The grid, and its peak gain in dBi. A direction given twice keeps its first value.</summary>
    /// <param name="path">The file.</param>
    /// <param name="samples">Its samples, which are read from it each time that they are enumerated.</param>
    /// <param name="gain">A sample's gain, as a ratio.</param>
    /// <param name="warnings">Told of directions that are given twice and differ.</param>
    public static (PatternGrid<T> Grid, double PeakGain) ToGrid<T>(
        string path,
        IEnumerable<Sample<T>> samples,
        Func<T, double> gain,
        WarningLog warnings
    )
        where T : struct
    {
        var (thetas, phis) = FindAxes(path, samples);
        var values = new T[thetas.Length * phis.Length];
        var given = new BitArray(values.Length);
        var poles = new Dictionary<int, T>();
        var peak = 0.0;
        var widestRepeat = 0.0;
        foreach (var sample in samples)
        {
            var (theta, phi) = Fold(sample.Theta, sample.Phi);
            if (IsPole(theta))
                poles.TryAdd(theta, sample.Value);
            var ring = Array.BinarySearch(thetas, theta);
            var column = Array.BinarySearch(phis, phi);
            if (ring < 0 || (column < 0 && !IsPole(theta)))
                throw TextFile.Changed(path);
            if (column < 0)
                continue;
            var index = ring * phis.Length + column;
            if (given[index])
                widestRepeat = Math.Max(widestRepeat, Math.Abs(Math.Sqrt(gain(sample.Value)) - Math.Sqrt(gain(values[index]))));
            else
                values[index] = sample.Value;
            given[index] = true;
        }
        for (var index = 0; index < values.Length; index++)
        {
            var theta = thetas[index / phis.Length];
            if (!given[index] && !poles.TryGetValue(theta, out values[index]))
                throw new InputException(
                    $"{path}: there is no value {AngleSet.Degrees(theta)}° from the axis and {AngleSet.Degrees(phis[index % phis.Length])}° round it. Give every pair of the grid's angles."
                );
            peak = Math.Max(peak, gain(values[index]));
        }
        if (widestRepeat > Disagreement * Math.Sqrt(peak))
            warnings.Add(
                "pattern-repeats",
                $"{Path.GetFileName(path)} gives different gains for one direction, as for several frequencies or ports; the first is used. Keep one pattern in the file."
            );
        var grid = new PatternGrid<T>(
            [.. thetas.Select(Radians)],
            [.. phis.Select(Radians)],
            ImmutableCollectionsMarshal.AsImmutableArray(values)
        );
        return (grid, Units.Decibels(peak));
    }

    /// <summary>A sample from a line's angles in degrees, and the real and imaginary parts of its Eθ and Eφ.</summary>
    public static Sample<ComplexVec3> OfField(string path, int line, double theta, double phi, ReadOnlySpan<double> parts) =>
        Placed(
            path,
            line,
            theta,
            phi,
            FarField.OfSpherical(theta, phi, new Complex(parts[0], parts[1]), new Complex(parts[2], parts[3]))
        );

    /// <summary>A sample from a line's angles in degrees, and its gains in dBi.</summary>
    public static Sample<GainSample> OfGain(string path, int line, double theta, double phi, double gain, double? cross = null) =>
        Placed(
            path,
            line,
            theta,
            phi,
            new GainSample(FarField.Amplitude(gain), cross is { } other ? FarField.Amplitude(other) : 0)
        );

    private static Sample<T> Placed<T>(string path, int line, double theta, double phi, T value) =>
        Math.Abs(theta) <= 360 && Math.Abs(phi) <= 720
            ? new Sample<T>(theta, phi, value)
            : throw Files.Damaged(path, $"line {line} has an impossible angle");

    public static InputException TooMany(string path) =>
        new(
            $"{path}: the pattern has more than {Limits.PatternSamples:N0} samples, which is the limit. Export it with a coarser step."
        );

    private static (int[] Thetas, int[] Phis) FindAxes<T>(string path, IEnumerable<Sample<T>> samples)
    {
        var thetas = new AngleSet(180);
        var phis = new AngleSet(360);
        int? firstPhi = null;
        var count = 0;
        foreach (var sample in samples)
        {
            if (++count > Limits.PatternSamples)
                throw TooMany(path);
            var (theta, phi) = Fold(sample.Theta, sample.Phi);
            thetas.Add(theta);
            firstPhi ??= phi;
            // A pole is one direction, whatever φ it is listed under.
            if (!IsPole(theta))
                phis.Add(phi);
        }
        if (firstPhi is null)
            throw Files.Damaged(path, "it holds no pattern");
        if (phis.Count == 0)
            phis.Add(firstPhi.Value);
        if (thetas.Count < 2)
            throw new InputException(
                $"{path}: every direction is {AngleSet.Degrees(thetas.Sorted()[0])}° from the axis, as in a single conical or azimuth cut, which says nothing of the gain toward the ground. Give at least two angles from the axis: a cut through it, or the whole sphere."
            );
        // Only the poles may be left to one sample, so scattered directions are refused before their grid is made.
        var size = (long)thetas.Count * phis.Count;
        if (size > Limits.PatternSamples || size > Math.Max(2L * count, SmallGrid) + 2L * phis.Count)
            throw new InputException(
                $"{path}: its {count:N0} directions make a grid of {thetas.Count} by {phis.Count}. Give every pair of a regular grid's angles, and at most {Limits.PatternSamples:N0} samples."
            );
        return (thetas.Sorted(), phis.Sorted());
    }

    /// <summary>A direction in steps, with θ from 0 to 180° and φ from 0 up to 360°.</summary>
    private static (int Theta, int Phi) Fold(double theta, double phi)
    {
        var signed = AngleSet.Steps(Math.IEEERemainder(theta, 360));
        var across = signed is < 0 and > -HalfTurn ? HalfTurn : 0;
        return (Math.Abs(signed), (AngleSet.Steps(phi % 360) + across + Turn) % Turn);
    }

    private static bool IsPole(int theta) => theta is 0 or HalfTurn;

    private static double Radians(int steps) => Units.Radians(AngleSet.Degrees(steps));
}

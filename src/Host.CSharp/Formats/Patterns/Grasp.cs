using System.Numerics;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>A TICRA GRASP file of spherical cuts, with fields whose squared magnitude is the gain.</summary>
internal static class Grasp
{
    /// <summary>V_INI, V_INC, V_NUM, C, ICOMP, ICUT, NCOMP.</summary>
    public static bool IsHeader(string line) => Numbers(line) is { Length: 7 } && line.Any(char.IsWhiteSpace);

    public static PatternFile Read(string path, string[] lines, WarningLog warnings)
    {
        var (samples, seen) = (new Samples<ComplexVec3>(path), new HashSet<double>());
        for (var i = 0; i < lines.Length; i++)
        {
            if (Numbers(lines[i]) is not [var first, var step, var count, var constant, var basis, var kind, var components])
            {
                if (Numbers(lines[i]) is { Length: >= 4 })
                    throw Files.Damaged(path, $"line {i + 1} belongs to no cut");
                continue;
            }
            if (basis is not (1 or 2 or 3) || kind is not (1 or 2) || components is not (2 or 3))
                throw new InputException(
                    $"{path}, line {i + 1}: ICOMP {basis}, ICUT {kind} and NCOMP {components} are not supported. Export polar or conical cuts with θ and φ, circular, or Ludwig-3 components."
                );
            if (!seen.Add(constant))
            {
                warnings.Add(
                    "pattern-several-sets",
                    $"{Path.GetFileName(path)} holds more than one set of cuts, as for several frequencies; the first is used."
                );
                break;
            }
            for (var n = 0; n < count; n++)
            {
                while (++i < lines.Length && string.IsNullOrWhiteSpace(lines[i])) { }
                if (i >= lines.Length || Numbers(lines[i]) is not { } v || v.Length != 2 * components)
                    throw Files.Damaged(path, $"line {i + 1} should hold a field of the cut at {constant}°");
                var (theta, phi) = kind == 1 ? (first + n * step, constant) : (constant, first + n * step);
                if (!(Math.Abs(theta) <= 360 && Math.Abs(phi) <= 720))
                    throw Files.Damaged(path, $"the cut at {constant}° has an impossible angle");
                var (a, b) = (new Complex(v[0], v[1]), new Complex(v[2], v[3]));
                samples.Add(
                    theta,
                    phi,
                    basis == 1 ? FarField.OfSpherical(theta, phi, a, b)
                        : basis == 2 ? FarField.OfCircular(theta, phi, a, b)
                        : FarField.OfLudwig(theta, phi, a, b)
                );
            }
        }
        return samples.Finish("GRASP cuts", Pattern.NewFields, field => field.Power, warnings);
    }

    /// <summary>A line's numbers, or null if it holds anything else.</summary>
    private static double[]? Numbers(string line)
    {
        var words = TextFile.Words(line.Contains('.') ? line.Replace(',', ' ') : line.Replace(',', '.'));
        var numbers = new double[words.Length];
        return words.Index().All(word => Values.TryNumber(word.Item, out numbers[word.Index])) ? numbers : null;
    }
}

using System.Numerics;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>The radiation patterns in the printed output of NEC-2 or NEC-4.</summary>
internal static partial class Nec
{
    /// <summary>The pattern at the file's frequency nearest the link's, or at its first.</summary>
    public static (PatternFile Pattern, double? Frequency) Read(string path, string[] lines, double? wanted, WarningLog warnings)
    {
        var (patterns, frequency, inTable, rows) = (new Dictionary<double, Samples<ComplexVec3>>(), 0.0, false, 0);
        for (var i = 0; i < lines.Length; i++)
        {
            if (
                Frequency().Match(lines[i]) is { Success: true } stated
                && Values.TryNumber(stated.Groups[1].Value, out var megahertz)
            )
                frequency = megahertz * 1e6;
            if (lines[i].Contains("RADIATION PATTERNS", StringComparison.OrdinalIgnoreCase))
                (inTable, rows) = (true, 0);
            // The column for the sense of polarisation is blank where there is no field.
            var words = TextFile
                .Words(lines[i].ToUpperInvariant())
                .Where(word => word is not ("LINEAR" or "RIGHT" or "LEFT"))
                .ToArray();
            if (!inTable || words.Length == 0)
                continue;
            if (!Values.TryNumber(words[0], out _))
            {
                inTable = rows == 0;
                continue;
            }
            if (words.Length != 11)
                throw Files.Damaged(path, $"line {i + 1} is not a whole row of the pattern");
            var v = Array.ConvertAll(words, word => Values.Number(word, $"{path}, line {i + 1}: a value"));
            var field = FarField.OfSpherical(
                v[0],
                v[1],
                Complex.FromPolarCoordinates(v[7], Units.Radians(v[8])),
                Complex.FromPolarCoordinates(v[9], Units.Radians(v[10]))
            );
            patterns.TryAdd(frequency, new Samples<ComplexVec3>(path));
            patterns[frequency].Add(v[0], v[1], field.Power == 0 ? field : field * Math.Sqrt(Units.Ratio(v[4]) / field.Power));
            rows++;
        }
        if (patterns.Count == 0)
            throw new InputException(
                $"{path}: its radiation pattern has no rows. Run NEC again with an RP card over the whole sphere."
            );
        var (chosen, samples) = patterns.MinBy(pattern => Math.Abs(pattern.Key - wanted ?? 0));
        return (samples.Finish("NEC output", Pattern.NewFields, field => field.Power, warnings), chosen > 0 ? chosen : null);
    }

    [GeneratedRegex(@"FREQUENCY\s*[:=]\s*(\S+?)\s*MHZ", RegexOptions.IgnoreCase)]
    private static partial Regex Frequency();
}

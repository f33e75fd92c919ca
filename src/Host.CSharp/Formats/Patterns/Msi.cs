namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An MSI Planet file: a peak gain, and attenuations round a horizontal and a vertical cut.</summary>
internal static class Msi
{
    private const double DipoleGain = 2.15;

    public static bool StartsCut(string line) =>
        TextFile.Words(line.ToUpperInvariant()) is ["HORIZONTAL" or "VERTICAL", .. { Length: <= 1 }];

    public static (PatternFile Pattern, double? Frequency) Read(string path, string[] lines, WarningLog warnings)
    {
        var cuts = new Dictionary<string, SortedList<double, double>> { ["HORIZONTAL"] = [], ["VERTICAL"] = [] };
        var (cut, gain, frequency, promised) = ((SortedList<double, double>?)null, (double?)null, (double?)null, 0.0);
        for (var i = 0; i < lines.Length; i++)
        {
            var (words, where) = (
                TextFile.Words(lines[i].ToUpperInvariant().Replace("DB", " DB").Replace("MHZ", " MHZ").Replace(';', ' ')),
                $"{path}, line {i + 1}: a value"
            );
            double Number(int index, double least, double most) =>
                Values.InRange(Values.Number(words[index], where, decimalComma: true), least, most, where);
            if (StartsCut(lines[i]))
            {
                (cut, promised) = (cuts[words[0]], promised + (words.Length > 1 ? Number(1, 1, 36000) : 0));
            }
            else if (words is ["GAIN", _, ..])
            {
                gain = Number(1, -60, 100) + (words.Contains("DBI") ? 0 : DipoleGain);
            }
            else if (words is ["FREQUENCY", var megahertz, ..])
            {
                frequency = Values.TryNumber(megahertz.Replace(',', '.'), out var value) ? value * 1e6 : null;
            }
            else if (cut is not null && words.Length > 0 && !char.IsLetter(words[0][0]))
            {
                if (words.Length != 2)
                    throw new InputException(
                        $"{path}, line {i + 1}: a cut's line needs an angle and an attenuation. Export the file again."
                    );
                (cut[(Number(0, -360, 360) + 360) % 360], promised) = (Math.Abs(Number(1, -1000, 1000)), promised - 1);
            }
        }
        if (gain is not { } peak || promised > 0 || cuts.Values.Any(each => each.Count == 0))
            throw Files.Damaged(path, "it needs a GAIN and whole HORIZONTAL and VERTICAL cuts");
        var (horizontal, vertical, samples) = (
            ByDegree(cuts["HORIZONTAL"]),
            ByDegree(cuts["VERTICAL"]),
            new Samples<GainSample>(path)
        );
        for (var elevation = -90; elevation <= 90; elevation++)
        {
            for (var azimuth = 0; azimuth < 360; azimuth++)
                samples.Add(
                    90 - elevation,
                    -azimuth,
                    new GainSample(Math.Sqrt(Units.Ratio(peak - FarField.OfCuts(horizontal, vertical, azimuth, elevation))), 0)
                );
        }
        var polarization = lines
            .Select(line =>
                TextFile.Words(line.ToLowerInvariant())
                    is ["polarization", ("v" or "vertical" or "h" or "horizontal") and var name]
                    ? name[..1]
                    : null
            )
            .Max();
        return (
            samples.Finish("MSI", grid => Pattern.NewGains(grid, true), sample => sample.Co * sample.Co, warnings) with
            {
                Polarization = polarization,
            },
            frequency
        );
    }

    private static double[] ByDegree(SortedList<double, double> cut)
    {
        var line = MathNet.Numerics.Interpolation.LinearSpline.InterpolateSorted(
            [cut.Keys[^1] - 360, .. cut.Keys, cut.Keys[0] + 360],
            [cut.Values[^1], .. cut.Values, cut.Values[0]]
        );
        return [.. Enumerable.Range(0, 360).Select(angle => line.Interpolate(angle))];
    }
}

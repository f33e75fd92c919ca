using System.Text.RegularExpressions;
using MathNet.Numerics.Interpolation;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An MSI Planet file: a peak gain, and attenuations round a horizontal and a vertical cut.</summary>
internal sealed partial class Msi(string path, WarningLog warnings)
{
    /// <summary>A half-wave dipole's gain in dBi. The format's gain is over that unless it says dBi.</summary>
    private const double DipoleGain = 2.15;

    /// <summary>A cut's angles are told apart to a hundredth of a degree.</summary>
    private const int MostPoints = 36000;

    /// <summary>Solvers write 999.99 dB for a null.</summary>
    private const double MostLoss = 1000;

    private readonly Dictionary<double, double> horizontal = [];
    private readonly Dictionary<double, double> vertical = [];
    private Dictionary<double, double>? cut;
    private double pointsOwed;
    private double? gain;
    private double? frequency;
    private string? polarization;

    public static bool StartsCut(ReadOnlySpan<char> line) => CutHeading().IsMatch(line);

    public static PatternFile Read(string path, WarningLog warnings) => new Msi(path, warnings).Read();

    private PatternFile Read()
    {
        using var lines = new LineReader(path);
        while (lines.Next())
        {
            var line = lines.Line.Trim();
            if (line.IsEmpty)
                continue;
            if (char.IsLetter(line[0]))
                ReadKeyword(line.ToString(), $"{path}, line {lines.Number}: a value");
            else if (cut is not null)
                ReadPoint(line, lines.Number, cut);
        }
        if (gain is not { } peak || pointsOwed > 0 || horizontal.Count == 0 || vertical.Count == 0)
            throw Files.Damaged(path, "it needs a GAIN and whole HORIZONTAL and VERTICAL cuts");
        var samples = WholeSphere(peak, ByDegree(horizontal), ByDegree(vertical));
        var file = PatternFile.OfGains(path, "MSI", samples, upright: true, warnings);
        return file with { Polarization = polarization, Frequency = frequency, IsFromCuts = true };
    }

    private static IEnumerable<Sample<GainSample>> WholeSphere(double peak, double[] horizontal, double[] vertical)
    {
        for (var elevation = -90; elevation <= 90; elevation++)
        {
            for (var azimuth = 0; azimuth < 360; azimuth++)
            {
                var size = FarField.Amplitude(peak - FarField.OfCuts(horizontal, vertical, azimuth, elevation));
                yield return new Sample<GainSample>(90 - elevation, -azimuth, new GainSample(size, 0));
            }
        }
    }

    private void ReadKeyword(string line, string where)
    {
        var words = TextFile.Words(Unit().Replace(line.ToUpperInvariant().Replace(';', ' '), " $0"));
        double Number(double least, double most) =>
            Values.InRange(Values.Number(words[1], where, decimalComma: true), least, most, where);
        var stated = PolarizationLine().Match(line);
        if (StartsCut(line))
        {
            cut = words[0] == "HORIZONTAL" ? horizontal : vertical;
            pointsOwed += words.Length > 1 ? Number(1, MostPoints) : 0;
        }
        else if (words is ["GAIN", _, ..])
        {
            var isOverIsotropic = words.Any(word => word.StartsWith("DBI", StringComparison.Ordinal));
            gain = Number(-60, 100) + (isOverIsotropic ? 0 : DipoleGain);
        }
        else if (words is ["FREQUENCY", _, ..])
        {
            var unit = words.Contains("GHZ") ? 1e9 : 1e6;
            frequency = NumberLine.TryNumber(words[1], out var value) ? value * unit : null;
        }
        else if (words is ["MECHANICAL_TILT", var tilt, ..] && NumberLine.TryNumber(tilt, out var degrees) && degrees != 0)
        {
            warnings.Add(
                "pattern-axes",
                $"{Path.GetFileName(path)} names a mechanical tilt of {degrees:G4}°, which is not applied. Tilt the antenna with elevation_deg."
            );
        }
        else if (stated.Success)
        {
            polarization = MsiPolarization.Read(stated.Groups["text"].Value, path, warnings);
        }
    }

    private void ReadPoint(ReadOnlySpan<char> line, int number, Dictionary<double, double> points)
    {
        var angle = NumberLine.TakeWord(ref line, ';');
        var loss = NumberLine.TakeWord(ref line, ';');
        if (loss.IsEmpty || !NumberLine.TakeWord(ref line, ';').IsEmpty)
            throw new InputException(
                $"{path}, line {number}: a cut's line needs an angle and an attenuation. Export the file again."
            );
        double Number(ReadOnlySpan<char> word, double most)
        {
            if (NumberLine.TryNumber(word, out var value) && Math.Abs(value) <= most)
                return value;
            var where = $"{path}, line {number}: a value";
            return Values.InRange(Values.Number(word.ToString(), where, decimalComma: true), -most, most, where);
        }
        var steps = Math.Round((Number(angle, 360) + 360) / 360 * MostPoints) % MostPoints;
        // The format leaves out an attenuation's minus sign, but some makers write it.
        points[steps * 360 / MostPoints] = Math.Abs(Number(loss, MostLoss));
        pointsOwed--;
    }

    /// <summary>A cut at whole degrees, as the format defines it.</summary>
    private double[] ByDegree(Dictionary<double, double> points)
    {
        double[] angles = [.. points.Keys.Order()];
        var line = LinearSpline.InterpolateSorted(
            [angles[^1] - 360, .. angles, angles[0] + 360],
            [points[angles[^1]], .. angles.Select(angle => points[angle]), points[angles[0]]]
        );
        double[] losses = [.. Enumerable.Range(0, 360).Select(angle => line.Interpolate(angle))];
        double Kept(double angle) =>
            double.Lerp(FarField.Amplitude(-losses[(int)angle]), FarField.Amplitude(-losses[((int)angle + 1) % 360]), angle % 1);
        if (angles.Any(angle => Math.Abs(Kept(angle) - FarField.Amplitude(-points[angle])) > Samples.Disagreement))
            warnings.Add(
                "pattern-coarse",
                $"{Path.GetFileName(path)} has detail finer than a degree, which is lost in an MSI pattern. Give so narrow a beam as CSV or GRASP."
            );
        return losses;
    }

    [GeneratedRegex(@"^\s*(HORIZONTAL|VERTICAL)([\s;]+[^\s;a-z][^\s;]*)?[\s;]*$", RegexOptions.IgnoreCase)]
    private static partial Regex CutHeading();

    [GeneratedRegex(@"^POLARI[SZ]ATION(?<text>.*)", RegexOptions.IgnoreCase)]
    private static partial Regex PolarizationLine();

    /// <summary>A unit, which may be written hard against its number.</summary>
    [GeneratedRegex("DB|[MG]HZ")]
    private static partial Regex Unit();
}

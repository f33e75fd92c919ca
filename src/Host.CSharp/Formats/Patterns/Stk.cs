using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An STK external antenna pattern: keywords, and then rows of one or two angles and a gain in dBi.</summary>
internal sealed partial class Stk(string path, WarningLog warnings)
{
    /// <summary>Keywords that only tune STK's own interpolation or its drawing.</summary>
    private static readonly string[] Harmless =
    [
        "3dbbeamwidth",
        "orderofinterpolation",
        "gaininterpolationlinearscale",
        "begin",
        "end",
    ];

    private string? layout;
    private bool inRadians;
    private bool hasHands;
    private double? promised;
    private int dataLine;

    private int Angles => layout == "symmetric" ? 1 : 2;

    public static bool Recognises(ReadOnlySpan<char> line) => Stamp().IsMatch(line) || Layout().IsMatch(line);

    public static PatternFile Read(string path, WarningLog warnings) => new Stk(path, warnings).Read();

    private PatternFile Read()
    {
        ReadKeywords();
        var format = $"STK{(hasHands ? ", IEEE 1979" : "")}";
        // The antenna's own hand is the one with the higher peak.
        var isLeft = hasHands && Rows().Max(row => row.Numbers[Angles + 1]) > Rows().Max(row => row.Numbers[Angles]);
        if (hasHands)
            warnings.Add(
                "pattern-column",
                $"{Path.GetFileName(path)} gives the tilt of its polarisation ellipse, which is not read; only its gains in the two hands are. If the other end is not circular, give the pattern with its phases."
            );
        var samples = Rows().Select(row => SampleOf(row.Line, row.Numbers, isLeft));
        var upright = layout is "azel" or "elaz";
        // Projected angles describe only the front half. A grid that goes past it is one of true azimuths and elevations.
        var isProjected =
            upright && samples.All(sample => Math.Abs(sample.Phi) <= 90.001) && samples.Any(sample => sample.Phi != 0);
        var file = PatternFile.OfGains(path, format, samples, upright, warnings, isSymmetric: Angles == 1, isProjected);
        return file with
        {
            Polarization =
                !hasHands ? null
                : isLeft ? "lhcp"
                : "rhcp",
        };
    }

    private Sample<GainSample> SampleOf(int line, double[] row, bool isLeft)
    {
        double Angle(int column) => inRadians ? Degrees(row[column]) : row[column];
        // Azimuth runs to the right of the boresight, and φ about the top runs the other way.
        var (theta, phi) = layout switch
        {
            "symmetric" => (Angle(0), 0),
            "thetaphi" => (Angle(0), Angle(1)),
            "phitheta" => (Angle(1), Angle(0)),
            "azel" => (90 - Angle(1), -Math.IEEERemainder(Angle(0), 360)),
            _ => (90 - Angle(0), -Math.IEEERemainder(Angle(1), 360)),
        };
        var own = row[Angles + (isLeft ? 1 : 0)];
        return Samples.OfGain(path, line, theta, phi, own, hasHands ? row[Angles + (isLeft ? 0 : 1)] : null);
    }

    /// <summary>Radians printed to four decimals miss π and 2π by up to 0.003°, which would open the poles and the seam.</summary>
    private static double Degrees(double radians)
    {
        var degrees = Units.Degrees(radians);
        var square = 90 * Math.Round(degrees / 90);
        return square != 0 && Math.Abs(degrees - square) < 0.003 ? square : degrees;
    }

    private void ReadKeywords()
    {
        using var lines = new LineReader(path);
        while (dataLine == 0 && lines.Next())
        {
            var where = $"{path}, line {lines.Number}";
            switch (TextFile.Words(Content(lines).ToString().ToLowerInvariant().Replace('=', ' ')))
            {
                case []:
                    break;
                case ["patterndata", ..]:
                    dataLine = lines.Number;
                    break;
                case ["angleunits", var unit, ..]:
                    inRadians =
                        Values.Choice(unit, ["degrees", "degree", "deg", "radians", "radian", "rad"], $"{where}: AngleUnits")[0]
                        == 'r';
                    break;
                case ["numberofpoints", var count, ..]:
                    promised = Values.Number(count, $"{where}: NumberOfPoints");
                    break;
                case ["ieee1979", ..]:
                    hasHands = true;
                    break;
                case [var word, .. var more] when Layout().Match(word) is { Success: true } named:
                    layout = named.Groups[1].Value;
                    hasHands |= more is ["ieee1979"];
                    break;
                case [var word, ..] when layout is not null && !Harmless.Contains(word):
                    warnings.Add("pattern-column", $"{where}: the keyword {TextFile.Quote(word)} is not read.");
                    break;
            }
        }
        if (layout is null || dataLine == 0)
            throw new InputException(
                $"{path}: this STK file is not a ThetaPhiPattern, PhiThetaPattern, AzElPattern, ElAzPattern or SymmetricPattern with PatternData, which are the kinds that are read. Export an antenna as one of them, or an orbit as an OEM."
            );
    }

    /// <summary>The array of numbers is used again for the next row.</summary>
    private IEnumerable<(int Line, double[] Numbers)> Rows()
    {
        using var lines = new LineReader(path);
        // IEEE 1979 rows have the right-hand gain, the left-hand gain and the tilt.
        var numbers = new double[Angles + (hasHands ? 3 : 1)];
        var rows = 0;
        while (lines.Next())
        {
            if (
                lines.Number <= dataLine
                || Content(lines).IsEmpty
                || Content(lines).StartsWith("end", StringComparison.OrdinalIgnoreCase)
            )
                continue;
            if (!NumberLine.TryRow(Content(lines), numbers))
                throw Files.Damaged(path, $"line {lines.Number} is not a row of {numbers.Length} numbers");
            rows++;
            yield return (lines.Number, numbers);
        }
        if (rows == 0 || rows != (promised ?? rows))
            throw Files.Damaged(path, $"NumberOfPoints is {promised}, and it has {rows} rows");
    }

    private static ReadOnlySpan<char> Content(LineReader lines) =>
        (lines.Line.IndexOf('#') is >= 0 and var comment ? lines.Line[..comment] : lines.Line).Trim();

    [GeneratedRegex(@"^stk\.v\.\d", RegexOptions.IgnoreCase)]
    private static partial Regex Stamp();

    [GeneratedRegex(@"^(thetaphi|phitheta|azel|elaz|symmetric)pattern\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Layout();
}

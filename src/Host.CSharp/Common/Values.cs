using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Common;

/// <summary>
/// Numbers and names as people write them. In each method, <c>where</c> starts the message: the file and key or line.
/// </summary>
internal static partial class Values
{
    public static bool TryNumber(ReadOnlySpan<char> text, out double value)
    {
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return double.IsFinite(value);
        // Fortran writes 1.5D3.
        return text.Length > 2
            && text.IndexOfAny('D', 'd') > 0
            && double.TryParse(
                text.ToString().Replace('D', 'e').Replace('d', 'e'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out value
            )
            && double.IsFinite(value);
    }

    /// <summary>A finite number. A decimal comma is taken unless it could be a thousands mark and nothing says which.</summary>
    public static double Number(string text, string where, bool decimalComma = false)
    {
        var plain = text.Trim();
        if (plain.Contains(','))
        {
            if (!decimalComma && Thousands().IsMatch(plain))
                throw new InputException(
                    $"{where} is {TextFile.Quote(text)}, where the comma may mark decimals or thousands. Write it with a decimal point and no grouping."
                );
            plain =
                plain.LastIndexOf('.') > plain.LastIndexOf(',') || plain.Count(',') > 1
                    ? Grouped(plain, ',')
                    : Grouped(plain, '.').Replace(',', '.');
        }
        return TryNumber(plain, out var value)
            ? value
            : throw new InputException(
                $"{where} is {TextFile.Quote(text)}, which is not a finite number. Write it like 12.5 or 2.2e9, with no unit."
            );
    }

    public static double InRange(double value, double least, double most, string where) =>
        value >= least && value <= most
            ? value
            : throw new InputException(
                $"{where} is {value:G10}, which is out of range. Give a value from {least:G6} to {most:G6}."
            );

    /// <summary>A relative permittivity or permeability as a − jb, written with i or j, with spaces, or as a plain number.</summary>
    public static Complex Lossy(string text, string where, WarningLog warnings, bool decimalComma = false)
    {
        var match = ComplexNumber().Match(text.Replace('\u2013', '-').ToLowerInvariant());
        if (!match.Success)
            throw new InputException(
                $"{where} is {TextFile.Quote(text)}, which is not a complex number. Write it like \"3.7-0.01j\"."
            );
        var real = Number(match.Groups["re"].Value, where, decimalComma);
        var loss =
            !match.Groups["sign"].Success ? 0
            : match.Groups["im"].Success ? Number(match.Groups["im"].Value, where, decimalComma)
            : 1;
        if (match.Groups["sign"].Value == "+" && loss != 0)
            warnings.Add(
                "loss-sign",
                $"{TextFile.Quote(text.Trim())} has a positive imaginary part; it is read as loss, {real}-{loss}j."
            );
        return new Complex(real, -loss);
    }

    /// <summary>A medium from its permittivity, where "pec" is the perfect conductor.</summary>
    public static Material Medium(
        string permittivity,
        string? permeability,
        string where,
        WarningLog warnings,
        bool decimalComma = false
    )
    {
        if (permittivity.Trim().ToLowerInvariant() is "pec" or "conductor")
            return Material.PerfectConductor;
        var epsilon = Lossy(permittivity, $"{where}permittivity", warnings, decimalComma);
        var mu = permeability is null ? Complex.One : Lossy(permeability, $"{where}permeability", warnings, decimalComma);
        InRange(epsilon.Real, 1, 1e12, $"{where}permittivity (its real part, relative to vacuum)");
        InRange(-epsilon.Imaginary, 0, 1e15, $"{where}permittivity (its loss)");
        InRange(mu.Real, 1e-3, 1e6, $"{where}permeability (its real part, relative to vacuum)");
        InRange(-mu.Imaginary, 0, 1e6, $"{where}permeability (its loss)");
        return new Material(epsilon, mu);
    }

    public static string Text(Complex value) =>
        double.IsInfinity(value.Real) ? "pec" : $"{value.Real:G10}-{Math.Abs(value.Imaginary):G10}j";

    /// <summary>A frequency in hertz; one far too low is taken for a mistake of unit.</summary>
    public static double Frequency(double hertz, string where) =>
        hertz is > 0 and < 1e6
            ? throw new InputException(
                $"{where} is {hertz:G10} Hz. Did you mean {hertz:G10} {(hertz < 300 ? "GHz" : "MHz")}? Then write {hertz:G10}e{(hertz < 300 ? 9 : 6)}."
            )
            : InRange(hertz, 1e6, 3e11, where);

    /// <summary>One of a few names, in any letter case, with - and _ alike.</summary>
    public static string Choice(string text, IReadOnlyCollection<string> names, string where)
    {
        var plain = text.Trim().ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        return names.FirstOrDefault(name => name.Equals(plain, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                $"{where} is {TextFile.Quote(text)}, which is not known.{DidYouMean(plain, names)} Use one of: {string.Join(", ", names)}."
            );
    }

    /// <summary>" Did you mean x?" for the nearest name, or nothing if none is near.</summary>
    public static string DidYouMean(string text, IEnumerable<string> names)
    {
        if (text.Length > 100)
            return "";
        var (name, distance) = names
            .Select(name => (name, EditDistance(text, name.ToLowerInvariant())))
            .DefaultIfEmpty(("", 99))
            .MinBy(pair => pair.Item2);
        return distance <= Math.Max(2, text.Length / 4) ? $" Did you mean {name}?" : "";
    }

    /// <summary>Levenshtein's distance, but two swapped letters count as the likeliest slip of all.</summary>
    private static int EditDistance(string a, string b)
    {
        if (a.Length == b.Length && a.Zip(b).Count(pair => pair.First != pair.Second) == 2 && a.Order().SequenceEqual(b.Order()))
            return 0;
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= b.Length; j++)
                (diagonal, row[j]) = (
                    row[j],
                    Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (a[i - 1] == b[j - 1] ? 0 : 1))
                );
        }
        return row[^1];
    }

    /// <summary>Drops a mark that groups digits in threes. Used anywhere else it stays, and the number is refused.</summary>
    private static string Grouped(string text, char mark) =>
        text.Split(mark)
            .Skip(1)
            .All(part => part.Length >= 3 && part[..3].All(char.IsAsciiDigit) && (part.Length == 3 || part[3] is '.' or ','))
            ? text.Replace(mark.ToString(), "")
            : text;

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(
        @"^\s*\(?\s*(?<re>[+-]?[\d.,]+(e[+-]?\d+)?)\s*((?<sign>[+-])\s*((?<im>[\d.,]+(e[+-]?\d+)?)\s*\*?\s*[ij]|[ij]\s*\*?\s*(?<im>[\d.,]+(e[+-]?\d+)?)?))?\s*\)?\s*$"
    )]
    private static partial Regex ComplexNumber();
}

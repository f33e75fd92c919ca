using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Patterns;

/// <summary>An MSI file's polarisation. The format leaves it as free text, and makers spell it in many ways.</summary>
internal static partial class MsiPolarization
{
    /// <summary>The polarisation as a scenario would write it, or null if the text names none.</summary>
    /// <param name="text">What follows the keyword.</param>
    /// <param name="path">The file.</param>
    /// <param name="warnings">Told if the text is not understood, or names two polarisations.</param>
    public static string? Read(string text, string path, WarningLog warnings)
    {
        var words = Filler().Replace(text.ToLowerInvariant().Replace('\u2013', '-'), "");
        var plain = Punctuation().Replace(words, "").Trim(',', '.');
        var single = Named(plain) ?? Slant(plain);
        if (single is not null || text.Trim().Length == 0)
            return single;
        var stated = $"{Path.GetFileName(path)} gives its polarisation as {TextFile.Quote(text.Trim())}";
        if (Crossed().IsMatch(plain))
        {
            warnings.Add(
                "pattern-polarization",
                $"{stated}, which is two. The +45° port is taken unless the scenario gives polarization; give -45 for the other."
            );
            return "45";
        }
        warnings.Add(
            "pattern-polarization",
            $"{stated}, which does not name one. The scenario's polarization is used, or else rhcp; check that it is the antenna's."
        );
        return null;
    }

    private static string? Named(string plain) =>
        plain switch
        {
            "v" or "vv" or "ver" or "vert" or "vertical" => "v",
            "h" or "hh" or "hor" or "horiz" or "horizontal" => "h",
            "r" or "rh" or "rhc" or "rhcp" or "rcp" or "right" => "rhcp",
            "l" or "lh" or "lhc" or "lhcp" or "lcp" or "left" => "lhcp",
            _ => null,
        };

    private static string? Slant(string plain)
    {
        var slant = Angle().Match(plain);
        if (!NumberLine.TryNumber(slant.Groups["size"].ValueSpan, out var size) || size > 180)
            return null;
        return slant.Groups["minus"].Success ? $"-{size}" : $"{size}";
    }

    /// <summary>Words that say nothing more, with any hyphen that joins them to another word.</summary>
    [GeneratedRegex(@"-?(polari[sz](ation|ed)|pol\b|slant(ed)?|linear|circular|hand(ed)?|deg(rees?)?)(-(?=[a-z]))?")]
    private static partial Regex Filler();

    [GeneratedRegex(@"[\s_:=;""'()°º]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@"^x?(\+|p|plus|(?<minus>-|m|minus|n))?(?<size>\d+([.,]\d+)?)(?<minus>-)?\+?$")]
    private static partial Regex Angle();

    [GeneratedRegex(@"^(x|cross|(x|cross|dual)?(±|\+/?-|[+-]?45[/,&]?[+-])45)$")]
    private static partial Regex Crossed();
}

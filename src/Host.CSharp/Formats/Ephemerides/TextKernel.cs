using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>One assignment of a text kernel. Its values are all strings, without their quotes, or all numbers and dates.</summary>
internal sealed record Assignment(string Name, bool Appends, bool IsText, List<string> Values);

/// <summary>The syntax of SPICE text kernels (NAIF, Kernel Required Reading).</summary>
internal static partial class TextKernel
{
    public static bool Recognises(string start) =>
        start.TrimStart().StartsWith("KPL/", StringComparison.OrdinalIgnoreCase)
        || start.Contains(@"\begindata", StringComparison.OrdinalIgnoreCase);

    public static List<Assignment> Read(string path)
    {
        var assignments = new List<Assignment>();
        using var tokens = Tokens(path).GetEnumerator();
        var more = tokens.MoveNext();
        Token Take(Token after)
        {
            var token = more ? tokens.Current : throw Refuse(path, after, "is where the data end, within an assignment");
            more = tokens.MoveNext();
            return token;
        }
        while (more)
        {
            var name = Take(default);
            var sign = more ? Take(name) : default;
            if (name.Kind != Kind.Word || sign.Kind != Kind.Sign)
                throw Refuse(path, name, "does not start an assignment");
            // Values run to the closing bracket or, with no brackets, to the end of their line.
            var values = new List<Token>();
            var first = Take(sign);
            if (first.Kind == Kind.Open)
            {
                for (var token = Take(first); token.Kind != Kind.Close; token = Take(token))
                    values.Add(token);
            }
            else
            {
                values.Add(first);
                while (more && tokens.Current.Line == first.Line)
                    values.Add(Take(first));
            }
            foreach (var value in values)
            {
                if (value.Kind is not (Kind.Word or Kind.Text))
                    throw Refuse(path, value, $"is out of place among the values of {TextFile.Quote(name.Text)}");
                if (value.Kind != values[0].Kind)
                    throw Refuse(path, value, $"mixes strings with numbers in {TextFile.Quote(name.Text)}");
            }
            var isText = values.Exists(value => value.Kind == Kind.Text);
            assignments.Add(new Assignment(name.Text, sign.Text == "+=", isText, values.ConvertAll(value => value.Text)));
        }
        return assignments.Count > 0
            ? assignments
            : throw new InputException(
                $@"{path}: this is not a SPICE kernel: it has no assignment after a \begindata line. Give an SPK, PCK, frame, leap-second or meta-kernel."
            );
    }

    private static InputException Refuse(string path, Token token, string fault) =>
        new(
            $@"{path}, line {token.Line}: {TextFile.Quote(token.Text)} {fault}. Write NAME = ( values ), with strings in single quotes and comments after a \begintext line."
        );

    /// <summary>The tokens of the data blocks. A control word counts only on a line of its own.</summary>
    private static IEnumerable<Token> Tokens(string path)
    {
        var inData = false;
        var number = 0;
        foreach (var line in TextFile.Lines(path))
        {
            number++;
            var trimmed = line.Trim();
            if (trimmed.Equals(@"\begindata", StringComparison.OrdinalIgnoreCase))
                inData = true;
            else if (trimmed.Equals(@"\begintext", StringComparison.OrdinalIgnoreCase))
                inData = false;
            else if (inData)
            {
                for (var match = TokenPattern().Match(trimmed); match.Success; match = match.NextMatch())
                    yield return TokenOf(match, number);
            }
        }
    }

    private static Token TokenOf(Match match, int line) =>
        match.Value switch
        {
            "(" => new Token(Kind.Open, match.Value, line),
            ")" => new Token(Kind.Close, match.Value, line),
            "=" or "+=" => new Token(Kind.Sign, match.Value, line),
            ['\'', ..] => new Token(Kind.Text, match.Groups["text"].Value.Replace("''", "'").TrimEnd(), line),
            _ => new Token(Kind.Word, match.Value, line),
        };

    /// <summary>
    /// A string, in which a quote is doubled; a sign or a bracket; or a word. Spaces and commas part them. As in SPICE, a string
    /// that is not closed ends with its line.
    /// </summary>
    [GeneratedRegex(@"'(?<text>(?>[^']+|'')*)'?|\+?=|[()]|(?>[^\s,()=+']+|\+(?!=))+")]
    private static partial Regex TokenPattern();

    private enum Kind
    {
        None,
        Word,
        Text,
        Sign,
        Open,
        Close,
    }

    private readonly record struct Token(Kind Kind, string Text, int Line);
}

using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Model;
using Tomlyn.Parsing;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>
/// TOML as dotted keys in lower case. A value is a string, a double, an array of values or, inside an array, a
/// dictionary of them. Dates become text.
/// </summary>
internal static partial class Toml
{
    public static List<(string Key, object Value)> Read(string text, string source)
    {
        var lines = text.Split('\n');
        // A title above the first key or section is not TOML, but is plainly no part of the scenario.
        for (var i = 0; i < lines.Length && (lines[i].TrimStart().StartsWith('#') || !lines[i].ContainsAny('=', '[')); i++)
            lines[i] = "";
        for (var i = 0; i < lines.Length; i++)
        {
            // A line with straight quotes may hold curly ones as text. A decimal comma is left for the key's reader to judge.
            var line = lines[i].Contains('"')
                ? lines[i]
                : lines[i].Replace('\u201C', '"').Replace('\u201D', '"').Replace('\u2018', '\'').Replace('\u2019', '\'');
            lines[i] = DecimalComma().Replace(line, "$1\"$2\"$3");
        }
        try
        {
            return [.. Flatten("", Parse(string.Join('\n', lines)))];
        }
        catch (TomlException e)
        {
            var number = Math.Clamp(
                e.Line ?? (e.Diagnostics.Count > 0 ? e.Diagnostics[0].Span.Start.Line + 1 : 1),
                1,
                lines.Length
            );
            var reason = e.Diagnostics.Count > 0 ? e.Diagnostics[0].Message : e.Message;
            var remedy = lines[number - 1].Contains('\\')
                ? "Write paths with / or between single quotes."
                : "Give each key once, as key = value, with text between quotes.";
            throw new InputException(
                $"{source}, line {number}: {TextFile.Quote(lines[number - 1].Trim())} is not valid TOML: {TextFile.Quote(reason.Split('\n')[0])}. {remedy}"
            );
        }
    }

    /// <summary>A value from the command line: TOML if it is that, and otherwise the text itself.</summary>
    public static object Value(string text)
    {
        try
        {
            return Parse("value = " + text) is { Count: 1 } table ? Plain(table["value"]) : text;
        }
        catch (TomlException)
        {
            return text.Trim();
        }
    }

    /// <summary>The pairs that a value stands for: a table's own, under the key, or else just the one.</summary>
    public static IEnumerable<(string Key, object Value)> Flatten(string key, object value) =>
        value switch
        {
            IEnumerable<KeyValuePair<string, object>> table => table.SelectMany(pair =>
                Flatten((key == "" ? "" : key + ".") + pair.Key.Trim().ToLowerInvariant(), pair.Value)
            ),
            _ => [(key, Plain(value))],
        };

    /// <summary>A value as it would be written.</summary>
    public static string Text(object value) =>
        value switch
        {
            object[] items => $"[{string.Join(", ", items.Select(Text))}]",
            Dictionary<string, object> table =>
                $"{{{string.Join(", ", table.Select(pair => $"{pair.Key} = {Text(pair.Value)}"))}}}",
            _ => $"{value}",
        };

    private static TomlTable Parse(string text)
    {
        var options = new TomlSerializerOptions { MaxDepth = Limits.Nesting };
        // The table reader lets a repeated key win in silence; the strict parser does not.
        SyntaxParser.ParseStrict(text, options);
        return TomlSerializer.Deserialize<TomlTable>(text, options) ?? [];
    }

    private static object Plain(object value) =>
        value switch
        {
            long whole => (double)whole,
            bool flag => flag ? "true" : "false",
            TomlDateTime { Kind: TomlDateTimeKind.LocalTime } clock => clock.ToString(),
            TomlDateTime time => Times.Text(
                time.Kind is TomlDateTimeKind.LocalDate or TomlDateTimeKind.LocalDateTime
                    ? time.DateTime.DateTime
                    : time.DateTime.UtcDateTime
            ),
            TomlTable table => table.ToDictionary(pair => pair.Key, pair => Plain(pair.Value)),
            TomlArray or TomlTableArray => ((System.Collections.IEnumerable)value).Cast<object>().Select(Plain).ToArray(),
            _ => value,
        };

    [GeneratedRegex(@"^(\s*[\w.]+\s*=\s*)([+-]?\d+,\d+(?:[eE][+-]?\d+)?)(\s*(?:#.*)?)$")]
    private static partial Regex DecimalComma();
}

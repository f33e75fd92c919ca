using System.Net;
using System.Text.RegularExpressions;
using Multipath.Simulation.Output.Text;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A table as HTML that fits a phone: words may wrap, figures never do, and a wide table becomes a list of its rows.</summary>
internal static partial class HtmlTable
{
    /// <summary>About as many characters as a phone's line holds.</summary>
    private const int PhoneCharacters = 44;

    /// <summary>What a column of words can be squeezed to.</summary>
    private const int WordCharacters = 8;

    public static string Of(TextTable table)
    {
        string Side(int column) => column < table.TextColumns ? "left" : "right";
        string Heading(string title, int column) => $"<th class=\"{Side(column)}\">{WebUtility.HtmlEncode(title)}</th>";
        var isWide = LeastWidth(table) > PhoneCharacters;
        string Cell(string text, int column)
        {
            var label = isWide ? $" data-label=\"{WebUtility.HtmlEncode(table.Header[column])}\"" : "";
            return $"<td class=\"{Side(column)}{(Unbroken().IsMatch(text) ? " whole" : "")}\"{label}>{WebUtility.HtmlEncode(text)}</td>";
        }
        string Row(string[] cells, int row) =>
            $"<tr{(table.Totals.Contains(row) ? " class=\"total\"" : "")}>{string.Concat(cells.Select(Cell))}</tr>\n";

        return $"<div class=\"table\"><table{(isWide ? " class=\"wide\"" : "")}>"
            + $"<thead><tr>{string.Concat(table.Header.Select(Heading))}</tr></thead>\n"
            + $"<tbody>{string.Concat(table.Rows.Select(Row))}</tbody></table></div>\n";
    }

    /// <summary>In characters, with one between columns.</summary>
    private static int LeastWidth(TextTable table)
    {
        static int LongestWord(string text) => text.Split(' ').Max(word => word.Length);
        // The first column names its row, so its words are kept whole.
        static int OfCell(string text, int column) =>
            Unbroken().IsMatch(text) ? text.Length
            : column == 0 ? LongestWord(text)
            : WordCharacters;
        int OfColumn(string title, int column) =>
            table.Rows.Select(row => OfCell(row[column], column)).Append(LongestWord(title)).Max();
        return table.Header.Select(OfColumn).Sum(width => width + 1);
    }

    /// <summary>A figure or a time with its unit, or a few letters.</summary>
    [GeneratedRegex("""^("?[-+]?\d.{0,27}|.{0,9})$""")]
    private static partial Regex Unbroken();
}

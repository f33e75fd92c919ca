using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Multipath.Simulation.Formats;

/// <summary>
/// A CSV file as spreadsheets save it: any of the usual separators, decimal commas, any letter case, blank rows,
/// comments, and a title above the header.
/// </summary>
internal sealed partial class Table
{
    private const int LinesBeforeHeader = 200;
    private readonly string path;
    private readonly string[] names;
    private readonly List<(int Line, string[] Cells)> rows = [];

    /// <param name="path">The file.</param>
    /// <param name="required">The columns that mark the header, each as its name and then other spellings, split by |.</param>
    public Table(string path, params string[] required)
    {
        this.path = path;
        var lines = TextFile.Lines(path);
        var (header, separator, found) = lines
            .Take(LinesBeforeHeader)
            .SelectMany(
                (line, i) => ",;\t|".Select(mark => (Line: i, Mark: mark, Names: line.Split(mark).Select(Plain).ToArray()))
            )
            .MaxBy(guess => required.Count(name => IndexOf(guess.Names, name) >= 0));
        if (required.FirstOrDefault(name => IndexOf(found, name) < 0)?.Split('|')[0] is { } missing)
        {
            throw new InputException(
                $"{path}: there is no column {missing}. Add a header row with the columns "
                    + $"{string.Join(", ", required.Select(name => name.Split('|')[0]))}."
            );
        }
        Parse(string.Join('\n', lines.Skip(header)), separator, header);
        names = [.. rows[0].Cells.Select(Plain)];
        rows.RemoveAll(row => row.Cells.Select(Plain).SequenceEqual(names));
        rows.RemoveAll(row => row.Cells[0].StartsWith('#'));
        if (rows.Count == 0)
            throw new InputException($"{path}: there are no rows under the header. Add some.");
        if (rows.Find(row => row.Cells.Skip(names.Length).Any(cell => cell.Length > 0)) is { Cells: not null } wide)
            throw new InputException(
                $"{path}, line {wide.Line}: the row has {wide.Cells.Length} cells and the header {names.Length}. If its numbers have decimal commas, separate cells with semicolons."
            );
        DecimalComma = separator == ';' || rows.Any(row => row.Cells.Any(cell => SureDecimalComma().IsMatch(cell)));
    }

    public int Count => rows.Count;

    public bool DecimalComma { get; }

    public bool Has(string column) => IndexOf(names, column) >= 0;

    /// <summary>The start of a message about a row.</summary>
    public string Where(int row) => $"{path}, line {rows[row].Line}: ";

    /// <summary>A cell, or null if it is empty or there is no such column.</summary>
    public string? Optional(int row, string column)
    {
        var index = IndexOf(names, column);
        if (index >= 0 && Array.LastIndexOf(names, names[index]) != index)
            throw new InputException($"{path}: the column {names[index]} appears twice. Remove one.");
        return index >= 0 && index < rows[row].Cells.Length && rows[row].Cells[index].Length > 0 ? rows[row].Cells[index] : null;
    }

    public string Text(int row, string column) =>
        Optional(row, column)
        ?? throw new InputException($"{Where(row)}{column.Split('|')[0]} is empty. Fill it in, or remove the row.");

    public double Number(int row, string column, double least, double most)
    {
        var where = Where(row) + column.Split('|')[0];
        return Values.InRange(Values.Number(Text(row, column).TrimEnd('°'), where, DecimalComma), least, most, where);
    }

    private void Parse(string text, char separator, int linesAbove)
    {
        try
        {
            using var reader = Sep.New(separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        Unescape = true,
                        Trim = SepTrim.All,
                        DisableColCountCheck = true,
                    }
                )
                .FromText(text);
            foreach (var row in reader)
            {
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                    cells[i] = row[i].ToString().Trim();
                if (cells.Any(cell => cell.Contains('\n')) && row.Span.Count('"') % 2 == 1)
                    throw new InputException(
                        $"{path}, line {linesAbove + row.LineNumberFrom}: a quotation mark is never closed. Close or remove it."
                    );
                if (cells.Any(cell => cell.Length > 0))
                    rows.Add((linesAbove + row.LineNumberFrom, cells));
            }
        }
        catch (Exception e) when (e is InvalidDataException or NotSupportedException)
        {
            throw Files.Damaged(path, "a row is too long, or a quotation mark is never closed");
        }
    }

    private static int IndexOf(string[] names, string spellings)
    {
        foreach (var spelling in spellings.Split('|'))
        {
            if (Array.IndexOf(names, spelling) is >= 0 and var index)
                return index;
        }
        return -1;
    }

    /// <summary>"Latitude (deg)" becomes latitude_deg.</summary>
    private static string Plain(string name) => NotWord().Replace(name.ToLowerInvariant(), "_").Trim('_');

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotWord();

    [GeneratedRegex(@"^[+-]?(0,\d+|\d+,(\d\d?|\d{4,}))$")]
    private static partial Regex SureDecimalComma();
}

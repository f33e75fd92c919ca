using nietras.SeparatedValues;

namespace Multipath.Simulation.Formats;

/// <summary>One pass over the rows of a CSV file that hold data. It keeps only the current row.</summary>
internal sealed class TableCursor : IDisposable
{
    private readonly TextReader text;
    private readonly SepReader reader;
    private readonly bool decimalComma;
    private readonly int linesAbove;
    private readonly int firstNamed;

    /// <param name="header">The file's header.</param>
    /// <param name="decimalComma">Whether the file shows that its commas are decimal marks.</param>
    public TableCursor(TableHeader header, bool decimalComma)
    {
        this.decimalComma = decimalComma;
        linesAbove = header.LinesAbove;
        Header = header;
        text = TextFile.Open(header.Path);
        try
        {
            for (var line = 0; line < linesAbove; line++)
            {
                while (text.Read() is not ('\n' or -1)) { }
            }
            reader = Sep.New(header.Separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        Unescape = true,
                        Trim = SepTrim.All,
                        DisableColCountCheck = true,
                    }
                )
                .From(text);
            // The header was found by splitting a line, which knows nothing of a separator inside quotation marks.
            if (Advance())
                Header = header with { Names = Array.ConvertAll(Cells(), TableHeader.Plain) };
        }
        catch (Exception e)
        {
            text.Dispose();
            if (IsOverlong(e))
                throw Overlong();
            throw;
        }
        firstNamed = Math.Max(0, Array.FindIndex(Header.Names, name => name.Length > 0));
    }

    public TableHeader Header { get; }

    /// <summary>The line on which the current row starts.</summary>
    public int Line => linesAbove + reader.Current.LineNumberFrom;

    /// <summary>How many cells the current row has.</summary>
    public int Width => reader.Current.ColCount;

    /// <summary>The start of a message about the current row.</summary>
    public string Where => $"{Header.Path}, line {Line}: ";

    /// <summary>A cell as a number within a range, where <paramref name="where"/> starts the message if it is not.</summary>
    public static double Number(string cell, string where, bool decimalComma, double least, double most) =>
        Values.InRange(Values.Number(cell.TrimEnd('°'), where, decimalComma), least, most, where);

    public static InputException Empty(string where, TableColumn column) =>
        new($"{where}{column.Name} is empty. Fill it in, or remove the row.");

    /// <summary>Moves to the next row that is not blank, a comment or the header again.</summary>
    public bool Next()
    {
        while (Advance())
        {
            if (!IsEmptyFrom(0) && !IsRemark(Cell(0)) && !RepeatsHeader())
                return true;
        }
        return false;
    }

    /// <summary>A cell of the current row, which is empty if the row has no such cell.</summary>
    public ReadOnlySpan<char> Cell(int index) => index >= 0 && index < Width ? reader.Current[index].Span.Trim() : [];

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(index => Cell(index).ToString())];

    /// <summary>Whether this cell and all after it are empty.</summary>
    public bool IsEmptyFrom(int first)
    {
        for (var index = first; index < Width; index++)
        {
            if (!Cell(index).IsEmpty)
                return false;
        }
        return true;
    }

    /// <summary>A cell that must not be empty.</summary>
    public ReadOnlySpan<char> Text(TableColumn column)
    {
        var cell = Cell(column.Index);
        return cell.IsEmpty ? throw Empty(Where, column) : cell;
    }

    /// <summary>A number within a range. The usual forms take no memory, since a file may hold millions.</summary>
    public double Number(TableColumn column, double least, double most)
    {
        var cell = Text(column).TrimEnd('°');
        var isPlain = decimalComma ? NumberLine.TryNumber(cell, out var value) : Values.TryNumber(cell, out value);
        return isPlain && value >= least && value <= most
            ? value
            : Number(Text(column).ToString(), Where + column.Name, decimalComma, least, most);
    }

    public void Dispose()
    {
        reader.Dispose();
        text.Dispose();
    }

    /// <summary>A comment, or the fence of a table that was copied from Markdown.</summary>
    private static bool IsRemark(ReadOnlySpan<char> first) =>
        (first.StartsWith('#') && !IsSpreadsheetError(first)) || first.StartsWith("```");

    /// <summary>Such a cell starts as a comment does, but its row is data that has gone wrong.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<char> cell) =>
        cell
            is "#DIV/0!"
                or "#N/A"
                or "#NAME?"
                or "#NULL!"
                or "#NUM!"
                or "#REF!"
                or "#VALUE!"
                or "#SPILL!"
                or "#CALC!"
                or "#ERROR!";

    private static bool IsOverlong(Exception e) => e is InvalidDataException or NotSupportedException;

    private InputException Overlong() => Files.Damaged(Header.Path, "a row is too long, or a quotation mark is never closed");

    private bool Advance()
    {
        try
        {
            if (!reader.MoveNext())
                return false;
        }
        catch (Exception e) when (IsOverlong(e))
        {
            throw Overlong();
        }
        var row = reader.Current.Span;
        if (row.Trim().Contains('\n') && row.Count('"') % 2 == 1)
            throw new InputException($"{Where}a quotation mark is never closed. Close or remove it.");
        return true;
    }

    private bool RepeatsHeader()
    {
        var name = Header.Names[firstNamed];
        var cell = Cell(firstNamed);
        // Most rows are told from the header, without taking memory, by a number where its first name is.
        var isNumberForWord = cell is [(>= '0' and <= '9') or '-', ..] && name is [>= 'a', ..];
        return !isNumberForWord
            && TableHeader.Plain(cell.ToString()) == name
            && Cells().Select(TableHeader.Plain).SequenceEqual(Header.Names);
    }
}

using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats;

/// <summary>
/// A CSV file as spreadsheets save it: any of the usual separators, decimal commas, any letter case, blank rows,
/// comments, and a title above the header. Opening it counts and checks its rows, and keeps none.
/// </summary>
internal sealed partial class TableFile
{
    /// <param name="path">The file.</param>
    /// <param name="required">The columns that mark the header, each as its name and then other spellings, split by |.</param>
    public TableFile(string path, params string[] required)
    {
        using var row = new TableCursor(TableHeader.Find(path, required), decimalComma: false);
        Header = row.Header;
        DecimalComma = Header.Separator == ';';
        while (row.Next())
        {
            if (!row.IsEmptyFrom(Header.Names.Length))
                throw new InputException(
                    $"{row.Where}the row has {row.Width} cells and the header {Header.Names.Length}. If its numbers have decimal commas, separate cells with semicolons."
                );
            for (var index = 0; index < row.Width && !DecimalComma; index++)
                DecimalComma = row.Cell(index).Contains(',') && SureDecimalComma().IsMatch(row.Cell(index));
            Count++;
        }
        if (Count == 0)
            throw new InputException($"{path}: there are no rows under the header. Add some.");
    }

    public TableHeader Header { get; }

    public int Count { get; }

    /// <summary>Whether the file shows that its commas are decimal marks.</summary>
    public bool DecimalComma { get; }

    /// <summary>Reads the file again, and gives the same cursor at each row in turn.</summary>
    public IEnumerable<TableCursor> Rows()
    {
        using var row = new TableCursor(Header, DecimalComma);
        var count = 0;
        while (row.Next() && ++count <= Count)
            yield return row;
        if (count != Count)
            throw TextFile.Changed(Header.Path);
    }

    /// <summary>A number whose comma cannot be a thousands mark.</summary>
    [GeneratedRegex(@"^[+-]?(0,\d+|\d+,(\d\d?|\d{4,}))$")]
    private static partial Regex SureDecimalComma();
}

namespace Multipath.Simulation.Formats;

/// <summary>A small <see cref="TableFile"/> held in memory, whose cells are found by row and by a column's spellings.</summary>
internal sealed class Table
{
    private readonly TableFile file;
    private readonly (int Line, string[] Cells)[] rows;

    /// <param name="path">The file.</param>
    /// <param name="required">The columns that mark the header, each as its name and then other spellings, split by |.</param>
    public Table(string path, params string[] required)
    {
        file = new TableFile(path, required);
        rows = [.. file.Rows().Select(row => (row.Line, row.Cells()))];
    }

    public int Count => rows.Length;

    public bool DecimalComma => file.DecimalComma;

    public bool Has(string column) => file.Header.Column(column).Exists;

    /// <summary>The start of a message about a row.</summary>
    public string Where(int row) => $"{file.Header.Path}, line {rows[row].Line}: ";

    /// <summary>A cell, or null if it is empty or there is no such column.</summary>
    public string? Optional(int row, string column)
    {
        var cell = rows[row].Cells.ElementAtOrDefault(file.Header.Column(column).Index);
        return string.IsNullOrEmpty(cell) ? null : cell;
    }

    public string Text(int row, string column) =>
        Optional(row, column) ?? throw TableCursor.Empty(Where(row), file.Header.Column(column));

    public double Number(int row, string column, double least, double most) =>
        TableCursor.Number(Text(row, column), Where(row) + file.Header.Column(column).Name, DecimalComma, least, most);
}

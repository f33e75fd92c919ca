using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output;

/// <summary>epochs.csv and windows.csv.</summary>
internal static class EpochTable
{
    private static readonly string[] Statuses = ["clear", "diffracted", "blocked"];

    public static string Header { get; } = "time_utc," + string.Join(',', Columns.All.Select(column => column.Name()));

    public static string Line(Row row) =>
        Csv.Time(row.Time)
        + ","
        + string.Join(
            ',',
            Columns.All.Select(column => column == Column.Status ? Statuses[(int)row.Status] : Csv.Number(row[column]))
        );

    public static IEnumerable<string> Lines(IEnumerable<Row> rows) => rows.Select(Line).Prepend(Header);

    /// <summary>Rows from lines that this or an earlier version wrote. Columns are matched by name, and one that is absent stays empty.</summary>
    public static Row[] Parse(IReadOnlyList<string> lines)
    {
        var header = lines[0].Split(',');
        var columns = Columns
            .All.Select(column => (Column: column, Index: Array.IndexOf(header, column.Name())))
            .Where(pair => pair.Index >= 0)
            .ToArray();
        return
        [
            .. lines
                .Skip(1)
                .Select(line =>
                {
                    var cells = line.Split(',');
                    var row = new Row(
                        cells[0].Length == 0
                            ? null
                            : DateTime.Parse(cells[0], null, System.Globalization.DateTimeStyles.RoundtripKind)
                    );
                    foreach (var (column, index) in columns)
                        row[column] =
                            column == Column.Status ? Array.IndexOf(Statuses, cells[index])
                            : cells[index].Length == 0 ? double.NaN
                            : double.Parse(cells[index]);
                    return row;
                }),
        ];
    }

    public static IEnumerable<string> Windows(Outcome outcome) =>
        outcome
            .Windows.Select(window =>
                Csv.Line(
                    window.First.Time,
                    window.Last.Time,
                    window.Seconds,
                    window.Epochs,
                    window.Availability,
                    window.WorstMargin
                )
            )
            .Prepend("start_utc,stop_utc,duration_s,epochs,availability,worst_fade_margin_99_db");
}

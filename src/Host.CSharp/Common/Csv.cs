namespace Multipath.Simulation.Common;

/// <summary>Cells of the CSV files that this program writes.</summary>
internal static class Csv
{
    /// <summary>Twelve figures, which keeps a range to the millimetre; empty if the value is not finite.</summary>
    public static string Number(double value) => double.IsFinite(value) ? (value + 0.0).ToString("G12") : "";

    public static string Time(DateTime? time) => time is { } utc ? Times.Text(utc) : "";

    /// <summary>Text, quoted where need be. An apostrophe goes before what a spreadsheet would run as a formula.</summary>
    public static string Text(string text)
    {
        var safe =
            text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Values.TryNumber(text, out _)
                ? "'" + text
                : text;
        return safe.AsSpan().ContainsAny(",\"\n\r") ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe;
    }

    /// <summary>A line of numbers, times and text.</summary>
    public static string Line(params IEnumerable<object?> cells) =>
        string.Join(
            ',',
            cells.Select(cell =>
                cell switch
                {
                    double number => Number(number),
                    DateTime time => Time(time),
                    string text => Text(text),
                    _ => cell?.ToString(),
                }
            )
        );
}

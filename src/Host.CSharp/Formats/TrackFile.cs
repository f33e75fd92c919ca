namespace Multipath.Simulation.Formats;

/// <summary>A CSV file of times and places, with latitudes as users give them.</summary>
internal static class TrackFile
{
    private const string Time = "time_utc|time|utc|datetime|timestamp|date",
        Latitude = "latitude_deg|latitude|lat_deg|lat",
        Longitude = "longitude_deg|longitude|lon_deg|lon|long";

    public static (Place[] Places, DateTime[] Times) Read(string path)
    {
        var table = new Table(path, Time, Latitude, Longitude);
        if (table.Count is < 2 or > Limits.Epochs)
            throw new InputException(
                $"{path}: a track needs from 2 to {Limits.Epochs:N0} rows, and this has {table.Count:N0}. For one place, give latitude_deg and longitude_deg in the scenario."
            );
        var rows = Enumerable.Range(0, table.Count).ToArray();
        // Spreadsheets often keep the date and the time of day in two columns.
        string[] stamps =
        [
            .. rows.Select(row =>
                table.Has("date") && table.Has("time")
                    ? $"{table.Text(row, "date")} {table.Text(row, "time")}"
                    : table.Text(row, Time)
            ),
        ];
        var dayFirst = Times.DayFirst(stamps);
        DateTime[] times = [.. rows.Select(row => Times.Instant(stamps[row], table.Where(row) + "the time", dayFirst))];
        foreach (var row in rows.Skip(1).Where(row => times[row] <= times[row - 1]))
            throw new InputException(
                $"{table.Where(row)}the time {TextFile.Quote(stamps[row])} is not after the row before. Sort the track by time, and give each time once."
            );
        return (
            [.. rows.Select(row => new Place(table.Number(row, Latitude, -90, 90), table.Number(row, Longitude, -360, 360)))],
            times
        );
    }
}

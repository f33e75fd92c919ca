using System.Globalization;

namespace Multipath.Simulation.Formats;

/// <summary>A CSV file of times and places, with latitudes as users give them.</summary>
internal static class TrackFile
{
    private const string Time = "time_utc|time|utc|datetime|timestamp|date";
    private const string Latitude = "latitude_deg|latitude|lat_deg|lat";
    private const string Longitude = "longitude_deg|longitude|lon_deg|lon|long";

    private static readonly string[] IsoForms = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public static (Place[] Places, DateTime[] Times) Read(string path)
    {
        var table = new TableFile(path, Time, Latitude, Longitude);
        if (table.Count is < 2 or > Limits.Epochs)
            throw new InputException(
                $"{path}: a track needs from 2 to {Limits.Epochs:N0} rows, and this has {table.Count:N0}. "
                    + (
                        table.Count < 2
                            ? "For one place, give latitude_deg and longitude_deg in the scenario."
                            : "Thin it, or split it into several runs."
                    )
            );
        var latitude = table.Header.Column(Latitude);
        var longitude = table.Header.Column(Longitude);
        var stamps = Stamps.Of(table.Header);
        var dayFirst = new Lazy<bool?>(() => Times.DayFirst(table.Rows().Select(row => stamps.Text(row).ToString())));
        var places = new Place[table.Count];
        var times = new DateTime[table.Count];
        var kept = 0;
        foreach (var row in table.Rows())
        {
            var stamp = stamps.Text(row);
            var reading = IsoTime(stamp) is { } usual
                ? new ClockReading(usual, InLeapSecond: false)
                : Times.Reading(stamp.ToString(), row.Where + "the time", dayFirst.Value);
            // No epoch can be placed within a leap second. The rows on either side carry the track across it.
            if (reading.InLeapSecond)
                continue;
            if (kept > 0 && reading.Time <= times[kept - 1])
                throw new InputException(
                    $"{row.Where}the time {TextFile.Quote(stamp.ToString())} is not after the row before. Sort the track by time, and give each time once."
                );
            times[kept] = reading.Time;
            places[kept++] = new Place(row.Number(latitude, -90, 90), row.Number(longitude, -360, 360));
        }
        if (kept < 2)
            throw new InputException($"{path}: a track needs two rows outside a leap second. Add a row.");
        return kept == times.Length ? (places, times) : (places[..kept], times[..kept]);
    }

    /// <summary>
    /// The usual form of a time, read without taking memory. Any other form, a leap second, and a year outside
    /// 1900 to 2199 are left to <see cref="Times.Reading"/>.
    /// </summary>
    private static DateTime? IsoTime(ReadOnlySpan<char> stamp)
    {
        const DateTimeStyles AsUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        var isIso = DateTime.TryParseExact(stamp, IsoForms, CultureInfo.InvariantCulture, AsUtc, out var utc);
        return isIso && utc.Year is >= 1900 and < 2200 ? utc : null;
    }

    /// <summary>Where a row's time is written. Spreadsheets often keep the date and the time of day in two columns.</summary>
    private readonly record struct Stamps(TableColumn First, TableColumn? Clock)
    {
        public static Stamps Of(TableHeader header) =>
            header.Column("date").Exists && header.Column("time").Exists
                ? new Stamps(header.Column("date"), header.Column("time"))
                : new Stamps(header.Column(Time), null);

        public ReadOnlySpan<char> Text(TableCursor row) =>
            Clock is { } clock ? string.Concat(row.Text(First), " ", row.Text(clock)) : row.Text(First);
    }
}

using System.Collections.Immutable;
using System.Globalization;
using static System.Runtime.InteropServices.ImmutableCollectionsMarshal;

namespace Multipath.Simulation.Formats;

/// <summary>A CSV file of times and places, with latitudes as users give them, and perhaps the vehicle's attitude and its antenna's height.</summary>
internal static class TrackFile
{
    private const string Time = "time_utc|time|utc|datetime|timestamp|date";
    private const string Latitude = "latitude_deg|latitude|lat_deg|lat";
    private const string Longitude = "longitude_deg|longitude|lon_deg|lon|long";

    private static readonly TableColumn Absent = new("", -1);

    private static readonly string[] IsoForms = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    /// <summary>The track. With no column of heights, its own height is left at zero for the scenario to give.</summary>
    /// <param name="path">The file.</param>
    /// <param name="warnings">Receives the names of the columns that are not used.</param>
    /// <param name="followsGround">Whether the terrain gives the pitch and the roll, so that the file's are not used.</param>
    public static Track Load(string path, WarningLog warnings, bool followsGround = false)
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
        var heading = new Series(table.Header.Column("heading_deg|heading|yaw_deg|yaw"), -360, 360);
        var pitch = new Series(followsGround ? Absent : table.Header.Column("pitch_deg|pitch"), -90, 90);
        var roll = new Series(followsGround ? Absent : table.Header.Column("roll_deg|roll"), -90, 90);
        // A plain "height" is as likely to be the ground's as the antenna's.
        var height = new Series(table.Header.Column("height_m"), 0.01, 1e5);
        Series[] optional = [heading, pitch, roll, height];
        NameUnused(
            table.Header,
            [latitude, longitude, stamps.First, stamps.Clock ?? Absent, .. optional.Select(each => each.Column)],
            warnings
        );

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
            foreach (var series in optional)
                series.Add(row);
        }
        if (kept < 2)
            throw new InputException($"{path}: a track needs two rows outside a leap second. Add a row.");
        Array.Resize(ref times, kept);
        Array.Resize(ref places, kept);
        return new Track(AsImmutableArray(times), AsImmutableArray(places), height.Values.FirstOrDefault())
        {
            HeadingsDeg = heading.Values,
            PitchesDeg = pitch.Values,
            RollsDeg = roll.Values,
            Heights = height.Values,
            Name = path,
        };
    }

    private static void NameUnused(TableHeader header, TableColumn[] used, WarningLog warnings)
    {
        string[] unused = [.. header.Names.Where((name, index) => name != "" && used.All(column => column.Index != index))];
        if (unused.Length > 0)
            warnings.Add(
                "columns-ignored",
                $"These columns of {Path.GetFileName(header.Path)} are not used: {string.Join(", ", unused)}. Besides its times and places, a track may have heading_deg, height_m and, unless the attitude is \"ground\", pitch_deg and roll_deg."
            );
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

    /// <summary>The numbers of a column that the file may lack.</summary>
    private sealed class Series(TableColumn column, double least, double most)
    {
        private readonly List<double> values = [];

        public TableColumn Column => column;

        public ImmutableArray<double> Values => [.. values];

        public void Add(TableCursor row)
        {
            if (column.Exists)
                values.Add(row.Number(column, least, most));
        }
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

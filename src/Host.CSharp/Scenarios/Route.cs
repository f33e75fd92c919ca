using Multipath.Sim.Terrain;

namespace Multipath.Sim.Scenarios;

/// <summary>Where a terminal on the ground is: at one place, or along a track at steady speed between its rows.</summary>
/// <param name="Name">What to call it in a message.</param>
/// <param name="Places">Its places.</param>
/// <param name="Times">For a track, when it is at each; otherwise empty.</param>
/// <param name="Height">Its antenna's height above the ground, in metres.</param>
internal sealed record Route(string Name, Place[] Places, DateTime[] Times, double Height)
{
    private const string Time = "time_utc|time|utc|datetime|timestamp|date",
        Latitude = "latitude_deg|latitude|lat_deg|lat",
        Longitude = "longitude_deg|longitude|lon_deg|lon|long";

    public bool Moves => Times.Length > 0;

    public static Route Read(Reading read, string end, TerrainSource terrain)
    {
        var (latitude, longitude, track) = ($"{end}.latitude_deg", $"{end}.longitude_deg", $"{end}.track");
        read.NotBoth(track, latitude);
        var path = read.Has(track) ? read.File(track) : null;
        var (places, times) = path is null
            ? ([new Place(read.Number(latitude, -90, 90), read.Number(longitude, -360, 360))], [])
            : ReadTrack(path);
        return new Route(
            path ?? $"{read.Source}: {latitude} and {longitude}",
            [.. places.Select(place => Map.FromUser(terrain.Shape, place))],
            times,
            read.Number($"{end}.height_m", 0.01, 1e5)
        );
    }

    public static (Place[] Places, DateTime[] Times) ReadTrack(string path)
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
        var dayFirst = Input.Times.DayFirst(stamps);
        DateTime[] times = [.. rows.Select(row => Input.Times.Instant(stamps[row], table.Where(row) + "the time", dayFirst))];
        foreach (var row in rows.Skip(1).Where(row => times[row] <= times[row - 1]))
            throw new InputException(
                $"{table.Where(row)}the time {TextFile.Quote(stamps[row])} is not after the row before. Sort the track by time, and give each time once."
            );
        return (
            [.. rows.Select(row => new Place(table.Number(row, Latitude, -90, 90), table.Number(row, Longitude, -360, 360)))],
            times
        );
    }

    /// <summary>The time of the first row after a time; null if there is none but the last, where nothing changes.</summary>
    public DateTime? NextRow(DateTime after) =>
        Array.BinarySearch(Times, after) is var found && (found >= 0 ? found + 1 : ~found) is var next && next + 1 < Times.Length
            ? Times[next]
            : null;

    /// <summary>The place at a time, and a place a moment along the same leg with the signed seconds to it.</summary>
    public (Place Place, Place Next, double Seconds) At(DateTime? when)
    {
        if (!Moves || when is not { } time)
            return (Places[0], Places[0], 1);
        if (time < Times[0] || time > Times[^1])
            throw new InputException(
                $"{Name}: {Input.Times.Text(time)} is outside the track, which runs from {Input.Times.Text(Times[0])} to {Input.Times.Text(Times[^1])}. Change the times, or extend the track."
            );
        var found = Array.BinarySearch(Times, time);
        var leg = Math.Min(found >= 0 ? found : ~found - 1, Times.Length - 2);
        var (from, to, seconds) = (Places[leg], Places[leg + 1], (Times[leg + 1] - Times[leg]).TotalSeconds);
        if (from.Equals(to))
            return (from, from, 1);
        var (a, b) = (Ellipsoid.LocalFrame(from).Row3, Ellipsoid.LocalFrame(to).Row3);
        Place Along(double part) => Ellipsoid.Moon.PlaceOf(a + (b - a) * part);
        var done = (time - Times[leg]).TotalSeconds / seconds;
        // About two centimetres on the Moon: short enough to stay on one facet, long enough to be free of rounding.
        var moment = Math.CopySign(Math.Min(0.5, 1e-8 / (b - a).Length), 0.5 - done);
        return (Along(done), Along(done + moment), moment * seconds);
    }
}

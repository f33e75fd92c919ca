using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Where a terminal on the ground is: at one place, or along a track at steady speed between its rows.</summary>
/// <param name="Name">What to call it in a message.</param>
/// <param name="Places">Its places.</param>
/// <param name="Times">For a track, when it is at each; otherwise empty.</param>
/// <param name="Height">Its antenna's height above the ground, in metres.</param>
internal sealed record Route(string Name, Place[] Places, DateTime[] Times, double Height)
{
    public bool Moves => Times.Length > 0;

    public static Route Read(KeyReader read, string end, TerrainSource terrain)
    {
        var (latitude, longitude, track) = ($"{end}.latitude_deg", $"{end}.longitude_deg", $"{end}.track");
        read.NotBoth(track, latitude);
        var path = read.Has(track) ? read.File(track) : null;
        var (places, times) = path is null
            ? ([new Place(read.Number(latitude, -90, 90), read.Number(longitude, -360, 360))], [])
            : TrackFile.Read(path);
        return new Route(
            path ?? $"{read.Source}: {latitude} and {longitude}",
            [.. places.Select(place => MapProjection.FromUser(terrain.Shape, place))],
            times,
            read.Number($"{end}.height_m", 0.01, 1e5)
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
                $"{Name}: {Common.Times.Text(time)} is outside the track, which runs from {Common.Times.Text(Times[0])} to {Common.Times.Text(Times[^1])}. Change the times, or extend the track."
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

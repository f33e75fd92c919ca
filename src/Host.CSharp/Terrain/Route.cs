namespace Multipath.Simulation.Terrain;

/// <summary>Where a terminal on the ground is, on the terrain's own reference surface.</summary>
/// <param name="Name">What to call it in a message.</param>
/// <param name="Places">Its places.</param>
/// <param name="Times">For a track, when it is at each; otherwise empty.</param>
/// <param name="Height">Its antenna's height along its mast, in metres; the greatest, if that changes.</param>
internal sealed record Route(string Name, Place[] Places, DateTime[] Times, double Height)
{
    public bool Moves => Times.Length > 0;

    /// <summary>The route of a terminal. <paramref name="name"/> is what to call a fixed site.</summary>
    public static Route Of(OnGround location, Ellipsoid shape, string name) =>
        location switch
        {
            Track track => new(
                track.Name,
                [.. track.Places.Select(place => MapProjection.FromUser(shape, place))],
                [.. track.Times],
                track.Heights.IsEmpty ? track.Height : track.Heights.Max()
            ),
            Site site => new(
                name,
                [MapProjection.FromUser(shape, new Place(site.LatitudeDeg, site.LongitudeDeg))],
                [],
                site.Height
            ),
            _ => throw new ArgumentException($"{location} is neither a site nor a track.", nameof(location)),
        };

    /// <summary>The time of the first row after a time; null if there is none but the last, where nothing changes.</summary>
    public DateTime? NextRow(DateTime after)
    {
        var next = RowAtOrBefore(after) + 1;
        return next + 1 < Times.Length ? Times[next] : null;
    }

    /// <summary>The place at a time, and its motion there.</summary>
    public Stride At(DateTime? when)
    {
        if (!Moves || when is not { } time)
            return Geodesy.Along(Places[0], Places[0], 1, 0);
        var (leg, seconds, elapsed) = LegAt(time);
        return Geodesy.Along(Places[leg], Places[leg + 1], seconds, elapsed / seconds);
    }

    /// <summary>The leg of a track that holds a time, how many seconds it takes, and how many have passed.</summary>
    public (int Leg, double Seconds, double Elapsed) LegAt(DateTime time)
    {
        if (time < Times[0] || time > Times[^1])
            throw new InputException(
                $"{Name}: {Common.Times.Text(time)} is outside the track, which runs from {Common.Times.Text(Times[0])} to {Common.Times.Text(Times[^1])}. Change the times, or extend the track."
            );
        var leg = Math.Min(RowAtOrBefore(time), Times.Length - 2);
        return (leg, Common.Times.Elapsed(Times[leg], Times[leg + 1]), Common.Times.Elapsed(Times[leg], time));
    }

    /// <summary>The times at which the track has covered each whole number of a distance in metres, on a body of a radius.</summary>
    public IEnumerable<DateTime> TimesEvery(double distance, double radius)
    {
        var toNext = distance;
        for (var leg = 0; leg + 1 < Times.Length; leg++)
        {
            var length = Geodesy.Distance(radius, Places[leg], Places[leg + 1]);
            for (; toNext < length; toNext += distance)
                yield return Times[leg] + (Times[leg + 1] - Times[leg]) * (toNext / length);
            toNext -= length;
        }
    }

    /// <summary>The part of the track between two times.</summary>
    public Route Between(DateTime start, DateTime stop)
    {
        var rows = (RowAtOrBefore(start) + 1)..(RowAtOrBefore(stop) + 1);
        return this with { Places = [At(start).Here, .. Places[rows], At(stop).Here], Times = [start, .. Times[rows], stop] };
    }

    private int RowAtOrBefore(DateTime time)
    {
        var found = Array.BinarySearch(Times, time);
        return found >= 0 ? found : ~found - 1;
    }
}

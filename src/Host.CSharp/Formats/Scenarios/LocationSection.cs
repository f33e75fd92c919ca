namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads where a scenario's [transmitter] and [receiver] are.</summary>
internal static class LocationSection
{
    public static Location OfTransmitter(KeyReader read)
    {
        string[] ways = ["transmitter.oem", "transmitter.spk_body"];
        if (Array.Find(ways, read.Has) is not { } way)
            return OnGround(read, "transmitter");
        foreach (var other in ways.Concat(["transmitter.latitude_deg", "transmitter.track"]).Except([way]))
            read.NotBoth(way, other);
        return way == ways[0] ? new OemOrbit(read.File(way)) : new SpkOrbit((int)read.Whole(way));
    }

    public static OnGround OnGround(KeyReader read, string end)
    {
        read.NotBoth($"{end}.track", $"{end}.latitude_deg");
        if (!read.Has($"{end}.track"))
            return new Site(
                read.Number($"{end}.latitude_deg"),
                read.Number($"{end}.longitude_deg"),
                read.Number($"{end}.height_m")
            );

        var track = TrackFile.Load(read.File($"{end}.track"), read.Warnings, VehicleSection.FollowsGround(read, end));
        return track.Heights.IsEmpty ? track with { Height = read.Number($"{end}.height_m") } : track;
    }

    /// <summary>The receiver of a kind. <paramref name="start"/> is the first epoch, if there are times.</summary>
    public static Location OfReceiver(KeyReader read, string kind, DateTime? start) =>
        kind switch
        {
            "sky" => Sky(read),
            "surface" => OnGround(read, "receiver"),
            "orbit" => Orbit(read, start),
            "station" => StationSection.Read(read),
            _ => new EarthCentre(),
        };

    private static InSky Sky(KeyReader read)
    {
        var azimuths = read.Numbers("receiver.azimuth_deg");
        var elevations = read.Numbers("receiver.elevation_deg");
        if (azimuths.Length != elevations.Length && azimuths.Length > 1 && elevations.Length > 1)
            throw read.Error(
                $"receiver.azimuth_deg has {azimuths.Length} values and receiver.elevation_deg has {elevations.Length}. Two lists pair up, so give them the same length, or make one a single number."
            );
        var directions = Enumerable
            .Range(0, Math.Max(azimuths.Length, elevations.Length))
            .Select(i => new SkyDirection(azimuths[i % azimuths.Length], elevations[i % elevations.Length]));
        return new InSky([.. directions], read.Number("receiver.range_m"));
    }

    private static Location Orbit(KeyReader read, DateTime? start)
    {
        string[] ways = ["receiver.oem", "receiver.spk_body", "receiver.semi_major_axis_m"];
        if (ways.Count(read.Has) != 1)
            throw read.Error(
                "receiver.kind is \"orbit\", which needs exactly one of receiver.oem, receiver.spk_body and receiver.semi_major_axis_m."
            );
        if (read.Has("receiver.oem"))
            return new OemOrbit(read.File("receiver.oem"));
        if (read.Has("receiver.spk_body"))
            return new SpkOrbit((int)read.Whole("receiver.spk_body"));

        var elements = new KeplerElements(
            read.Number("receiver.semi_major_axis_m"),
            read.Number("receiver.eccentricity"),
            read.Number("receiver.inclination_deg"),
            read.Number("receiver.ascending_node_deg"),
            read.Number("receiver.argument_of_periapsis_deg"),
            read.Number("receiver.mean_anomaly_deg")
        );
        // A series has epochs of its own, but the elements still hold at the scenario's start.
        return new KeplerOrbit(elements, read.Time("receiver.epoch", read.Has("time.start") ? read.Time("time.start") : start));
    }
}

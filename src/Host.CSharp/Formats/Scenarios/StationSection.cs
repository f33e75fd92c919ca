using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a receiver that is one or more antennas on Earth.</summary>
internal static class StationSection
{
    /// <summary>The lowest land on Earth is the Dead Sea's shore, at −430 m.</summary>
    private const double LowestStation = -500;

    /// <summary>One 34 m antenna at each of Goldstone, Canberra and Madrid.</summary>
    private static readonly string[] Network = ["DSS-24", "DSS-34", "DSS-54"];

    public static OnEarth Read(KeyReader read)
    {
        read.NotBoth("receiver.station", "receiver.latitude_deg");
        if (!read.Has("receiver.latitude_deg"))
        {
            var named = read.Texts("receiver.station")
                .SelectMany(name => name.Trim().Equals("dsn", StringComparison.OrdinalIgnoreCase) ? Network : [name])
                .Select(name => Stations.Named(name, read.Where("receiver.station")))
                .Distinct();
            return new OnEarth([.. named], read.Number("receiver.min_elevation_deg", Stations.LeastReceivingDeg));
        }
        var place = new Place(read.Number("receiver.latitude_deg"), read.Number("receiver.longitude_deg"));
        var position = Ellipsoid.Earth.Position(place, read.Number("receiver.height_m", otherwise: 0, least: LowestStation));
        return new OnEarth([new Station("station", position)], read.Number("receiver.min_elevation_deg"));
    }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>Either end of a link.</summary>
/// <param name="Location">Where it is.</param>
public sealed partial record RadioTerminal(Location Location)
{
    /// <summary>Its antenna.</summary>
    public AntennaMount Antenna { get; init; } = new(new IsotropicAntenna());

    /// <summary>How its vehicle is turned, if it is on the ground. A track's own columns take the place of these angles.</summary>
    public Attitude Attitude { get; init; } = new();

    /// <summary>How far the mast stands ahead of the vehicle's place, along its deck.</summary>
    public double Forward { get; init; }

    /// <summary>How far the mast stands to the right of it.</summary>
    public double Right { get; init; }

    /// <summary>The directions that its vehicle blocks, if any.</summary>
    public BodyMask? BodyMask { get; init; }
}

/// <summary>Where a terminal is. Latitudes are planetocentric, but geodetic on Earth, and longitudes are east.</summary>
public abstract record Location;

/// <summary>On the terrain.</summary>
/// <param name="Height">The antenna's height along its mast, which is its height above the ground if the vehicle is upright.</param>
public abstract record OnGround(double Height) : Location;

/// <summary>At one place on the terrain.</summary>
/// <param name="LatitudeDeg">The latitude.</param>
/// <param name="LongitudeDeg">The longitude.</param>
/// <param name="Height">The antenna's height above the ground.</param>
public sealed record Site(double LatitudeDeg, double LongitudeDeg, double Height) : OnGround(Height);

/// <summary>Driving over the terrain, at a steady speed from each place to the next.</summary>
/// <param name="Times">When it is at each place, in UTC and rising.</param>
/// <param name="Places">The places.</param>
/// <param name="Height">The antenna's height above the ground.</param>
public sealed record Track(ImmutableArray<DateTime> Times, ImmutableArray<Place> Places, double Height) : OnGround(Height)
{
    /// <summary>The vehicle's heading at each place; empty to leave it to the terminal's attitude.</summary>
    public ImmutableArray<double> HeadingsDeg { get; init; } = [];

    /// <summary>Likewise its pitch.</summary>
    public ImmutableArray<double> PitchesDeg { get; init; } = [];

    /// <summary>Likewise its roll.</summary>
    public ImmutableArray<double> RollsDeg { get; init; } = [];

    /// <summary>The antenna's height at each place; empty for one height throughout.</summary>
    public ImmutableArray<double> Heights { get; init; } = [];

    /// <summary>What to call it in a message.</summary>
    internal string Name { get; init; } = "the track";
}

/// <summary>A direction from the transmitter.</summary>
/// <param name="AzimuthDeg">Clockwise from north.</param>
/// <param name="ElevationDeg">Above the local horizontal.</param>
public readonly record struct SkyDirection(double AzimuthDeg, double ElevationDeg);

/// <summary>Still, in each of some directions in turn.</summary>
/// <param name="Directions">The directions, one for each epoch.</param>
/// <param name="Range">The distance; by default, Earth's mean distance from the Moon.</param>
public sealed record InSky(ImmutableArray<SkyDirection> Directions, double Range = 3.844e8) : Location;

/// <summary>At Earth's centre.</summary>
public sealed record EarthCentre : Location;

/// <summary>An antenna on Earth.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Position">Its place in the ITRF.</param>
public sealed record Station(string Name, Vec3 Position);

/// <summary>At one of some antennas on Earth, as the handover rule chooses.</summary>
/// <param name="Stations">The antennas.</param>
/// <param name="LeastElevationDeg">A station is out of view while it sees the body under this elevation.</param>
public sealed record OnEarth(ImmutableArray<Station> Stations, double LeastElevationDeg = 0) : Location;

/// <summary>In a two-body orbit.</summary>
/// <param name="Elements">The elements, with angles in the body-fixed frame as it stands at the epoch.</param>
/// <param name="Epoch">When they hold; by default, at the first epoch.</param>
public sealed record KeplerOrbit(KeplerElements Elements, DateTime? Epoch = null) : Location;

/// <summary>In the orbit of a CCSDS OEM.</summary>
/// <param name="Path">The file.</param>
public sealed record OemOrbit(string Path) : Location;

/// <summary>In an orbit that the scenario's kernels hold.</summary>
/// <param name="NaifId">The spacecraft's number.</param>
public sealed record SpkOrbit(int NaifId) : Location;

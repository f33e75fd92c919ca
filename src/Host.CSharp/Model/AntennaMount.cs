namespace Multipath.Simulation.Model;

/// <summary>An antenna, its polarisation and its pointing.</summary>
/// <param name="Design">What kind it is.</param>
public sealed record AntennaMount(AntennaDesign Design)
{
    /// <summary>By default, a pattern file's own, or else right-hand circular. A file of fields always has its own.</summary>
    public Jones? Polarization { get; init; }

    /// <summary>Whether it follows the other end. By default a dish with no angles does, or aloft any antenna with none. A receiver off the ground always does.</summary>
    public bool? Tracks { get; init; }

    /// <summary>The azimuth of a fixed antenna's axis, from its vehicle's nose; straight ahead by default.</summary>
    public double? AzimuthDeg { get; init; }

    /// <summary>Its elevation; by default level for a dish or a pattern in azimuth, and otherwise straight up.</summary>
    public double? ElevationDeg { get; init; }

    /// <summary>Where an antenna that follows the other end can be steered; by default, anywhere.</summary>
    public DirectionRange? Limits { get; init; }

    /// <summary>The angle by which such an antenna misses. It is taken toward the ground.</summary>
    public double PointingErrorDeg { get; init; }

    /// <summary>Whether the tilt of its polarisation's ellipse is unknown, so that the worst is to be taken.</summary>
    public bool TakesWorstTilt { get; init; }

    /// <summary>Whether it has an axis that can be pointed.</summary>
    internal bool HasAxis => Design is not (IsotropicAntenna or DipoleAntenna);

    internal bool IsAimed => AzimuthDeg is not null || ElevationDeg is not null;

    internal bool FollowsOtherEnd => Tracks ?? (Design is DishAntenna or BeamAntenna && !IsAimed);

    internal double AxisElevationDeg =>
        ElevationDeg
        ?? Design switch
        {
            DishAntenna or BeamAntenna => 0,
            FileAntenna { Loaded: { } loaded } => loaded.AxisElevationDeg,
            _ => 90,
        };
}

/// <summary>A kind of antenna.</summary>
public abstract record AntennaDesign;

/// <summary>Unit gain everywhere.</summary>
public sealed record IsotropicAntenna : AntennaDesign;

/// <summary>The gain of a vertical half-wave dipole, with any polarisation.</summary>
public sealed record DipoleAntenna : AntennaDesign;

/// <summary>One broad lobe.</summary>
/// <param name="GainDbi">Its peak gain.</param>
public sealed record PatchAntenna(double GainDbi = 6) : AntennaDesign;

/// <summary>A uniformly lit aperture, whose gain and beam follow the frequency.</summary>
/// <param name="Diameter">Its diameter.</param>
/// <param name="Efficiency">Its aperture efficiency.</param>
public sealed record DishAntenna(double Diameter, double Efficiency = 0.6) : AntennaDesign
{
    /// <summary>The Deep Space Network's 34 m antennas, with a round figure for their efficiency at any band.</summary>
    public static DishAntenna Dsn34m { get; } = new(34, 0.7);
}

/// <summary>A uniformly lit aperture of a given gain and beam.</summary>
/// <param name="GainDbi">Its peak gain.</param>
/// <param name="BeamwidthDeg">Its full width at half power.</param>
public sealed record BeamAntenna(double GainDbi, double BeamwidthDeg) : AntennaDesign;

/// <summary>The pattern in a CSV, MSI, GRASP or NEC file.</summary>
/// <param name="Path">The file.</param>
public sealed record FileAntenna(string Path) : AntennaDesign
{
    /// <summary>The pattern, if it has been read. It is read again for another path or frequency.</summary>
    internal LoadedPattern? Loaded { get; init; }
}

/// <summary>What a pattern file gave at one frequency. <c>Polarization</c> is its own, as a scenario would write it.</summary>
internal sealed record LoadedPattern(
    string Path,
    double Frequency,
    Pattern Pattern,
    string? Polarization,
    double AxisElevationDeg,
    IReadOnlyList<Warning> Warnings
);

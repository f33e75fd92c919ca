namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A dish's performance in one band.</summary>
/// <param name="Efficiency">Its aperture efficiency.</param>
/// <param name="ZenithNoise">Its system temperature at the zenith in clear weather, in kelvin.</param>
/// <param name="ZenithLossDb">What clear air takes at the zenith.</param>
internal sealed record DishBand(double Efficiency, double ZenithNoise, double ZenithLossDb);

/// <summary>An antenna of the Deep Space Network.</summary>
/// <param name="Position">In ITRF93, in metres.</param>
/// <param name="Diameter">Its dish's.</param>
/// <param name="Bands">The bands that it receives, between spaces.</param>
internal sealed record DsnAntenna(Vec3 Position, double Diameter, string Bands)
{
    /// <summary>The year in which it is due to open.</summary>
    public int Opens { get; init; }

    /// <summary>The year in which it closed.</summary>
    public int Closed { get; init; } = int.MaxValue;
}

/// <summary>
/// The Deep Space Network. Positions are JPL's, and drift by under 7 cm a year. Bands, dates and the 34 m figures are second-hand
/// from its handbook, 810-005. The 70 m efficiencies are those that Richter and Slobin (1989) measured.
/// </summary>
internal static class Stations
{
    /// <summary>It receives from this elevation.</summary>
    public const double LeastReceivingDeg = 6;

    /// <summary>It transmits from this elevation, or at high power from the next.</summary>
    private const double LeastSendingDeg = 10;
    private const double LeastHighPowerDeg = 13.5;

    /// <summary>Its usual transmitters give up to this many watts.</summary>
    private const double UsualPower = 20e3;

    public static readonly Dictionary<string, DsnAntenna> Dsn = new()
    {
        ["DSS-13"] = new(new(-2351113.0, -4655530.5, 3660912.7), 34, "S X Ka"),
        ["DSS-14"] = new(new(-2353621.7, -4641341.4, 3677052.3), 70, "S X"),
        ["DSS-15"] = new(new(-2353539.3, -4641649.3, 3676669.9), 34, "S X") { Closed = 2018 },
        ["DSS-23"] = new(new(-2354702.5, -4646969.6, 3669213.1), 34, "X Ka") { Opens = 2026 },
        ["DSS-24"] = new(new(-2354907.0, -4646840.0, 3669242.3), 34, "S X"),
        ["DSS-25"] = new(new(-2355022.3, -4646953.1, 3669040.5), 34, "X Ka"),
        ["DSS-26"] = new(new(-2354891.1, -4647166.2, 3668871.7), 34, "S X Ka"),
        // NAIF's frame kernel of 2026 has this one's x positive, which is in the Indian Ocean and not at Canberra.
        ["DSS-33"] = new(new(-4461102.2, 2682648.9, -3674285.1), 34, "X Ka") { Opens = 2029 },
        ["DSS-34"] = new(new(-4461147.7, 2682439.2, -3674392.5), 34, "S X Ka"),
        ["DSS-35"] = new(new(-4461273.7, 2682568.9, -3674151.4), 34, "X Ka"),
        ["DSS-36"] = new(new(-4461169.0, 2682814.6, -3674083.2), 34, "S X Ka"),
        ["DSS-43"] = new(new(-4460895.5, 2682361.4, -3674747.5), 70, "S X"),
        ["DSS-45"] = new(new(-4460936.1, 2682765.6, -3674380.3), 34, "S X") { Closed = 2016 },
        ["DSS-53"] = new(new(4849339.8, -360657.8, 4114747.6), 34, "X Ka"),
        ["DSS-54"] = new(new(4849434.3, -360723.5, 4114619.1), 34, "S X Ka"),
        ["DSS-55"] = new(new(4849525.1, -360605.7, 4114495.3), 34, "X Ka"),
        ["DSS-56"] = new(new(4849421.5, -360549.2, 4114647.3), 34, "S X Ka"),
        ["DSS-63"] = new(new(4849092.3, -360179.9, 4115109.5), 70, "S X"),
        ["DSS-65"] = new(new(4849339.5, -360427.3, 4114751.0), 34, "S X"),
    };

    /// <summary>An antenna by a name such as "DSS-24", "dss 24" or "DSS24".</summary>
    public static Station Named(string name, string where)
    {
        var spelt = name.Trim() is [_, _, _, >= '0' and <= '9', ..] joined ? joined.Insert(3, "-") : name;
        var known = Values.Choice(spelt, Dsn.Keys, where);
        return new Station(known, Dsn[known].Position);
    }

    /// <summary>The network's band that holds a carrier, up or down; null if none does.</summary>
    public static string? BandOf(double hertz) =>
        hertz switch
        {
            >= 2.025e9 and <= 2.3e9 => "S",
            >= 7.145e9 and <= 8.5e9 => "X",
            >= 31.8e9 and <= 34.7e9 => "Ka",
            _ => null,
        };

    /// <summary>
    /// A dish in the band nearest a carrier. The 34 m efficiencies give 56.7, 68.3 and 79.0 dBi at 2.295, 8.42 and 32 GHz. A 70 m
    /// dish is given the 34 m's noise, which is a little more than its own.
    /// </summary>
    public static DishBand Performance(double diameter, double hertz) =>
        hertz switch
        {
            < 4.4e9 => new(diameter > 34 ? 0.762 : 0.7, 28, 0.04),
            < 16e9 => new(diameter > 34 ? 0.687 : 0.75, 21, 0.05),
            _ => new(0.61, 34, 0.25),
        };

    public static double LeastSendingElevationDeg(double watts) => watts > UsualPower ? LeastHighPowerDeg : LeastSendingDeg;
}

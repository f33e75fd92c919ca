namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The Deep Space Network's antennas in ITRF93 at the start of 2020, in metres (JPL). They drift by under 7 cm a year.</summary>
internal static class Stations
{
    public static readonly Dictionary<string, Vec3> Dsn = new()
    {
        ["DSS-13"] = new(-2351113.0, -4655530.5, 3660912.7),
        ["DSS-14"] = new(-2353621.7, -4641341.4, 3677052.3),
        ["DSS-15"] = new(-2353539.3, -4641649.3, 3676669.9),
        ["DSS-24"] = new(-2354907.0, -4646840.0, 3669242.3),
        ["DSS-25"] = new(-2355022.3, -4646953.1, 3669040.5),
        ["DSS-26"] = new(-2354891.1, -4647166.2, 3668871.7),
        ["DSS-34"] = new(-4461147.7, 2682439.2, -3674392.5),
        ["DSS-35"] = new(-4461273.7, 2682568.9, -3674151.4),
        ["DSS-36"] = new(-4461169.0, 2682814.6, -3674083.2),
        ["DSS-43"] = new(-4460895.5, 2682361.4, -3674747.5),
        ["DSS-45"] = new(-4460936.1, 2682765.6, -3674380.3),
        ["DSS-53"] = new(4849339.8, -360657.8, 4114747.6),
        ["DSS-54"] = new(4849434.3, -360723.5, 4114619.1),
        ["DSS-55"] = new(4849525.1, -360605.7, 4114495.3),
        ["DSS-56"] = new(4849421.5, -360549.2, 4114647.3),
        ["DSS-63"] = new(4849092.3, -360179.9, 4115109.5),
        ["DSS-65"] = new(4849339.5, -360427.3, 4114751.0),
    };

    /// <summary>An antenna by a name such as "DSS-24", "dss 24" or "DSS24".</summary>
    public static Vec3 Named(string name, string where) =>
        Dsn[
            Values.Choice(name.Trim() is [_, _, _, >= '0' and <= '9', ..] joined ? joined.Insert(3, "-") : name, Dsn.Keys, where)
        ];
}

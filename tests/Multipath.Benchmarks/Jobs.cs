namespace Multipath.Benchmarks;

/// <summary>The scenarios that are measured, as a file and changes to it.</summary>
internal static class Jobs
{
    public const string Ridge = "../shared/reference/terrain/ridge-10m.toml",
        Malapert = "../shared/reference/terrain/malapert-40m.toml";

    public static readonly string[] Nested =
    [
        "terrain.dem=['../../data/moon/malapert_massif_40m.tif', '../../data/moon/southpole_240m.tif']",
        "terrain.extent_m=120000",
    ];
}

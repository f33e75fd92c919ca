namespace Multipath.Benchmarks;

/// <summary>The scenarios that are measured, as a file and changes to it.</summary>
internal static class Jobs
{
    public const string Ridge = "../shared/reference/terrain/ridge-10m.toml";
    public const string Malapert = "../shared/reference/terrain/malapert-40m.toml";
    public const string RidgeDem = "../shared/data/moon/site01_connecting_ridge_10m.tif";
    public const string WideDem = "../shared/data/moon/southpole_240m.tif";

    /// <summary>The ridge's 10 m DEM within the pole's 240 m one.</summary>
    public const string RidgeNest =
        "terrain.dem=['../../data/moon/site01_connecting_ridge_10m.tif', '../../data/moon/southpole_240m.tif']";

    public static readonly string[] Nested =
    [
        "terrain.dem=['../../data/moon/malapert_massif_40m.tif', '../../data/moon/southpole_240m.tif']",
        "terrain.extent_m=120000",
    ];

    public static readonly string[] RidgeTo200Km = [RidgeNest, "terrain.extent_m=200000"];

    /// <summary>A 1.5 m rover round a 6 m mast on the ridge.</summary>
    public static readonly string[] Rover =
    [
        "receiver.kind=surface",
        "receiver.latitude_deg=-89.44",
        "receiver.longitude_deg=-137.14",
        "receiver.height_m=6",
        "transmitter.height_m=1.5",
    ];

    /// <summary>The ridge's scenario with a lunar surface in place of its typed roughness, in a folder.</summary>
    public static string LunarRidge(DirectoryInfo folder)
    {
        var path = Path.Combine(folder.FullName, "lunar.toml");
        var text = File.ReadAllText(Ridge)
            .Replace("rms_height_m = 0.25", "type = \"lunar\"")
            .Replace("correlation_length_m = 1.0", "")
            .Replace("../../data", Path.GetFullPath("../shared/data").Replace('\\', '/'));
        File.WriteAllText(path, text);
        return path;
    }
}

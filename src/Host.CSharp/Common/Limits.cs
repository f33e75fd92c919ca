namespace Multipath.Simulation.Common;

/// <summary>Sizes that are refused before any memory is taken. docs/inputs.md lists them.</summary>
internal static class Limits
{
    public const long TextBytes = 256 << 20;
    public const long LabelBytes = 4 << 20;
    public const long TiffBlockBytes = 512 << 20;
    public const long TerrainPixels = 40_000_000;
    public const int NestedDems = 8;
    public const int Nesting = 32;
    public const int Epochs = 2_000_000;
    public const int PatternSamples = 8_000_000;
    public const int ScatterRows = 5_000_000;
    public const int StudyCases = 1_000_000;
    public const int StudyRows = 20_000_000;
    public const long SeriesSamples = 100_000_000_000;

    /// <summary>The most that a terrain pixel costs: two triangles, their octree nodes and, if lit, their facets.</summary>
    public const int BytesPerPixel = 560;

    /// <summary>Refuses terrain that passes the limit or this machine's memory. <paramref name="what"/> starts the message.</summary>
    public static void CheckTerrain(double pixels, string what)
    {
        var allowed = Math.Min(TerrainPixels, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / BytesPerPixel);
        if (!(pixels <= allowed))
        {
            throw new InputException(
                $"{what} needs a mesh of {2 * pixels:N0} facets and up to {pixels * BytesPerPixel / 1e9:N1} GB of memory; "
                    + $"the limit here is {2 * allowed:N0} facets. Reduce terrain.extent_m, use a coarser spacing, or nest a "
                    + "fine DEM in a coarse one with dem = [fine, coarse] and terrain.inner_extent_m."
            );
        }
    }
}

using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [terrain].</summary>
internal static class TerrainSection
{
    public static TerrainSource Read(KeyReader read)
    {
        read.NotBoth("terrain.dem", "terrain.synthetic");
        return read.Has("terrain.synthetic") ? Synthetic(read) : Real(read);
    }

    private static SyntheticTerrain Synthetic(KeyReader read)
    {
        var shape = read.Choice<SyntheticShape>("terrain.synthetic");
        var isMassif = shape == SyntheticShape.Massif;
        return new SyntheticTerrain(shape)
        {
            World = read.Choice<World>("terrain.body"),
            Spacing = read.Number("terrain.spacing_m"),
            Seed = isMassif ? read.Whole("terrain.seed") : 0,
            Extent = read.Number("terrain.extent_m"),
            Summit =
                isMassif && read.Has("terrain.summit_latitude_deg")
                    ? new Place(read.Number("terrain.summit_latitude_deg"), read.Number("terrain.summit_longitude_deg"))
                    : null,
        };
    }

    private static DemTerrain Real(KeyReader read)
    {
        var terrain = new DemTerrain([.. read.FileList("terrain.dem")])
        {
            HeightUnit = read.Has("terrain.height_unit") ? ValueEncoding.UnitOf(read.Choice("terrain.height_unit")) : null,
            Extent = read.Number("terrain.extent_m"),
        };
        return read.Has("terrain.inner_extent_m")
            ? terrain with
            {
                InnerExtents = [.. read.Numbers("terrain.inner_extent_m", terrain.Extent)],
            }
            : terrain;
    }
}

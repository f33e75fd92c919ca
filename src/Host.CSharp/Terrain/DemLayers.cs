using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>Reads the squares of a list of DEMs round a site, and says what is wrong with their heights.</summary>
internal static class DemLayers
{
    /// <summary>The square of each DEM that has pixels there, finest first, on one map and one datum.</summary>
    /// <param name="dems">The DEMs, finest first.</param>
    /// <param name="halfSides">Half the side of each one's square, in metres. The last is the whole terrain's.</param>
    /// <param name="map">The map that they are to share.</param>
    /// <param name="centre">The middle of the squares.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static List<HeightGrid> Read(Dem[] dems, double[] halfSides, MapProjection map, Place centre, WarningLog warnings)
    {
        var cuts = new List<(string Path, HeightGrid Grid)>();
        foreach (var (dem, halfSide) in dems.Zip(halfSides))
        {
            if (Cut(dem, map, centre, halfSide, warnings) is { } grid)
                cuts.Add((dem.Path, halfSide < halfSides[^1] ? grid with { IsClipped = true } : grid));
        }

        // A grid that fills the whole square needs nothing round it.
        foreach (var (fine, coarse) in cuts.TakeWhile(cut => cut.Grid.IsClipped).Zip(cuts.Skip(1)))
        {
            if (!Nesting.Contains(coarse.Grid.Lattice, fine.Grid.Lattice))
                throw new InputException(
                    $"terrain.dem lists {fine.Path}, which reaches past {coarse.Path} near the site. Each DEM must lie inside the next; join neighbouring tiles with gdal_merge first."
                );
        }
        return [.. cuts.Select(cut => cut.Grid)];
    }

    /// <summary>What the mesh's heights leave in doubt at a wavelength in metres.</summary>
    public static IEnumerable<Warning> Doubts(IReadOnlyList<HeightGrid> layers, double wavelength)
    {
        _ = wavelength;
        var holes = layers.Sum(layer => layer.Holes);
        if (holes > 0)
            yield return Warning.Of(
                "dem-holes",
                $"{holes:N0} pixels of the terrain have no data. They are holes, which neither reflect nor block; a coarser DEM listed after this one in terrain.dem would fill them.",
                ("pixels", holes)
            );
    }

    private static HeightGrid? Cut(Dem dem, MapProjection map, Place centre, double halfSide, WarningLog warnings)
    {
        var grid = DemCutter.Cut(dem, map, centre, halfSide);
        var name = Path.GetFileName(dem.Path);
        if (grid is null)
            warnings.Note("dem-unused", $"{name} has no pixels near the site and is not in the mesh.");
        else if (map != dem.Lattice.Map)
            warnings.Note(
                "dem-resampled",
                $"{name} is resampled at its own spacing onto the terrain's map ({map.Projection.Kind}), since its rows do not make a square there."
            );
        return grid;
    }
}

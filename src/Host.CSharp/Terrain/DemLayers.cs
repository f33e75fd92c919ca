using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>Reads the squares of a list of DEMs round a site, and says what is wrong with their heights.</summary>
internal static class DemLayers
{
    /// <summary>A step under this many wavelengths is smooth by Rayleigh's criterion, up to 30° of grazing angle.</summary>
    private const double SmoothStep = 0.25;

    /// <summary>
    /// A step under this many times the rms relief that its grid hides adds under 15 % to that relief, since rounding errs
    /// by 0.29 of the step.
    /// </summary>
    private const double MaskedStep = 2;

    /// <summary>The square of each DEM that has pixels there, finest first, on one map and one datum.</summary>
    /// <param name="dems">The DEMs, finest first.</param>
    /// <param name="halfSides">Half the side of each one's square, in metres. The last is the whole terrain's.</param>
    /// <param name="map">The map that they are to share.</param>
    /// <param name="centre">The middle of the squares.</param>
    /// <param name="warnings">Receives what had to be assumed.</param>
    public static List<HeightGrid> Read(Dem[] dems, double[] halfSides, MapProjection map, Place centre, WarningLog warnings)
    {
        var cuts = new List<(Dem Dem, HeightGrid Grid)>();
        foreach (var (dem, halfSide, datum) in dems.Zip(halfSides, Datum.Of(dems, warnings)))
        {
            if (Cut(dem, map, centre, halfSide, warnings) is { } grid)
                cuts.Add((dem, datum.Apply(grid) with { IsClipped = grid.IsClipped || halfSide < halfSides[^1] }));
        }

        // A grid that fills the whole square needs nothing round it.
        foreach (var (fine, coarse) in cuts.TakeWhile(cut => cut.Grid.IsClipped).Zip(cuts.Skip(1)))
        {
            if (!Nesting.Contains(coarse.Grid.Lattice, fine.Grid.Lattice))
                throw new InputException(
                    $"terrain.dem lists {fine.Dem.Path}, which reaches past {coarse.Dem.Path} near the site. Each DEM must lie inside the next; join neighbouring tiles first, with gdalbuildvrt ALL.vrt A.tif B.tif and then gdal_translate ALL.vrt OUT.tif."
                );
        }
        foreach (var (fine, coarse) in cuts.Zip(cuts.Skip(1)))
            warnings.AddRange(SeamCheck.Of(fine.Grid, coarse.Grid, centre));
        return [.. cuts.Select(cut => cut.Grid)];
    }

    /// <summary>What the mesh's heights leave in doubt at a wavelength in metres.</summary>
    public static IEnumerable<Warning> Doubts(IReadOnlyList<HeightGrid> layers, double wavelength)
    {
        var holes = layers.Sum(layer => layer.Holes);
        if (holes > 0)
            yield return Warning.Of(
                "dem-holes",
                $"{holes:N0} pixels of the terrain have no data. They are holes, which neither reflect nor block; a coarser DEM listed after this one in terrain.dem would fill them.",
                ("pixels", holes)
            );
        foreach (var source in layers.Select(layer => layer.Source).OfType<GridSource>())
        {
            if (source.Step > SmoothStep * wavelength)
                yield return Terraced(source, wavelength);
        }
    }

    private static Warning Terraced(GridSource source, double wavelength)
    {
        var isMasked = source.Step < MaskedStep * source.Roughness.Rms;
        var effect = isMasked
            ? $"That is small beside the {source.Roughness.Rms:G2} m of relief that its pixels hide."
            : "The terraces are not in the ground, and can move the reflections by decibels. Use a product that holds finer heights, "
                + "such as floating-point heights in place of integers or radii; converting this file cannot bring them back.";
        return Warning
            .Of(
                "dem-steps",
                $"The heights of {source.Name} come in steps of {source.Step:G3} m, against a wavelength of {wavelength:G3} m. {effect}",
                ("step_m", source.Step)
            )
            .AsNote(isMasked);
    }

    private static HeightGrid? Cut(Dem dem, MapProjection map, Place centre, double halfSide, WarningLog warnings)
    {
        var grid = DemCutter.Cut(dem, map, centre, halfSide);
        if (grid is null || grid.Holes == grid.Heights.Length)
            warnings.Add(
                "dem-unused",
                $"{dem.Name} has no heights near the site and is not in the mesh. It covers {dem.Lattice.Coverage()}; check the site, or leave it out of terrain.dem."
            );
        else if (!map.IsSameAs(dem.Lattice.Map))
            warnings.Note(
                "dem-resampled",
                $"{dem.Name} is resampled at its own spacing onto the terrain's map ({map.Projection.Kind}), since its rows do not make a square there."
            );
        warnings.AddRange(grid?.Source?.Voids ?? []);
        return grid;
    }
}

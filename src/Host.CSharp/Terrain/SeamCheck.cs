namespace Multipath.Simulation.Terrain;

/// <summary>Measures the step where a fine grid gives way to a coarse one, before it is blended away.</summary>
internal static class SeamCheck
{
    /// <summary>Grids that agree to this many metres are the same ground, and nothing is said.</summary>
    private const double Negligible = 0.005;

    /// <summary>A warning if the step could move the result, or else a note of its size. Both grids are on one map and datum.</summary>
    public static IEnumerable<Warning> Of(HeightGrid fine, HeightGrid coarse, Place centre)
    {
        var sides = Seams.Measure([.. Differences(fine, coarse, centre)]);
        if (!sides.Any(side => Math.Abs(side.Step) + side.Scatter > Negligible))
            yield break;
        var hidden = DemRoughness.Of(coarse).Rms;
        var worst = sides.MaxBy(side => (Seams.Matters(hidden, side), Math.Abs(side.Step)));
        var matters = Seams.Matters(hidden, worst);
        var advice = matters
            ? "The step is blended into a slope that is not in the ground, and can move the skyline. Check that the two share a "
                + "datum, a unit and a position; gdal_translate -a_offset METRES IN.tif OUT.tif raises a GeoTIFF in metres that has no offset."
            : "That is too little to tell from the detail that the coarser one lacks, or to move the skyline.";
        yield return Warning
            .Of(
                "dem-seam",
                $"At their seam, {worst.Distance:N0} m from the site, {fine.Source?.Name} lies {Math.Abs(worst.Step):0.0#} m "
                    + $"{(worst.Step < 0 ? "below" : "above")} {coarse.Source?.Name}, give or take {worst.Scatter:0.0#} m. {advice}",
                ("step_m", Math.Abs(worst.Step)),
                ("scatter_m", worst.Scatter)
            )
            .AsNote(!matters);
    }

    /// <summary>Along the fine grid's outline and round its holes: metres along x and y from the centre, and its height over the coarse grid.</summary>
    private static IEnumerable<Vec3> Differences(HeightGrid fine, HeightGrid coarse, Place centre)
    {
        var lattice = fine.Lattice;
        var box = Nesting.Inside(lattice, coarse.Lattice, 0);
        var middle = lattice.Pixel(centre);
        var pixel = lattice.PixelSize(centre);
        for (var row = box.Top; row <= box.Bottom; row++)
        {
            for (var column = box.Left; column <= box.Right; column++)
            {
                var onOutline = row == box.Top || row == box.Bottom || column == box.Left || column == box.Right;
                if (
                    !onOutline
                    && !float.IsNaN(fine[column - 1, row] + fine[column + 1, row] + fine[column, row - 1] + fine[column, row + 1])
                )
                    continue;
                if (float.IsNaN(fine[column, row]))
                    continue;
                var difference = fine[column, row] - coarse.HeightAt(lattice.Point(column, row));
                if (double.IsFinite(difference))
                    yield return new Vec3((column - middle.Column) * pixel.X, (middle.Row - row) * pixel.Y, difference);
            }
        }
    }
}

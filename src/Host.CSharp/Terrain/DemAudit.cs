using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>A value that seems to stand for missing data, though its file does not say so.</summary>
/// <param name="Stored">The value as it is stored.</param>
/// <param name="Pixels">How many pixels have it.</param>
/// <param name="Cliff">How far it lies from the ground beside it, in metres; zero if there is none beside it.</param>
/// <param name="Place">One of those pixels, as users give places.</param>
internal readonly record struct Filler(double Stored, int Pixels, double Cliff, Place Place);

/// <summary>Looks in a DEM's heights for what its file does not declare: voids, and the step that they are rounded to.</summary>
internal static class DemAudit
{
    /// <summary>
    /// Any other value is taken for a filler only behind cliffs of this many metres, which is more than a building has, and of
    /// over 45°, which is more than a crater that fits in one pixel has.
    /// </summary>
    private const double UnnaturalCliff = 100;

    /// <summary>The sizes of the values that writers use for missing data: rows of nines, and the ends of the integer types.</summary>
    private static readonly double[] UsualFillers = [999, 9998, 9999, 10000, 32766, 32767, 32768, 65535, 99999];

    /// <summary>The heights in a box, with what they show of their source.</summary>
    public static HeightGrid Read(Dem dem, PixelBox box)
    {
        var grid = dem.Read(box);
        var step = Step(dem, grid);
        Warning[] voids = [.. Warn(dem, Fillers(dem, box, grid), "in the part that was read")];
        return grid with { Source = new GridSource(dem.Name, step, DemRoughness.Measure(grid, step), voids) };
    }

    /// <summary>The step that a grid of the DEM's heights is rounded to, in metres; zero if it shows none.</summary>
    public static double Step(Dem dem, HeightGrid grid) => Terraces.Step(dem.StoredStep, grid.Patch);

    /// <summary>The fillers in the grid that was read from a box.</summary>
    public static Filler[] Fillers(Dem dem, PixelBox box, HeightGrid grid)
    {
        var fillers = new List<Filler>();
        foreach (var plateau in Voids.Plateaus(dem.Lattice.Spacing, grid.Patch))
        {
            var column = plateau.Pixel % box.Columns;
            var row = plateau.Pixel / box.Columns;
            var stored = dem.StoredAt(box.Left + column, box.Top + row);
            // Zero is also the level of a drawn plane, which a wall or a mesa stands on.
            var isFiller =
                UsualFillers.Contains(Math.Abs(stored))
                || (stored == 0 && (plateau.InUnevenGround || 2 * plateau.Count < box.Count))
                || (plateau.InUnevenGround && plateau.Cliff > Math.Max(UnnaturalCliff, dem.Lattice.Spacing));
            if (isFiller)
                fillers.Add(new Filler(stored, plateau.Count, plateau.Cliff, PlaceOf(grid, column, row)));
        }
        // A box that lies wholly in a void shows no cliff.
        if (!float.IsNaN(grid.Heights[0]) && !grid.Heights.AsSpan().ContainsAnyExcept(grid.Heights[0]))
        {
            var stored = dem.StoredAt(box.Left, box.Top);
            if (UsualFillers.Contains(Math.Abs(stored)))
                fillers.Add(new Filler(stored, grid.Heights.Length, 0, PlaceOf(grid, 0, 0)));
        }
        return [.. fillers];
    }

    /// <summary>A warning of the commonest filler, if there is any. <paramref name="where"/> says what was searched.</summary>
    public static IEnumerable<Warning> Warn(Dem dem, IEnumerable<Filler> fillers, string where) =>
        fillers
            .GroupBy(filler => filler.Stored)
            .Select(same => same.First() with { Pixels = same.Sum(filler => filler.Pixels) })
            .OrderByDescending(filler => filler.Pixels)
            .Take(1)
            .Select(filler =>
                Warning.Of(
                    "dem-void",
                    $"{dem.Name} has the value {filler.Stored:G9} in {filler.Pixels:N0} pixels {where}, as at latitude {filler.Place.Latitude:0.#####}, "
                        + $"longitude {filler.Place.Longitude:0.#####}{(filler.Cliff > 0 ? $", with cliffs of {filler.Cliff:N0} m round them" : "")}. They look like missing data, "
                        + $"but the file does not say so, and they are taken as ground. If they are missing, {dem.HowToDeclareHole(filler.Stored)}.",
                    ("pixels", filler.Pixels),
                    ("cliff_m", filler.Cliff)
                )
            );

    private static Place PlaceOf(HeightGrid grid, int column, int row) =>
        MapProjection.ToUser(grid.Lattice.Map.Shape, grid.Lattice.Map.PlaceAt(grid.Lattice.Point(column, row)));
}

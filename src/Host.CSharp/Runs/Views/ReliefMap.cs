using System.Collections.Immutable;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>Shaded terrain under a grid of results, on the axes of the DEM's map, in metres from the grid's middle.</summary>
/// <param name="X">The columns' offsets, rising.</param>
/// <param name="Y">The rows' offsets, rising.</param>
/// <param name="Shade">Row by row, the cosine between the ground's normal and a light at the upper left; NaN where there is no ground.</param>
public sealed record ReliefMap(ImmutableArray<double> X, ImmutableArray<double> Y, ImmutableArray<double> Shade)
{
    /// <summary>About as many pixels as a page gives a map.</summary>
    private const int Side = 240;

    /// <summary>In a packed map, a byte is the shade in 250ths, or this for no ground.</summary>
    private const byte NoGround = 255;
    private const double Levels = 250;

    /// <summary>The terrain under the whole of a lattice's cells.</summary>
    internal static ReliefMap Under(PreparedScenario prepared, Lattice cells)
    {
        var synthetic = prepared.Scenario.Terrain as SyntheticTerrain;
        var heights = new GroundHeights(
            prepared.Heights,
            synthetic,
            synthetic is null ? cells.Map : prepared.PlanTerrain().First.Map
        );
        var (blank, pixels) = Blank(cells);
        var vertical = cells.Map.Verticals();
        var points = new Vec3[Side * Side];
        Workers.For(Side, row =>
        {
            for (var column = 0; column < Side; column++)
                points[row * Side + column] = new Vec3(
                    blank.X[column],
                    blank.Y[row],
                    heights.At(vertical(pixels.Point(column, row))).Height
                );
        });
        return blank with { Shade = [.. Hillshade.Of(points, Side)] };
    }

    internal static ReliefMap? Unpack(string packed, Lattice cells)
    {
        var bytes = new byte[Side * Side];
        return Convert.TryFromBase64String(packed, bytes, out var count) && count == bytes.Length
            ? Blank(cells).Map with
            {
                Shade = [.. bytes.Select(level => level == NoGround ? double.NaN : level / Levels)],
            }
            : null;
    }

    /// <summary>The shades as text, for a study's folder.</summary>
    internal string Pack() =>
        Convert.ToBase64String([
            .. Shade.Select(shade => double.IsNaN(shade) ? NoGround : (byte)Math.Round(Levels * Math.Max(0, shade))),
        ]);

    /// <summary>A map with no shades yet, and its pixels on the cells' own map.</summary>
    private static (ReliefMap Map, Lattice Pixels) Blank(Lattice cells)
    {
        var middle = cells.Point((cells.Columns - 1) / 2.0, (cells.Rows - 1) / 2.0);
        var (width, height) = cells.PixelSize(cells.Map.PlaceAt(middle));
        var dx = Math.Abs(cells.Dx) * cells.Columns / Side;
        var dy = Math.Abs(cells.Dy) * cells.Rows / Side;
        var pixels = new Lattice(cells.Map, middle.X - dx * (Side - 1) / 2, middle.Y - dy * (Side - 1) / 2, dx, dy, Side, Side);
        ImmutableArray<double> Offsets(double whole) =>
            [.. Enumerable.Range(0, Side).Select(i => whole * ((i + 0.5) / Side - 0.5))];
        return (new ReliefMap(Offsets(width * cells.Columns), Offsets(height * cells.Rows), []), pixels);
    }
}

using System.Numerics;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Output;

/// <summary>Where one epoch's reflections come from: sums by pixel, relative to the free-space ray.</summary>
internal sealed record Contributions(float[] Power, float[] Real, float[] Imaginary)
{
    private const int LargestSide = 2048;

    /// <summary>Sums an epoch that was computed for a map. <paramref name="pixel"/> gives a point's pixel, or −1 to leave it out.</summary>
    public static Contributions Of(Snapshot epoch, int pixels, Func<Vec3, int> pixel)
    {
        var (sums, echo) = (new Contributions(new float[pixels], new float[pixels], new float[pixels]), epoch.Echo);
        var scale = epoch.Channel.FreeSpace == Complex.Zero ? 1 : 1 / epoch.Channel.FreeSpace;
        var powerScale = scale.Magnitude * scale.Magnitude;
        for (var i = 0; i < echo.NonCoherent.Count; i++)
        {
            if (pixel(echo.NonCoherentPoints![i]) is >= 0 and var at)
                sums.Power[at] += (float)(echo.NonCoherent.Columns[0][i] * powerScale);
        }
        for (var i = 0; i < echo.Coherent.Count; i++)
        {
            var amplitude = new Complex(echo.Coherent.Columns[0][i], echo.Coherent.Columns[1][i]) * scale;
            if (pixel(echo.CoherentPoints![i]) is >= 0 and var at)
                (sums.Real[at], sums.Imaginary[at]) = (
                    sums.Real[at] + (float)amplitude.Real,
                    sums.Imaginary[at] + (float)amplitude.Imaginary
                );
        }
        return sums;
    }

    /// <summary>contributions.tif, on the cells of the outermost grid, or on blocks of them if it is very large.</summary>
    public static void Write(string path, Simulator simulator, int row)
    {
        var grid = simulator.Land.Layers[0].Lattice;
        var block = (Math.Max(grid.Columns, grid.Rows) - 2) / LargestSide + 1;
        var first = grid.Point(0.5 * block, 0.5 * block);
        var cells = new Lattice(
            grid.Map,
            first.X,
            first.Y,
            grid.Dx * block,
            grid.Dy * block,
            (grid.Columns - 2) / block + 1,
            (grid.Rows - 2) / block + 1
        );
        var sums = Of(simulator.Compute(row, new Detail(PixelSize: 1.5 * cells.Spacing)), cells.Columns * cells.Rows, point =>
        {
            var (column, line) = cells.Pixel(simulator.Land.Frame.Locate(point));
            return Math.Clamp((int)Math.Round(line), 0, cells.Rows - 1) * cells.Columns
                + Math.Clamp((int)Math.Round(column), 0, cells.Columns - 1);
        });
        GeoTiffWriter.Write(
            path,
            cells,
            ("noncoherent_power", sums.Power),
            ("coherent_re", sums.Real),
            ("coherent_im", sums.Imaginary)
        );
    }
}

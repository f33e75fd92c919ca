using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>Where one epoch's facets reflect from: sums by pixel, relative to the free-space ray.</summary>
internal sealed record Contributions(float[] Power, float[] Real, float[] Imaginary)
{
    /// <summary>The cells along a side of the map of a larger terrain.</summary>
    private const int LargestSide = 2048;

    /// <summary>Sums an epoch that was computed for a map. <paramref name="pixelOf"/> gives a point's pixel, or −1 to leave it out.</summary>
    public static Contributions Of(Snapshot epoch, int pixels, Func<Vec3, int> pixelOf)
    {
        var sums = new Contributions(new float[pixels], new float[pixels], new float[pixels]);
        var echo = epoch.View.Echo;
        var scale = 1 / epoch.Reference;
        var powerScale = scale.Magnitude * scale.Magnitude;
        for (var i = 0; i < echo.NonCoherent.Count; i++)
        {
            var pixel = pixelOf(echo.NonCoherentPoints![i]);
            if (pixel >= 0)
                sums.Power[pixel] += (float)(echo.NonCoherent.Power(i) * powerScale);
        }
        for (var i = 0; i < echo.Coherent.Count; i++)
        {
            var pixel = pixelOf(echo.CoherentPoints![i]);
            if (pixel < 0)
                continue;
            var amplitude = echo.Coherent.Amplitude(i) * scale;
            sums.Real[pixel] += (float)amplitude.Real;
            sums.Imaginary[pixel] += (float)amplitude.Imaginary;
        }
        return sums;
    }

    /// <summary>The sums on the cells of the outermost grid, or on blocks of them if it is very large.</summary>
    public static MapLayers OnTerrain(EpochSolver solver, IReadOnlyList<Epoch> epochs, int epoch)
    {
        if (!solver.Scene.Kind.HasMesh)
            throw solver.Scenario.Error(
                "a map of contributions lies on the mesh round a terminal on the ground, and this link has none. The report maps its glint."
            );
        Values.InRange(epoch, 0, epochs.Count - 1, "the epoch to map");
        var placement = solver.Locate(epoch);
        var land = placement.Scene.Land;
        var grid = land.Layers[0].Lattice;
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

        int CellOf(Vec3 point)
        {
            var (column, row) = cells.Pixel(land.Frame.Locate(point));
            return Math.Clamp((int)Math.Round(row), 0, cells.Rows - 1) * cells.Columns
                + Math.Clamp((int)Math.Round(column), 0, cells.Columns - 1);
        }

        // A cell's diagonal is under one and a half sides, so the DEM's own triangles are not cut.
        var snapshot = solver.Solve(placement, new Detail(PixelSize: 1.5 * cells.Spacing));
        var sums = Of(snapshot, cells.Columns * cells.Rows, CellOf);

        // What the wave solver adds comes from no one place. It goes in the antenna's cell, so that the map sums to the field.
        if (snapshot.Steady.Total is not null)
        {
            var added = (snapshot.Channel.Coherent - snapshot.View.Echo.Coherent.TotalAmplitude) / snapshot.Reference;
            var antenna = CellOf(placement.Link.Transmitter.Position);
            sums.Real[antenna] += (float)added.Real;
            sums.Imaginary[antenna] += (float)added.Imaginary;
        }
        return new MapLayers(
            cells,
            ("noncoherent_power", sums.Power),
            ("coherent_re", sums.Real),
            ("coherent_im", sums.Imaginary)
        );
    }
}

using Multipath.Simulation.Propagation.Waves;

namespace Multipath.Simulation.Runs;

/// <summary>The cells of a map that is too large to solve one by one: the steady field from a fan of marches, and then the fading.</summary>
internal static class SharedMarches
{
    /// <summary>
    /// A shadow may hide between marches that are farther apart than this many pixels of the DEM, or cells if those are
    /// smaller. A coarse map is only a sample of the ground, so its marches may be a quarter of a cell apart.
    /// </summary>
    private const double WidestInPixels = 1.5;
    private const double WidestInCells = 0.25;

    /// <summary>
    /// A map with this many cells on a side is refined down to a Fresnel radius, across which the field is smooth. A smaller
    /// one has fewer cells to share each march, and can afford to go farther in proportion.
    /// </summary>
    private const double LargeMap = 300;

    /// <summary>Each cell is counted twice to <paramref name="advance"/>: once marched, and once it has its fading.</summary>
    public static CoverageCell[] Solve(CoverageGround ground, FadeTable fades, Action<int> advance)
    {
        var cells = March(ground, advance);
        if (ground.Scene.Grounds.OfLayers.Any(layer => layer.Scatters))
            new CoverageFading(ground, cells, fades).Fill(advance);
        else
            advance(cells.Length);
        return cells;
    }

    private static CoverageCell[] March(CoverageGround ground, Action<int> advance)
    {
        var mast = ground.Mast;
        // One march cannot follow a beam that moves with the range, so a tracking antenna has its peak gain in every direction.
        if (ground.MastTracks)
            mast = new Terminal(
                mast.Position,
                Vec3.Zero,
                Antennas.Upright(Pattern.Isotropic, mast.Antenna.Polarization, mast.Antenna.Up)
            );
        var pixel = ground.Scene.Land.Layers[^1].Lattice.Spacing;
        var fan = new RadialFan(
            new StandingEnd(ground.Scene, mast, Receives: true),
            widest: Math.Max(WidestInPixels * Math.Min(pixel, ground.Spacing), WidestInCells * ground.Spacing),
            finest: Math.Min(1, ground.Side / LargeMap)
        );

        var cells = new CoverageCell[ground.Count];
        void Keep(int cell, double power, WaveStanding standing)
        {
            var link = ground.LinkAt(cell)!;
            var steady = power * (ground.MastTracks ? LinkGains.Of(link).Receive : 1);
            cells[cell] = CoverageCell.Of(link, ground.Given.Scenario.Radio, steady, diffuse: 0, standing);
        }
        fan.Solve(cells.Length, cell => ground.LinkAt(cell)?.Transmitter, Keep, advance);
        return cells;
    }
}

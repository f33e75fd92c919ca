using Multipath.Simulation.Propagation.Waves;

namespace Multipath.Simulation.Runs;

/// <summary>Maps the link round a receiver on the ground: the steady field at each cell, then its fading, then what they come to.</summary>
internal sealed class CoverageRunner(Scenario scenario, double size, double spacing)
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

    /// <summary>A gain of −200 dB stands for an antenna's null, so that powers over it stay finite.</summary>
    private const double LeastGain = 1e-20;

    private readonly CoverageGround ground = new(scenario, size, spacing);

    private Radio Radio => ground.Given.Scenario.Radio;

    public CoverageResult Run(WorkOptions options)
    {
        var done = 0L;
        void Advance(int more) => options.Progress?.Report(Interlocked.Add(ref done, more) / (2.0 * ground.Count));
        var fades = new FadeTable(Radio.Availability);
        var cells = March(Advance);
        if (ground.Scene.Grounds.OfLayers.Any(layer => layer.Scatters))
            new CoverageFading(ground, cells, fades).Fill(Advance);
        else
            Advance(cells.Length);
        return Summarise(cells, fades);
    }

    private CoverageCell[] March(Action<int> advance)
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
            widest: Math.Max(WidestInPixels * Math.Min(pixel, spacing), WidestInCells * spacing),
            finest: Math.Min(1, ground.Side / LargeMap)
        );

        var cells = new CoverageCell[ground.Count];
        void Keep(int cell, double power, WaveStanding standing)
        {
            var link = ground.LinkAt(cell)!;
            var gains = LinkGains.Of(link);
            var matched = Math.Max(LeastGain, gains.Transmit * gains.Receive);
            cells[cell] = new CoverageCell
            {
                HasGround = true,
                Standing = standing,
                Matched = (float)matched,
                FreeSpace = (float)(Math.Pow(link.FreeSpace.Magnitude, 2) / matched),
                Steady = (float)(power * (ground.MastTracks ? gains.Receive : 1) / matched),
                Watts = Radio.Power * link.PathGain * matched,
            };
        }
        fan.Solve(cells.Length, cell => ground.LinkAt(cell)?.Transmitter, Keep, advance);
        return cells;
    }

    private CoverageResult Summarise(CoverageCell[] cells, FadeTable fades)
    {
        static float[] Layer(IEnumerable<double> decibels) =>
            [.. decibels.Select(each => double.IsFinite(each) ? (float)each : float.NaN)];
        var watts = Array.ConvertAll(cells, cell => cell.Watts * fades.PowerExceeded(cell.Steady, cell.Diffuse));
        var margins = Layer(watts.Select(level => Units.Decibels(Radio.Margin(level))));
        (string, float[])[] layers =
        [
            (CoverageResult.TerrainGain, Layer(cells.Select(cell => cell.TerrainGainDb))),
            (CoverageResult.Level, Layer(watts.Select(Units.Decibels))),
            (CoverageResult.Margin, margins),
        ];

        int[] mapped = [.. Enumerable.Range(0, cells.Length).Where(cell => cells[cell].HasGround && cell != ground.Middle)];
        int[] unusable = [.. mapped.Where(cell => !(margins[cell] >= 0))];
        double[] gains = [.. mapped.Select(cell => cells[cell].TerrainGainDb).Where(gain => !double.IsNaN(gain)).Order()];
        var isJudged = Radio.LeastPowerDbw is not null;
        var all = cells.Length - 1.0;
        var frame = ground.Scene.Land.Frame;
        return new CoverageResult
        {
            Scenario = ground.Given.Scenario,
            Layers = new MapLayers(ground.Cells, isJudged ? layers : layers[..^1]),
            Spacing = spacing,
            Warnings = [.. CoverageWarnings.Of(ground, [.. mapped.Select(cell => (cells[cell], (double)margins[cell]))])],
            Relief = ReliefMap.Under(ground.Solver.Prepared, ground.Cells),
            Track = [.. ground.Given.Route.Places.Select(place => Lattices.Offset(ground.Cells.Map, frame.Centre, place))],
            NoSignal = [.. cells.Select((cell, number) => cell.HasGround && watts[number] == 0)],
            MappedShare = mapped.Length / all,
            UsableShare = isJudged ? (mapped.Length - unusable.Length) / all : double.NaN,
            NearestUnusable = isJudged && unusable.Length > 0 ? unusable.Min(ground.DistanceTo) : double.NaN,
            MedianTerrainGainDb = 2 * gains.Length > mapped.Length ? Interpolation.Quantile(gains, 0.5) : double.NaN,
        };
    }
}

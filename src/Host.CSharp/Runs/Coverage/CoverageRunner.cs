namespace Multipath.Simulation.Runs;

/// <summary>Maps the link round a receiver on the ground: the channel at each cell, and then what the cells come to.</summary>
internal sealed class CoverageRunner(Scenario scenario, double size, double spacing)
{
    /// <summary>About this share of a large map's time goes on the cells that check it.</summary>
    private const double CheckShare = 0.1;

    private readonly CoverageGround ground = new(scenario, size, spacing);

    private Radio Radio => ground.Given.Scenario.Radio;

    public CoverageResult Run(WorkOptions options)
    {
        var fades = new FadeTable(Radio.Availability);
        if (ground.IsSolvedWhole)
            return Summarise(Solve([.. Enumerable.Range(0, ground.Count)], options), fades, check: null);

        var marching = options.Part(0, 1 - CheckShare);
        var done = 0L;
        void Advance(int more) => marching.Progress?.Report(Interlocked.Add(ref done, more) / (2.0 * ground.Count));
        var cells = SharedMarches.Solve(ground, fades, Advance);
        var sample = CoverageCheck.Sample(cells);
        var runs = Solve(sample, options.Part(1 - CheckShare, 1));
        return Summarise(cells, fades, CoverageCheck.Of(sample.Select(cell => cells[cell]).Zip(runs), fades));
    }

    private CoverageCell[] Solve(int[] cells, WorkOptions options)
    {
        var advance = options.Counter(cells.Length);
        return Workers.Map(cells.Length, i =>
        {
            var solved = ground.Solve(cells[i]);
            advance();
            return solved;
        });
    }

    private CoverageResult Summarise(CoverageCell[] cells, FadeTable fades, CoverageCheck? check)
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
            Warnings = [.. CoverageWarnings.Of(ground, check, [.. mapped.Select(cell => (cells[cell], (double)margins[cell]))])],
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

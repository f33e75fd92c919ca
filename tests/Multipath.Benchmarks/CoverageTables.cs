using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Benchmarks;

/// <summary>Whole coverage maps against the full-wave tables of surface links, which run up the map from the mast.</summary>
internal static class CoverageTables
{
    /// <summary>The tables are not held to levels under this.</summary>
    private const double LeastDb = -50;

    public static void Measure()
    {
        foreach (var (name, spacing) in new[] { ("link-ridge-uhf", 10.0), ("link-haworth-s", 10.0), ("link-sphere-uhf", 250.0) })
        {
            var path = $"../shared/reference/wave/{name}";
            double[][] rows =
            [
                .. File.ReadLines(path + ".csv").Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse)),
            ];
            var scenario = ScenarioFile.Load(path + ".toml", ["transmitter.polarization=v", "receiver.polarization=v"]);
            var layers = Simulator.Coverage(scenario, 2 * (rows[^1][0] + spacing), spacing).Layers;
            var gains = layers[CoverageResult.TerrainGain];
            var middle = layers.Columns / 2;
            double Nearest(double range) => gains[(middle - (int)Math.Round(range / spacing)) * layers.Columns + middle];
            double[] errors =
            [
                .. from row in rows
                let level = 20 * Math.Log10(double.Hypot(row[3], row[4]))
                where level > LeastDb
                select Math.Abs(Nearest(row[0]) - level) into error
                orderby error
                select error,
            ];
            Console.WriteLine(
                $"| {name} | {spacing} m | {errors[errors.Length / 2]:0.00} dB | {errors.Count(double.IsNaN)} empty |"
            );
        }
    }
}

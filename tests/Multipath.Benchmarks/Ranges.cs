using System.Numerics;
using MathNet.Numerics.Statistics;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Benchmarks;

/// <summary>How often a run's range holds the truth, at the default settings. Prints the figures of docs/verification.md.</summary>
internal static class Ranges
{
    private const int CrateredSites = 32;

    /// <summary>A direction counts against its 99 % power if it is this many decibels under it.</summary>
    private const double UnderDb = 0.5;

    private static readonly RunOptions Plain = new() { Views = false };

    /// <summary>Against three-dimensional wave solutions over synthetic craters.</summary>
    public static void OverCraters() => Report("cratered", [.. Enumerable.Range(0, CrateredSites).Select(Cratered)]);

    /// <summary>
    /// On real ground: the run is given every fourth pixel of the ridge's 10 m DEM, and the truth is this program's own solution
    /// on all of them, with one draw of the craters that are smaller still.
    /// </summary>
    public static void OverRealGround()
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-ranges-");
        var coarse = Thinning.Thinned(scratch).Path;
        var scenario = Jobs.LunarRidge(scratch);
        Trial At(int site)
        {
            var directions = Enumerable
                .Range(0, 200)
                .Select(i => (Azimuth: 15 * site + i / 40, Elevation: 1 + 0.15 * (i % 40)))
                .ToArray();
            string[] changes =
            [
                $"transmitter.latitude_deg={-89.42 - 0.02 * (site / 6)}",
                $"transmitter.longitude_deg={-133 - 1.5 * (site % 6)}",
                $"transmitter.height_m={2 + 2 * (site % 3)}",
                "terrain.extent_m=1600",
                "terrain.beyond=nothing",
                "receiver.kind=sky",
                $"receiver.azimuth_deg=[{string.Join(',', directions.Select(each => each.Azimuth))}]",
            ];
            RunResult Run(double lift, params string[] more) =>
                Simulator.Run(
                    ScenarioFile.Load(
                        scenario,
                        [
                            .. changes,
                            $"receiver.elevation_deg=[{string.Join(',', directions.Select(each => lift + each.Elevation))}]",
                            .. more,
                        ]
                    ),
                    Plain
                );
            var skyline = Run(0, "model.realizations=0", "model.diffraction=none").Epochs.Max(epoch => epoch.HorizonDeg);
            var truth = Run(skyline, "model.realizations=1", $"model.seed={100 + site}");
            return new Trial(
                Run(skyline, $"terrain.dem='{coarse}'"),
                truth.Outcome.MarginDb,
                [.. truth.Epochs.Select(epoch => Fade(epoch.SteadyFactor))]
            );
        }
        Report("real ground", [.. Enumerable.Range(0, 24).Select(At)]);
        scratch.Delete(recursive: true);
    }

    private static double Fade(Complex field) => -20 * Math.Log10(field.Magnitude);

    private static Trial Cratered(int site)
    {
        var path = $"../shared/reference/cratered/site-{site}";
        double[] fades =
        [
            .. File.ReadLines(path + ".csv")
                .Skip(1)
                .Select(line => line.Split(','))
                .Select(cells => Fade(new(double.Parse(cells[2]), double.Parse(cells[3])))),
        ];
        return new Trial(
            Simulator.Run(ScenarioFile.Load(path + ".toml", "surface.rock_abundance=0"), Plain),
            fades.Quantile(0.99),
            fades
        );
    }

    private static void Report(string name, Trial[] trials)
    {
        double Share(Func<Trial, bool> test) => trials.Average(trial => test(trial) ? 1.0 : 0);
        double[] errors = [.. trials.Select(trial => trial.Run.Outcome.MarginDb - trial.MarginDb)];
        Console.WriteLine(
            $"{name}: {trials.Length} sites, {Share(trial => trial.Range.Low <= trial.MarginDb && trial.MarginDb <= trial.Range.High):P0} inside, "
                + $"{Share(trial => trial.MarginDb > trial.Range.High):P0} deeper, median width {trials.Select(trial => trial.Range.High - trial.Range.Low).Median():0.0} dB, "
                + $"middle draw {errors.Mean():0.0} dB and {errors.RootMeanSquare():0.0} dB rms, {trials.Average(trial => trial.Under):P1} of directions under their 99 % power"
        );
    }

    /// <summary>A run, and the true margin and fades that it should hold.</summary>
    private sealed record Trial(RunResult Run, double MarginDb, double[] FadesDb)
    {
        public ValueRange Range => Run.Outcome.Ranges!.MarginDb;

        public double Under =>
            Run.Epochs.Zip(FadesDb, (epoch, fade) => fade > 10 * Math.Log10(epoch.FadeMargin99) + UnderDb ? 1.0 : 0).Average();
    }
}

using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Model;
using Multipath.Simulation.Runs;

namespace Multipath.Benchmarks;

/// <summary>Each level's worst difference, over 31 epochs, from a level finer than any. Prints rows for docs/performance.md.</summary>
internal static class AccuracyLevels
{
    public static void Measure()
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-accuracy-");
        (string Name, string Scenario, string[] Changes)[] jobs =
        [
            ("ridge", Jobs.Ridge, [Jobs.RidgeNest]),
            (
                "ridge, lunar surface",
                Jobs.LunarRidge(scratch),
                [$"terrain.dem=['{Path.GetFullPath(Jobs.RidgeDem)}', '{Path.GetFullPath(Jobs.WideDem)}']"]
            ),
            ("ridge, 32 GHz", Jobs.Ridge, [Jobs.RidgeNest, "link.frequency_hz=32e9"]),
            ("ridge, 2 cm roughness", Jobs.Ridge, [Jobs.RidgeNest, "surface.rms_height_m=0.02"]),
            ("Malapert, 400 MHz, 2 m mast", Jobs.Malapert, ["link.frequency_hz=4e8", "transmitter.height_m=2"]),
            ("Malapert nested to 120 km", Jobs.Malapert, Jobs.Nested),
        ];
        foreach (var (name, path, changes) in jobs)
        {
            var scenario = ScenarioFile.Load(path, [.. changes, "time.step=3d", "model.realizations=0", "model.sampling=rows"]);
            Epoch[] At(Accuracy level) =>
                [
                    .. Simulator
                        .Run(
                            scenario with
                            {
                                Method = scenario.Method with { Accuracy = level },
                            },
                            new RunOptions { Views = false }
                        )
                        .Epochs,
                ];
            var finest = At(Accuracy.Fine.Finer);
            var levels = Array.ConvertAll(Accuracy.Levels, At);
            Console.WriteLine(
                $"| {name} | {string.Join(" | ", levels.Select(rows => Difference(rows, finest)))} | {Difference(levels[1], levels[2])} |"
            );
        }
        scratch.Delete(recursive: true);
    }

    private static string Difference(Epoch[] rows, Epoch[] finer)
    {
        var change = Convergence.Between("", [.. rows.Zip(finer)]);
        return $"{change.Coherent:0.000}, {change.NonCoherentDb:0.00}";
    }
}

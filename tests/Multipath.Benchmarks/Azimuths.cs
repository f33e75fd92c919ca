using System.Collections.Immutable;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;

namespace Multipath.Benchmarks;

/// <summary>
/// The error of the grid of azimuths over whole months: each epoch's steady field against that of a march along its own
/// direction. Prints rows for docs/waves.md.
/// </summary>
internal static class Azimuths
{
    private const string Month = "../shared/jobs/lander-month.toml";
    private const string Tall = "transmitter.height_m=10";

    /// <summary>Farther behind the skyline the field is too weak to show an error.</summary>
    private const double LeastClearanceDeg = -0.5;

    public static void Measure()
    {
        (string Name, string[] Changes)[] jobs =
        [
            ("4 m, 2.2 GHz", ["transmitter.height_m=4"]),
            ("10 m, 2.2 GHz", [Tall]),
            ("the same, five months later", [Tall, "time.start=2027-08-10", "time.stop=2027-09-07"]),
            ("the same, 1 km away", [Tall, "transmitter.latitude_deg=-89.47", "transmitter.longitude_deg=-138.5"]),
            (
                "the same, 2 km away in 2029",
                [
                    Tall,
                    "transmitter.latitude_deg=-89.5",
                    "transmitter.longitude_deg=-139.5",
                    "time.start=2029-04-01",
                    "time.stop=2029-04-29",
                ]
            ),
            ("10 m, 8.4 GHz", [Tall, "link.frequency_hz=8.4e9"]),
            ("10 m, 435 MHz", [Tall, "link.frequency_hz=4.35e8"]),
        ];
        foreach (var (name, changes) in jobs)
        {
            Epoch[] gridded = [.. Solve(changes).Where(epoch => epoch.ClearanceDeg > LeastClearanceDeg)];
            string ListOf(Func<Epoch, double> value) => $"[{string.Join(", ", gridded.Select(value))}]";
            var own = Solve([
                .. changes,
                "receiver.kind=sky",
                $"receiver.azimuth_deg={ListOf(epoch => epoch.AzimuthDeg)}",
                $"receiver.elevation_deg={ListOf(epoch => epoch.ElevationDeg)}",
            ]);
            double[] errors = [.. gridded.Zip(own, (one, other) => (one.SteadyFactor - other.SteadyFactor).Magnitude)];
            var rms = Math.Sqrt(errors.Average(error => error * error));
            Console.WriteLine($"| {name} | {errors.Length} | {rms:0.000} | {errors.Max():0.000} |");
        }
    }

    private static ImmutableArray<Epoch> Solve(string[] changes) =>
        Simulator
            .Run(
                ScenarioFile.Load(Month, [.. changes, "model.realizations=0", "model.sampling=rows"]),
                new RunOptions { Views = false }
            )
            .Epochs;
}

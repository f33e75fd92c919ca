using System.Diagnostics;

namespace Multipath.Benchmarks;

/// <summary>Times the built program from start to exit, with its peak memory. Prints rows for docs/performance.md.</summary>
internal static class WholeRuns
{
    private const string Simulator = "src/Host.CSharp/bin/Release/net10.0/multipath-sim";
    private const string Hourly = "time.step=1h";
    private const string Coverage = "coverage --size-m 5000 --spacing-m 10";
    private const string Traverse = "../shared/faults/long-traverse/case.toml";

    /// <summary>One solution on the schedule's own rows, which is what other programs and earlier versions compute.</summary>
    public static readonly string[] Plain = ["model.realizations=0", "model.sampling=rows"];

    public static void AgainstBaseline()
    {
        foreach (var (name, changes) in new (string, string[])[] { ("daily", []), ("hourly", [Hourly]) })
        {
            // The baseline needs Debian's own Python, and prints its time last.
            var start = new ProcessStartInfo("/usr/bin/python3", ["-B", "../shared/baseline/bench.py", name])
            {
                RedirectStandardOutput = true,
            };
            using var baseline = Process.Start(start)!;
            var theirs = double.Parse(baseline.StandardOutput.ReadToEnd().Trim().Split(' ')[^1]);
            var (ours, megabytes) = Measure("run", Jobs.Ridge, [.. Plain, .. changes], 3);
            Console.WriteLine($"| {name} | {theirs:0.0} s | {ours:0.00} s | {theirs / ours:0.0} × | {megabytes:0} MB |");
        }
    }

    public static void Time()
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-label-");
        var label = Path.Combine(scratch.FullName, "LDEM_875S_5M.LBL");
        File.Copy("../shared/data/labels/LDEM_875S_5M.LBL", label);
        using (var image = File.Create(Path.ChangeExtension(label, ".IMG")))
            image.SetLength(2L * 30336 * 30336);
        (string Name, string Command, string Scenario, string[] Changes)[] jobs =
        [
            ("ridge, 92 epochs", "run", Jobs.Ridge, []),
            ("ridge, 32 GHz", "run", Jobs.Ridge, ["link.frequency_hz=32e9"]),
            ("ridge, 15 km square: 4,500,000 facets", "run", Jobs.Ridge, ["terrain.extent_m=15005"]),
            ("ridge, 2,185 epochs", "run", Jobs.Ridge, [Hourly]),
            ("ridge, 2,185 epochs, lunar surface", "run", Jobs.LunarRidge(scratch), [Hourly]),
            (
                "ridge, 2,185 epochs, facets and knife edge alone",
                "run",
                Jobs.Ridge,
                [Hourly, "model.diffraction=knife-edge", "model.shadowing=smith", "terrain.beyond=nothing"]
            ),
            ("ridge, 2,185 epochs at draft", "run", Jobs.Ridge, [Hourly, "model.accuracy=draft"]),
            ("ridge, 2,185 epochs at fine", "run", Jobs.Ridge, [Hourly, "model.accuracy=fine"]),
            ("ridge with the 240 m DEM beyond its mesh, 92 epochs", "run", Jobs.Ridge, [Jobs.RidgeNest]),
            ("ridge meshed to 200 km, 92 epochs", "run", Jobs.Ridge, Jobs.RidgeTo200Km),
            ("coverage of 5 km at 10 m, 400 MHz", Coverage, Jobs.Ridge, [.. Jobs.Rover, "link.frequency_hz=4e8"]),
            ("the same, 2.4 GHz", Coverage, Jobs.Ridge, [.. Jobs.Rover, "link.frequency_hz=2.4e9"]),
            ("a traverse of 700 m at draft", "run", Traverse, []),
            ("the same, 7 km", "run", Traverse, ["transmitter.track=drive7000.csv"]),
            (
                "Malapert, 20 × 20 sites × 28 epochs at draft",
                "study",
                Jobs.Malapert,
                ["study.map={rows=20, columns=20, spacing_m=200}", "time.stop=2020-01-28", "model.accuracy=draft"]
            ),
            ("check of a 6 km window of LDEM_875S_5M, with a sparse image", "check", Jobs.Ridge, [$"terrain.dem='{label}'"]),
        ];
        foreach (var job in jobs)
        {
            var (seconds, megabytes) = Measure(job.Command, job.Scenario, [.. Plain, .. job.Changes], repeats: 1);
            Console.WriteLine($"| {job.Name} | {seconds:0.0} s | {megabytes:0} MB |");
        }
        scratch.Delete(recursive: true);
    }

    /// <summary>The median of some runs, by GNU time.</summary>
    public static (double Seconds, double Megabytes) Measure(string command, string scenario, string[] changes, int repeats)
    {
        (double, double) Once()
        {
            var folder = Directory.CreateTempSubdirectory("multipath-bench-");
            string[] arguments =
            [
                "-f",
                "%e %M",
                Simulator,
                .. command.Split(' '),
                scenario,
                "--quiet",
                .. command == "check" ? [] : (string[])["--out", folder.FullName],
                .. changes.SelectMany(change => new[] { "--set", change }),
            ];
            using var process = Process.Start(
                new ProcessStartInfo("/usr/bin/time", arguments) { RedirectStandardError = true, RedirectStandardOutput = true }
            )!;
            var errors = process.StandardError.ReadToEnd().Trim();
            process.WaitForExit();
            folder.Delete(recursive: true);
            var figures = errors.Split('\n')[^1].Split(' ');
            return process.ExitCode == 0
                ? (double.Parse(figures[0]), double.Parse(figures[1]) * 1024 / 1e6)
                : throw new InvalidOperationException(errors);
        }
        return Enumerable.Range(0, repeats).Select(_ => Once()).Order().ElementAt(repeats / 2);
    }
}

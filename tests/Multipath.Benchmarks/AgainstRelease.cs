using System.Diagnostics;

namespace Multipath.Benchmarks;

/// <summary>
/// Times some jobs in this checkout and in an earlier one, turn about, from start to exit. Prints rows for
/// docs/performance.md. Both must have been built for release; each is also packed and installed as a tool.
/// </summary>
internal static class AgainstRelease
{
    private const string Built = "src/Host.CSharp/bin/Release/net10.0/multipath-sim";
    private const string ToLander = "../shared/jobs/rover-to-lander.toml";
    private const string Month = "../shared/jobs/lander-month.toml";
    private const string LowOrbit = "../shared/faults/pass-finding-unbounded/case.toml";

    /// <summary>One solution at each row, which is all that version 0.2.0 could give.</summary>
    private static readonly string[] OneSolution = ["--set", "model.realizations=0", "--set", "model.sampling=rows"];

    private const string SmallPlane = """
        [link]
        frequency_hz = 2.2e9
        [terrain]
        synthetic = "plane"
        extent_m = 1000
        spacing_m = 50
        [surface]
        rms_height_m = 0.25
        correlation_length_m = 1.0
        [transmitter]
        latitude_deg = -86
        longitude_deg = 2
        height_m = 5
        [receiver]
        kind = "sky"
        azimuth_deg = 27
        elevation_deg = 6
        """;

    /// <param name="release">The top of the earlier checkout.</param>
    public static void Measure(string release)
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-release-").FullName;
        var (before, now) = (Path.Combine(release, Built), Path.GetFullPath(Built));
        Timing Time(string program, string[] arguments) =>
            Once(program, [.. arguments, "--out", Path.Combine(scratch, Path.GetRandomFileName())]);
        Timing Row(string name, int repeats, Func<Timing> theirs, Func<Timing> ours)
        {
            (Timing Before, Timing Now)[] pairs = [.. Enumerable.Range(0, repeats).Select(_ => (theirs(), ours()))];
            var (old, own) = (Median(pairs.Select(pair => pair.Before)), Median(pairs.Select(pair => pair.Now)));
            Console.WriteLine(
                $"| {name} | {old.Seconds:0.00} s | {own.Seconds:0.00} s | {old.Seconds / own.Seconds:0.00} × | {old.Cpu / own.Cpu:0.00} × | {old.Megabytes:0} MB | {own.Megabytes:0} MB |"
            );
            return own;
        }
        Timing Job(string name, int repeats, params string[] arguments) =>
            Row(name, repeats, () => Time(before, arguments), () => Time(now, [.. arguments, .. OneSolution]));

        Console.WriteLine("| Job | Before | Now | Speed | In CPU time | Memory before | Memory now |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        Job("a rover to its lander", 3, "run", ToLander);
        Job("a rover to Earth", 3, "run", "../shared/jobs/rover-to-earth.toml");
        Job("coverage of 3 km at 10 m", 3, "coverage", ToLander, "--size-m", "3000", "--spacing-m", "10");
        Job("the ridge, hourly", 15, "run", Jobs.Ridge, "--set", "time.step=1h");
        Job("a lander's month", 5, "run", Month);
        Job("the same on each version's default ground", 9, "run", WithoutSurface(Month, scratch));
        var week = Job("a week under a low orbit", 3, "run", LowOrbit);
        var hours = Job(
            "four hours of it, in as many epochs",
            3,
            "run",
            LowOrbit,
            "--set",
            "time.stop=2027-03-01T04:00:00Z",
            "--set",
            "time.step=86s"
        );

        var plane = Path.Combine(scratch, "plane.toml");
        File.WriteAllText(plane, SmallPlane);
        var (oldTool, ownTool) = (Install(release, Path.Combine(scratch, "before")), Install(".", Path.Combine(scratch, "now")));
        Row(
            "one direction, from the installed tool",
            7,
            () => Time(oldTool, ["run", plane]),
            () => Time(ownTool, ["run", plane, "--no-report", .. OneSolution])
        );
        Console.WriteLine($"The week takes {week.Cpu / hours.Cpu:0.00} times the CPU time of the four hours.");
        Directory.Delete(scratch, recursive: true);
    }

    /// <summary>A copy of a job in a folder, without its lunar surface. Gives its path.</summary>
    private static string WithoutSurface(string job, string folder)
    {
        var path = Path.Combine(folder, Path.GetFileName(job));
        var data = Path.GetFullPath("../shared/data").Replace('\\', '/');
        File.WriteAllText(
            path,
            File.ReadAllText(job).Replace("[surface]", "").Replace("type = \"lunar\"", "").Replace("../data", data)
        );
        return path;
    }

    /// <summary>Packs a checkout and installs its tool in a folder. Gives the program.</summary>
    private static string Install(string checkout, string folder)
    {
        var (packages, tool) = (Path.Combine(folder, "packages"), Path.Combine(folder, "tool"));
        Execute("dotnet", ["pack", Path.Combine(checkout, "src/Host.CSharp"), "-c", "Release", "--no-build", "-o", packages]);
        Execute("dotnet", ["tool", "install", "Multipath.Sim", "--tool-path", tool, "--source", packages]);
        return Path.Combine(tool, "multipath-sim");
    }

    private static Timing Median(IEnumerable<Timing> timings)
    {
        Timing[] sorted = [.. timings.OrderBy(timing => timing.Seconds)];
        return sorted[sorted.Length / 2];
    }

    /// <summary>One run, by GNU time.</summary>
    private static Timing Once(string program, string[] arguments)
    {
        var line = Execute("/usr/bin/time", ["-f", "%e %U %S %M", program, .. arguments, "--quiet"]).Split('\n')[^1];
        var figures = Array.ConvertAll(line.Split(' '), double.Parse);
        return new Timing(figures[0], figures[1] + figures[2], figures[3] * 1024 / 1e6);
    }

    /// <summary>Runs a program to its end, and gives what it wrote as errors.</summary>
    private static string Execute(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardError = true, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEnd().Trim();
        process.WaitForExit();
        return process.ExitCode == 0 ? errors : throw new InvalidOperationException(output.Result + errors);
    }

    private sealed record Timing(double Seconds, double Cpu, double Megabytes);
}

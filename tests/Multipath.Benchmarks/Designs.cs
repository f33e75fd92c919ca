namespace Multipath.Benchmarks;

/// <summary>What a range, a long run, more branches and more receivers cost. Prints rows for docs/performance.md.</summary>
internal static class Designs
{
    private const string Lander = "../shared/jobs/lander-month.toml";

    public static void Time()
    {
        var scratch = Directory.CreateTempSubdirectory("multipath-designs-");
        string[] day = ["time.stop=2027-03-02T00:00:00Z", "time.step=2m"];
        (string Name, string Scenario, string[] Changes)[] jobs =
        [
            ("the lander's month, one solution on its rows", Lander, WholeRuns.Plain),
            ("the same with its range", Lander, []),
            ("and with 20 m of position error", Lander, ["transmitter.position_error_m=20"]),
            ("the month with its range and two branches", Lander, ["transmitter.branches=[{}, {height_m=4.7}]"]),
            ("ten years with their range, a row a day", Lander, ["time.stop=2037-03-01T00:00:00Z", "time.step=1d"]),
            ("a day of one relay, with its range", Relays(scratch, 1), day),
            ("a day of eight relays", Relays(scratch, 8), day),
            ("the rover to its lander, with its range", "../shared/jobs/rover-to-lander.toml", []),
            ("the rover to Earth, with its range", "../shared/jobs/rover-to-earth.toml", []),
        ];
        foreach (var job in jobs)
        {
            var (seconds, megabytes) = WholeRuns.Measure("run", job.Scenario, job.Changes, repeats: 1);
            Console.WriteLine($"| {job.Name} | {seconds:0.0} s | {megabytes:0} MB |");
        }
        scratch.Delete(recursive: true);
    }

    /// <summary>The lander, heard by relays that are spread round two polar orbits 3,000 km up.</summary>
    private static string Relays(DirectoryInfo folder, int count)
    {
        var relays = Enumerable
            .Range(0, count)
            .Select(i =>
                $"[[receivers]]\nname = \"r{i}\"\nkind = \"orbit\"\nsemi_major_axis_m = 4737400\ninclination_deg = 90\n"
                + $"ascending_node_deg = {90 * (i % 2)}\nmean_anomaly_deg = {45 * i}\nantenna = \"patch\"\n"
            );
        var path = Path.Combine(folder.FullName, $"relays-{count}.toml");
        var text = File.ReadAllText(Lander)
            .Replace("[receiver]\nkind = \"earth\"\nantenna = \"dsn-34m\"\n", string.Concat(relays))
            .Replace("../data", Path.GetFullPath("../shared/data").Replace('\\', '/'));
        File.WriteAllText(path, text);
        return path;
    }
}

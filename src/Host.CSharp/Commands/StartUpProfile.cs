using System.Runtime;

namespace Multipath.Simulation.Commands;

/// <summary>
/// A short run spends most of its time loading types and compiling what cannot be precompiled. The runtime can do that
/// ahead on a second core, from a list of what an earlier run needed. The build makes that list, and no run changes it.
/// </summary>
internal sealed class StartUpProfile : IDisposable
{
    /// <summary>Set to a folder by Precompile.targets, to have the list written there in place of any command.</summary>
    public const string RecordVariable = "MULTIPATH_RECORD_START_UP";

    private const string Name = "start-up.profile";

    private const string OneDirection = """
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

    private static readonly string[] OneSolution = ["--set", "model.realizations=0", "--set", "model.sampling=rows"];

    /// <summary>The built-in example, cut down.</summary>
    private static readonly string[] TinyLander =
    [
        .. (
            (string[])
                [
                    "terrain.synthetic=sphere",
                    "terrain.extent_m=100",
                    "terrain.spacing_m=50",
                    "transmitter.height_m=3",
                    "time.start=2020-01-26",
                    "time.stop=2020-01-27",
                    "model.accuracy=draft",
                ]
        ).SelectMany(setting => (string[])["--set", setting]),
    ];

    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("multipath-");

    /// <summary>Starts the work on the list, which lasts until the result is disposed. Null if there is no list, or no room.</summary>
    public static StartUpProfile? Play()
    {
        var recorded = Path.Combine(Path.GetDirectoryName(typeof(StartUpProfile).Assembly.Location) ?? "", Name);
        if (Environment.ProcessorCount < 2 || !File.Exists(recorded))
            return null;
        StartUpProfile? playing = null;
        try
        {
            // The runtime writes over the list that it reads, so each process has its own copy.
            playing = new StartUpProfile();
            File.Copy(recorded, Path.Combine(playing.scratch.FullName, Name));
            playing.Start();
            return playing;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException || WriteFailure.Explain(e) is not null)
        {
            playing?.Dispose();
            return null;
        }
    }

    /// <summary>Makes the list in a folder. It is played in order, so the shortest kind of run comes first.</summary>
    public static int Record(string folder)
    {
        using var recording = new StartUpProfile();
        var scratch = recording.scratch.FullName;
        var scenario = Path.Combine(scratch, "direction.toml");
        File.WriteAllText(scenario, OneDirection);
        recording.Start();
        string[][] commands =
        [
            ["run", scenario, "--no-report", .. OneSolution, "--out", Path.Combine(scratch, "direction")],
            ["run", .. TinyLander, "--out", Path.Combine(scratch, "lander")],
        ];
        var status = commands.Max(command => Cli.Run(command, TextWriter.Null, TextWriter.Null));
        ProfileOptimization.StartProfile(null);
        // A machine with one core records nothing.
        if (File.Exists(Path.Combine(scratch, Name)))
            File.Copy(Path.Combine(scratch, Name), Path.Combine(folder, Name), overwrite: true);
        return status;
    }

    public void Dispose()
    {
        ProfileOptimization.StartProfile(null);
        try
        {
            scratch.Delete(recursive: true);
        }
        catch (IOException)
        {
            // Whatever cleans the temporary folder has been there first.
        }
    }

    private void Start()
    {
        ProfileOptimization.SetProfileRoot(scratch.FullName);
        ProfileOptimization.StartProfile(Name);
    }
}

using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Commands;

/// <summary>
/// A short run spends a fifth of its time compiling code that cannot be precompiled, and its first second on one core.
/// So a second core runs a tiny scenario meanwhile, which compiles that code. Its results, or any failure, are dropped.
/// </summary>
internal static class WarmUp
{
    private static readonly string[] Tiny =
    [
        "terrain.synthetic=sphere",
        "terrain.extent_m=100",
        "terrain.spacing_m=50",
        "transmitter.height_m=3",
        "time.start=2020-01-26",
        "time.stop=2020-01-27",
        "model.accuracy=draft",
        "model.realizations=0",
        "model.sampling=rows",
    ];

    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
            _ = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    private static void Run()
    {
        var run = Simulator.Run(ScenarioFile.Read(Settings.Load(null, Tiny)), new RunOptions { Threads = 1 });
        _ = Json.Indented(Summary.Of(run));
        _ = RunReport.Of(run);
    }
}

using System.CommandLine;
using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Runs;
using Multipath.Simulation.Studies;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Commands;

internal static class CheckCommand
{
    /// <summary>The runtime, the threads' buffers and the report.</summary>
    private const double FixedBytes = 150e6,
        BytesPerRow = 500;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Validate a scenario, and print its resolved inputs, facet count and memory needed.");
        var options = new ScenarioOptions(command, terminal);
        command.SetAction(parsed =>
        {
            var settings = options.Load(parsed);
            var scenario = Scenario.Read(settings);
            var study = Study.IsIn(settings) ? new Study(settings) : null;
            scenario.CheckCoverage(Enumerable.Range(0, scenario.Epochs.Count));
            var (land, warnings) = StandOnTerrain(scenario);

            foreach (var (key, value) in scenario.Reading.Resolved)
                terminal.Print($"{key} = {Toml.Text(value)}");
            var pixels = land.Layers.Sum(layer => (double)layer.Heights.Length);
            terminal.Print($"\nepochs: {scenario.Epochs.Count}\nfacets: {land.Mesh.Count}");
            terminal.Print(
                $"memory needed: up to {(FixedBytes + pixels * Limits.BytesPerPixel + scenario.Epochs.Count * BytesPerRow) / 1e6:0} MB"
            );
            if (study is not null)
                terminal.Print($"study cases: {study.Plan.Cases}");
            terminal.Warn([.. scenario.Reading.Notes.All, .. warnings.All]);
        });
        return command;
    }

    /// <summary>Checks that every terminal has ground under it. One that stands alone needs no ray for that, and so no octree.</summary>
    private static (Landscape Land, WarningLog Notes) StandOnTerrain(Scenario scenario)
    {
        if (scenario.Route.Moves || scenario.Receiver is SurfaceReceiver)
        {
            var simulator = new Simulator(scenario);
            for (var row = 0; scenario.Route.Moves && row < scenario.Epochs.Count; row++)
                simulator.LinkAt(scenario.Epochs.Time?.Invoke(row), row);
            return (simulator.Land, simulator.TerrainNotes);
        }
        var (plan, warnings, site) = (new TerrainPlan(scenario), new WarningLog(), scenario.Route.Places[0]);
        var land = plan.Build(warnings);
        return double.IsFinite(land.HeightAt(land.Frame.Map.Locate(site)))
            ? (land, warnings)
            : throw plan.NoGround(scenario.Route, site);
    }
}

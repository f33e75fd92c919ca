using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>Computes every epoch of a scenario, and what they come to.</summary>
internal static class Runner
{
    /// <summary>Epochs are computed this many at a time, so that their taps can be handed over in order and dropped.</summary>
    private const int Block = 512;

    public static RunResult Run(EpochSolver solver, RunOptions options)
    {
        var scenario = solver.Scenario;
        // Finding the lit ground is parallel work of its own, so it comes before the epochs take the threads.
        var litFacets = solver.Scene.ReflectorFor(solver.Locate(0).Link).LitCount;

        var doubts = new DoubtCounts();
        var epochs = SolveAll(solver, options, doubts);
        var outcome = new Outcome(epochs, scenario.Radio.Availability);
        var convergence = scenario.Method is { ConvergenceEpochs: > 0, IsPublished: false } ? Converge(solver, epochs) : null;
        var result = new RunResult
        {
            Scenario = scenario,
            Epochs = [.. epochs],
            Outcome = outcome,
            Warnings = [],
            OutsideValidityShare =
                epochs
                    .Where(epoch => epoch.NonCoherentPower > 0)
                    .Sum(epoch => epoch.NonCoherentPower * epoch.OutsideValidityShare)
                / epochs.Sum(epoch => epoch.NonCoherentPower),
            Convergence = convergence,
            Terrain = new TerrainFacts(
                solver.Prepared.Heights.Body.Name,
                solver.Land.Mesh.Count,
                Math.Round(litFacets),
                solver.Land.Layers.Sum(layer => layer.Holes)
            ),
            Views = options.Views ? SceneViews.Of(solver, epochs) : null,
            Contributions = options.ContributionsEpoch is { } mapped ? Contributions.OnTerrain(solver, mapped) : null,
        };
        return result with
        {
            Warnings =
            [
                .. solver.Warnings.Concat(RunWarnings.Of(result, doubts, solver.Scene)).DistinctBy(warning => warning.Message),
            ],
        };
    }

    private static Epoch[] SolveAll(EpochSolver solver, RunOptions options, DoubtCounts doubts)
    {
        var radio = solver.Scenario.Radio;
        var epochs = new Epoch[solver.Prepared.Timeline.Count];
        var advance = options.Counter(epochs.Length);
        foreach (var block in Enumerable.Range(0, epochs.Length).Chunk(Block))
        {
            Workers.For(block.Length, i =>
            {
                var snapshot = solver.Solve(block[i]);
                var epoch = epochs[block[i]] = EpochBuilder.Of(solver, snapshot);
                if (radio.Bandwidth is not null)
                    epoch.Taps = Tap.Of(snapshot, radio);
                doubts.Add(solver.Scene.Steady.Doubts(snapshot.View, snapshot.Steady, snapshot.Channel));
                doubts.Add(epoch.InView ? solver.Scene.Diffuse.Doubts(snapshot.View, snapshot.Channel) : []);
                advance();
            });
            if (options.StreamTaps is not { } stream)
                continue;
            foreach (var number in block)
            {
                stream(number, epochs[number].Time, epochs[number].Taps);
                epochs[number].Taps = [];
            }
        }
        return epochs;
    }

    /// <summary>Repeats a few epochs, spread over those in view, at the next finer accuracy.</summary>
    private static Convergence Converge(EpochSolver solver, Epoch[] epochs)
    {
        var method = solver.Scenario.Method;
        var finerScenario = solver.Scenario with { Method = method with { Accuracy = method.Accuracy.Finer } };
        var finer = new EpochSolver(new PreparedScenario(finerScenario, solver.Prepared.Inputs), solver);
        var anyInView = epochs.Any(epoch => epoch.InView);
        int[] candidates = [.. Enumerable.Range(0, epochs.Length).Where(i => epochs[i].InView || !anyInView)];
        var count = Math.Min(method.ConvergenceEpochs, candidates.Length);
        var pairs = Workers.Map(count, i =>
        {
            var chosen = candidates[(int)((i + 0.5) * candidates.Length / count)];
            return (epochs[chosen], EpochBuilder.Of(finer, finer.Solve(chosen)));
        });
        return Convergence.Between(method.Accuracy.Finer.Name, pairs);
    }
}

/// <summary>How many epochs have each doubt, counted from any thread.</summary>
internal sealed class DoubtCounts
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<Doubt, int> counts = new();

    public IEnumerable<KeyValuePair<Doubt, int>> All => counts.OrderByDescending(pair => pair.Key.Code, StringComparer.Ordinal);

    public void Add(IEnumerable<Doubt> doubts)
    {
        foreach (var doubt in doubts)
            counts.AddOrUpdate(doubt, 1, (_, count) => count + 1);
    }
}

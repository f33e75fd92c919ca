namespace Multipath.Simulation.Runs;

/// <summary>Computes every epoch of a scenario, and what they come to.</summary>
internal static class Runner
{
    /// <summary>Epochs are computed this many at a time, so that their taps can be handed over in order and dropped.</summary>
    private const int Block = 512;

    public static RunResult Run(EpochSolver solver, RunOptions options)
    {
        var scenario = solver.Scenario;
        var first = solver.Locate(0);
        // Finding the lit ground is parallel work of its own, so it comes before the epochs take the threads.
        var litFacets = first.Scene.ReflectorFor(first.Link).LitCount;
        var terrain = new TerrainFacts(
            solver.Prepared.Heights.Body.Name,
            solver.Land.Mesh.Count,
            Math.Round(litFacets),
            solver.Land.Layers.Sum(layer => layer.Holes),
            [.. solver.Scene.Grounds.Roughness]
        );

        var samples = SampleAll(solver, options);
        Epoch[] epochs = [.. samples.Select(sample => sample.Epoch)];
        var record = PassFinder.Complete(solver, samples);
        var outcome = new Outcome(record, scenario.Radio, scenario.IsSurfaceLink);
        var result = new RunResult
        {
            Scenario = scenario,
            Epochs = [.. epochs],
            Outcome = outcome,
            Budget = BudgetTable.Of(outcome, scenario.Radio),
            Warnings = [],
            OutsideValidityShare =
                epochs
                    .Where(epoch => epoch.NonCoherentPower > 0)
                    .Sum(epoch => epoch.NonCoherentPower * epoch.OutsideValidityShare)
                / epochs.Sum(epoch => epoch.NonCoherentPower),
            Convergence = scenario.Method is { ConvergenceEpochs: > 0, IsPublished: false } ? Converge(solver, epochs) : null,
            Terrain = terrain,
        };
        // The views read more of the terrain, which must not add to the warnings.
        var warnings = solver
            .Warnings.Concat(RunWarnings.Of(result, samples, solver.Scene))
            .DistinctBy(warning => warning.Message);
        return result with
        {
            Warnings = [.. warnings],
            Views = options.Views ? SceneViews.Of(solver, epochs) : null,
            Contributions = options.ContributionsEpoch is { } mapped ? Contributions.OnTerrain(solver, epochs, mapped) : null,
        };
    }

    private static Sample[] SampleAll(EpochSolver solver, RunOptions options)
    {
        var timeline = solver.Prepared.Timeline;
        var samples = new Sample[timeline.Count];
        var advance = options.Counter(samples.Length);
        foreach (var block in Enumerable.Range(0, samples.Length).Chunk(Block))
        {
            // Neighbouring epochs of a fixed terminal wait for the same march, so each thread starts in its own part of the block.
            var lane = solver.Prepared.Route.Moves ? block.Length : (block.Length - 1) / Workers.Threads + 1;
            int[] order = [.. block.OrderBy(number => (number - block[0]) % lane)];
            Workers.For(order.Length, i =>
            {
                samples[order[i]] = Sample.At(solver, timeline.TimeAt(order[i]), order[i], withTaps: true);
                advance();
            });
            if (options.StreamTaps is not { } stream)
                continue;
            foreach (var number in block)
            {
                var epoch = samples[number].Epoch;
                stream(number, epoch.Time, epoch.Taps);
                epoch.Taps = [];
            }
        }
        return samples;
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
            return (epochs[chosen], EpochBuilder.Of(finer, finer.Solve(finer.Locate(chosen, epochs[chosen].Station))));
        });
        return Convergence.Between(method.Accuracy.Finer.Name, pairs);
    }
}

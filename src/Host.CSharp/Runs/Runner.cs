namespace Multipath.Simulation.Runs;

/// <summary>Computes every epoch of a scenario, and what they come to.</summary>
internal static class Runner
{
    /// <summary>Epochs are computed this many at a time, so that their taps can be handed over in order and dropped.</summary>
    private const int Block = 512;

    public static RunResult Run(Network network, RunOptions options)
    {
        var scenario = network.Scenario;
        var terrain = Light(network);
        var span = SpanOf(network);
        // The shares of the progress at which the passes are found, and the rows solved.
        var (found, solved) =
            span is null ? (0, 1)
            : scenario.Method.Sampling == TimeSampling.Rows ? (0.1, 0.9)
            : (0.1, 0.6);
        var contacts = span is var (start, seconds)
            ? new Contacts(network, start, seconds, options.Part(0, found))
            : new Contacts(network);
        var rows = SampleRows(network, contacts, options, options.Part(found, solved));
        var sampler = span is null ? null : new Sampler(network, contacts, rows);
        sampler?.Complete(options.Part(solved, 1));
        Sample[] added = [.. sampler?.Added ?? []];

        Epoch[] epochs = [.. rows.Select(sample => sample.Epoch)];
        var record = new TimeRecord(epochs, [.. added.Select(sample => sample.Epoch)], contacts)
        {
            FollowsFades = sampler is { FollowsFades: true },
        };
        var convergence = scenario.Method is { ConvergenceEpochs: > 0, IsPublished: false } ? Converge(network, epochs) : null;
        // The views read more of the terrain, which must not add to the warnings.
        Warning[] ofInputs = [.. network.Warnings];
        RunResult Judged()
        {
            var result = Judge(network, epochs, record, terrain) with { Convergence = convergence };
            var warnings = ofInputs
                .Concat(RunWarnings.Of(result, rows, added, network.First.Scene))
                .Concat(SamplingWarnings.Of(result))
                .DistinctBy(warning => warning.Message);
            return result with { Warnings = [.. warnings] };
        }
        var (judged, views) = options.Views ? Workers.Both(Judged, () => Views(network, epochs)) : (Judged(), null);
        return judged with
        {
            Views = views,
            Contributions = options.ContributionsEpoch is { } mapped
                ? Contributions.OnTerrain(network.Listeners[epochs[mapped].Listener].Solver, epochs, mapped)
                : null,
        };
    }

    /// <summary>The samples at some instants, which are in order.</summary>
    public static Sample[] SampleAt(Network network, Contacts contacts, Instant[] instants, Action advance)
    {
        var samples = new Sample[instants.Length];
        void Take(int number)
        {
            samples[number] = Sample.At(network, contacts, instants[number]);
            advance();
        }
        // A long track is meshed piece by piece, in order. Neighbouring epochs of a fixed terminal wait for the same march.
        if (network.First.Prepared.Route.Moves)
            Workers.For(samples.Length, Take);
        else
            Workers.ForApart(samples.Length, Take);
        return samples;
    }

    /// <summary>
    /// The time that the headline covers; null if there is none. That is up to the scenario's stop, even if no whole number of
    /// steps reaches it, unless the track or an ephemeris ends before.
    /// </summary>
    public static (DateTime Start, double Seconds)? SpanOf(Network network)
    {
        var timeline = network.Timeline;
        if (timeline.TimeAt(0) is not { } start)
            return null;
        var stop = timeline.TimeAt(timeline.Count - 1)!.Value;
        if (
            network.Scenario is { Method.Sampling: TimeSampling.Adaptive, Schedule: { } schedule }
            && Covers(network, schedule.Stop)
        )
            stop = schedule.Stop > stop ? schedule.Stop : stop;
        return stop > start ? (start, Times.Elapsed(start, stop)) : null;
    }

    /// <summary>What the samples come to, without the warnings and the views.</summary>
    private static RunResult Judge(Network network, Epoch[] epochs, TimeRecord record, TerrainFacts terrain)
    {
        var scenario = network.Scenario;
        Outcome OutcomeOf(TimeRecord of, Radio radio) => new(of, radio, network.HasPasses, network.Order);
        var outcome = OutcomeOf(record, scenario.Radio);
        var uplink = scenario.Uplink is { } up ? OutcomeOf(record.Select(epoch => epoch.Uplink!), up) : null;
        return new RunResult
        {
            Scenario = scenario,
            Epochs = [.. epochs],
            Outcome = outcome,
            Budget = BudgetTable.Of(outcome, scenario.Radio),
            Uplink = uplink is null ? null : UplinkResult.Of(outcome, uplink, scenario.Uplink!),
            Diversity = epochs[0].FirstBranch is null
                ? null
                : DiversityGain.Of(outcome, OutcomeOf(record.Select(epoch => epoch.FirstBranch!), scenario.Radio)),
            Tracking = TrackingSummary.Of(outcome),
            Warnings = [],
            OutsideValidityShare =
                epochs
                    .Where(epoch => epoch.NonCoherentPower > 0)
                    .Sum(epoch => epoch.NonCoherentPower * epoch.OutsideValidityShare)
                / epochs.Sum(epoch => epoch.NonCoherentPower),
            Terrain = terrain,
        };
    }

    private static bool Covers(Network network, DateTime time)
    {
        try
        {
            foreach (var solver in network.Solvers)
            {
                solver.Prepared.Route.At(time);
                solver.Prepared.Flight?.At(time);
                solver.Prepared.Trajectory?.At(time);
            }
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Finding the lit ground is parallel work of its own, so it comes before the epochs take the threads.</summary>
    private static TerrainFacts Light(Network network) =>
        network.Solvers.DistinctBy(solver => solver.Scene).Select(solver => solver.Facts()).ToArray()[0];

    private static Sample[] SampleRows(Network network, Contacts contacts, RunOptions options, WorkOptions progress)
    {
        var timeline = network.Timeline;
        var advance = progress.Counter(timeline.Count);
        List<Sample> rows = [];
        foreach (var block in Enumerable.Range(0, timeline.Count).Chunk(Block))
        {
            rows.AddRange(
                SampleAt(
                    network,
                    contacts,
                    [.. block.Select(row => new Instant(timeline.TimeAt(row), row, WithTaps: true))],
                    advance
                )
            );
            if (options.StreamTaps is not { } stream)
                continue;
            foreach (var number in block)
            {
                var epoch = rows[number].Epoch;
                stream(number, epoch.Time, epoch.Taps);
                epoch.Taps = [];
            }
        }
        return [.. rows];
    }

    /// <summary>The views are of the receiver that is in use at the epoch with the strongest reflections.</summary>
    private static SceneViews Views(Network network, Epoch[] epochs) =>
        SceneViews.Of(network.Listeners[epochs.MaxBy(epoch => (epoch.InView, -epoch.Beta))!.Listener].Solver, epochs);

    /// <summary>Repeats a few epochs, spread over those in view, at the next finer accuracy. Neither has drawn ground.</summary>
    private static Convergence Converge(Network network, Epoch[] epochs)
    {
        var method = network.Scenario.Method;
        var anyInView = epochs.Any(epoch => epoch.InView);
        int[] candidates = [.. Enumerable.Range(0, epochs.Length).Where(i => epochs[i].InView || !anyInView)];
        var count = Math.Min(method.ConvergenceEpochs, candidates.Length);
        int[] chosen = [.. Enumerable.Range(0, count).Select(i => candidates[(int)((i + 0.5) * candidates.Length / count)])];

        (Epoch, Epoch)[] Compare(IGrouping<int, int> rows)
        {
            var solver = network.Listeners[rows.Key].Solver;
            var finerScenario = solver.Scenario with { Method = method with { Accuracy = method.Accuracy.Finer } };
            var finer = new EpochSolver(new PreparedScenario(finerScenario, solver.Prepared.Inputs), solver);
            Epoch By(EpochSolver one, int row) => EpochBuilder.Of(one, one.Solve(one.Locate(row)), one.Scenario.Radio);
            int[] numbers = [.. rows];
            return Workers.Map(numbers.Length, i => (By(solver, numbers[i]), By(finer, numbers[i])));
        }
        return Convergence.Between(
            method.Accuracy.Finer.Name,
            [.. chosen.GroupBy(row => epochs[row].Listener).SelectMany(Compare)]
        );
    }
}

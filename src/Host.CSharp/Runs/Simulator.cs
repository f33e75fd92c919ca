using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Multipath.Simulation.Runs;

/// <summary>What checking a scenario finds.</summary>
/// <param name="Epochs">How many epochs it has.</param>
/// <param name="Facets">The triangles of its mesh.</param>
/// <param name="Bytes">The most memory that a run of it needs.</param>
/// <param name="Warnings">What is known to be doubtful before any epoch is computed.</param>
public sealed record CheckResult(int Epochs, int Facets, double Bytes, ImmutableArray<Warning> Warnings)
{
    /// <summary>A rough estimate of the seconds that a run of it takes on the threads at hand.</summary>
    public double Seconds { get; init; } = double.NaN;

    /// <summary>How many grounds a run of it draws for its range.</summary>
    public int Draws { get; init; }

    /// <summary>The scenario with its defaults filled in.</summary>
    internal Scenario? Resolved { get; init; }
}

/// <summary>Simulates scenarios. Each method throws an <see cref="InputException"/> for one that cannot be used.</summary>
public static class Simulator
{
    /// <summary>Reading all of a larger file would take longer than a run, so only the terrain used from it is summed.</summary>
    private const long LargestSummed = 256 << 20;

    /// <summary>The channel at every epoch, and what they come to.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="options">Progress, cancellation, and what else is wanted.</param>
    public static RunResult Run(Scenario scenario, RunOptions? options = null)
    {
        options ??= new RunOptions();
        return options.Do(() =>
        {
            var network = new Network(scenario);
            return Runner.Run(network, options) with
            {
                Inputs = [.. network.Files.Select(file => Describe(file, network.First))],
            };
        });
    }

    /// <summary>The steady field round the receiver, which must be on the ground, with the transmitter at each cell of a square.</summary>
    /// <param name="scenario">The scenario.</param>
    /// <param name="size">The side of the square, in metres.</param>
    /// <param name="spacing">The metres between its cells.</param>
    /// <param name="options">Progress and cancellation.</param>
    public static CoverageResult Coverage(Scenario scenario, double size, double spacing, WorkOptions? options = null)
    {
        options ??= new WorkOptions();
        return options.Do(() =>
        {
            if (scenario is { Receivers.Length: > 1 } or { Transmitter.Branches.Length: > 1 } or { Uplink: not null })
                throw scenario.Error(
                    "a coverage map is of one antenna, one receiver and one direction. Leave out [[receivers]], the branches and [uplink]."
                );
            var lineup = new Lineup(scenario, new OpenInputs());
            return new CoverageRunner(
                scenario.Transmitter.Branches.IsEmpty && lineup.Parties.Length == 1 ? lineup.Scenario : lineup.First,
                size,
                spacing
            ).Run(options);
        });
    }

    /// <summary>Checks all that a run would, and computes no epoch.</summary>
    /// <param name="scenario">The scenario.</param>
    public static CheckResult Check(Scenario scenario)
    {
        var network = new Network(scenario);
        var epochs = network.Timeline.Count;
        foreach (var solver in network.Solvers)
            CheckPlaces(solver, epochs);
        return new CheckResult(epochs, network.First.Land.Mesh.Count, RunCost.Bytes(network), [.. network.Warnings])
        {
            Seconds = RunCost.Seconds(network),
            Draws = network.Order.Together,
            Resolved = network.Scenario,
        };
    }

    private static void CheckPlaces(EpochSolver solver, int epochs)
    {
        var prepared = solver.Prepared;
        prepared.CheckCoverage(Enumerable.Range(0, epochs));

        // A terminal that stands alone needs no ray to find its ground, and so no octree.
        var site = prepared.Route.Places[0];
        var isPlain =
            prepared is { Route.Moves: false, Flight: null, Kind.HasPasses: true }
            && prepared.Scenario.Transmitter is { Forward: 0, Right: 0 };
        if (!isPlain)
            Workers.For(prepared.Route.Moves ? epochs : 1, epoch => solver.Locate(epoch));
        else if (solver.Land.LayerAt(solver.Land.Frame.Map.Locate(site)) < 0)
            throw prepared.Heights.NoGround(prepared.Route, site);
    }

    private static InputFile Describe(NamedFile file, EpochSolver solver)
    {
        var bytes = Files.Length(file.Path);
        if (bytes <= LargestSummed)
            return new InputFile(file.Name, bytes, Files.Sha256(file.Path), null);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var layer in solver.Land.Layers)
            hash.AppendData(MemoryMarshal.AsBytes(layer.Heights.AsSpan()));
        return new InputFile(file.Name, bytes, null, Convert.ToHexStringLower(hash.GetHashAndReset()));
    }
}

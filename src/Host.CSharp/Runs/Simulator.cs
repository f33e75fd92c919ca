using System.Collections.Immutable;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>What checking a scenario finds.</summary>
/// <param name="Epochs">How many epochs it has.</param>
/// <param name="Facets">The triangles of its mesh.</param>
/// <param name="Bytes">The most memory that a run of it needs.</param>
/// <param name="Warnings">What is known to be doubtful before any epoch is computed.</param>
public sealed record CheckResult(int Epochs, int Facets, double Bytes, ImmutableArray<Warning> Warnings);

/// <summary>Simulates scenarios. Each method throws an <see cref="InputException"/> for one that cannot be used.</summary>
public static class Simulator
{
    /// <summary>The runtime, the threads' buffers and the report.</summary>
    private const double FixedBytes = 150e6;

    /// <summary>The marches that are kept, and the threads' transforms.</summary>
    private const double MarchBytes = 150e6;

    private const double BytesPerEpoch = 1000;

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
            var solver = new EpochSolver(new PreparedScenario(scenario));
            return Runner.Run(solver, options) with
            {
                Inputs = [.. solver.Prepared.Files.Select(file => Describe(file, solver))],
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
        return options.Do(() => new CoverageRunner(scenario, size, spacing).Run(options));
    }

    /// <summary>Checks all that a run would, and computes no epoch.</summary>
    /// <param name="scenario">The scenario.</param>
    public static CheckResult Check(Scenario scenario)
    {
        var prepared = new PreparedScenario(scenario);
        var epochs = prepared.Timeline.Count;
        prepared.CheckCoverage(Enumerable.Range(0, epochs));
        var solver = new EpochSolver(prepared);

        // A terminal that stands alone needs no ray to find its ground, and so no octree.
        var site = prepared.Route.Places[0];
        if (prepared.Route.Moves || scenario.IsSurfaceLink)
            Workers.For(prepared.Route.Moves ? epochs : 1, epoch => solver.Locate(epoch));
        else if (solver.Land.LayerAt(solver.Land.Frame.Map.Locate(site)) < 0)
            throw prepared.Heights.NoGround(prepared.Route, site);

        var pixels = solver.Land.Layers.Sum(layer => (double)layer.Heights.Length);
        // Each thread finds the ground that a rover sees for itself.
        var copies = prepared.Route.Moves ? solver.MeshesHeld + Workers.Threads : 1;
        var beyond = solver.Land.Beyond is not null && scenario.Terrain is DemTerrain ? DemSampler.DefaultCacheBytes : 0;
        var marches = Choices.Diffraction(scenario) == Diffraction.Wave ? MarchBytes : 0;
        var bytes = FixedBytes + beyond + marches + copies * pixels * Limits.BytesPerPixel + epochs * BytesPerEpoch;
        return new CheckResult(epochs, solver.Land.Mesh.Count, bytes, [.. solver.Warnings]);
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

using Multipath.Simulation.Propagation.Drawn;
using Multipath.Simulation.Terrain;

namespace Multipath.Simulation.Runs;

/// <summary>
/// Rough estimates of what a run needs, from its size alone. The times were measured on one core of an AMD EPYC, on a real
/// 10 m DEM at S band, and may be off by a factor of three.
/// </summary>
internal static class RunCost
{
    /// <summary>The runtime, the threads' buffers and the report.</summary>
    private const double FixedBytes = 150e6;

    /// <summary>The marches that are kept, and the threads' transforms; and the least for the drawn grounds'.</summary>
    private const double MarchBytes = 150e6;
    private const double DrawnMarchBytes = 400e6;

    private const double BytesPerDrawnMarch = 350e3;
    private const double BytesPerSample = 1500;
    private const double BytesPerDraw = 64;

    private const double SecondsPerFacet = 2e-6;
    private const double SecondsPerFixedEpoch = 0.005;
    private const double SecondsPerMovingEpoch = 0.04;
    private const double SecondsPerDrawnMarch = 0.015;
    private const double SecondsPerPass = 0.02;

    /// <summary>A low orbit takes two hours, and no receiver rises more often.</summary>
    private const double ShortestOrbit = 7200;

    /// <summary>The azimuths that Earth's track spans, and that an orbit's does in a week.</summary>
    private const double EarthBearings = 18;
    private const double OrbitBearings = 150;

    /// <summary>The most memory that it needs.</summary>
    public static double Bytes(Network network)
    {
        var scenario = network.Scenario;
        var solver = network.First;
        var scenes = network.Solvers.DistinctBy(each => each.Scene).Count();
        var pixels = solver.Land.Layers.Sum(layer => (double)layer.Heights.Length);
        // Each thread finds the ground that a rover sees for itself.
        var copies = solver.Prepared.Route.Moves ? scenes * solver.MeshesHeld + Workers.Threads : scenes;
        var beyond = solver.Land.Beyond is not null && scenario.Terrain is DemTerrain ? DemSampler.DefaultCacheBytes : 0;
        var marches = Choices.Diffraction(scenario) == Diffraction.Wave ? MarchBytes : 0;
        var samples = network.Timeline.Count + MostAdded(network);
        var kept = Math.Min(SkyDraws.MostMarches, Bearings(network, samples) * (network.Order.Count + 1));
        var drawn =
            network.Order.Count > 0 && !solver.Prepared.Route.Moves ? Math.Max(DrawnMarchBytes, kept * BytesPerDrawnMarch) : 0;
        return FixedBytes
            + beyond
            + scenes * (marches + drawn)
            + copies * pixels * Limits.BytesPerPixel
            + samples * PairsInUse(network) * (BytesPerSample + BytesPerDraw * network.Order.Count);
    }

    /// <summary>The seconds that it takes on the threads at hand.</summary>
    public static double Seconds(Network network)
    {
        var span = Runner.SpanOf(network)?.Seconds ?? 0;
        var passes = Orbits(network) * span / ShortestOrbit;
        var samples = network.Timeline.Count + 2 * passes + LikelyAdded(network, span, passes);
        var moves = network.Scenario.Transmitter.Location is not Site;
        var bearings = moves ? samples : Bearings(network, samples);
        var perPair =
            samples * (moves ? SecondsPerMovingEpoch : SecondsPerFixedEpoch)
            + bearings * (network.Order.Count + 1) * SecondsPerDrawnMarch;
        return (network.First.Land.Mesh.Count * SecondsPerFacet + passes * SecondsPerPass + PairsInUse(network) * perPair)
            / Workers.Threads;
    }

    private static int Orbits(Network network) =>
        network.Listeners.Count(each => each.Solver.Scenario.Receiver.Location is KeplerOrbit or OemOrbit or SpkOrbit);

    /// <summary>The azimuths along which a fixed terminal's drawn grounds are marched for some samples.</summary>
    private static double Bearings(Network network, double samples)
    {
        if (network.Scenario.Receiver.Location is InSky sky)
            return 2 * sky.Directions.DistinctBy(each => Math.Floor(each.AzimuthDeg)).Count();
        var weeks = (Runner.SpanOf(network)?.Seconds ?? 0) / (7 * 86400);
        return Math.Min(2 * samples, Orbits(network) > 0 ? OrbitBearings * Math.Max(1, weeks) : EarthBearings);
    }

    private static int PairsInUse(Network network) => network.Listeners[0].Down.Length + network.Listeners[0].Up.Length;

    private static int MostAdded(Network network) =>
        network.Scenario.Method.Sampling == TimeSampling.Rows || Runner.SpanOf(network) is not var (_, seconds) ? 0
        : SkyMemory.Serves(network, seconds) ? SkyMemory.MostSamples
        : Sampler.Budget(network);

    /// <summary>Earth needs about a sample an hour, and a pass some hundreds. A rover takes all that it may.</summary>
    private static double LikelyAdded(Network network, double span, double passes)
    {
        const double PerPass = 300;
        var wanted = network.Scenario.Transmitter.Location is Site ? span / 3600 + PerPass * passes : double.PositiveInfinity;
        return Math.Min(wanted, Math.Min(MostAdded(network), Sampler.Budget(network)));
    }
}

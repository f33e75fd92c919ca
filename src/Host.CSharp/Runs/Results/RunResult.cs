using System.Collections.Immutable;
using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>A file that a run read.</summary>
/// <param name="Name">As the scenario gives it.</param>
/// <param name="Bytes">Its size.</param>
/// <param name="Sha256">Its checksum; null if it is too large to read whole.</param>
/// <param name="TerrainSha256">In that case, the checksum of the heights that were meshed.</param>
public sealed record InputFile(string Name, long Bytes, string? Sha256, string? TerrainSha256);

/// <summary>What was meshed; for a long track, round its start.</summary>
/// <param name="Body">The body's name.</param>
/// <param name="Facets">The mesh's triangles.</param>
/// <param name="LitFacets">How many of the DEM's triangles the antennas on the ground see at the first epoch.</param>
/// <param name="Holes">The pixels with no data.</param>
/// <param name="Roughness">The roughness that each DEM was given, finest first; or the one for them all.</param>
public sealed record TerrainFacts(
    string Body,
    int Facets,
    double LitFacets,
    int Holes,
    ImmutableArray<GroundRoughness> Roughness
);

/// <summary>All that simulating a scenario gives.</summary>
public sealed record RunResult
{
    /// <summary>The scenario.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>The channel at each epoch.</summary>
    public required ImmutableArray<Epoch> Epochs { get; init; }

    /// <summary>The headline results.</summary>
    public required Outcome Outcome { get; init; }

    /// <summary>The link budget at the median and at the worst epoch; null if no epoch has a power to plan on.</summary>
    public BudgetTable? Budget { get; init; }

    /// <summary>The answer: whether the link closes, how sure that is, and what to plan on.</summary>
    public LinkVerdict Verdict => LinkVerdict.Of(this);

    /// <summary>The other direction; null if the scenario has no uplink.</summary>
    public UplinkResult? Uplink { get; init; }

    /// <summary>What the transmitter's branches gain; null if it has one antenna.</summary>
    public DiversityGain? Diversity { get; init; }

    /// <summary>The errors of range, phase and Doppler shift; null if the radio has no ranging code.</summary>
    public TrackingSummary? Tracking { get; init; }

    /// <summary>What the user should know.</summary>
    public required ImmutableArray<Warning> Warnings { get; init; }

    /// <summary>The share of all the non-coherent power that came from facets outside the scattering model's validity.</summary>
    public required double OutsideValidityShare { get; init; }

    /// <summary>The check at a finer accuracy, if the method asks for one.</summary>
    public Convergence? Convergence { get; init; }

    /// <summary>What was meshed.</summary>
    public required TerrainFacts Terrain { get; init; }

    /// <summary>The files that were read.</summary>
    public ImmutableArray<InputFile> Inputs { get; init; } = [];

    /// <summary>The maps, the skyline and the profiles, unless the options leave them out.</summary>
    public SceneViews? Views { get; init; }

    /// <summary>Where one epoch's reflections come from, if the options ask.</summary>
    public MapLayers? Contributions { get; init; }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Runs;

/// <summary>The link round a fixed receiver, with the transmitter at each cell of a square.</summary>
public sealed record CoverageResult
{
    /// <summary>The layer of the steady field over free space, in decibels.</summary>
    public const string TerrainGain = "terrain_gain_db";

    /// <summary>The layer of the received power that is exceeded with the radio's availability, so with diffuse fading in it.</summary>
    public const string Level = "level_dbw";

    /// <summary>The layer of that power, after losses, over the required level. It is there only if the radio has one.</summary>
    public const string Margin = "link_margin_db";

    /// <summary>The scenario.</summary>
    public required Scenario Scenario { get; init; }

    /// <summary>The layers, with the first row on top. A cell with no ground or no signal is NaN.</summary>
    public required MapLayers Layers { get; init; }

    /// <summary>The metres between cells. The receiver is in the middle one.</summary>
    public required double Spacing { get; init; }

    /// <summary>The shaded terrain under them.</summary>
    public required ReliefMap Relief { get; init; }

    /// <summary>The transmitter's track in the metres of <see cref="Relief"/>, or its one place.</summary>
    public required ImmutableArray<MapPoint> Track { get; init; }

    /// <summary>For each cell, whether it has ground but no diffuse power, and a steady field under the wave solver's floor.</summary>
    public required ImmutableArray<bool> NoSignal { get; init; }

    /// <summary>The share of the square that has ground.</summary>
    public double MappedShare { get; init; } = 1;

    /// <summary>The share of the square at which the link is known to close, which takes ground; NaN with no required level.</summary>
    public required double UsableShare { get; init; }

    /// <summary>The metres from the receiver to the nearest cell at which it does not; NaN if there is none.</summary>
    public required double NearestUnusable { get; init; }

    /// <summary>The median terrain gain of the cells with ground; minus infinity if most have no signal, and NaN if most have no free-space ray.</summary>
    public required double MedianTerrainGainDb { get; init; }

    /// <summary>What the user should know.</summary>
    public required ImmutableArray<Warning> Warnings { get; init; }
}

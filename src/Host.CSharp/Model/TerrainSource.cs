using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>Where the ground's shape comes from.</summary>
public abstract record TerrainSource
{
    /// <summary>The side of the meshed square. For a track or a surface link it grows to keep half of this round every position.</summary>
    public double Extent { get; init; } = 6000;

    /// <summary>What lies past the mesh. By default it is the body, but for the published preset.</summary>
    public Beyond? Beyond { get; init; }
}

/// <summary>What lies past the mesh.</summary>
public enum Beyond
{
    /// <summary>The rest of the terrain, and then the smooth body.</summary>
    Body,

    /// <summary>Nothing, so that only the mesh blocks.</summary>
    Nothing,
}

/// <summary>Real terrain.</summary>
/// <param name="Paths">GeoTIFFs or PDS products, with the finest first and each inside the next.</param>
public sealed record DemTerrain(params ImmutableArray<string> Paths) : TerrainSource
{
    /// <summary>The metres in the unit of the files' values; null to go by what each file says.</summary>
    public double? HeightUnit { get; init; }

    /// <summary>The sides of the squares meshed from the first DEMs, where they are to be less than <see cref="TerrainSource.Extent"/>.</summary>
    public ImmutableArray<double> InnerExtents { get; init; } = [];
}

/// <summary>The shapes of made-up terrain.</summary>
public enum SyntheticShape
{
    /// <summary>A mountain with craters.</summary>
    Massif,

    /// <summary>Level, with no curvature.</summary>
    Plane,

    /// <summary>The smooth body.</summary>
    Sphere,
}

/// <summary>The bodies that can carry a site.</summary>
public enum World
{
    /// <summary>The Moon.</summary>
    Moon,

    /// <summary>Mars.</summary>
    Mars,

    /// <summary>Earth.</summary>
    Earth,
}

/// <summary>Made-up terrain, which is no real place.</summary>
/// <param name="Shape">Its shape.</param>
public sealed record SyntheticTerrain(SyntheticShape Shape) : TerrainSource
{
    /// <summary>The distance between the grid's points.</summary>
    public double Spacing { get; init; } = 10;

    /// <summary>The body that it lies on.</summary>
    public World World { get; init; } = World.Moon;

    /// <summary>The seed of a massif.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>Where a massif's summit is; null to put it at the middle of the terrain.</summary>
    public Place? Summit { get; init; }
}

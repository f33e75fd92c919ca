using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>How a vehicle is turned, in this order. Its mast and its antenna turn with it.</summary>
/// <param name="HeadingDeg">Clockwise from north.</param>
/// <param name="PitchDeg">Nose up.</param>
/// <param name="RollDeg">Right side down.</param>
public sealed record Attitude(double HeadingDeg = 0, double PitchDeg = 0, double RollDeg = 0)
{
    /// <summary>Whether it lies on the terrain and, on a track, faces the way that it drives. Pitch and roll are then from the slope.</summary>
    public bool FollowsGround { get; init; }
}

/// <summary>Directions from a vehicle: azimuths clockwise from its nose, from the least round to the greatest, and elevations over its deck.</summary>
/// <param name="MinAzimuthDeg">The first azimuth.</param>
/// <param name="MaxAzimuthDeg">The last.</param>
/// <param name="MinElevationDeg">The lowest elevation.</param>
/// <param name="MaxElevationDeg">The highest.</param>
public sealed record DirectionRange(
    double MinAzimuthDeg = -180,
    double MaxAzimuthDeg = 180,
    double MinElevationDeg = -90,
    double MaxElevationDeg = 90
)
{
    internal Sector Sector => new(MinAzimuthDeg, MaxAzimuthDeg, MinElevationDeg, MaxElevationDeg);
}

/// <summary>A part of a vehicle that stands in its antenna's way.</summary>
/// <param name="Directions">The directions that it covers.</param>
/// <param name="LossDb">What a ray loses in them; by default, so much that no link is left.</param>
public sealed record BodyPart(DirectionRange Directions, double LossDb = BodyPart.Opaque)
{
    internal const double Opaque = 60;
}

/// <summary>The directions that a vehicle's own body blocks, for the direct ray and for the reflections.</summary>
/// <param name="Parts">What is in the way.</param>
public sealed record BodyMask(ImmutableArray<BodyPart> Parts)
{
    /// <summary>The file that it came from, if any.</summary>
    internal string? Path { get; init; }
}

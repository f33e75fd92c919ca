using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>
/// A link over terrain, as an immutable value. Lengths are in metres, times in seconds and frequencies in hertz; a name
/// says so where a value is in degrees or decibels. Nothing here is derived from anything else, so any part can be
/// changed with <c>with</c>.
/// </summary>
public sealed partial record Scenario
{
    /// <summary>The carrier, the power, and what is asked of the link.</summary>
    public required Radio Radio { get; init; }

    /// <summary>The shape of the ground.</summary>
    public required TerrainSource Terrain { get; init; }

    /// <summary>What the ground is made of, and its roughness.</summary>
    public GroundSurface Surface { get; init; } = new();

    /// <summary>The end on the ground, or an orbiter or a lander aloft. The channel is reciprocal, so it serves for an uplink too.</summary>
    public required RadioTerminal Transmitter { get; init; }

    /// <summary>The other end.</summary>
    public RadioTerminal Receiver { get; init; } = new(new EarthCentre());

    /// <summary>The epochs. With none they are the rows of a track, or the directions of a receiver in the sky.</summary>
    public Schedule? Schedule { get; init; }

    /// <summary>The paths of SPICE kernels. With none, the built-in Moon is used.</summary>
    public ImmutableArray<string> Kernels { get; init; } = [];

    /// <summary>The choices of physics and of numerical accuracy.</summary>
    public Method Method { get; init; } = new();

    /// <summary>Where the scenario came from, for messages and reports. It has no effect on the physics.</summary>
    internal ScenarioSource Source { get; init; } = ScenarioSource.Program;

    /// <summary>The errors that an uncertainty study has drawn for this case.</summary>
    internal Perturbation Perturbation { get; init; } = new();

    internal bool IsSurfaceLink => Transmitter.Location is OnGround && Receiver.Location is OnGround;

    internal InputException Error(string message) => new($"{Source.Name}: {message}");
}

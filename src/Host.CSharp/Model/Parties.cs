using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>One of several antennas on the transmitter's vehicle. What it leaves null it takes from the terminal.</summary>
public sealed record Branch
{
    /// <summary>Its height along its mast.</summary>
    public double? Height { get; init; }

    /// <summary>How far its mast stands ahead of the vehicle's place.</summary>
    public double? Forward { get; init; }

    /// <summary>How far its mast stands to the right.</summary>
    public double? Right { get; init; }

    /// <summary>Its pattern, polarisation and pointing.</summary>
    public AntennaMount? Antenna { get; init; }

    /// <summary>Its carrier, if that is not the radio's. An uplink keeps to its own.</summary>
    public double? Frequency { get; init; }
}

/// <summary>How the one receiver in use is chosen from several.</summary>
public enum HandoverRule
{
    /// <summary>By geometry, as it can be booked.</summary>
    Scheduled,

    /// <summary>The strongest in view. That needs the nulls to be known, so it is a bound.</summary>
    Strongest,
}

public sealed partial record RadioTerminal
{
    /// <summary>What the results call it, if it is one of several receivers.</summary>
    public string? Name { get; init; }

    /// <summary>For the transmitter, its several antennas; empty for the one that the terminal describes.</summary>
    public ImmutableArray<Branch> Branches { get; init; } = [];

    /// <summary>For the transmitter, the rms error of its place, to the east and to the north.</summary>
    public double PositionError { get; init; }

    /// <summary>For the transmitter, the rms error of its pitch and of its roll.</summary>
    public double TiltErrorDeg { get; init; }

    /// <summary>For a receiver, its whole noise temperature, in place of the radio's.</summary>
    public double? NoiseTemperature { get; init; }

    /// <summary>For a dish on Earth, its noise temperature at the zenith, to which the air and the Moon are added.</summary>
    public double? ZenithNoise { get; init; }

    /// <summary>For a receiver, its peak gain over its whole noise temperature, in place of that temperature.</summary>
    public double? GOverTDbK { get; init; }

    /// <summary>Whether each station of the Deep Space Network has its own dish, in place of <see cref="Antenna"/>'s design.</summary>
    public bool UsesStationDishes { get; init; }
}

public sealed partial record Scenario
{
    /// <summary>Several receivers, each with a name, in place of <see cref="Receiver"/>.</summary>
    public ImmutableArray<RadioTerminal> Receivers { get; init; } = [];

    /// <summary>How the receiver or station in use is chosen.</summary>
    public HandoverRule Handover { get; init; }

    /// <summary>The least seconds for which a scheduled handover gives a receiver the link.</summary>
    public double LeastContact { get; init; } = 1800;

    /// <summary>The other direction: the far end's power, and the noise and the needs of the vehicle's receiver.</summary>
    public Radio? Uplink { get; init; }
}

/// <summary>The end that a site map moves.</summary>
public enum MovedEnd
{
    /// <summary>The lander.</summary>
    Transmitter,

    /// <summary>The mast of a receiver on the ground.</summary>
    Receiver,
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>How the branches of a diversity receiver are combined.</summary>
public enum Combining
{
    /// <summary>The strongest is taken.</summary>
    Selection,

    /// <summary>All are added in phase, each weighted by its amplitude, so their powers over noise add.</summary>
    MaximalRatio,
}

/// <summary>One named line of a radio's losses.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Db">How much.</param>
public sealed record Loss(string Name, double Db);

/// <summary>The radio and what is asked of it.</summary>
/// <param name="Frequency">The carrier.</param>
public sealed record Radio(double Frequency)
{
    /// <summary>The transmitted power in watts.</summary>
    public double Power { get; init; } = 1;

    /// <summary>The bandwidth of the taps; null for none.</summary>
    public double? Bandwidth { get; init; }

    /// <summary>The least usable received power. Give at most one required level.</summary>
    public double? RequiredPowerDbw { get; init; }

    /// <summary>The least usable C/N0, which needs <see cref="NoiseTemperature"/>.</summary>
    public double? RequiredCn0DbHz { get; init; }

    /// <summary>The data rate in bits a second, which needs <see cref="RequiredEbN0Db"/> and <see cref="NoiseTemperature"/>.</summary>
    public double? DataRate { get; init; }

    /// <summary>The Eb/N0 that the code needs.</summary>
    public double? RequiredEbN0Db { get; init; }

    /// <summary>Every loss that the channel leaves out: cables, pointing, modulation, Earth's atmosphere.</summary>
    public double LossesDb { get; init; }

    /// <summary>The parts of <see cref="LossesDb"/> that the budget lists by name. It lists any rest as one line.</summary>
    public ImmutableArray<Loss> Losses { get; init; } = [];

    /// <summary>The margin that must be held in hand. The link margin is what is left over it.</summary>
    public double RequiredMarginDb { get; init; }

    /// <summary>The share of the drawn grounds that a range holds.</summary>
    public double Confidence { get; init; } = 0.9;

    /// <summary>The modem's greatest data rate; null if only the power limits it.</summary>
    public double? MaxDataRate { get; init; }

    /// <summary>The only data rates that the modem has; empty for any.</summary>
    public ImmutableArray<double> ModemRates { get; init; } = [];

    /// <summary>How the transmitter's branches are combined, if it has several.</summary>
    public Combining Combining { get; init; }

    /// <summary>The chips a second of a BPSK ranging code; null for none.</summary>
    public double? ChipRate { get; init; }

    /// <summary>The chips between the early and the late correlator of that code's loop.</summary>
    public double CorrelatorSpacing { get; init; } = 1;

    /// <summary>The seconds under which a window is too short to use.</summary>
    public double LeastWindow { get; init; }

    /// <summary>The receiving system's noise temperature in kelvin.</summary>
    public double? NoiseTemperature { get; init; }

    /// <summary>The share of the time for which the required level must be met.</summary>
    public double Availability { get; init; } = 0.99;

    /// <summary>With no required level, how far under free space a fade begins.</summary>
    public double FadeThresholdDb { get; init; } = 10;

    /// <summary>The least usable C/N0, if the required level was given as that or as a data rate.</summary>
    internal double? LeastCn0DbHz =>
        DataRate is { } rate ? Levels.RequiredCn0(rate, RequiredEbN0Db ?? double.NaN) : RequiredCn0DbHz;

    /// <summary>The least usable power from the channel, with the losses and the required margin, however it was given; null if it was not.</summary>
    internal double? LeastPowerDbw =>
        LossesDb
        + RequiredMarginDb
        + (LeastCn0DbHz is { } ratio ? LinkBudget.RequiredPower(ratio, NoiseTemperature ?? double.NaN) : RequiredPowerDbw);

    /// <summary>The C/N0 in hertz of a power from the channel; NaN with no noise temperature.</summary>
    internal double Cn0(double watts) => Levels.Cn0(watts, LossesDb, NoiseTemperature ?? double.NaN);

    /// <summary>The greatest data rate that a power from the channel carries; NaN with no Eb/N0.</summary>
    internal double GreatestRate(double watts) =>
        Rates.OfModem(
            [.. ModemRates],
            MaxDataRate ?? double.PositiveInfinity,
            Levels.DataRate(Cn0(watts), RequiredMarginDb + RequiredEbN0Db ?? double.NaN)
        );

    /// <summary>A power from the channel over the least usable; NaN with no required level.</summary>
    internal double Margin(double watts) => watts / Units.Ratio(LeastPowerDbw ?? double.NaN);

    internal double Wavelength => Units.Wavelength(Frequency);

    /// <summary>The path between taps; infinite if there are none.</summary>
    internal double TapSpacing => Bandwidth is { } hertz ? Units.SpeedOfLight / hertz : double.PositiveInfinity;
}

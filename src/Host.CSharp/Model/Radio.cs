namespace Multipath.Simulation.Model;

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

    /// <summary>The least usable power from the channel, before losses, however it was given; null if it was not.</summary>
    internal double? LeastPowerDbw =>
        LossesDb
        + (LeastCn0DbHz is { } ratio ? LinkBudget.RequiredPower(ratio, NoiseTemperature ?? double.NaN) : RequiredPowerDbw);

    /// <summary>The C/N0 in hertz of a power from the channel; NaN with no noise temperature.</summary>
    internal double Cn0(double watts) => Levels.Cn0(watts, LossesDb, NoiseTemperature ?? double.NaN);

    /// <summary>The greatest data rate that a power from the channel carries; NaN with no Eb/N0.</summary>
    internal double GreatestRate(double watts) => Levels.DataRate(Cn0(watts), RequiredEbN0Db ?? double.NaN);

    /// <summary>A power from the channel over the least usable; NaN with no required level.</summary>
    internal double Margin(double watts) => watts / Units.Ratio(LeastPowerDbw ?? double.NaN);

    internal double Wavelength => Units.Wavelength(Frequency);

    /// <summary>The path between taps; infinite if there are none.</summary>
    internal double TapSpacing => Bandwidth is { } hertz ? Units.SpeedOfLight / hertz : double.PositiveInfinity;
}

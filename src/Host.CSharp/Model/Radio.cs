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

    /// <summary>The receiving system's noise temperature in kelvin.</summary>
    public double? NoiseTemperature { get; init; }

    /// <summary>The share of the time for which the required level must be met.</summary>
    public double Availability { get; init; } = 0.99;

    /// <summary>With no required level, how far under free space a fade begins.</summary>
    public double FadeThresholdDb { get; init; } = 10;

    /// <summary>The least usable received power, however it was given; null if it was not.</summary>
    internal double? LeastPowerDbw =>
        RequiredCn0DbHz is { } ratio ? LinkBudget.RequiredPower(ratio, NoiseTemperature ?? double.NaN) : RequiredPowerDbw;

    internal double Wavelength => Units.Wavelength(Frequency);

    /// <summary>The path between taps; infinite if there are none.</summary>
    internal double TapSpacing => Bandwidth is { } hertz ? Units.SpeedOfLight / hertz : double.PositiveInfinity;
}

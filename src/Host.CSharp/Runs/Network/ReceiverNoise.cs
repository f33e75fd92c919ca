using Multipath.Simulation.Formats.Ephemerides;

namespace Multipath.Simulation.Runs;

/// <summary>A receiver's noise temperature: the whole of it as given, or a dish's own with the air's and the Moon's added.</summary>
internal sealed class ReceiverNoise
{
    /// <summary>With no station to go by, the elevation at which a dish on Earth is taken to look.</summary>
    private const double AssumedElevationDeg = 10;

    /// <summary>The Moon's angular radius at its nearest, in degrees.</summary>
    private const double MoonRadiusDeg = 0.28;

    private readonly double? whole;
    private readonly double? zenith;
    private readonly double zenithLossDb;

    /// <param name="scenario">The scenario.</param>
    /// <param name="receiver">The receiver, with its dish.</param>
    /// <param name="isNetwork">Whether it is one of the Deep Space Network's.</param>
    /// <param name="body">The body that it points at.</param>
    public ReceiverNoise(Scenario scenario, RadioTerminal receiver, bool isNetwork, Body body)
    {
        var hertz = scenario.Radio.Frequency;
        double PeakGain(bool isIdeal) =>
            receiver.Antenna.Design switch
            {
                DishAntenna dish => ((Pattern.Dish)Antennas.Dish(dish.Diameter, isIdeal ? 1 : dish.Efficiency, hertz)).peakGain,
                BeamAntenna beam => Units.Ratio(beam.GainDbi),
                PatchAntenna patch => Units.Ratio(patch.GainDbi),
                DipoleAntenna => Antennas
                    .Transmit(Antennas.Upright(Pattern.Dipole, Jones.Vertical, Vec3.UnitZ), new Vec3(1, 0, 0))
                    .Power,
                IsotropicAntenna => 1,
                _ => throw scenario.Error(
                    "the receiver's noise cannot be worked out from a pattern file. Give the whole of it as link.noise_temperature_k."
                ),
            };

        whole = receiver.GOverTDbK is { } merit
            ? PeakGain(isIdeal: false) / Units.Ratio(merit)
            : receiver.NoiseTemperature ?? (receiver.ZenithNoise is null ? scenario.Radio.NoiseTemperature : null);
        if (whole is null && (isNetwork || receiver.ZenithNoise is not null))
        {
            var band = Stations.Performance(DishAntenna.Dsn34m.Diameter, hertz);
            var moon = body == Body.Moon ? StationNoise.Moon(PeakGain(isIdeal: true), Units.Radians(MoonRadiusDeg)) : 0;
            zenith = (receiver.ZenithNoise ?? band.ZenithNoise) + moon;
            zenithLossDb = band.ZenithLossDb;
        }
        Reference = At((receiver.Location as OnEarth)?.LeastElevationDeg ?? double.NaN);
    }

    /// <summary>The temperature at the least elevation, which is its greatest; null if it is not known.</summary>
    public double? Reference { get; }

    /// <summary>The temperature at a station's elevation, which is NaN if there is no station.</summary>
    public double? At(double elevationDeg) =>
        whole
        ?? zenith
            + StationNoise.Air(zenithLossDb, Units.Radians(double.IsNaN(elevationDeg) ? AssumedElevationDeg : elevationDeg));
}

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [link].</summary>
internal static class LinkSection
{
    /// <summary>Taps take the ground and the antennas to be the same over the band, so it is at most this share of the carrier.</summary>
    private const double WidestBand = 0.2;

    public static Radio Read(KeyReader read, double frequency)
    {
        read.NotBoth("link.required_power_dbw", "link.required_cn0_dbhz");
        var carrierToNoise = read.Optional("link.required_cn0_dbhz");
        var radio = new Radio(frequency)
        {
            RequiredCn0DbHz = carrierToNoise,
            NoiseTemperature = carrierToNoise is null ? null : read.Number("link.noise_temperature_k"),
            RequiredPowerDbw = read.Optional("link.required_power_dbw"),
            Bandwidth = read.Optional(
                "link.bandwidth_hz",
                Math.Min(Keys.Named("link.bandwidth_hz").Most, WidestBand * frequency)
            ),
            Power = read.Number("transmitter.power_w"),
            Availability = read.Number("link.availability"),
        };
        return radio.LeastPowerDbw is null ? radio with { FadeThresholdDb = read.Number("link.fade_threshold_db") } : radio;
    }
}

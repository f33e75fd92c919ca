namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [link].</summary>
internal static class LinkSection
{
    /// <summary>Taps take the ground and the antennas to be the same over the band, so it is at most this share of the carrier.</summary>
    private const double WidestBand = 0.2;

    public static Radio Read(KeyReader read, double frequency)
    {
        read.NotBoth("link.required_power_dbw", "link.required_cn0_dbhz");
        read.NotBoth("link.data_rate_bps", "link.required_power_dbw");
        read.NotBoth("link.data_rate_bps", "link.required_cn0_dbhz");
        double? NeededBy(string key, params string[] users) => users.Any(read.Has) ? read.Number(key) : read.Optional(key);
        var radio = new Radio(frequency)
        {
            RequiredCn0DbHz = read.Optional("link.required_cn0_dbhz"),
            DataRate = read.Optional("link.data_rate_bps"),
            RequiredEbN0Db = NeededBy("link.required_ebn0_db", "link.data_rate_bps"),
            NoiseTemperature = NeededBy("link.noise_temperature_k", "link.required_cn0_dbhz", "link.required_ebn0_db"),
            LossesDb = read.Optional("link.losses_db") ?? 0,
            LeastWindow = read.Optional("link.min_window_s") ?? 0,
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

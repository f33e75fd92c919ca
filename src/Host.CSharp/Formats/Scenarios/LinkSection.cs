namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads a scenario's [link] and its [uplink], which have the same keys.</summary>
internal static class LinkSection
{
    /// <summary>Taps take the ground and the antennas to be the same over the band, so it is at most this share of the carrier.</summary>
    private const double WidestBand = 0.2;

    /// <summary>The keys by which a receiver has a noise temperature of its own.</summary>
    private static readonly string[] ReceiverNoise =
    [
        "receiver.station",
        "receiver.noise_temperature_k",
        "receiver.zenith_noise_k",
        "receiver.g_over_t_dbk",
    ];

    public static Radio Read(KeyReader read, double frequency)
    {
        const string Type = "receiver.antenna.type";
        var bringsNoise = ReceiverNoise.Any(read.Has) || (read.Has(Type) && read.Choice(Type) == "dsn-34m");
        var radio = Read(read, "link", new Radio(frequency), "transmitter.power_w", needsNoise: !bringsNoise) with
        {
            Bandwidth = read.Optional(
                "link.bandwidth_hz",
                Math.Min(Keys.Named("link.bandwidth_hz").Most, WidestBand * frequency)
            ),
        };
        return read.Has("link.chip_rate_hz") || read.Has("link.correlator_spacing_chips")
            ? radio with
            {
                ChipRate = read.Number("link.chip_rate_hz"),
                CorrelatorSpacing = read.Number("link.correlator_spacing_chips"),
            }
            : radio;
    }

    /// <summary>The uplink, which is asked to be as available and as sure as the link unless it says otherwise. It has no taps and no ranging.</summary>
    public static Radio ReadUplink(KeyReader read, Radio link)
    {
        const string Key = "uplink.frequency_hz";
        var frequency = Values.Frequency(read.Number(Key, least: double.MinValue, most: double.MaxValue), read.Where(Key));
        var defaults = new Radio(frequency)
        {
            Availability = link.Availability,
            Confidence = link.Confidence,
            Combining = link.Combining,
        };
        return Read(read, "uplink", defaults, "uplink.power_w", needsNoise: true);
    }

    private static Radio Read(KeyReader read, string section, Radio defaults, string powerKey, bool needsNoise)
    {
        string Key(string name) => $"{section}.{name}";
        double? Optional(string name) => read.Optional(Key(name));
        bool HasAny(params string[] names) => names.Select(Key).Any(read.Has);
        read.NotBoth(Key("required_power_dbw"), Key("required_cn0_dbhz"));
        read.NotBoth(Key("data_rate_bps"), Key("required_power_dbw"));
        read.NotBoth(Key("data_rate_bps"), Key("required_cn0_dbhz"));

        Loss[] losses =
        [
            .. read.Under(Key("losses_db")).Select(key => new Loss(key[(Key("losses_db").Length + 1)..], read.Number(key))),
        ];
        var hasNoise = HasAny("noise_temperature_k") || (needsNoise && HasAny("required_cn0_dbhz", "required_ebn0_db"));
        var hasModem = HasAny("data_rate_bps", "required_ebn0_db", "modem_rates_bps", "max_data_rate_bps");
        var radio = defaults with
        {
            RequiredCn0DbHz = Optional("required_cn0_dbhz"),
            DataRate = Optional("data_rate_bps"),
            RequiredEbN0Db = hasModem ? read.Number(Key("required_ebn0_db")) : null,
            NoiseTemperature = hasNoise ? read.Number(Key("noise_temperature_k"), least: 1) : null,
            LossesDb = losses.Length > 0 ? losses.Sum(loss => loss.Db) : Optional("losses_db") ?? 0,
            Losses = [.. losses],
            RequiredMarginDb = Optional("required_margin_db") ?? 0,
            MaxDataRate = Optional("max_data_rate_bps"),
            ModemRates = HasAny("modem_rates_bps") ? [.. read.Numbers(Key("modem_rates_bps"))] : [],
            LeastWindow = Optional("min_window_s") ?? 0,
            RequiredPowerDbw = Optional("required_power_dbw"),
            Power = read.Number(powerKey),
            Availability = read.Number(Key("availability"), defaults.Availability),
            Confidence = Optional("confidence") ?? defaults.Confidence,
            Combining = read.Has("transmitter.branches")
                ? read.Choice<Combining>(Key("combining"), defaults.Combining)
                : defaults.Combining,
        };
        return radio.LeastPowerDbw is null ? radio with { FadeThresholdDb = read.Number(Key("fade_threshold_db")) } : radio;
    }
}

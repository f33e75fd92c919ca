namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads what a scenario says beyond its one path: the landing's errors, the receiver's noise, handovers and the uplink.</summary>
internal static class DesignSection
{
    private static readonly string[] Noises =
    [
        "receiver.noise_temperature_k",
        "receiver.zenith_noise_k",
        "receiver.g_over_t_dbk",
    ];

    public static Scenario Read(KeyReader read, Scenario scenario)
    {
        var canBeDrawn = scenario.Transmitter.Location is OnGround;
        scenario = scenario with
        {
            Transmitter = scenario.Transmitter with
            {
                PositionError = (canBeDrawn ? read.Optional("transmitter.position_error_m") : null) ?? 0,
                TiltErrorDeg = (canBeDrawn ? read.Optional("transmitter.tilt_error_deg") : null) ?? 0,
            },
            Receiver = Receiver(read, scenario),
            Uplink = read.Under("uplink").Any() ? LinkSection.ReadUplink(read, scenario.Radio) : null,
        };
        // Parties reads the branches themselves, and the receivers one by one.
        if (read.Has("transmitter.branches"))
            read.Keep("transmitter.branches", read.Given("transmitter.branches"));
        if (!read.Has("receiver.name") && scenario.Receiver.Location is not OnEarth { Stations.Length: > 1 })
            return scenario;
        var rule = read.Choice<HandoverRule>("receiver.handover");
        return rule == HandoverRule.Scheduled
            ? scenario with
            {
                LeastContact = read.Number("receiver.min_contact_s"),
            }
            : scenario with
            {
                Handover = rule,
            };
    }

    private static RadioTerminal Receiver(KeyReader read, Scenario scenario)
    {
        if (Noises.Where(read.Has).ToArray() is [var one, var other, ..])
            read.NotBoth(one, other);
        var isOnEarth = scenario.Receiver.Location is OnEarth or EarthCentre;
        // A required power with no antenna is one at an isotropic antenna, and so has the station's gain in it already.
        var bringsDish =
            scenario.Receiver.Location is OnEarth
            && read.Has("receiver.station")
            && !read.Under("receiver.antenna").Any()
            && scenario.Radio.RequiredPowerDbw is null;
        if (bringsDish)
            read.Resolved.Remove("receiver.antenna.type");
        return scenario.Receiver with
        {
            Name = read.Has("receiver.name") ? read.Text("receiver.name").Trim() : null,
            NoiseTemperature = read.Optional("receiver.noise_temperature_k"),
            ZenithNoise = isOnEarth ? read.Optional("receiver.zenith_noise_k") : null,
            GOverTDbK = read.Optional("receiver.g_over_t_dbk"),
            UsesStationDishes = bringsDish,
        };
    }
}

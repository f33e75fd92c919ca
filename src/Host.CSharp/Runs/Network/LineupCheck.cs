using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Runs;

/// <summary>Refuses branches, receivers and draws that make no sense. <see cref="ScenarioCheck"/> then checks each simple link.</summary>
internal static class LineupCheck
{
    private const int MostBranches = 8;
    private const int MostReceivers = 256;

    public static void Check(Scenario scenario) => ScenarioCheck.Refuse(scenario, Numbers(scenario), Faults(scenario));

    private static IEnumerable<(string Key, double? Value)> Numbers(Scenario scenario) =>
        [
            ("model.realizations", scenario.Method.Realizations),
            ("transmitter.position_error_m", scenario.Transmitter.PositionError),
            ("transmitter.tilt_error_deg", scenario.Transmitter.TiltErrorDeg),
            ("receiver.min_contact_s", scenario.LeastContact),
            .. Numbers("link", scenario.Radio),
            .. scenario.Uplink is { } uplink ? Numbers("uplink", uplink) : [],
        ];

    private static (string Key, double? Value)[] Numbers(string section, Radio radio) =>
        [
            ($"{section}.confidence", radio.Confidence),
            ($"{section}.required_margin_db", radio.RequiredMarginDb),
            ($"{section}.max_data_rate_bps", radio.MaxDataRate),
            ($"{section}.chip_rate_hz", radio.ChipRate),
            ($"{section}.correlator_spacing_chips", radio.CorrelatorSpacing),
        ];

    private static IEnumerable<string> Faults(Scenario scenario)
    {
        var branches = scenario.Transmitter.Branches;
        if (branches.Length > MostBranches)
            yield return $"transmitter.branches has {branches.Length} entries; the limit is {MostBranches}.";
        if (!branches.IsEmpty && scenario.Transmitter.Location is not OnGround)
            yield return "transmitter.branches is for a vehicle on the ground. Remove it, or give a site or a track.";
        if (scenario.Receivers.Length > MostReceivers)
            yield return $"[[receivers]] has {scenario.Receivers.Length} entries; the limit is {MostReceivers}.";
        if (scenario.Receivers.Any(receiver => string.IsNullOrWhiteSpace(receiver.Name)))
            yield return "one of the receivers has no name. Give each a name.";
        foreach (
            var twins in scenario
                .Receivers.GroupBy(each => each.Name, StringComparer.OrdinalIgnoreCase)
                .Where(same => same.Count() > 1)
        )
            yield return $"two receivers are named {TextFile.Quote(twins.Key ?? "")}. Give each a name of its own.";
        if (scenario.Receivers.Select(each => (each.Location as InSky)?.Directions.Length ?? 1).Distinct().Count() > 1)
            yield return "the receivers have different numbers of directions in the sky. Give each the same number.";
        foreach (var (section, radio) in new[] { ("link", scenario.Radio), ("uplink", scenario.Uplink) })
        {
            if (
                radio?.DataRate > radio?.MaxDataRate
                || radio is { DataRate: { } rate, ModemRates.IsEmpty: false } && !radio.ModemRates.Contains(rate)
            )
                yield return $"{section}.data_rate_bps is not a rate that the modem has. Choose one of modem_rates_bps, and no more than max_data_rate_bps.";
        }
    }
}

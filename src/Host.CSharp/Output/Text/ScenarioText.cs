using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A scenario and its keys, in words.</summary>
internal static class ScenarioText
{
    /// <summary>The endings of keys, with the longer of two that end alike first.</summary>
    private static readonly (string Ending, string Unit)[] KeyUnits =
    [
        ("_s_per_m", "S/m"),
        ("_g_per_cm3", "g/cm³"),
        ("_dbhz", "dB-Hz"),
        ("_dbw", "dBW"),
        ("_dbi", "dBi"),
        ("_db", "dB"),
        ("_bps", "bit/s"),
        ("_percent", "%"),
        ("_deg", "°"),
        ("_hz", "Hz"),
        ("_m", "m"),
        ("_s", "s"),
        ("_w", "W"),
        ("_k", "K"),
    ];

    /// <summary>The link that a run is of, in one sentence.</summary>
    public static string Link(RunResult run)
    {
        var scenario = run.Scenario;
        var first = run.Epochs[0];
        var receiver = scenario.Receiver.Location switch
        {
            _ when scenario.Receivers.Length > 1 => $"one of {scenario.Receivers.Length} receivers",
            InSky sky => $"{Words.Count(sky.Directions.Length, "direction")} in the sky",
            OnGround ground when scenario.Transmitter.Location is not OnGround =>
                $"an antenna {ground.Height:G6} m up at {Place(first.LatitudeDeg, first.LongitudeDeg)}",
            OnGround ground when scenario.Transmitter.Location is Track => $"an antenna {ground.Height:G6} m up",
            OnGround ground => $"an antenna {ground.Height:G6} m up and {Words.Length(first.Range)} away",
            EarthCentre => "Earth's centre",
            OnEarth { Stations: [var only] } => only.Name,
            OnEarth earth => $"one of {string.Join(", ", earth.Stations.Select(station => station.Name))}",
            _ => "an orbiter",
        };
        var start = Place(first.LatitudeDeg, first.LongitudeDeg);
        var where = scenario.Transmitter.Location switch
        {
            Track => $" on a track that starts at {start}",
            OnGround => $" at {start}",
            _ => scenario.Receiver.Location is OnGround ? "" : $", starting over {start}",
        };
        var span = run.Outcome.Seconds > 0 ? $", for {Times.Span(run.Outcome.Seconds)} from {Words.When(first)}" : "";
        return $"{Transmitter(scenario)}{where}, to {receiver}{span}.";
    }

    public static string Transmitter(Scenario scenario)
    {
        var radio = scenario.Radio;
        var carrier = radio.Frequency < 1e9 ? $"{radio.Frequency / 1e6:G6} MHz" : $"{radio.Frequency / 1e9:G6} GHz";
        var terrain = scenario.Terrain is DemTerrain ? "terrain" : "synthetic terrain";
        var from = scenario.Transmitter.Location is OnGround ground ? $"{ground.Height:G6} m" : "a spacecraft";
        return $"{radio.Power:G6} W at {carrier} from {from} above {terrain}";
    }

    public static string Place(double latitude, double longitude) =>
        $"latitude {latitude:0.####}°, longitude {longitude:0.####}°";

    /// <summary>A key as the name of an axis: transmitter.height_m is "Transmitter height (m)".</summary>
    public static string Key(string key)
    {
        var (ending, unit) = Array.Find(KeyUnits, each => key.EndsWith(each.Ending, StringComparison.Ordinal));
        var words = key[..^(ending?.Length ?? 0)]
            .Replace('.', ' ')
            .Replace('_', ' ')
            .Replace("ebn0", "Eb/N0")
            .Replace("cn0", "C/N0")
            .Replace("dem", "DEM");
        return char.ToUpperInvariant(words[0]) + words[1..] + (unit is null ? "" : $" ({unit})");
    }
}

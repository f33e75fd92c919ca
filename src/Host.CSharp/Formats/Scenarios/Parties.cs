namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads the parts of a scenario that make more of it than one antenna, one receiver and one direction.</summary>
internal static class Parties
{
    /// <param name="settings">The keys and values.</param>
    /// <param name="readPair">Reads keys that describe one transmitter and one receiver.</param>
    public static Scenario Read(Settings settings, Func<Settings, Scenario> readPair) => readPair(settings);
}

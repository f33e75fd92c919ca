namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads scenarios from TOML, as docs/scenario.md describes it.</summary>
public static class ScenarioFile
{
    /// <summary>The scenario in a file.</summary>
    /// <param name="path">The file; null for the built-in example.</param>
    /// <param name="changes">Keys to change, each as section.key=value.</param>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public static Scenario Load(string? path, params IEnumerable<string> changes) => Read(Settings.Load(path, changes));

    /// <summary>The scenario that some keys describe.</summary>
    /// <param name="settings">The keys and values.</param>
    /// <param name="schedule">Epochs to use in place of the scenario's own.</param>
    internal static Scenario Read(Settings settings, Schedule? schedule = null) =>
        Parties.Read(settings, each => ReadPair(each, schedule));

    private static Scenario ReadPair(Settings settings, Schedule? schedule)
    {
        var read = new KeyReader(settings);
        read.Number("format_version");
        var frequency = Values.Frequency(
            read.Number("link.frequency_hz", least: double.MinValue, most: double.MaxValue),
            read.Where("link.frequency_hz")
        );
        var terrain = TerrainSection.Read(read);
        var surface = SurfaceSection.Read(read, terrain);
        var site = LocationSection.OfTransmitter(read);
        var radio = LinkSection.Read(read, frequency);
        var sending = AntennaSection.Read(read, "transmitter", frequency, onGround: site is OnGround);
        var kind = read.Choice("receiver.kind");
        var epochs = schedule ?? TimeSection.Read(read, kind, site);
        var destination = LocationSection.OfReceiver(read, kind, epochs?.Start ?? (site as Track)?.Times[0]);
        var scenario = new Scenario
        {
            Radio = radio,
            Terrain = terrain,
            Surface = surface,
            Transmitter = VehicleSection.Read(read, "transmitter", new RadioTerminal(site) { Antenna = sending }),
            Kernels =
                (site is OnGround && kind is "sky" or "surface") || !read.Has("ephemeris.kernels")
                    ? []
                    : [.. read.FileList("ephemeris.kernels")],
            Receiver = VehicleSection.Read(
                read,
                "receiver",
                new RadioTerminal(destination) { Antenna = AntennaSection.Read(read, "receiver", frequency, kind == "surface") }
            ),
            Schedule = epochs,
        };
        scenario = ModelSection.Read(read, scenario);

        string[] unused = [.. read.Unused().Where(key => schedule is null || !key.StartsWith("time.", StringComparison.Ordinal))];
        if (unused.Length > 0)
            read.Warnings.Add(
                "keys-ignored",
                $"These keys do not apply to this scenario and are ignored: {string.Join(", ", unused)}."
            );
        return scenario with
        {
            Source = new ScenarioSource(read.Source)
            {
                Keys = [.. read.Resolved],
                AsRead = scenario,
                Files = [.. read.Inputs],
                Warnings = [.. read.Warnings.All],
            },
        };
    }
}

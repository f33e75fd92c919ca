namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>
/// Reads a scenario's lists of branches and of receivers. Each entry is laid over the other keys, and the result is read as a
/// scenario of one antenna and one receiver, so an entry takes all that its section does.
/// </summary>
internal static class Parties
{
    private const string Branches = "transmitter.branches";
    private const string Receivers = "receivers";

    private static readonly string[] BranchKeys = ["height_m", "forward_m", "right_m", "antenna", "polarization", "frequency_hz"];

    /// <summary>The keys of [receiver] that are about all the receivers.</summary>
    private static readonly string[] SharedKeys = ["receiver.handover", "receiver.min_contact_s"];

    /// <param name="settings">The keys and values.</param>
    /// <param name="readPair">Reads keys that describe one transmitter and one receiver.</param>
    public static Scenario Read(Settings settings, Func<Settings, Scenario> readPair)
    {
        var branches = Entries(settings, Branches, "{ height_m = 2 }");
        var receivers = Entries(settings, Receivers, "{ name = \"relay\", kind = \"orbit\", oem = \"relay.oem\" }");
        if (branches.Length == 0 && receivers.Length == 0)
            return readPair(settings);

        const string Height = "transmitter.height_m";
        if (!settings.Given.ContainsKey(Height) && branches is [var first, ..] && first.TryGetValue("height_m", out var height))
            settings = settings.With(Height, height, settings.Source);
        Settings[] pairs = receivers.Length == 0 ? [settings] : OfReceivers(settings, receivers);
        Scenario[] heard = [.. pairs.Select(readPair)];
        // The receivers that move are those that have read the times and the kernels.
        var main = Math.Max(0, Array.FindIndex(heard, each => each.Receiver.Location is not (InSky or OnGround)));
        Scenario[] branched = [.. branches.Select((entry, i) => readPair(OfBranch(pairs[main], entry, i)))];

        var source = heard[main].Source;
        var scenario = heard[main] with
        {
            Transmitter = heard[main].Transmitter with { Branches = [.. branches.Zip(branched, BranchOf)] },
            Receivers = receivers.Length == 0 ? [] : [.. heard.Select(each => each.Receiver)],
            Source = ScenarioSource.Program,
        };
        ScenarioSource[] sources = [.. heard.Concat(branched).Select(each => each.Source)];
        return scenario with
        {
            Source = source with
            {
                Name = settings.Source,
                Keys = receivers.Length == 0 ? source.Keys : [.. WithReceivers(source, heard)],
                AsRead = scenario,
                Files = [.. sources.SelectMany(each => each.Files).Distinct()],
                Warnings =
                [
                    .. sources.SelectMany(each => each.Warnings).DistinctBy(warning => warning.Message),
                    .. Overridden(heard[main].Transmitter, [.. branched.Select(each => each.Transmitter)]),
                ],
            },
        };
    }

    private static Dictionary<string, object>[] Entries(Settings settings, string key, string example) =>
        settings.Given.GetValueOrDefault(key) switch
        {
            null => [],
            object[] { Length: > 0 } list when Array.TrueForAll(list, item => item is Dictionary<string, object>) =>
            [
                .. list.Select(item => Toml.Flatten("", item).DistinctBy(pair => pair.Key).ToDictionary()),
            ],
            var other => throw new InputException(
                $"{settings.Source}: {key} is {TextFile.Quote(Toml.Text(other))}. Give a list of tables, like [{example}]."
            ),
        };

    private static Settings[] OfReceivers(Settings settings, Dictionary<string, object>[] entries)
    {
        if (settings.Given.Keys.Where(IsOfOneReceiver).FirstOrDefault() is { } stray)
            throw new InputException(
                $"{settings.Source}: {stray} and [[receivers]] are both given. Move it into one of the receivers."
            );
        settings = settings.Without(key => key == Receivers);
        foreach (
            var (key, value) in entries.SelectMany(entry => entry).Where(pair => SharedKeys.Contains("receiver." + pair.Key))
        )
            settings = settings.With("receiver." + key, value, settings.Source);

        static bool IsStill(Dictionary<string, object> entry) =>
            $"{entry.GetValueOrDefault("kind")}".Trim().ToLowerInvariant() is "sky" or "surface";
        Settings Of(Dictionary<string, object> entry, int number)
        {
            if (!entry.TryGetValue("name", out var name))
                throw new InputException(
                    $"{settings.Source}: receiver {number + 1} of [[receivers]] has no name. Give each a name."
                );
            var own = settings with { Source = $"{settings.Source}, receiver {TextFile.Quote(Toml.Text(name))}" };
            if (IsStill(entry) && !Array.TrueForAll(entries, IsStill))
                own = own.Without(key => key.Split('.')[0] is "time" or "ephemeris");
            return entry.Aggregate(own, (laid, pair) => laid.With("receiver." + pair.Key, pair.Value, own.Source));
        }
        return [.. entries.Select(Of)];
    }

    private static Settings OfBranch(Settings settings, Dictionary<string, object> entry, int number)
    {
        settings = settings with { Source = $"{settings.Source}, branch {number + 1}" };
        // An antenna replaces the terminal's whole antenna.
        if (entry.Keys.Any(key => key.Split('.')[0] == "antenna"))
            settings = settings.Without(key => key.StartsWith("transmitter.antenna.", StringComparison.Ordinal));
        foreach (var (key, value) in entry)
        {
            if (!BranchKeys.Contains(key.Split('.')[0]))
                throw new InputException(
                    $"{settings.Source}: unknown key {TextFile.Quote(key)}.{Values.DidYouMean(key, BranchKeys)} A branch takes {string.Join(", ", BranchKeys)}."
                );
            settings = settings.With((key == "frequency_hz" ? "link." : "transmitter.") + key, value, settings.Source);
        }
        return settings;
    }

    /// <summary>A place on the vehicle that no branch keeps changes nothing, which a sweep of it would not show.</summary>
    private static IEnumerable<Warning> Overridden(RadioTerminal terminal, RadioTerminal[] branches)
    {
        (string Key, Func<RadioTerminal, double> Metres)[] places =
        [
            ("height_m", each => (each.Location as OnGround)?.Height ?? 0),
            ("forward_m", each => each.Forward),
            ("right_m", each => each.Right),
        ];
        return places
            .Where(place => branches.Length > 0 && place.Metres(terminal) != 0)
            .Where(place => !branches.Select(place.Metres).Contains(place.Metres(terminal)))
            .Select(place =>
                Warning.Of("keys-ignored", $"transmitter.{place.Key} is ignored, since every branch gives its own.")
            );
    }

    private static Branch BranchOf(Dictionary<string, object> entry, Scenario read) =>
        new()
        {
            Height = entry.ContainsKey("height_m") ? (read.Transmitter.Location as OnGround)?.Height : null,
            Forward = read.Transmitter.Forward,
            Right = read.Transmitter.Right,
            Antenna = read.Transmitter.Antenna,
            Frequency = entry.ContainsKey("frequency_hz") ? read.Radio.Frequency : null,
        };

    private static bool IsOfOneReceiver(string key) =>
        key.StartsWith("receiver.", StringComparison.Ordinal) && !SharedKeys.Contains(key);

    /// <summary>The record of the keys, with every receiver's in place of one's.</summary>
    private static IEnumerable<KeyValuePair<string, object>> WithReceivers(ScenarioSource main, Scenario[] heard)
    {
        static object Own(Scenario scenario) =>
            scenario
                .Source.Keys.Where(pair => IsOfOneReceiver(pair.Key))
                .ToDictionary(pair => pair.Key["receiver.".Length..], pair => pair.Value);
        return main.Keys.Where(pair => !IsOfOneReceiver(pair.Key)).Append(new(Receivers, heard.Select(Own).ToArray()));
    }
}

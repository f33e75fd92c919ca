namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>A scenario's keys and values as given, before any is read.</summary>
/// <param name="Source">The file, for messages.</param>
/// <param name="Folder">What its paths are relative to.</param>
/// <param name="Given">The values by dotted key, in the order written.</param>
internal sealed record Settings(string Source, string Folder, OrderedDictionary<string, object> Given)
{
    public const string StandardInput = "standard input";

    private const string ExampleName = "the built-in example";

    /// <summary>The keys that were changed after the file was read.</summary>
    public string[] Overridden { get; private init; } = [];

    public bool HasStudy => HasSection("study.");

    public bool HasSection(string prefix) => Given.Keys.Any(key => key.StartsWith(prefix, StringComparison.Ordinal));

    /// <summary>A scenario file, or standard input for "-", or with no path the built-in example, with overrides of the form section.key=value.</summary>
    public static Settings Load(string? path, IEnumerable<string> overrides)
    {
        var settings = path switch
        {
            null => Parse(Files.Resource("example.toml"), ExampleName, ""),
            "-" => Parse(TextFile.Read(Console.OpenStandardInput(), StandardInput, Limits.LabelBytes), StandardInput, ""),
            _ => Parse(TextFile.Read(path, Limits.LabelBytes), path, Path.GetDirectoryName(path) ?? ""),
        };
        foreach (var assignment in overrides)
        {
            if (assignment.Split('=', 2) is not [var key, var value])
                throw new InputException(
                    $"--set {TextFile.Quote(assignment)} has no value. Write it like --set transmitter.height_m=4."
                );
            settings = settings.With(key.Trim().Replace("\"", "").ToLowerInvariant(), Toml.Value(value), "--set");
        }
        return settings;
    }

    public static Settings Parse(string text, string source, string folder)
    {
        var given = new OrderedDictionary<string, object>();
        var pairs = Toml.Read(text, source);
        if (pairs.Find(pair => pair.Key == "format_version").Value is { } version && !version.Equals((double)Keys.FormatVersion))
            throw new InputException(
                $"{source}: format_version is {Toml.Text(version)}, and this program reads version {Keys.FormatVersion}. Install a newer Multipath."
            );
        foreach (var (key, value) in pairs)
        {
            Keys.Check(key, source);
            if (!given.TryAdd(Canonical(key), value))
                throw new InputException($"{source}: {key} is given twice. Remove one.");
        }
        return new Settings(source, folder, given);
    }

    /// <summary>These settings with one key changed. A whole antenna replaces the old one, and a key drops those that it rules out.</summary>
    public Settings With(string key, object value, string origin)
    {
        // A table replaces the one value that it is given for, and the other way round.
        static bool IsWithin(string inner, string outer) => inner.StartsWith(outer + ".", StringComparison.Ordinal);
        var rivals = Keys
            .Alternatives.SelectMany(pair =>
                pair.One.Contains(key) ? pair.Other
                : pair.Other.Contains(key) ? pair.One
                : []
            )
            .ToArray();
        var given = new OrderedDictionary<string, object>(
            Given.Where(pair =>
                !rivals.Contains(pair.Key)
                && !IsWithin(pair.Key, key)
                && !IsWithin(Toml.Flatten(key, value).FirstOrDefault().Key ?? key, pair.Key)
            )
        );
        foreach (var (name, item) in Toml.Flatten(key, value))
        {
            Keys.Check(name, origin);
            given[Canonical(name)] = item;
        }
        return this with { Given = given, Overridden = [.. Overridden, .. Toml.Flatten(key, value).Select(pair => pair.Key)] };
    }

    public Settings Without(Func<string, bool> isDropped) => this with { Given = new(Given.Where(pair => !isDropped(pair.Key))) };

    /// <summary>antenna = "dipole" is short for antenna.type = "dipole".</summary>
    private static string Canonical(string key) => key is "transmitter.antenna" or "receiver.antenna" ? key + ".type" : key;
}

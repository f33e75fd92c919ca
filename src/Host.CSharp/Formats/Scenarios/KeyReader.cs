namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads settings as the table of keys describes them, and keeps what was used: every value with its default filled in, and every file.</summary>
internal sealed class KeyReader(Settings settings)
{
    public WarningLog Warnings { get; } = new();

    public OrderedDictionary<string, object> Resolved { get; } = [];

    public List<NamedFile> Inputs { get; } = [];

    public string Source => settings.Source;

    public bool Has(string key) => settings.Given.ContainsKey(key);

    /// <summary>The keys that are given in a section or a table.</summary>
    public IEnumerable<string> Under(string table) =>
        settings.Given.Keys.Where(key => key.StartsWith(table + ".", StringComparison.Ordinal));

    /// <summary>A value as it was given.</summary>
    public object Given(string key) => settings.Given[key];

    /// <summary>The start of a message about a key.</summary>
    public string Where(string key) => $"{Source}: {key}";

    public InputException Error(string message) => new($"{Source}: {message}");

    /// <summary>Refuses two keys that rule each other out.</summary>
    public void NotBoth(string one, string other)
    {
        if (Has(one) && Has(other))
            throw Error($"{one} and {other} are both given. Keep one.");
    }

    /// <summary>A number. A default or a bound that depends on other keys takes the place of the table's.</summary>
    public double Number(string key, double? otherwise = null, double? least = null, double? most = null)
    {
        var known = Keys.Named(key);
        if (!Has(key))
            return Keep(key, otherwise ?? known.Default as double? ?? throw Missing(key));
        return Keep(key, Values.InRange(AsNumber(key, Single(key)), least ?? known.Least, most ?? known.Most, Where(key)));
    }

    public double? Optional(string key, double? most = null) => Has(key) ? Number(key, most: most) : null;

    public long Whole(string key)
    {
        var value = Number(key);
        return value == Math.Floor(value) ? (long)value : throw Error($"{key} is {value}. Give a whole number.");
    }

    public double[] Numbers(string key, double? most = null)
    {
        var known = Keys.Named(key);
        double[] values =
        [
            .. Items(key).Select(item => Values.InRange(AsNumber(key, item), known.Least, most ?? known.Most, Where(key))),
        ];
        Resolved[key] = values.Length == 1 ? values[0] : values.Cast<object>().ToArray();
        return values;
    }

    public string Text(string key, string? otherwise = null) =>
        Keep(key, Has(key) ? Toml.Text(Single(key)) : otherwise ?? Keys.Named(key).Default as string ?? throw Missing(key));

    public string[] Texts(string key)
    {
        string[] texts = [.. Items(key).Select(Toml.Text)];
        Resolved[key] = settings.Given[key];
        return texts;
    }

    public string Choice(string key, string? otherwise = null) =>
        Keep(key, Values.Choice(Text(key, otherwise), Keys.Named(key).Choices, Where(key)));

    public T Choice<T>(string key, T? otherwise = null)
        where T : struct, Enum => Names.Parse<T>(Choice(key, otherwise is { } member ? Names.Of(member) : null), Where(key));

    public DateTime Time(string key, DateTime? otherwise = null)
    {
        var time = Has(key) ? Times.Instant(Text(key), Where(key)) : otherwise ?? throw Missing(key);
        Resolved[key] = Times.Text(time);
        return time;
    }

    public string File(string key) => Locate(key, Text(key));

    public string[] FileList(string key) => [.. Texts(key).Select(name => Locate(key, name))];

    public T Keep<T>(string key, T value)
        where T : notnull
    {
        Resolved[key] = value;
        return value;
    }

    /// <summary>Keys that were given but that nothing asked for, such as a station's name for another kind of receiver.</summary>
    public IEnumerable<string> Unused() =>
        settings.Given.Keys.Where(key => !Resolved.ContainsKey(key) && !key.StartsWith("study.", StringComparison.Ordinal));

    private InputException Missing(string key) =>
        Error(
            $"{key} is missing. Add {key[(key.LastIndexOf('.') + 1)..]} = ... under [{key[..key.LastIndexOf('.')]}]{(key.StartsWith("study.", StringComparison.Ordinal) ? "" : "; multipath-sim init writes a whole example")}."
        );

    private object[] Items(string key) =>
        !Has(key)
            ? throw Missing(key)
            : settings.Given[key] switch
            {
                object[] { Length: 0 } => throw Error($"{key} is an empty list. Give at least one value, or remove the key."),
                object[] items => items,
                var one => [one],
            };

    private object Single(string key) =>
        settings.Given[key] is object[] list
            ? throw Error(
                $"{key} is the list {TextFile.Quote(Toml.Text(list))}, but takes one value. To try several, put it under [study.sweep]."
            )
            : settings.Given[key];

    private double AsNumber(string key, object value) =>
        value is double number ? number : Values.Number(Toml.Text(value), Where(key));

    /// <summary>A file beside the scenario or, for a path from --set, in the working folder.</summary>
    private string Locate(string key, string name)
    {
        var plain = name.Replace('\\', '/');
        var path = name.Contains('\0')
            ? null
            : Files.Find(Path.Combine(settings.Folder, name))
                ?? Files.Find(Path.Combine(settings.Folder, plain))
                ?? (settings.Overridden.Contains(key) ? Files.Find(name) : null);
        if (path is null)
            throw Error($"{key} is \"{name}\", but there is no such file. Paths are relative to the scenario file.");
        Inputs.Add(new NamedFile(name, path));
        return path;
    }
}

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads settings by type and range, and keeps what was used: every value with its default filled in, and every file.</summary>
internal sealed class KeyReader(Settings settings)
{
    public WarningLog Notes { get; } = new();

    public OrderedDictionary<string, object> Resolved { get; } = [];

    /// <summary>The files read, each by its name as given and its path.</summary>
    public List<(string Name, string Path)> Inputs { get; } = [];

    /// <summary>The paths of those files, and of the scenario itself.</summary>
    public IEnumerable<string> Paths => Inputs.Select(input => input.Path).Append(Source);

    public string Source => settings.Source;

    public bool Has(string key) => settings.Given.ContainsKey(key);

    /// <summary>The start of a message about a key.</summary>
    public string Where(string key) => $"{Source}: {key}";

    public InputException Error(string message) => new($"{Source}: {message}");

    /// <summary>Refuses two keys that rule each other out.</summary>
    public void NotBoth(string one, string other)
    {
        if (Has(one) && Has(other))
            throw Error($"{one} and {other} are both given. Keep one.");
    }

    public double Number(string key, double least, double most, double? otherwise = null) =>
        Keep(
            key,
            Has(key) ? Values.InRange(AsNumber(key, Single(key)), least, most, Where(key)) : otherwise ?? throw Missing(key)
        );

    public double? Optional(string key, double least, double most) => Has(key) ? Number(key, least, most) : null;

    public long Whole(string key, long least, long most, long? otherwise = null) =>
        Number(key, least, most, otherwise) is var value && value == Math.Floor(value)
            ? (long)value
            : throw Error($"{key} is {value}. Give a whole number.");

    public double[] Numbers(string key, double least, double most)
    {
        double[] values = [.. Items(key).Select(item => Values.InRange(AsNumber(key, item), least, most, Where(key)))];
        Resolved[key] = values.Length == 1 ? values[0] : values.Cast<object>().ToArray();
        return values;
    }

    public string Text(string key, string? otherwise = null) =>
        Keep(key, Has(key) ? Toml.Text(Single(key)) : otherwise ?? throw Missing(key));

    public string Choice(string key, string[] names, string? otherwise = null) =>
        Keep(key, Values.Choice(Text(key, otherwise), names, Where(key)));

    public DateTime Time(string key, DateTime? otherwise = null)
    {
        var time = Has(key) ? Times.Instant(Text(key), Where(key)) : otherwise ?? throw Missing(key);
        Resolved[key] = Times.Text(time);
        return time;
    }

    public string File(string key) => Locate(key, Text(key));

    public string[] FileList(string key)
    {
        string[] names = [.. Items(key).Select(Toml.Text)];
        Resolved[key] = settings.Given[key];
        return [.. names.Select(name => Locate(key, name))];
    }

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
        Inputs.Add(
            (
                name,
                path ?? throw Error($"{key} is \"{name}\", but there is no such file. Paths are relative to the scenario file.")
            )
        );
        return path;
    }
}

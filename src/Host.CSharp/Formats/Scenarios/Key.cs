namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>One key of a scenario, with what it may be.</summary>
/// <param name="Name">Its dotted name.</param>
internal sealed record Key(string Name)
{
    public double Least { get; private init; } = double.MinValue;

    public double Most { get; private init; } = double.MaxValue;

    /// <summary>The names that it may be; none if it is not a choice.</summary>
    public string[] Choices { get; private init; } = [];

    /// <summary>A number or text; null if it has none, or one that depends on other keys.</summary>
    public object? Default { get; private init; }

    public static Key Number(string name, double least, double most, double? otherwise = null) =>
        new(name)
        {
            Least = least,
            Most = most,
            Default = otherwise,
        };

    public static Key Choice(string name, string[] choices, string? otherwise = null) =>
        new(name) { Choices = choices, Default = otherwise };

    public static Key Text(string name, string? otherwise = null) => new(name) { Default = otherwise };
}

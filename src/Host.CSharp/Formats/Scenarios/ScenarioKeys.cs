using System.Collections;
using System.Numerics;
using System.Reflection;
using System.Text.Json;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>A scenario as dotted names and values, for the record in a summary or a report.</summary>
internal static class ScenarioKeys
{
    /// <summary>The keys of its file or, if a program built or changed it, its own properties.</summary>
    public static KeyValuePair<string, object>[] Of(Scenario scenario) =>
        scenario.Source.AsRead == scenario with { Source = ScenarioSource.Program }
            ? [.. scenario.Source.Keys]
            : [.. Flatten("", scenario)];

    private static IEnumerable<KeyValuePair<string, object>> Flatten(string name, object? value) =>
        value switch
        {
            null => [],
            double or int or long or bool or string => [new(name, value)],
            Enum or Accuracy => [new(name, JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"))],
            DateTime time => [new(name, Times.Text(time))],
            Complex number => [new(name, $"{number.Real:G10}{number.Imaginary:+0.##########;-0.##########}j")],
            Track track => [new(name + ".rows", track.Times.Length), new(name + ".height", track.Height)],
            IEnumerable items => items.Cast<object>().SelectMany((item, i) => Flatten($"{name}.{i}", item)),
            _ => Members(name == "" ? "" : name + ".", value),
        };

    /// <summary>The kind of a part that has several, and then its stored properties.</summary>
    private static IEnumerable<KeyValuePair<string, object>> Members(string prefix, object value)
    {
        var type = value.GetType();
        var stored = type.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property =>
                property.CanWrite
                || type.GetField(property.Name + "@", BindingFlags.NonPublic | BindingFlags.Instance) is not null
            )
            .SelectMany(property =>
                Flatten(prefix + JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Name), property.GetValue(value))
            );
        return value is Location or AntennaDesign or TerrainSource ? stored.Prepend(new(prefix + "kind", type.Name)) : stored;
    }
}

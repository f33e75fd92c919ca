using System.Collections.Concurrent;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The variables of SPICE text kernels (NAIF, Kernel Required Reading). A later assignment replaces an earlier one.</summary>
internal sealed class KernelPool
{
    private readonly Dictionary<string, Variable> variables = new(StringComparer.Ordinal);

    /// <summary>SPICE tells names apart by their letter case. Another case stands in only where the name asked for is absent.</summary>
    private readonly Dictionary<string, Variable> inAnyCase = new(StringComparer.OrdinalIgnoreCase);

    private readonly ConcurrentDictionary<string, bool> consulted = new();

    /// <summary>The files of the variables that have been looked up.</summary>
    public IEnumerable<string> InUse => consulted.Keys;

    public IEnumerable<string> Names => variables.Keys;

    public void Add(string path, IEnumerable<Assignment> assignments)
    {
        foreach (var assignment in assignments)
        {
            var items = assignment.Appends ? variables.GetValueOrDefault(assignment.Name)?.Items ?? [] : [];
            items.AddRange(assignment.Values);
            var variable = new Variable(path, items);
            variables[assignment.Name] = variable;
            inAnyCase[assignment.Name] = variable;
        }
    }

    public bool Has(string name) => Find(name) is not null;

    public IReadOnlyList<string> Items(string name) => Find(name)?.Items ?? [];

    /// <summary>The start of a message about a variable.</summary>
    public string Where(string name) => $"{Find(name)?.Path ?? "ephemeris.kernels"}: {name}";

    public string Text(string name) =>
        Items(name).Count > 0
            ? Items(name)[0]
            : throw new InputException($"{Where(name)} is missing. Use a whole kernel from NAIF.");

    public double Number(string name) => Numbers(name, 1)[0];

    /// <summary>A variable's numbers, of which there must be at least <paramref name="least"/>. A date counts seconds from J2000.</summary>
    public double[] Numbers(string name, int least)
    {
        var items = Items(name);
        if (items.Count < least)
            throw new InputException($"{Where(name)} has {items.Count} values and needs {least}. Use a whole kernel from NAIF.");
        double Parse(string item) =>
            item.StartsWith('@')
                ? TimeScales.CalendarSeconds(Times.Instant(item[1..], Where(name), dayFirst: false))
                : Values.Number(item, Where(name));
        return [.. items.Select(Parse)];
    }

    private Variable? Find(string name)
    {
        var variable = variables.GetValueOrDefault(name) ?? inAnyCase.GetValueOrDefault(name);
        if (variable is not null)
            consulted.TryAdd(variable.Path, true);
        return variable;
    }

    private sealed record Variable(string Path, List<string> Items);
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Common;

/// <summary>Something that the user should know about a result.</summary>
/// <param name="Code">What kind it is, in lower case with hyphens. docs/warnings.md lists the codes, which do not change.</param>
/// <param name="Message">What happened and what to do, in words.</param>
public sealed record Warning(string Code, string Message)
{
    /// <summary>The figures in the message, each by a name that ends in its unit.</summary>
    public ImmutableSortedDictionary<string, double> Data { get; init; } = ImmutableSortedDictionary<string, double>.Empty;

    /// <summary>How bad it is among warnings of its code. A study quotes the case in which this is greatest.</summary>
    public double Severity { get; init; }

    /// <summary>Whether it cannot move the headline results. The terminal leaves such notes to the report and the summary.</summary>
    public bool IsNote { get; init; }

    /// <summary>A warning with its figures. The first is its severity.</summary>
    internal static Warning Of(string code, string message, params (string Name, double Value)[] data) =>
        new(code, message)
        {
            Data = data.ToImmutableSortedDictionary(item => item.Name, item => item.Value, StringComparer.Ordinal),
            Severity = data.Length > 0 ? data[0].Value : 0,
        };

    internal Warning AsNote(bool isNote = true) => this with { IsNote = isNote };
}

/// <summary>Gathers warnings from any thread, each once, in the order first given.</summary>
internal sealed class WarningLog
{
    private readonly List<Warning> items = [];

    public IReadOnlyList<Warning> All
    {
        get
        {
            lock (items)
                return [.. items];
        }
    }

    /// <summary>Something that could move the headline results. The first figure is its severity.</summary>
    public void Add(string code, string message, params (string Name, double Value)[] data) =>
        Add(Warning.Of(code, message, data));

    /// <summary>Something that is worth recording, and cannot move the headline results.</summary>
    public void Note(string code, string message, params (string Name, double Value)[] data) =>
        Add(Warning.Of(code, message, data).AsNote());

    public void Add(Warning warning)
    {
        lock (items)
        {
            if (!items.Exists(item => item.Message == warning.Message))
                items.Add(warning);
        }
    }

    public void AddRange(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
            Add(warning);
    }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Model;

/// <summary>A file that a scenario names.</summary>
/// <param name="Name">As the scenario gives it.</param>
/// <param name="Path">Where it was found.</param>
internal sealed record NamedFile(string Name, string Path);

/// <summary>What is known of a scenario's file once it has been read.</summary>
/// <param name="Name">The file, or words that stand for one.</param>
internal sealed record ScenarioSource(string Name)
{
    public static readonly ScenarioSource Program = new("the scenario");

    /// <summary>Every key that was used, with its default filled in.</summary>
    public ImmutableArray<KeyValuePair<string, object>> Keys { get; init; } = [];

    /// <summary>The scenario that those keys describe, which a program may since have changed.</summary>
    public Scenario? AsRead { get; init; }

    public ImmutableArray<NamedFile> Files { get; init; } = [];

    /// <summary>What had to be assumed in reading it.</summary>
    public ImmutableArray<Warning> Warnings { get; init; } = [];
}

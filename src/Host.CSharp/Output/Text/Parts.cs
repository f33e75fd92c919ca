using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Text;

/// <summary>A headline figure, for the terminal and for a page.</summary>
internal sealed record Card(string Label, string Figure, string Meaning);

/// <summary>A table, for the terminal and for a page.</summary>
internal sealed record TextTable(string[] Header, string[][] Rows)
{
    /// <summary>How many columns hold words. The rest hold figures, and are set to the right.</summary>
    public int TextColumns { get; init; } = 1;

    /// <summary>The numbers of the rows that are sums.</summary>
    public int[] Totals { get; init; } = [];

    /// <summary>A row for each item. A column that is null is left out.</summary>
    public static TextTable Of<T>(IEnumerable<T> items, params TextColumn<T>?[] columns)
    {
        TextColumn<T>[] shown = [.. columns.OfType<TextColumn<T>>()];
        return new TextTable(
            Array.ConvertAll(shown, column => column.Title),
            [.. items.Select(item => Array.ConvertAll(shown, column => column.Cell(item)))]
        );
    }
}

/// <summary>A column of a <see cref="TextTable"/>.</summary>
internal sealed record TextColumn<T>(string Title, Func<T, string> Cell);

/// <summary>The answer in one sentence, and the sentences that go with it.</summary>
internal sealed record Verdict(VerdictKind Kind, string Headline, string[] Details);

using Multipath.Simulation.Output.Text;
using Spectre.Console;

namespace Multipath.Simulation.Commands;

/// <summary>Data goes to standard output; progress and warnings go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    /// <summary>Whether to leave out progress and summaries. Warnings are never left out.</summary>
    public bool Quiet { get; set; }

    /// <summary>Whether standard output is to hold the results as JSON, in place of any summary.</summary>
    public bool IsForScript { get; set; }

    /// <summary>The results as JSON, if a script asked for them.</summary>
    public void Results(Func<object> results)
    {
        if (IsForScript)
            output.Write(Output.Json.Indented(results()));
    }

    public void Print(string line) => output.WriteLine(Harmless(line));

    /// <summary>Many lines of data, in large writes.</summary>
    public void Print(IEnumerable<string> lines)
    {
        foreach (var chunk in lines.Chunk(4096))
            output.Write(string.Join('\n', chunk) + "\n");
    }

    public void Say(string line) => errors.WriteLine(Harmless(line));

    public void Tell(string line)
    {
        if (!Quiet && !IsForScript)
            Say(line);
    }

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings.Where(warning => !warning.IsNote))
            Say($"warning: {warning.Message}");
    }

    /// <summary>Lines of a summary, which <see cref="Quiet"/> leaves out.</summary>
    public void Show(params IEnumerable<string> lines)
    {
        foreach (var line in Quiet || IsForScript ? [] : lines)
            Print(line.ReplaceLineEndings(" "));
    }

    public void Show(Verdict verdict) => Show([verdict.Headline, .. verdict.Details.Select(detail => "  " + detail), ""]);

    public void Table(IReadOnlyList<Card> cards)
    {
        var labelWidth = cards.Select(card => card.Label.Length).DefaultIfEmpty().Max();
        var figureWidth = cards.Select(card => card.Figure.Length).DefaultIfEmpty().Max();
        Show(cards.Select(card => $"{card.Label.PadRight(labelWidth)}  {card.Figure.PadLeft(figureWidth)}  {card.Meaning}"));
    }

    /// <summary>A table after a blank line. Its totals begin with an equals sign.</summary>
    public void Table(TextTable table)
    {
        var indent = table.Totals.Length > 0 ? "  " : "";
        string[] Marked(string[] cells, int row) => [(table.Totals.Contains(row) ? "= " : indent) + cells[0], .. cells[1..]];
        string[][] lines = [table.Header, .. table.Rows.Select(Marked)];
        int[] widths = [.. table.Header.Select((_, column) => lines.Max(cells => cells[column].Length))];
        string Padded(string cell, int column) =>
            column < table.TextColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column]);
        Show(lines.Select(cells => string.Join("  ", cells.Select(Padded)).TrimEnd()).Prepend(""));
    }

    /// <summary>Does some work that reports the share that is done. A terminal gets a bar, and a log a line now and then.</summary>
    public T Progress<T>(string what, Func<IProgress<double>?, T> work) =>
        Quiet ? work(null)
        : errors == Console.Error && !Console.IsErrorRedirected ? WithBar(what, work)
        : work(new LoggedProgress(what, Tell, TimeProvider.System));

    /// <summary>Users' text must not reach the terminal as control codes.</summary>
    private static string Harmless(string text) => string.Concat(text.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c));

    private T WithBar<T>(string what, Func<IProgress<double>?, T> work) =>
        AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(errors) })
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context => work(context.AddTask(what, maxValue: 1)));
}

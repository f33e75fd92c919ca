using Multipath.Simulation.Output;
using Spectre.Console;

namespace Multipath.Simulation.Commands;

/// <summary>Data goes to standard output; progress and warnings go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors)
{
    /// <summary>Whether to leave out progress and summaries. Warnings are never left out.</summary>
    public bool Quiet { get; set; }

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
        if (!Quiet)
            Say(line);
    }

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings.Where(warning => !warning.IsNote))
            Say($"warning: {warning.Message}");
    }

    public void Table(IReadOnlyList<Card> rows)
    {
        foreach (var (label, figure, meaning) in Quiet ? [] : rows)
            Print(
                $"{label.PadRight(rows.Max(row => row.Label.Length))}  {figure.PadLeft(rows.Max(row => row.Figure.Length))}  {meaning}"
            );
    }

    /// <summary>Does some work, with a progress bar if someone is watching. The work reports the share that is done.</summary>
    public T Progress<T>(string what, Func<IProgress<double>?, T> work) =>
        Quiet || errors != Console.Error || Console.IsErrorRedirected ? work(null) : WithBar(what, work);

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

using Multipath.Simulation.Output;

namespace Multipath.Simulation.Commands.Inspection;

/// <summary>The lines that inspect prints, each "name: value", as one JSON object.</summary>
internal static class FactsJson
{
    /// <summary>These may come any number of times, so they are always lists.</summary>
    private static readonly string[] Repeated = ["segment", "kernel"];

    public static string Of(IEnumerable<string> lines, IEnumerable<Warning> warnings)
    {
        var facts = new OrderedDictionary<string, object>();
        foreach (var same in lines.Select(Split).GroupBy(fact => fact.Name, fact => fact.Text))
            facts[same.Key] = Repeated.Contains(same.Key) ? same.ToArray() : Value(same.Key, same.First());
        facts["warnings"] = warnings.Select(warning => new
        {
            code = warning.Code,
            message = warning.Message,
            note = warning.IsNote,
        });
        return Json.Indented(facts).TrimEnd();
    }

    /// <summary>A kernel's lines start with the body that they are about, and not with a name.</summary>
    private static (string Name, string Text) Split(string line) =>
        line.Split(": ", 2) is [var name, var text] && !name.Contains(' ') ? (name, text) : ("segment", line);

    private static object Value(string name, string text) =>
        name == "frequencies_hz" ? text.Split(", ").Select(double.Parse)
        : Values.TryNumber(text, out var number) ? number
        : text;
}

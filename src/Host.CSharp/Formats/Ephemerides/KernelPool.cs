using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The variables of SPICE text kernels (NAIF, Kernel Required Reading). A later assignment replaces an earlier one.</summary>
internal sealed partial class KernelPool
{
    private readonly Dictionary<string, (string Path, List<string> Items)> variables = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Names => variables.Keys;

    public static bool Recognises(string start) =>
        start.TrimStart().StartsWith("KPL/", StringComparison.OrdinalIgnoreCase)
        || start.Contains(@"\begindata", StringComparison.OrdinalIgnoreCase);

    public void Load(string path)
    {
        var (data, inData) = (new List<string>(), false);
        foreach (var line in TextFile.Lines(path))
        {
            if (line.Trim().ToLowerInvariant() is @"\begindata" or @"\begintext")
                inData = line.Contains("data", StringComparison.OrdinalIgnoreCase);
            else if (inData)
                data.Add(line);
        }
        var (text, end) = (string.Join('\n', data).TrimEnd(), 0);
        for (var match = Assignment().Match(text); match.Success; match = match.NextMatch())
        {
            var name = match.Groups["name"].Value;
            if (!match.Groups["append"].Success || !variables.ContainsKey(name))
                variables[name] = (path, []);
            variables[name].Items.AddRange(Item().Matches(match.Groups["value"].Value).Select(item => item.Value.Trim('\'')));
            end = match.Index + match.Length;
        }
        if (end == 0)
            throw new InputException(
                $@"{path}: this is not a SPICE kernel: it has no assignment after a \begindata line. Give an SPK, PCK, frame or leap-second kernel."
            );
        if (end < text.Length)
            throw Files.Damaged(path, $"{TextFile.Quote(text[end..].Trim())} is not an assignment");
    }

    public bool Has(string name) => variables.ContainsKey(name);

    public IReadOnlyList<string> Items(string name) => variables.TryGetValue(name, out var variable) ? variable.Items : [];

    /// <summary>The start of a message about a variable.</summary>
    public string Where(string name) =>
        $"{(variables.TryGetValue(name, out var variable) ? variable.Path : "ephemeris.kernels")}: {name}";

    public string Text(string name) =>
        Items(name) is [var first, ..]
            ? first
            : throw new InputException($"{Where(name)} is missing. Use a whole kernel from NAIF.");

    /// <summary>A variable's numbers, of which there must be at least <paramref name="least"/>.</summary>
    public double[] Numbers(string name, int least) =>
        Items(name).Count >= least
            ? [.. Items(name).Select(item => Values.Number(item, Where(name)))]
            : throw new InputException(
                $"{Where(name)} has {Items(name).Count} values and needs {least}. Use a whole kernel from NAIF."
            );

    [GeneratedRegex(
        @"\G\s*(?<name>(?>[^\s=+()']+(\+(?!=)[^\s=+()']*)*))\s*(?<append>\+)?=\s*(\((?<value>(?>('[^'\n]*'|[^'()=]+)*))\)|(?<value>[^\n(=]+))"
    )]
    private static partial Regex Assignment();

    [GeneratedRegex(@"('[^']*')+|[^\s,]+")]
    private static partial Regex Item();
}

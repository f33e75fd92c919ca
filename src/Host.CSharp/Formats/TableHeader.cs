using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats;

/// <summary>A column of a CSV file.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Index">Its place in a row, or −1 if the file has no such column.</param>
internal readonly record struct TableColumn(string Name, int Index)
{
    public bool Exists => Index >= 0;
}

/// <summary>The header of a CSV file: where it is under any title, its separator, and its names in plain form.</summary>
/// <param name="Path">The file.</param>
/// <param name="LinesAbove">How many lines come before it.</param>
/// <param name="Separator">What splits its cells.</param>
/// <param name="Names">Its columns' names.</param>
internal sealed partial record TableHeader(string Path, int LinesAbove, char Separator, string[] Names)
{
    /// <summary>Room for an instrument's preamble.</summary>
    private const int MostLinesAbove = 200;

    /// <summary>As many as a spreadsheet has. The rest of a longer line is left as one name.</summary>
    private const int MostColumns = 16384;

    /// <summary>The first line that names every required column.</summary>
    /// <param name="path">The file.</param>
    /// <param name="required">The columns that mark the header, each as its name and then other spellings, split by |.</param>
    public static TableHeader Find(string path, params string[] required)
    {
        var fewestMissing = required;
        using var lines = new LineReader(path);
        while (lines.Number < MostLinesAbove && lines.Next())
        {
            var line = lines.Line.ToString();
            foreach (var separator in ",;\t|")
            {
                var names = Array.ConvertAll(line.Split(separator, MostColumns), Plain);
                var missing = Array.FindAll(required, column => IndexOf(names, column) < 0);
                if (missing.Length == 0)
                    return new TableHeader(path, lines.Number - 1, separator, names);
                if (missing.Length < fewestMissing.Length)
                    fewestMissing = missing;
            }
        }
        throw new InputException(
            $"{path}: there is no column {NameOf(fewestMissing[0])}. Add a header row with the columns "
                + $"{string.Join(", ", required.Select(NameOf))}."
        );
    }

    /// <summary>"Latitude (deg)" becomes latitude_deg.</summary>
    public static string Plain(string name) => NotWord().Replace(name.ToLowerInvariant(), "_").Trim('_');

    /// <summary>The column with the first of some spellings, split by |, that the file has.</summary>
    public TableColumn Column(string spellings)
    {
        var index = IndexOf(Names, spellings);
        if (index >= 0 && Array.LastIndexOf(Names, Names[index]) != index)
            throw new InputException($"{Path}: the column {Names[index]} appears twice. Remove one.");
        return new TableColumn(NameOf(spellings), index);
    }

    private static string NameOf(string spellings) => spellings.Split('|')[0];

    private static int IndexOf(string[] names, string spellings) =>
        spellings.Split('|').Select(spelling => Array.IndexOf(names, spelling)).FirstOrDefault(index => index >= 0, -1);

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotWord();
}

using System.Text;
using System.Text.Json;

namespace Multipath.Simulation.Common;

/// <summary>The files that one command wrote together: each one's SHA-256, by its name.</summary>
internal sealed class FileSet() : SortedDictionary<string, string>(StringComparer.Ordinal)
{
    public static FileSet Of(IEnumerable<string> names, Func<string, string> pathOf) =>
        Hashed(names, name => Files.Sha256(pathOf(name)));

    public static FileSet Hashed(IEnumerable<string> names, Func<string, string> hashOf)
    {
        var set = new FileSet();
        foreach (var name in names)
            set[name] = hashOf(name);
        return set;
    }
}

/// <summary>
/// The hidden file that lists what this program wrote in a folder. It holds no time and no path, so equal results have
/// equal records, and a folder can be moved or copied.
/// </summary>
internal static class FileRecord
{
    public const string Name = ".multipath-files.json";

    private const int FormatVersion = 1;

    /// <summary>A missing or damaged record lists nothing, which loses no file.</summary>
    public static List<FileSet> Read(string folder)
    {
        var path = Path.Combine(folder, Name);
        if (!File.Exists(path))
            return [];
        try
        {
            using var document = JsonDocument.Parse(File.ReadAllBytes(path));
            return [.. document.RootElement.GetProperty("sets").EnumerateArray().Select(ReadSet)];
        }
        catch (Exception e) when (e is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return [];
        }
    }

    public static string Text(IEnumerable<FileSet> sets)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, new JsonWriterOptions { Indented = true, NewLine = "\n" }))
        {
            writer.WriteStartObject();
            writer.WriteNumber("format_version", FormatVersion);
            writer.WriteStartArray("sets");
            foreach (var set in sets.Where(set => set.Count > 0).OrderBy(set => set.Keys.First(), StringComparer.Ordinal))
            {
                writer.WriteStartObject();
                foreach (var (name, hash) in set)
                    writer.WriteString(name, hash);
                writer.WriteEndObject();
            }
            writer.WriteEndArray();
            writer.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.ToArray()) + "\n";
    }

    private static FileSet ReadSet(JsonElement listed)
    {
        var set = new FileSet();
        foreach (var file in listed.EnumerateObject())
            set[file.Name] = file.Value.GetString() ?? "";
        return set;
    }
}

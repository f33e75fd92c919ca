using System.Text;

namespace Multipath.Simulation.Common;

/// <summary>The one place where text is decoded, so that every reader takes files as editors and spreadsheets save them.</summary>
internal static class TextFile
{
    /// <summary>The text with LF line ends, no byte-order mark, and plain spaces and minus signs.</summary>
    public static string Read(string path, long limit = Limits.TextBytes)
    {
        var size = Files.Length(path);
        if (size > limit)
            throw new InputException(
                $"{path}: the file has {size:N0} bytes, and the limit for its kind is {limit:N0}. Check that it is the right file."
            );
        if (size == 0)
            throw new InputException($"{path}: the file is empty. Save or download it again.");
        var text = Decode(File.ReadAllBytes(path));
        if (text.Contains('\0'))
            throw new InputException($"{path}: this is not a text file. Check the name, or export it as plain text or CSV.");
        return text;
    }

    public static string[] Lines(string path) => Read(path).Split('\n');

    /// <summary>The start of a file as text, to tell what kind it is.</summary>
    public static string Peek(string path, int count)
    {
        var bytes = new byte[Math.Min(count, Files.Length(path))];
        using var stream = File.OpenRead(path);
        stream.ReadExactly(bytes);
        return Decode(bytes);
    }

    /// <summary>Splits at white space.</summary>
    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A user's text cut short and made safe to print inside a message.</summary>
    public static string Quote(string text) =>
        $"\"{new string([.. text.Take(80).Select(c => char.IsControl(c) ? ' ' : c)])}{(text.Length > 80 ? "..." : "")}\"";

    private static string Decode(byte[] bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) || bytes is [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            // Numbers and keywords are ASCII in every code page, so a wrong guess can change only names and comments.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
        return encoding
            .GetString(bytes)
            .TrimEnd('\0', '\u001A')
            .Replace("\r\r\n", "\n")
            .Replace("\r\n", "\n")
            .Replace('\r', '\n')
            .Replace("\uFEFF", "")
            .Replace("\u200B", "")
            .Replace('\u00A0', ' ')
            .Replace('\u202F', ' ')
            .Replace('\u2212', '-');
    }
}

using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Multipath.Simulation.Common;

/// <summary>The one place where text is decoded, so that every reader takes files as editors and spreadsheets save them.</summary>
internal static class TextFile
{
    /// <summary>Large enough to make few calls on the system, and small enough to stay off the large-object heap.</summary>
    private const int BlockBytes = 16384;

    /// <summary>The text with LF line ends, no byte-order mark, and plain spaces and minus signs.</summary>
    public static string Read(string path, long limit = Limits.TextBytes)
    {
        using var text = Open(path, limit);
        return text.ReadToEnd();
    }

    /// <summary>The same for a pipe, whose name is for messages.</summary>
    public static string Read(Stream pipe, string name, long limit)
    {
        var bytes = new MemoryStream();
        var block = new byte[BlockBytes];
        for (int read; bytes.Length <= limit && (read = pipe.Read(block)) > 0; )
            bytes.Write(block, 0, read);
        if (bytes.Length == 0 || bytes.Length > limit)
            throw new InputException(
                $"{name} has {(bytes.Length == 0 ? "no" : $"over {limit:N0}")} bytes. Check what is piped to it."
            );
        bytes.Position = 0;
        using var text = new PlainText(Decode(bytes), name);
        return text.ReadToEnd();
    }

    /// <summary>The same text as a stream, for a file that may be large.</summary>
    public static TextReader Open(string path, long limit = Limits.TextBytes)
    {
        var size = Files.Length(path);
        if (size > limit)
            throw new InputException(
                $"{path}: the file has {size:N0} bytes, and the limit for its kind is {limit:N0}. Check that it is the right file."
            );
        if (size == 0)
            throw new InputException($"{path}: the file is empty. Save or download it again.");
        return new PlainText(Decode(File.OpenRead(path)), path);
    }

    public static string[] Lines(string path) => Read(path).Split('\n');

    /// <summary>The start of a file as text, to tell what kind it is.</summary>
    public static string Peek(string path, int count)
    {
        var bytes = new byte[Math.Min(count, Files.Length(path))];
        using var stream = File.OpenRead(path);
        stream.ReadExactly(bytes);
        using var decoded = Decode(new MemoryStream(bytes));
        using var text = new PlainText(new StringReader(decoded.ReadToEnd().TrimEnd('\0', PlainText.EndOfFile)), null);
        return text.ReadToEnd();
    }

    /// <summary>Splits at white space.</summary>
    public static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>A user's text cut short and made safe to print inside a message.</summary>
    public static string Quote(string text) =>
        $"\"{new string([.. text.Take(80).Select(c => char.IsControl(c) ? ' ' : c)])}{(text.Length > 80 ? "..." : "")}\"";

    /// <summary>For a file that is read in several passes, and differs between them.</summary>
    public static InputException Changed(string path) =>
        new($"{path}: the file changed while it was being read. Try again when it has been saved.");

    private static StreamReader Decode(Stream bytes)
    {
        Span<byte> start = stackalloc byte[4];
        start = start[..bytes.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        Encoding encoding = start switch
        {
            [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0] => Encoding.BigEndianUnicode,
            _ when start is [0xEF, 0xBB, 0xBF, ..] || IsUtf8(bytes) => Encoding.UTF8,
            // Numbers and keywords are ASCII in every code page, so a wrong guess can change only names and comments.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1,
        };
        bytes.Position = 0;
        return new StreamReader(bytes, encoding, detectEncodingFromByteOrderMarks: false, BlockBytes);
    }

    private static bool IsUtf8(Stream bytes)
    {
        Span<byte> block = stackalloc byte[BlockBytes];
        Span<char> letters = stackalloc char[BlockBytes];
        bytes.Position = 0;
        while (true)
        {
            var read = bytes.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
            var isLast = read < block.Length;
            var status = Utf8.ToUtf16(block[..read], letters, out var used, out _, replaceInvalidSequences: false, isLast);
            if (isLast || status == OperationStatus.InvalidData)
                return status == OperationStatus.Done;
            // A character that the block's end cut in two is read again.
            bytes.Position -= read - used;
        }
    }
}

namespace Multipath.Simulation.Common;

/// <summary>A text file one line at a time, in the memory of its longest line.</summary>
internal sealed class LineReader(string path) : IDisposable
{
    /// <summary>Far more than a line of any table, and little memory. The limit keeps a file with no line ends cheap to refuse.</summary>
    private const int LongestLine = 4 << 20;

    private readonly TextReader text = TextFile.Open(path);
    private char[] buffer = new char[8192];
    private Range line;
    private int unread;
    private int filled;

    /// <summary>The current line, without its end. It is overwritten by the next.</summary>
    public ReadOnlySpan<char> Line => buffer.AsSpan(line);

    /// <summary>The current line's number, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Moves to the next line, if there is one.</summary>
    public bool Next()
    {
        var length = buffer.AsSpan(unread..filled).IndexOf('\n');
        while (length < 0 && Refill())
            length = buffer.AsSpan(unread..filled).IndexOf('\n');
        if (unread == filled)
            return false;
        var end = length < 0 ? filled : unread + length;
        line = unread..end;
        unread = Math.Min(end + 1, filled);
        Number++;
        return true;
    }

    public void Dispose() => text.Dispose();

    private bool Refill()
    {
        buffer.AsSpan(unread..filled).CopyTo(buffer);
        filled -= unread;
        unread = 0;
        if (filled >= LongestLine)
            throw new InputException(
                $"{path}, line {Number + 1}: the line has over {LongestLine:N0} characters. Check that it is the right file."
            );
        if (filled == buffer.Length)
            Array.Resize(ref buffer, 2 * filled);
        var read = text.Read(buffer.AsSpan(filled));
        filled += read;
        return read > 0;
    }
}

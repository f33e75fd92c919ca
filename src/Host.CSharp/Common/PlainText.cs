namespace Multipath.Simulation.Common;

/// <summary>Text as it is read, with LF line ends, no byte-order mark, and plain spaces and minus signs.</summary>
/// <param name="source">The decoded text, which this reader owns.</param>
/// <param name="path">The file to refuse if it has a NUL before its end. With none, NULs are passed on.</param>
internal sealed class PlainText(TextReader source, string? path) : TextReader
{
    /// <summary>DOS ends a text file with this.</summary>
    public const char EndOfFile = '\u001A';

    private char previous;
    private bool metNul;

    public override int Read()
    {
        Span<char> one = stackalloc char[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        while (true)
        {
            var read = source.Read(buffer);
            var kept = Tidy(buffer[..read]);
            if (kept > 0 || read == 0)
                return kept;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            source.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Rewrites text in place, and returns its new length.</summary>
    private int Tidy(Span<char> text)
    {
        var kept = 0;
        for (var i = 0; i < text.Length; i++)
        {
            var letter = text[i];
            var afterReturn = previous == '\r';
            previous = letter;
            if (path is not null && letter is '\0' or EndOfFile)
            {
                metNul |= letter == '\0';
                continue;
            }
            if (metNul)
                throw new InputException($"{path}: this is not a text file. Check the name, or export it as plain text or CSV.");
            // CR LF is one line end, and so is the CR CR LF that converting a file twice leaves.
            if (
                afterReturn && (letter == '\n' || (letter == '\r' && (i + 1 < text.Length ? text[i + 1] : source.Peek()) == '\n'))
            )
                continue;
            if (letter is '\uFEFF' or '\u200B')
                continue;
            text[kept++] = letter switch
            {
                '\r' => '\n',
                '\u00A0' or '\u202F' => ' ',
                '\u2212' => '-',
                _ => letter,
            };
        }
        return kept;
    }
}

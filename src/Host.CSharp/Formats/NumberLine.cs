namespace Multipath.Simulation.Formats;

/// <summary>Takes words and numbers off a line without taking memory, since a file may have millions of lines.</summary>
internal static class NumberLine
{
    /// <summary>Removes the first word from the text and returns it. It is empty if none is left.</summary>
    public static ReadOnlySpan<char> TakeWord(scoped ref ReadOnlySpan<char> text, char alsoSplitAt = ' ')
    {
        var start = 0;
        while (start < text.Length && (char.IsWhiteSpace(text[start]) || text[start] == alsoSplitAt))
            start++;
        var end = start;
        while (end < text.Length && !char.IsWhiteSpace(text[end]) && text[end] != alsoSplitAt)
            end++;
        var word = text[start..end];
        text = text[end..];
        return word;
    }

    /// <summary>
    /// Whether a line is just so many numbers, parted by spaces, semicolons or commas. The count tells a comma that parts
    /// them from a decimal comma.
    /// </summary>
    public static bool TryRow(ReadOnlySpan<char> line, Span<double> numbers) =>
        TryRow(line, numbers, ';') || TryRow(line, numbers, ',');

    private static bool TryRow(ReadOnlySpan<char> line, Span<double> numbers, char separator)
    {
        foreach (ref var number in numbers)
        {
            var word = TakeWord(ref line, separator);
            if (word.EndsWith(',') || !TryNumber(word, out number))
                return false;
        }
        return TakeWord(ref line, separator).IsEmpty;
    }

    /// <summary>A finite number, with a decimal point or a decimal comma.</summary>
    public static bool TryNumber(ReadOnlySpan<char> word, out double value)
    {
        // A double has 17 figures, a sign, a point and an exponent.
        Span<char> pointed = stackalloc char[32];
        if (!word.Contains(',') || word.Length > pointed.Length)
            return Values.TryNumber(word, out value);
        word.Replace(pointed, ',', '.');
        return Values.TryNumber(pointed[..word.Length], out value);
    }
}

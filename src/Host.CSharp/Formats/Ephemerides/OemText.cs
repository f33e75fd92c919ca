namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The keyword form of an OEM, KVN.</summary>
internal static class OemText
{
    private enum Section
    {
        Header,
        Metadata,
        States,
        Covariance,
    }

    public static bool Recognises(string start) => start.Contains("CCSDS_OEM_VERS", StringComparison.OrdinalIgnoreCase);

    public static List<OemSegment> Read(string path, string text, Ephemeris ephemeris)
    {
        var drafts = new List<OemDraft>();
        var section = Section.Header;
        var number = 0;
        using var reader = new StringReader(text);
        for (var line = reader.ReadLine(); line is not null; line = reader.ReadLine())
        {
            number++;
            var words = TextFile.Words(line);
            switch (words.FirstOrDefault()?.ToUpperInvariant())
            {
                case null or "COMMENT":
                    break;
                case "META_START":
                    drafts.Add(new OemDraft(path, ephemeris));
                    section = Section.Metadata;
                    break;
                case "META_STOP" or "COVARIANCE_STOP" when drafts.Count > 0:
                    section = Section.States;
                    break;
                case "COVARIANCE_START" when drafts.Count > 0:
                    section = Section.Covariance;
                    break;
                default:
                    if (section == Section.Metadata)
                        AddKeyword(drafts[^1], line, number);
                    // Messages may be joined end to end, each with its header.
                    else if (Recognises(words[0]))
                        section = Section.Header;
                    else if (section == Section.States)
                        AddState(drafts[^1], words, number);
                    break;
            }
        }
        return drafts.Count > 0
            ? [.. drafts.SelectMany(draft => draft.Finish())]
            : throw new InputException($"{path}: there is no META_START, so this is not an OEM. Export one, as KVN or XML.");
    }

    private static void AddKeyword(OemDraft draft, string line, int number)
    {
        var sides = line.Split('=', 2);
        if (sides.Length < 2)
            throw new InputException(
                $"{draft.Where(number)}{TextFile.Quote(line.Trim())} is not KEYWORD = value. End the metadata with META_STOP, and start a remark with COMMENT."
            );
        draft.Set(sides[0], sides[1]);
    }

    /// <summary>Three accelerations may follow the velocity. They are not used.</summary>
    private static void AddState(OemDraft draft, string[] words, int number)
    {
        if (words.Length is not (7 or 10))
            throw new InputException(
                $"{draft.Where(number)}a state needs a time and six numbers, parted by spaces, and this line has {words.Length} words. Export the OEM again."
            );
        draft.Add(words.AsSpan(0, 7), number);
    }
}

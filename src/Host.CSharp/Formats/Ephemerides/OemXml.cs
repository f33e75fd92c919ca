using System.Text.RegularExpressions;
using System.Xml;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The XML form of an OEM, alone or among the messages of an NDM, with or without namespaces. It is read as a stream.</summary>
internal sealed partial class OemXml(string path, XmlReader reader, Ephemeris ephemeris)
{
    private static readonly string[] Fields = ["EPOCH", "X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

    private readonly List<OemSegment> segments = [];

    private int Line => ((IXmlLineInfo)reader).LineNumber;

    public static bool Recognises(string start) => start.AsSpan().TrimStart().StartsWith('<') && Root().IsMatch(start);

    public static List<OemSegment> Read(string path, string text, Ephemeris ephemeris)
    {
        // XML allows nothing before its declaration, but editors leave blank lines there.
        var trimmed = text.TrimStart();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            IgnoreComments = true,
            IgnoreProcessingInstructions = true,
            LineNumberOffset = text.AsSpan(0, text.Length - trimmed.Length).Count('\n'),
        };
        try
        {
            using var reader = XmlReader.Create(new StringReader(trimmed), settings);
            var file = new OemXml(path, reader, ephemeris);
            file.ReadMessages();
            return file.segments.Count > 0
                ? file.segments
                : throw new InputException(
                    $"{path}: this XML holds no OEM segment. Export the orbit as an OEM; other messages are not read."
                );
        }
        catch (XmlException e)
        {
            throw Files.Damaged(
                path,
                $"it is not plain, well-formed XML, with no DOCTYPE{(e.LineNumber > 0 ? $", at line {e.LineNumber}" : "")}"
            );
        }
    }

    /// <summary>Other messages have segments and state vectors too, so only those within an oem element count.</summary>
    private void ReadMessages()
    {
        foreach (var message in Within(depth: -1))
        {
            if (message != "OEM")
                continue;
            foreach (var name in Within(reader.Depth))
            {
                if (name == "SEGMENT")
                    ReadSegment();
            }
        }
    }

    private void ReadSegment()
    {
        var draft = new OemDraft(path, ephemeris);
        foreach (var name in Within(reader.Depth))
        {
            if (name == "METADATA")
            {
                foreach (var keyword in Within(reader.Depth))
                    draft.Set(keyword, Content());
            }
            else if (name == "STATEVECTOR")
            {
                ReadState(draft);
            }
        }
        segments.AddRange(draft.Finish());
    }

    private void ReadState(OemDraft draft)
    {
        var line = Line;
        var values = new string[Fields.Length];
        foreach (var name in Within(reader.Depth))
        {
            var field = Array.IndexOf(Fields, name);
            if (field < 0)
                continue;
            var unit = reader.GetAttribute("units")?.Trim();
            var standard = name.EndsWith("_DOT", StringComparison.Ordinal) ? "km/s" : "km";
            if (unit is not null && !unit.Equals(standard, StringComparison.OrdinalIgnoreCase))
                throw new InputException(
                    $"{draft.Where(Line)}{name} has units {TextFile.Quote(unit)}. Export the OEM in km and km/s, as the standard requires."
                );
            if (values[field] is not null)
                throw new InputException($"{draft.Where(Line)}a stateVector has {name} twice. Export the OEM again.");
            values[field] = Content();
        }
        var missing = Array.IndexOf(values, null);
        if (missing >= 0)
            throw new InputException($"{draft.Where(line)}a stateVector has no {Fields[missing]}. Export the OEM again.");
        draft.Add(values, line);
    }

    /// <summary>Stops at each element within the present one, whose depth is given, and gives its name in capitals.</summary>
    private IEnumerable<string> Within(int depth)
    {
        if (reader.IsEmptyElement)
            yield break;
        while (reader.Read() && reader.Depth > depth)
        {
            if (reader.Depth > Limits.Nesting)
                throw Files.Damaged(path, $"its elements nest more than {Limits.Nesting} deep");
            if (reader.NodeType == XmlNodeType.Element)
                yield return reader.LocalName.ToUpperInvariant();
        }
    }

    /// <summary>The present element's text. The reader is left on its end.</summary>
    private string Content() => reader.ReadString().Trim();

    [GeneratedRegex(@"<([\w.-]+:)?(oem|ndm)[\s>]", RegexOptions.IgnoreCase)]
    private static partial Regex Root();
}

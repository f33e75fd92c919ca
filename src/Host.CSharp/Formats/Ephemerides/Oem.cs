namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>
/// A CCSDS Orbit Ephemeris Message (CCSDS 502.0-B), in its keyword form or in XML. Segments are never interpolated across, and
/// where two overlap the later is used. It may be asked from several threads at once.
/// </summary>
internal sealed class Oem
{
    private readonly Origin origin;
    private readonly List<OemSegment> segments;

    public Oem(string path, Ephemeris ephemeris)
    {
        var text = TextFile.Read(path);
        IsXml = text.AsSpan().TrimStart().StartsWith('<');
        segments = IsXml ? OemXml.Read(path, text, ephemeris) : OemText.Read(path, text, ephemeris);
        // A lone state may mark a manoeuvre, but cannot be all there is.
        if (segments.TrueForAll(segment => segment.States.Count == 1))
            throw Files.Damaged(path, "no segment has more than one state");
        origin = new Origin(path, Subject(segments[0].Name), ephemeris.Utc, ephemeris.Warnings);
        RefuseSeveralObjects();
    }

    public bool IsXml { get; }

    public IReadOnlyList<OemSegment> Segments => segments;

    public static bool Recognises(string start) => OemText.Recognises(start) || OemXml.Recognises(start);

    /// <summary>What a message calls the object of that name.</summary>
    public static string Subject(string name) => name == "" ? "the object" : TextFile.Quote(name);

    /// <summary>The state in J2000, and the body that it is measured from.</summary>
    public (int Centre, State State) At(double et)
    {
        var segment = segments.FindLast(segment => segment.Covers.Holds(et))
            ?? throw origin.Uncovered(et, segments.Select(segment => segment.Covers));
        var state = segment.States.At(et).Scaled(1000);
        var frame = segment.Frame;
        return (segment.Centre, frame is null ? state : state.Rotated(time => frame(time).Inverse(), et));
    }

    /// <summary>
    /// An NDM may hold a whole constellation. A segment that changes only its name or only its number is taken for the same
    /// object in another phase, unless the two are flying at once.
    /// </summary>
    private void RefuseSeveralObjects()
    {
        var first = segments[0];
        bool SameName(OemSegment segment) => segment.Name.Equals(first.Name, StringComparison.OrdinalIgnoreCase);
        bool SameId(OemSegment segment) => segment.Id.Equals(first.Id, StringComparison.OrdinalIgnoreCase);
        var flying = Interval.Join(
            segments.Where(segment => SameName(segment) && SameId(segment)).Select(segment => segment.Covers)
        );
        var other = segments.Find(segment =>
            SameName(segment) == SameId(segment) ? !SameName(segment) : flying.Exists(segment.Covers.Overlaps)
        );
        static string Label(OemSegment segment) => TextFile.Quote($"{segment.Name} {segment.Id}".Trim());
        if (other is not null)
            throw new InputException(
                $"{origin.Path}: it holds more than one object, {Label(first)} and {Label(other)}. Save the relay's segments in a file of their own."
            );
    }
}

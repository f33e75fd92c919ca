using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>One segment of an OEM.</summary>
/// <param name="Name">Its OBJECT_NAME.</param>
/// <param name="Id">Its OBJECT_ID.</param>
/// <param name="Centre">The body that positions are measured from.</param>
/// <param name="FrameName">Its REF_FRAME.</param>
/// <param name="Frame">The change to that frame from J2000; null if there is none.</param>
/// <param name="Covers">When it may be used.</param>
/// <param name="States">Its states.</param>
internal sealed record OemSegment(
    string Name,
    string Id,
    int Centre,
    string FrameName,
    Func<double, Rotation>? Frame,
    Interval Covers,
    StateTable States
);

/// <summary>A segment of an OEM while it is read, from either form: what its keywords and its states mean.</summary>
internal sealed partial class OemDraft(string path, Ephemeris ephemeris)
{
    /// <summary>In kilometres, or kilometres a second: beyond the reach of any spacecraft.</summary>
    private const double LargestComponent = 1e11;

    /// <summary>SPICE stops at degree 27, and higher ones only magnify rounding.</summary>
    private const int HighestDegree = 31;

    private static readonly Dictionary<string, int> Centres = new(StringComparer.OrdinalIgnoreCase)
    {
        ["earth"] = 399,
        ["moon"] = 301,
        ["mars"] = 499,
        ["sun"] = 10,
        ["earth-barycenter"] = 3,
        ["earth-moon-barycenter"] = 3,
        ["mars-barycenter"] = 4,
        ["solar-system-barycenter"] = 0,
    };

    /// <summary>The keywords of a segment's metadata in CCSDS 502.0-B.</summary>
    private static readonly string[] KnownKeywords =
    [
        "COMMENT",
        "OBJECT_NAME",
        "OBJECT_ID",
        "CENTER_NAME",
        "REF_FRAME",
        "REF_FRAME_EPOCH",
        "TIME_SYSTEM",
        "START_TIME",
        "USEABLE_START_TIME",
        "USEABLE_STOP_TIME",
        "STOP_TIME",
        "INTERPOLATION",
        "INTERPOLATION_DEGREE",
    ];

    private readonly Dictionary<string, string> keywords = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<double> times = [];
    private readonly List<double> components = [];

    /// <summary>The first row after each manoeuvre, which a file marks by giving one time twice.</summary>
    private readonly List<int> manoeuvres = [];

    private string? timeSystem;

    /// <summary>The start of a message about a line.</summary>
    public string Where(int line) => $"{path}, line {line}: ";

    public void Set(string keyword, string value)
    {
        if (!string.IsNullOrWhiteSpace(value))
            keywords[keyword.Trim()] = value.Trim();
    }

    /// <summary>A state: its time, and six numbers in kilometres and seconds.</summary>
    public void Add(ReadOnlySpan<string> words, int line)
    {
        var time = Time(words[0], Where(line) + "the time");
        if (times.Count > 0 && time < times[^1])
            throw new InputException(
                $"{Where(line)}the time {TextFile.Quote(words[0])} is not after the one before. Put the states in order, or start a new segment there."
            );
        var where = Where(line) + "a component";
        Span<double> state = stackalloc double[6];
        for (var i = 0; i < state.Length; i++)
            state[i] = Values.InRange(Values.Number(words[i + 1], where), -LargestComponent, LargestComponent, where);
        if (times.Count > 0 && time == times[^1])
        {
            // Files that were joined give the very same state twice.
            if (CollectionsMarshal.AsSpan(components).EndsWith(state))
                return;
            manoeuvres.Add(times.Count);
        }
        times.Add(time);
        components.AddRange(state);
    }

    /// <summary>The segment, parted at each manoeuvre so that nothing is interpolated across one.</summary>
    public List<OemSegment> Finish()
    {
        if (times.Count == 0)
            throw Files.Damaged(path, "a segment has no state");
        var start = StatedTime("USEABLE_START_TIME") ?? times[0];
        var stop = StatedTime("USEABLE_STOP_TIME") ?? times[^1];
        var name = keywords.GetValueOrDefault("OBJECT_NAME", "");
        var centre = Centres[Values.Choice(Need("CENTER_NAME"), Centres.Keys, $"{path}: CENTER_NAME")];
        var frameName = Need("REF_FRAME").ToUpperInvariant();
        var frame = Frame(frameName, centre);
        var origin = new Origin(path, Oem.Subject(name), ephemeris.Utc, ephemeris.Warnings);
        OemSegment Piece(int first, int next) =>
            new(
                name,
                keywords.GetValueOrDefault("OBJECT_ID", ""),
                centre,
                frameName,
                frame,
                new Interval(Math.Max(times[first], start), Math.Min(times[next - 1], stop)),
                new StateTable(
                    [.. times[first..next]],
                    rows => Rows(first + rows.FirstRow, rows.RowCount),
                    ReadInterpolant(),
                    origin
                )
            );
        var pieces = manoeuvres
            .Prepend(0)
            .Zip(manoeuvres.Append(times.Count), Piece)
            .Where(piece => piece.Covers.Seconds >= 0)
            .ToList();
        if (pieces.Count == 0)
            throw Files.Damaged(path, "a segment has no state between its USEABLE_START_TIME and USEABLE_STOP_TIME");
        foreach (var keyword in keywords.Keys.Except(KnownKeywords, StringComparer.OrdinalIgnoreCase))
            ephemeris.Warnings.Add(
                "oem-keyword",
                $"{path}: the keyword {TextFile.Quote(keyword)} is not an OEM's, and is not read.{Values.DidYouMean(keyword, KnownKeywords)}"
            );
        return pieces;
    }

    private double[] Rows(int first, int count) => [.. CollectionsMarshal.AsSpan(components).Slice(6 * first, 6 * count)];

    private string Need(string keyword) =>
        keywords.GetValueOrDefault(keyword)
        ?? throw new InputException($"{path}: a segment has no {keyword}. Export the OEM again.");

    private double? StatedTime(string keyword) =>
        keywords.TryGetValue(keyword, out var text) ? Time(text, $"{path}: {keyword}") : null;

    /// <summary>An ephemeris time, from a time in the segment's own system.</summary>
    private double Time(string text, string where)
    {
        timeSystem ??= Values.Choice(Need("TIME_SYSTEM"), ["UTC", "TDB", "TT", "TAI", "GPS"], $"{path}: TIME_SYSTEM");
        var reading = Times.Reading(text, where, leapSeconds: ephemeris.LeapSeconds);
        if (timeSystem == "UTC")
            return ephemeris.Et(reading.Time) - (reading.InLeapSecond ? 1 : 0);
        if (reading.InLeapSecond)
            throw new InputException(
                $"{where} is {TextFile.Quote(text)}, but {timeSystem} has no leap seconds. Check TIME_SYSTEM, which may be UTC."
            );
        var seconds = TimeScales.CalendarSeconds(reading.Time);
        return timeSystem switch
        {
            "TDB" => seconds,
            "TT" => TimeScales.OfTerrestrial(seconds),
            "TAI" => TimeScales.OfTerrestrial(seconds + TimeScales.TtMinusTai),
            _ => TimeScales.OfTerrestrial(seconds + TimeScales.TaiMinusGps + TimeScales.TtMinusTai),
        };
    }

    /// <summary>A segment that names no method gets Hermite's, of degree 7.</summary>
    private Interpolant ReadInterpolant()
    {
        var method = Values.Choice(
            keywords.GetValueOrDefault("INTERPOLATION", "hermite"),
            ["hermite", "lagrange", "linear"],
            $"{path}: INTERPOLATION"
        );
        if (method == "linear")
            return new Interpolant(StateFit.Lagrange, 2);
        var where = $"{path}: INTERPOLATION_DEGREE";
        var stated = Values.Number(keywords.GetValueOrDefault("INTERPOLATION_DEGREE", "7"), where);
        var degree = (int)Values.InRange(stated, 1, HighestDegree, where);
        return method == "hermite"
            ? new Interpolant(StateFit.Hermite, Math.Max(2, (degree + 1) / 2))
            : new Interpolant(StateFit.Lagrange, degree + 1);
    }

    /// <summary>Null for J2000. Every realisation of the ICRF is within 0.03″ of it, and SPICE too takes them as one.</summary>
    private Func<double, Rotation>? Frame(string name, int centre)
    {
        if (Celestial().IsMatch(name))
            return null;
        if (name.StartsWith("ITRF", StringComparison.Ordinal))
            return ephemeris.Frames.Of(Body.Earth);
        if (name == "MOON_ME")
            return ephemeris.Frames.Of(Body.Moon);
        if (!ephemeris.Frames.Knows(name) && OfDate(name, centre) is { } ofDate)
            return ofDate;
        // CCSDS writes MOON_PA440 for what NAIF calls MOON_PA_DE440.
        var naifName = ephemeris.Frames.Knows(name) ? name : PrincipalAxes().Replace(name, "MOON_PA_DE$1");
        return ephemeris.Frames.Knows(naifName)
            ? ephemeris.Frames.Named(naifName)
            : throw new InputException(
                $"{path}: REF_FRAME is {TextFile.Quote(name)}, which is not supported. Export it in EME2000, ICRF, TOD, MOD, TEME, ITRF, MOON_ME or MOON_PA, or list a frame kernel that defines it."
            );
    }

    /// <summary>Earth's equator of date, or of REF_FRAME_EPOCH if there is one; null for any other frame.</summary>
    private Func<double, Rotation>? OfDate(string name, int centre)
    {
        if (DateFrames.OfEpoch(name) is not null)
            Need("REF_FRAME_EPOCH");
        if ((DateFrames.Named(name) ?? DateFrames.OfEpoch(name)) is not { } frame)
            return null;
        var mayBeOwnEquator =
            !name.Contains("EARTH", StringComparison.Ordinal) && !name.StartsWith("TEME", StringComparison.Ordinal);
        if (mayBeOwnEquator && (centre == Body.Moon.NaifId || centre == Body.Mars.NaifId))
            ephemeris.Warnings.Add(
                "frame-assumed",
                $"{path}: REF_FRAME {name} is taken as Earth's equator, as CCSDS defines it. Some tools mean the central body's own, which is tens of degrees away. If it is Earth's, write {(frame == DateFrames.Named("MOD") ? "MOD" : "TOD")}_EARTH; if not, export the orbit in ICRF."
            );
        return DateFrames.Frozen(frame, StatedTime("REF_FRAME_EPOCH"));
    }

    [GeneratedRegex(@"^(EME2000|J2000|[IG]CRF([-_ ]?\d)?)$")]
    private static partial Regex Celestial();

    [GeneratedRegex(@"^MOON_PA_?(?:DE)?(\d{3})$")]
    private static partial Regex PrincipalAxes();
}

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

    private readonly Dictionary<string, string> keywords = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<double> times = [];
    private readonly List<double> components = [];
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
        if (times.Count > 0 && time <= times[^1])
            throw new InputException(
                $"{Where(line)}the time {TextFile.Quote(words[0])} is not after the one before. Start a new segment at a manoeuvre."
            );
        times.Add(time);
        var where = Where(line) + "a component";
        foreach (var word in words[1..])
            components.Add(Values.InRange(Values.Number(word, where), -LargestComponent, LargestComponent, where));
    }

    public OemSegment Finish()
    {
        if (times.Count == 0)
            throw Files.Damaged(path, "a segment has no state");
        var covers = new Interval(
            Math.Max(times[0], StatedTime("USEABLE_START_TIME") ?? times[0]),
            Math.Min(times[^1], StatedTime("USEABLE_STOP_TIME") ?? times[^1])
        );
        if (covers.Seconds < 0)
            throw Files.Damaged(path, "a segment has no state between its USEABLE_START_TIME and USEABLE_STOP_TIME");
        var name = keywords.GetValueOrDefault("OBJECT_NAME", "");
        var centre = Centres[Values.Choice(Need("CENTER_NAME"), Centres.Keys, $"{path}: CENTER_NAME")];
        var frameName = Need("REF_FRAME").ToUpperInvariant();
        var origin = new Origin(path, Oem.Subject(name), ephemeris.Utc, ephemeris.Warnings);
        var states = new StateTable([.. times], Rows, ReadInterpolant(), origin);
        return new OemSegment(
            name,
            keywords.GetValueOrDefault("OBJECT_ID", ""),
            centre,
            frameName,
            Frame(frameName),
            covers,
            states
        );
    }

    private double[] Rows(RowRange rows) =>
        [.. CollectionsMarshal.AsSpan(components).Slice(6 * rows.FirstRow, 6 * rows.RowCount)];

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
    private Func<double, Rotation>? Frame(string name)
    {
        if (Celestial().IsMatch(name))
            return null;
        if (name.StartsWith("ITRF", StringComparison.Ordinal))
            return ephemeris.Frames.Of(Body.Earth);
        if (name == "MOON_ME")
            return ephemeris.Frames.Of(Body.Moon);
        // CCSDS writes MOON_PA440 for what NAIF calls MOON_PA_DE440.
        var naifName = ephemeris.Frames.Knows(name) ? name : PrincipalAxes().Replace(name, "MOON_PA_DE$1");
        return ephemeris.Frames.Knows(naifName)
            ? ephemeris.Frames.Named(naifName)
            : throw new InputException(
                $"{path}: REF_FRAME is {TextFile.Quote(name)}, which is not supported. Export it in EME2000, ICRF, ITRF, MOON_ME or MOON_PA, or list a frame kernel that defines it."
            );
    }

    [GeneratedRegex(@"^(EME2000|J2000|[IG]CRF([-_ ]?\d)?)$")]
    private static partial Regex Celestial();

    [GeneratedRegex(@"^MOON_PA_?(?:DE)?(\d{3})$")]
    private static partial Regex PrincipalAxes();
}

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A CCSDS Orbit Ephemeris Message in its keyword form (CCSDS 502.0-B). Segments are never interpolated across.</summary>
internal sealed class Oem
{
    /// <summary>One segment. Its rows are six values each, in metres and seconds; its times are ephemeris times.</summary>
    internal sealed record Part(
        string Name,
        int Centre,
        string FrameName,
        bool Hermite,
        int Points,
        double Start,
        double End,
        List<double> Times,
        List<double> Rows
    );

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

    private readonly string path;
    private readonly Ephemeris ephemeris;

    public Oem(string path, Ephemeris ephemeris)
    {
        (this.path, this.ephemeris) = (path, ephemeris);
        var (meta, times, rows) = (
            new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase),
            new List<double>(),
            new List<double>()
        );
        var (section, number) = ("", 0);
        foreach (var line in TextFile.Lines(path))
        {
            var (words, where) = (TextFile.Words(line), $"{path}, line {++number}: ");
            var first = words.FirstOrDefault()?.ToUpperInvariant();
            if (first is null or "COMMENT")
                continue;
            if (first == "META_START")
            {
                if (section != "")
                    Parts.Add(Close(meta, times, rows));
                (meta, times, rows) = (new(StringComparer.OrdinalIgnoreCase), [], []);
            }
            if (first is "META_START" or "META_STOP" or "COVARIANCE_START" or "COVARIANCE_STOP")
            {
                section = first;
            }
            else if (section == "META_START" && line.Split('=', 2) is [var key, var value])
            {
                meta[key.Trim()] = value.Trim();
            }
            else if (section == "META_STOP")
            {
                if (words.Length is not (7 or 10))
                    throw new InputException(
                        $"{where}a state needs a time and six numbers, and this line has {words.Length} words. Export the OEM again."
                    );
                times.Add(Time(words[0], meta, where + "the time"));
                rows.AddRange(
                    words[1..7]
                        .Select(word =>
                            1000 * Values.InRange(Values.Number(word, where + "a component"), -1e11, 1e11, where + "a component")
                        )
                );
                if (times.Count > 1 && times[^1] <= times[^2])
                    throw new InputException(
                        $"{where}the time {words[0]} is not after the one before. Start a new segment at a manoeuvre."
                    );
            }
        }
        if (section == "")
            throw new InputException(
                $"{path}: there is no META_START, so this is not an OEM in keyword form. Export it as KVN, not XML."
            );
        Parts.Add(Close(meta, times, rows));
    }

    public List<Part> Parts { get; } = [];

    public string Coverage => Ephemerides.Coverage.Describe(Parts.Select(part => (part.Start, part.End)), ephemeris.Utc);

    public static bool Recognises(string start) => start.Contains("CCSDS_OEM_VERS", StringComparison.OrdinalIgnoreCase);

    /// <summary>The state in J2000, and the body that it is measured from.</summary>
    public (int Centre, State State) At(double et)
    {
        // The same instant written twice may differ by rounding.
        const double Slack = 1e-5;
        var part = Parts.FindLast(part => part.Start - Slack <= et && et <= part.End + Slack)
            ?? throw new InputException(
                $"{path}: {ephemeris.Utc(et)} is outside its coverage, which is {Coverage}. Change time.start and time.stop."
            );
        var (first, size) = StateTable.Window(i => part.Times[i], part.Times.Count, part.Points, et);
        var state = StateTable.Interpolate(
            [.. part.Times.GetRange(first, size).Select(time => time - et)],
            [.. part.Rows.GetRange(6 * first, 6 * size)],
            part.Hermite
        );
        var frame = Frame(part.FrameName);
        return (part.Centre, frame is null ? state : state.Rotated(time => frame(time).Inverse(), et));
    }

    /// <summary>Null for J2000. The ICRF is within 0.02″ of it.</summary>
    private Func<double, Rotation>? Frame(string name) =>
        name switch
        {
            "EME2000" or "J2000" or "ICRF" or "GCRF" => null,
            "ECLIPJ2000" or "IAU_MOON" or "IAU_MARS" => ephemeris.Frames.Named(name, 0),
            "MOON_ME" => ephemeris.Frames.Of(Body.Moon),
            ['I', 'T', 'R', 'F', ..] => ephemeris.Frames.Of(Body.Earth),
            _ => throw new InputException(
                $"{path}: REF_FRAME is {TextFile.Quote(name)}, which is not supported. Export it in EME2000, ICRF, ITRF or MOON_ME."
            ),
        };

    private string Need(Dictionary<string, string> meta, string key) =>
        meta.GetValueOrDefault(key) ?? throw new InputException($"{path}: a segment has no {key}. Export the OEM again.");

    private double Time(string text, Dictionary<string, string> meta, string where)
    {
        var time = Times.Instant(text, where);
        var seconds = TimeScales.CalendarSeconds(time);
        // A UTC second numbered 60 reads as the next midnight, which is one second later.
        var inLeapSecond = text.Contains("23:59:60") ? 1 : 0;
        return Values.Choice(Need(meta, "TIME_SYSTEM"), ["UTC", "TDB", "TT", "TAI", "GPS"], $"{path}: TIME_SYSTEM") switch
        {
            "UTC" => ephemeris.Et(time) - inLeapSecond,
            "TDB" => seconds,
            "TT" => TimeScales.OfTerrestrial(seconds),
            "TAI" => TimeScales.OfTerrestrial(seconds + TimeScales.TtMinusTai),
            _ => TimeScales.OfTerrestrial(seconds + TimeScales.TaiMinusGps + TimeScales.TtMinusTai),
        };
    }

    private Part Close(Dictionary<string, string> meta, List<double> times, List<double> rows)
    {
        if (times.Count < 2)
            throw Files.Damaged(path, "a segment has fewer than two states");
        double? Stated(string key) => meta.TryGetValue(key, out var text) ? Time(text, meta, $"{path}: {key}") : null;
        var method = Values.Choice(
            meta.GetValueOrDefault("INTERPOLATION", "hermite"),
            ["hermite", "lagrange", "linear"],
            $"{path}: INTERPOLATION"
        );
        var where = $"{path}: INTERPOLATION_DEGREE";
        var degree =
            method == "linear"
                ? 1
                : (int)Values.InRange(Values.Number(meta.GetValueOrDefault("INTERPOLATION_DEGREE", "7"), where), 1, 31, where);
        var frame = Need(meta, "REF_FRAME").ToUpperInvariant();
        Frame(frame);
        return new Part(
            meta.GetValueOrDefault("OBJECT_NAME", ""),
            Centres[Values.Choice(Need(meta, "CENTER_NAME"), Centres.Keys, $"{path}: CENTER_NAME")],
            frame,
            method == "hermite",
            method == "hermite" ? Math.Max(2, (degree + 1) / 2) : degree + 1,
            Math.Max(times[0], Stated("USEABLE_START_TIME") ?? times[0]),
            Math.Min(times[^1], Stated("USEABLE_STOP_TIME") ?? times[^1]),
            times,
            rows
        );
    }
}

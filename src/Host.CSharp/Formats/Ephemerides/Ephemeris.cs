using System.Collections.Immutable;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>
/// Where bodies are and how they are turned: from SPICE kernels, and from the built-in models where those say nothing. It may be
/// asked from several threads at once.
/// </summary>
internal sealed class Ephemeris
{
    private const int MarsBarycentre = 4;
    private const string LeapTable = "DELTET/DELTA_AT";

    /// <summary>When the first leap second ended that the built-in table has and an old kernel lacks.</summary>
    private readonly DateTime firstLeapMissed;

    private readonly string[] listed;

    public Ephemeris(IEnumerable<string> kernels, WarningLog warnings)
    {
        Warnings = warnings;
        var loaded = new KernelSet(Utc, warnings);
        foreach (var path in kernels)
            loaded.Load(path);
        Files = [.. loaded.Files.Distinct()];
        listed = [.. loaded.Listed.Distinct()];
        Pool = loaded.Pool;
        LeapSeconds = Pool.Has(LeapTable) ? ReadLeapSeconds() : TimeScales.LeapSeconds;
        firstLeapMissed = TimeScales
            .LeapSeconds.Where(leap => leap.From > LeapSeconds[^1].From && leap.Offset > LeapSeconds[^1].Offset)
            .Select(leap => leap.From)
            .FirstOrDefault(DateTime.MaxValue);
        Positions = new Coverage(loaded.Segments.Where(segment => !segment.File.IsOrientation));
        Orientations = new Coverage(loaded.Segments.Where(segment => segment.File.IsOrientation));
        Frames = new Frames(Pool, Orientations, LeapSeconds, warnings);
    }

    /// <summary>The path of every kernel loaded, in order, with those that meta-kernels name.</summary>
    public IReadOnlyList<string> Files { get; }

    public WarningLog Warnings { get; }

    public KernelPool Pool { get; }

    public ImmutableArray<LeapSecond> LeapSeconds { get; }

    public Coverage Positions { get; }

    public Coverage Orientations { get; }

    public Frames Frames { get; }

    /// <summary>
    /// The listed kernels from which nothing has been taken so far. One that holds a spacecraft was surely meant to place
    /// the relay, so it is a warning. Any other is merely not needed.
    /// </summary>
    public IEnumerable<Warning> Unused =>
        listed
            .Except(Pool.InUse)
            .Except(Positions.InUse.Concat(Orientations.InUse).Select(segment => segment.File.Path))
            .Select(Idle);

    private Warning Idle(string path)
    {
        // NAIF gives spacecraft negative numbers.
        int[] craft =
        [
            .. Positions.Targets.Where(target => target < 0 && Positions.Of(target).Any(segment => segment.File.Path == path)),
        ];
        var reason =
            craft.Length > 0
                ? $"It holds body {string.Join(", ", craft.Take(5))}. To use it, give that number as spk_body, and list the file after any other that holds it."
                : "This scenario needs nothing that it holds, or a later kernel overrides it.";
        return Warning
            .Of("kernel-unused", $"{path} is listed in ephemeris.kernels, but is not used. {reason}")
            .AsNote(craft.Length == 0);
    }

    public double Et(DateTime utc)
    {
        if (utc >= firstLeapMissed)
            Warnings.Add(
                "old-leap-seconds",
                $"{Pool.Where(LeapTable)} lacks the leap seconds from {Times.Text(firstLeapMissed)} on, so later times are wrong by a second or more. List naif0012.tls after it."
            );
        return TimeScales.OfUtc(LeapSeconds, utc);
    }

    /// <summary>An ephemeris time as UTC text, to the millisecond.</summary>
    public string Utc(double et)
    {
        var rounded = et + 0.0005;
        var reading = TimeScales.ToUtc(LeapSeconds, rounded);
        var shown = reading.AddTicks(-(reading.Ticks % TimeSpan.TicksPerMillisecond));
        // A leap second reads as the second after it.
        var inLeapSecond = Math.Round(TimeScales.OfUtc(LeapSeconds, reading) - rounded) == 1;
        return inLeapSecond ? Times.Text(shown.AddSeconds(-1)).Replace("T23:59:59", "T23:59:60") : Times.Text(shown);
    }

    /// <summary>One body's geometric state from another's, in J2000.</summary>
    public State Relative(int target, int observer, double et)
    {
        var fromTarget = Chain(target, et);
        var fromObserver = Chain(observer, et);
        for (var links = 0; links < fromTarget.Count; links++)
        {
            var observerLinks = fromObserver.IndexOf(fromTarget[links]);
            if (observerLinks >= 0)
                return Sum(fromTarget, links, et) - Sum(fromObserver, observerLinks, et);
        }
        // A chain that stops at a body with segments stops for want of coverage.
        foreach (var end in new[] { fromTarget[^1], fromObserver[^1] })
        {
            if (Positions.Has(end) && Positions.Find(end, et) is null)
                throw Positions.Uncovered(end, et);
        }
        throw new InputException(
            $"ephemeris.kernels: nothing links {Name(target)} to {Name(observer)}. Add a planetary SPK such as de440s.bsp"
                + (Positions.Targets.Any() ? $"; the kernels listed hold {string.Join(", ", Positions.Targets.Take(30))}." : ".")
        );
    }

    private static string Name(int id)
    {
        var known = Array.Find(Body.All, body => body.NaifId == id);
        return known is null ? $"body {id}" : $"body {id} ({known.Name})";
    }

    /// <summary>A body, the one that it is measured from, the one that that is measured from, and so on.</summary>
    private List<int> Chain(int body, double et)
    {
        var chain = new List<int>();
        for (int? link = body; link.HasValue && chain.Count <= Limits.Nesting; link = CentreOf(link.Value, et))
            chain.Add(link.Value);
        return chain;
    }

    private int? CentreOf(int body, double et) =>
        Positions.Has(body) ? Positions.Find(body, et)?.Centre
        : body == Body.Mars.NaifId ? MarsBarycentre
        : body == Body.Moon.NaifId ? Body.Earth.NaifId
        : null;

    /// <summary>The state of a chain's first body from the one so many links along it.</summary>
    private State Sum(List<int> chain, int links, double et)
    {
        State sum = default;
        for (var i = 0; i < links; i++)
            sum += FromCentre(chain[i], et);
        return sum;
    }

    private State FromCentre(int body, double et)
    {
        if (Positions.Has(body))
        {
            var segment = Positions.At(body, et);
            var state = segment.Evaluate(et).Scaled(1000);
            if (segment.Frame == Frames.J2000)
                return state;
            var frame = Frames.Numbered(segment.Frame);
            return state.Rotated(time => frame(time).Inverse(), et);
        }
        // Mars lies within a metre of its barycentre, and many planetary kernels leave it out.
        if (body == Body.Mars.NaifId)
            return default;
        if (Positions.Targets.Any())
            Warnings.Add(
                "built-in-moon",
                "No kernel holds the Moon, so the built-in lunar theory places it, to about 15 km. For a spacecraft near the Moon, add a planetary SPK such as de440s.bsp."
            );
        return LunarTheory.MoonFromEarth(et);
    }

    /// <summary>The table is pairs: TAI − UTC, and the date from which it holds.</summary>
    private ImmutableArray<LeapSecond> ReadLeapSeconds()
    {
        // Two centuries, in seconds: the years that a time may name lie within it of J2000.
        const double Reach = 6.4e9;
        var where = Pool.Where(LeapTable);
        var numbers = Pool.Numbers(LeapTable, 2);
        var j2000 = new DateTime(2000, 1, 1, 12, 0, 0, DateTimeKind.Utc);
        LeapSecond Entry(double[] pair) =>
            new(j2000.AddSeconds(Values.InRange(pair[1], -Reach, Reach, where)), Values.InRange(pair[0], 0, 1000, where));
        return numbers.Length % 2 == 0
            ? [.. numbers.Chunk(2).Select(Entry).OrderBy(leap => leap.From)]
            : throw new InputException($"{where} is not a list of pairs. Use a whole kernel from NAIF.");
    }
}

using System.Collections.Immutable;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Where bodies are and how they are turned: from SPICE kernels, and from the built-in models where those say nothing.</summary>
internal sealed class Ephemeris
{
    private const int Earth = 399,
        Moon = 301;
    private readonly WarningLog warnings;

    public Ephemeris(IEnumerable<string> kernels, WarningLog warnings)
    {
        this.warnings = warnings;
        var segments = new List<Segment>();
        Files = [.. kernels];
        foreach (var path in Files)
        {
            if (Daf.Recognises(TextFile.Peek(path, 8)))
                segments.AddRange(new Daf(path).Segments);
            else
                Pool.Load(path);
        }
        if (Pool.Has("KERNELS_TO_LOAD"))
            throw new InputException(
                $"{Pool.Where("KERNELS_TO_LOAD")} marks a meta-kernel, which is not read. List its kernels in ephemeris.kernels."
            );
        LeapSeconds = Pool.Has("DELTET/DELTA_AT") ? ReadLeapSeconds() : TimeScales.LeapSeconds;
        Positions = new Coverage(segments.Where(segment => !segment.File.IsOrientation), Utc);
        Orientations = new Coverage(segments.Where(segment => segment.File.IsOrientation), Utc);
        Frames = new Frames(Pool, Orientations, LeapSeconds, warnings);
    }

    /// <summary>The path of every kernel loaded, in order, with those that meta-kernels name.</summary>
    public IReadOnlyList<string> Files { get; }

    public KernelPool Pool { get; } = new();

    public ImmutableArray<LeapSecond> LeapSeconds { get; }

    public Coverage Positions { get; }

    public Coverage Orientations { get; }

    public Frames Frames { get; }

    public double Et(DateTime utc) => TimeScales.OfUtc(LeapSeconds, utc);

    /// <summary>An ephemeris time as UTC text, to the millisecond.</summary>
    public string Utc(double et) => Times.Text(new DateTime((TimeScales.ToUtc(LeapSeconds, et).Ticks + 5000) / 10_000 * 10_000));

    /// <summary>One body's geometric state from another's, in J2000.</summary>
    public State Relative(int target, int observer, double et)
    {
        var (from, to) = (Chain(observer, et), Chain(target, et));
        foreach (var (body, state) in to)
        {
            if (from.FindIndex(link => link.Body == body) is >= 0 and var shared)
                return state - from[shared].State;
        }
        // A chain that stops at a body with segments stops for want of coverage, which At reports.
        foreach (var end in new[] { to[^1].Body, from[^1].Body }.Where(end => Positions.Of(end).Any()))
            Positions.At(end, et);
        static string Name(int id) =>
            Body.All.FirstOrDefault(body => body.NaifId == id) is { } known ? $"body {id} ({known.Name})" : $"body {id}";
        throw new InputException(
            $"ephemeris.kernels: nothing links {Name(target)} to {Name(observer)}. Add a planetary SPK such as de440s.bsp"
                + (Positions.Targets.Any() ? $"; the kernels listed hold {string.Join(", ", Positions.Targets.Take(30))}." : ".")
        );
    }

    /// <summary>A body's state from each body that its segments lead to, nearest first.</summary>
    private List<(int Body, State State)> Chain(int body, double et)
    {
        var chain = new List<(int Body, State State)> { (body, default) };
        while (chain.Count <= Limits.Nesting && Step(chain[^1].Body, et) is var (centre, state))
            chain.Add((centre, chain[^1].State + state));
        return chain;
    }

    private (int Centre, State State)? Step(int body, double et)
    {
        if (Positions.Find(body, et) is { } segment)
        {
            var (stored, frame) = (segment.Evaluate(et), Frames.Numbered(segment.Frame));
            var state = new State(stored.Position * 1000, stored.Velocity * 1000);
            return (segment.Centre, segment.Frame == Frames.J2000 ? state : state.Rotated(time => frame(time).Inverse(), et));
        }
        if (Positions.Of(body).Any())
            return null;
        // Mars lies within a metre of its barycentre, and many planetary kernels leave it out.
        if (body == 499)
            return (4, default);
        if (body != Moon)
            return null;
        if (Positions.Targets.Any())
            warnings.Add(
                "built-in-moon",
                "No kernel holds the Moon, so the built-in lunar theory places it, to about 15 km. For a spacecraft near the Moon, add a planetary SPK such as de440s.bsp."
            );
        return (Earth, LunarTheory.MoonFromEarth(et));
    }

    private ImmutableArray<LeapSecond> ReadLeapSeconds()
    {
        var (items, where) = (Pool.Items("DELTET/DELTA_AT"), Pool.Where("DELTET/DELTA_AT"));
        return items.Count == 0 || items.Count % 2 == 1
            ? throw new InputException($"{where} is not a list of pairs. Use a whole kernel from NAIF.")
            :
            [
                .. items
                    .Chunk(2)
                    .Select(pair => new LeapSecond(
                        Times.Instant(pair[1].TrimStart('@'), where),
                        Values.InRange(Values.Number(pair[0], where), 0, 1000, where)
                    )),
            ];
    }
}

using System.Collections.Concurrent;
using System.Collections.Immutable;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Reference frames, each as the change to it from J2000 at an ephemeris time (NAIF, Frames Required Reading).</summary>
internal sealed class Frames(KernelPool pool, Coverage orientations, ImmutableArray<LeapSecond> leapSeconds, WarningLog warnings)
{
    // NAIF's numbers for the frames that need no kernel here.
    public const int J2000 = 1;
    private const int MarsEquator = 16;
    private const int Ecliptic = 17;
    private const int IauEarth = 10013;
    private const int IauMars = 10014;
    private const int IauMoon = 10020;
    private const int Itrf = 13000;
    private const int MoonPa = 31000;
    private const int MoonMe = 31001;
    private const int MoonPaDe421 = 31006;
    private const int MoonMeDe421 = 31007;
    private const int MoonPaDe440 = 31008;
    private const int MoonMeDe440 = 31009;

    /// <summary>The number under which a binary PCK holds the ITRF.</summary>
    private const int EarthClass = 3000;

    // The classes of frame that are read: one that a PCK turns, one fixed to another frame, and one that a formula turns.
    private const int PckClass = 2;
    private const int FixedClass = 4;
    private const int DynamicClass = 5;

    private static readonly Dictionary<string, int> BuiltIn = new(StringComparer.OrdinalIgnoreCase)
    {
        ["J2000"] = J2000,
        ["MARSIAU"] = MarsEquator,
        ["ECLIPJ2000"] = Ecliptic,
        ["IAU_EARTH"] = IauEarth,
        ["IAU_MARS"] = IauMars,
        ["IAU_MOON"] = IauMoon,
        ["ITRF93"] = Itrf,
        ["MOON_PA"] = MoonPa,
        ["MOON_ME"] = MoonMe,
        ["MOON_PA_DE421"] = MoonPaDe421,
        ["MOON_ME_DE421"] = MoonMeDe421,
        ["MOON_PA_DE440"] = MoonPaDe440,
        ["MOON_ME_DE440_ME421"] = MoonMeDe440,
    };

    private readonly ConcurrentDictionary<int, Func<double, Rotation>> known = new();

    private bool HasLunarPck => orientations.Targets.Any(target => target is >= MoonPa and < MoonPa + 1000);

    /// <summary>The frame that the body's maps are in. For the Moon that is the mean-Earth frame, 875 m from its principal axes.</summary>
    public Func<double, Rotation> Of(Body body) =>
        body == Body.Earth ? Numbered(Itrf)
        : body == Body.Moon ? MeanEarth(depth: 0)
        : Iau(body);

    public Func<double, Rotation> Numbered(int id) => known.GetOrAdd(id, static (id, frames) => frames.Build(id, depth: 0), this);

    /// <summary>Whether a frame is built in, or a kernel defines it.</summary>
    public bool Knows(string name) => BuiltIn.ContainsKey(name) || pool.Has($"FRAME_{name}");

    public Func<double, Rotation> Named(string name) => Numbered(NumberOf(name));

    private int NumberOf(string name) =>
        pool.Has($"FRAME_{name}") ? (int)pool.Number($"FRAME_{name}")
        : BuiltIn.TryGetValue(name, out var id) ? id
        : throw new InputException($"ephemeris.kernels: the frame {TextFile.Quote(name)} is not defined. Add its frame kernel.");

    /// <summary><paramref name="depth"/> counts the frames that wait on this one, so that a circle of them is refused.</summary>
    private Func<double, Rotation> Build(int id, int depth)
    {
        if (depth > Limits.Nesting)
            throw new InputException(
                $"ephemeris.kernels: frame {id} is defined by itself. Mend its frame kernel, or use a kernel written in J2000."
            );
        return id switch
        {
            J2000 => _ => Rotation.Identity,
            MarsEquator => _ => Orientation.MarsEquator,
            Ecliptic => _ => Orientation.Ecliptic,
            Itrf when orientations.Has(EarthClass) => FromBinary(EarthClass, depth),
            Itrf or IauEarth => et => Orientation.Earth(et, TimeScales.Universal(leapSeconds, et)),
            IauMars => Iau(Body.Mars),
            IauMoon => Iau(Body.Moon),
            _ when pool.Has($"FRAME_{id}_CLASS") => FromFrameKernel(id, depth),
            MoonMe or MoonMeDe421 or MoonMeDe440 => MeanEarth(depth + 1),
            MoonPa or MoonPaDe421 or MoonPaDe440 => PrincipalAxes(id, depth),
            _ => throw new InputException(
                $"ephemeris.kernels: frame {id} is not defined. Add its frame kernel, or use a kernel written in J2000."
            ),
        };
    }

    private Func<double, Rotation> MeanEarth(int depth)
    {
        var isDefined = pool.Has("FRAME_MOON_ME");
        if (HasLunarPck)
        {
            return isDefined
                ? Build(NumberOf("MOON_ME"), depth)
                : throw new InputException(
                    "ephemeris.kernels has a binary lunar PCK, which gives the principal axes, but no frame kernel to reach the mean-Earth frame of the maps. "
                        + "Add the matching one: moon_080317.tf for DE421, or moon_de440_250416.tf for DE440."
                );
        }
        if (isDefined)
            warnings.Add(
                "frame-kernel-unused",
                "The lunar frame kernel is not used without a binary lunar PCK; the IAU model turns the Moon, to about 0.005°."
            );
        return Iau(Body.Moon);
    }

    /// <summary>The Moon's principal axes where no PCK gives them: a published, fixed turn from the frame of the maps.</summary>
    private Func<double, Rotation> PrincipalAxes(int id, int depth)
    {
        if (id == MoonPa)
            warnings.Note(
                "principal-axes-assumed",
                "No frame kernel defines MOON_PA, so it is taken as DE440's principal axes. DE421's differ by about a metre at the surface."
            );
        var offset = id == MoonPaDe421 ? Orientation.PrincipalAxesDe421 : Orientation.PrincipalAxesDe440;
        var meanEarth = MeanEarth(depth + 1);
        return et => offset * meanEarth(et);
    }

    /// <summary>The IAU model of the Moon or Mars: a text PCK's, or else the built-in one.</summary>
    private Func<double, Rotation> Iau(Body body) =>
        TextPck.Has(pool, body.NaifId) ? TextPck.Model(pool, body.NaifId).At
        : body == Body.Moon ? Orientation.Moon
        : Orientation.Mars;

    private Func<double, Rotation> FromFrameKernel(int id, int depth)
    {
        var classId = (int)pool.Number($"FRAME_{id}_CLASS_ID");
        switch (pool.Number($"FRAME_{id}_CLASS"))
        {
            case PckClass when orientations.Has(classId):
                return FromBinary(classId, depth);
            case PckClass when TextPck.Has(pool, classId):
                return TextPck.Model(pool, classId).At;
            case PckClass when classId is MoonPaDe421 or MoonPaDe440 && !HasLunarPck:
                return PrincipalAxes(classId, depth);
            case PckClass:
                throw new InputException(
                    $"ephemeris.kernels: the frame kernel needs a binary PCK for frame class {classId}, and none is listed. Use a frame kernel and a PCK of the same ephemeris."
                );
            case FixedClass:
                // Its variables may be named by its number or by its name.
                var prefix = pool.Has($"TKFRAME_{classId}_RELATIVE")
                    ? $"TKFRAME_{classId}_"
                    : $"TKFRAME_{pool.Text($"FRAME_{id}_NAME")}_";
                var parent = Build(NumberOf(pool.Text(prefix + "RELATIVE")), depth + 1);
                var offset = FixedFrame.FromParent(pool, prefix);
                return et => offset * parent(et);
            case DynamicClass when OfDate(id) is { } frame:
                return frame;
            default:
                throw new InputException(
                    $"{pool.Where($"FRAME_{id}_CLASS")} is not 2 or 4, or an equator or ecliptic of date, which are the frames that are read. Use a kernel written in J2000."
                );
        }
    }

    /// <summary>A dynamic frame that follows Earth's equator or ecliptic; null for any other family.</summary>
    private Func<double, Rotation>? OfDate(int id)
    {
        var prefix = pool.Has($"FRAME_{id}_FAMILY") ? $"FRAME_{id}_" : $"FRAME_{pool.Text($"FRAME_{id}_NAME")}_";
        return pool.Items(prefix + "FAMILY") is [var family] && DateFrames.Named(family) is { } frame
            ? DateFrames.Frozen(frame, pool.Has(prefix + "FREEZE_EPOCH") ? pool.Number(prefix + "FREEZE_EPOCH") : null)
            : null;
    }

    private Func<double, Rotation> FromBinary(int classId, int depth)
    {
        var parents = orientations
            .Of(classId)
            .Select(segment => segment.Frame)
            .Distinct()
            .ToDictionary(frame => frame, frame => Build(frame, depth + 1));
        return et =>
        {
            var segment = orientations.At(classId, et);
            var angles = segment.Evaluate(et).Position;
            return Rotation.Euler(angles.X, angles.Y, angles.Z) * parents[segment.Frame](et);
        };
    }
}

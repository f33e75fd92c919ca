using System.Collections.Immutable;

namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>Reference frames, each as the change to it from J2000 at an ephemeris time.</summary>
internal sealed class Frames(KernelPool pool, Coverage orientations, ImmutableArray<LeapSecond> leapSeconds, WarningLog warnings)
{
    public const int J2000 = 1,
        Ecliptic = 17,
        Itrf = 13000;
    private const int EarthClass = 3000;

    /// <summary>The frame that the body's maps are in. For the Moon that is the mean-Earth frame, 875 m from its principal axes.</summary>
    public Func<double, Rotation> Of(Body body)
    {
        if (body == Body.Earth)
            return Numbered(Itrf);
        if (body == Body.Moon && orientations.Targets.Any(target => target is >= 31000 and < 32000))
        {
            return pool.Has("FRAME_MOON_ME")
                ? Named("MOON_ME", 0)
                : throw new InputException(
                    "ephemeris.kernels has a binary lunar PCK, which gives the principal axes, but no frame kernel to reach the mean-Earth frame of the maps. "
                        + "Add the matching one: moon_080317.tf for DE421, or moon_de440_250416.tf for DE440."
                );
        }
        if (body == Body.Moon && pool.Has("FRAME_MOON_ME"))
            warnings.Add(
                "frame-kernel-unused",
                "The lunar frame kernel is not used without a binary lunar PCK; the IAU model turns the Moon, to about 0.005°."
            );
        return Iau(body);
    }

    public Func<double, Rotation> Numbered(int id, int depth = 0)
    {
        switch (id)
        {
            case J2000:
                return _ => Rotation.Identity;
            case Ecliptic:
                return _ => Orientation.Ecliptic;
            case Itrf when orientations.Targets.Contains(EarthClass):
                return FromBinary(EarthClass, depth);
            case Itrf or 10013:
                return et => Orientation.Earth(et, TimeScales.CalendarSeconds(TimeScales.ToUtc(leapSeconds, et)));
            case 10014:
                return Iau(Body.Mars);
            case 10020:
                return Iau(Body.Moon);
        }
        if (!pool.Has($"FRAME_{id}_CLASS") || depth > Limits.Nesting)
            throw new InputException(
                $"ephemeris.kernels: frame {id} is not defined, or is defined by itself. Add its frame kernel, or use a kernel written in J2000."
            );
        var classId = (int)pool.Numbers($"FRAME_{id}_CLASS_ID", 1)[0];
        switch (pool.Numbers($"FRAME_{id}_CLASS", 1)[0])
        {
            case 2:
                return FromBinary(classId, depth);
            case 4:
                var prefix = pool.Has($"TKFRAME_{classId}_RELATIVE")
                    ? $"TKFRAME_{classId}_"
                    : $"TKFRAME_{pool.Text($"FRAME_{id}_NAME")}_";
                var (parent, offset) = (Named(pool.Text(prefix + "RELATIVE"), depth + 1), Offset(prefix));
                return et => offset * parent(et);
            default:
                throw new InputException(
                    $"{pool.Where($"FRAME_{id}_CLASS")} is not 2 or 4, the classes that are read. Use a kernel written in J2000."
                );
        }
    }

    public Func<double, Rotation> Named(string name, int depth) =>
        Numbered(
            name.ToUpperInvariant() switch
            {
                "J2000" => J2000,
                "ECLIPJ2000" => Ecliptic,
                "ITRF93" => Itrf,
                "IAU_MARS" => 10014,
                "IAU_MOON" => 10020,
                _ => (int)pool.Numbers($"FRAME_{name}", 1)[0],
            },
            depth
        );

    /// <summary>The IAU model of the Moon or Mars: a text PCK's, or else the built-in one.</summary>
    private Func<double, Rotation> Iau(Body body) =>
        pool.Has($"BODY{body.NaifId}_PM") ? FromText(body.NaifId)
        : body == Body.Moon ? Orientation.Moon
        : Orientation.Mars;

    /// <summary>A frame kernel gives the change from a fixed frame to its parent; this is the opposite one.</summary>
    private Rotation Offset(string prefix)
    {
        if (Values.Choice(pool.Text(prefix + "SPEC"), ["matrix", "angles"], pool.Where(prefix + "SPEC")) == "matrix")
        {
            var m = pool.Numbers(prefix + "MATRIX", 9);
            var matrix = new Rotation(new Vec3(m[0], m[1], m[2]), new Vec3(m[3], m[4], m[5]), new Vec3(m[6], m[7], m[8]));
            return Math.Abs(matrix.Row1.Cross(matrix.Row2).Dot(matrix.Row3) - 1) < 1e-4
                ? matrix
                : throw new InputException($"{pool.Where(prefix + "MATRIX")} is not a rotation. Use a whole kernel from NAIF.");
        }
        var unit = Values.Choice(
            pool.Text(prefix + "UNITS"),
            ["radians", "degrees", "arcminutes", "arcseconds"],
            pool.Where(prefix + "UNITS")
        ) switch
        {
            "radians" => 1,
            "degrees" => Units.Radians(1),
            "arcminutes" => Units.Radians(1 / 60.0),
            _ => Units.Radians(1 / 3600.0),
        };
        return pool.Numbers(prefix + "AXES", 3)
            .Zip(pool.Numbers(prefix + "ANGLES", 3))
            .Aggregate(Rotation.Identity, (product, turn) =>
                product * Rotation.About((int)Values.InRange(turn.First, 1, 3, pool.Where(prefix + "AXES")), turn.Second * unit)
            )
            .Inverse();
    }

    private Func<double, Rotation> FromBinary(int classId, int depth)
    {
        if (!orientations.Targets.Contains(classId))
            throw new InputException(
                $"ephemeris.kernels: the frame kernel needs a binary PCK for frame class {classId}, and none is listed. Use a frame kernel and a PCK of the same ephemeris."
            );
        return et =>
        {
            var segment = orientations.At(classId, et);
            var angles = segment.Evaluate(et).Position;
            return Rotation.Euler(angles.X, angles.Y, angles.Z) * Numbered(segment.Frame, depth + 1)(et);
        };
    }

    private Func<double, Rotation> FromText(int body)
    {
        var system = $"BODY{body / 100}_";
        var width =
            1
            + (
                pool.Has(system + "MAX_PHASE_DEGREE")
                    ? (int)
                        Values.InRange(
                            pool.Numbers(system + "MAX_PHASE_DEGREE", 1)[0],
                            1,
                            3,
                            pool.Where(system + "MAX_PHASE_DEGREE")
                        )
                    : 1
            );
        double[] Read(string name, int least) => pool.Numbers($"BODY{body}_{name}", least);
        var (ra, dec, meridian) = (Read("NUT_PREC_RA", 0), Read("NUT_PREC_DEC", 0), Read("NUT_PREC_PM", 0));
        var terms = Math.Max(ra.Length, Math.Max(dec.Length, meridian.Length));
        var angles = pool.Numbers(system + "NUT_PREC_ANGLES", terms * width).Chunk(width).ToArray();
        var model = new RotationModel(
            [.. Read("POLE_RA", 1)],
            [.. Read("POLE_DEC", 1)],
            [.. Read("PM", 1)],
            [
                .. Enumerable
                    .Range(0, terms)
                    .Select(i => new PeriodicTerm(
                        [.. angles[i]],
                        ra.ElementAtOrDefault(i),
                        dec.ElementAtOrDefault(i),
                        meridian.ElementAtOrDefault(i)
                    )),
            ]
        );
        return model.At;
    }
}

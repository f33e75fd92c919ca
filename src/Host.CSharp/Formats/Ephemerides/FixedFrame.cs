namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A frame that a text kernel fixes to another, by a matrix, three angles or a quaternion (NAIF's TK frames).</summary>
internal static class FixedFrame
{
    /// <summary>A matrix or a quaternion written to three figures is this near a true rotation, and is made one.</summary>
    private const double Tolerance = 5e-3;

    private static readonly Dictionary<string, double> DegreesPerUnit = new()
    {
        ["radians"] = Units.Degrees(1),
        ["degrees"] = 1,
        ["arcminutes"] = 1 / 60.0,
        ["arcseconds"] = 1 / 3600.0,
        ["hourangle"] = 15,
        ["minuteangle"] = 15 / 60.0,
        ["secondangle"] = 15 / 3600.0,
    };

    /// <summary>The change from its parent to it; the kernel gives the opposite one. Its variables start with the prefix.</summary>
    public static Rotation FromParent(KernelPool pool, string prefix) =>
        Values.Choice(pool.Text(prefix + "SPEC"), ["matrix", "angles", "quaternion"], pool.Where(prefix + "SPEC")) switch
        {
            "matrix" => OfMatrix(pool, prefix + "MATRIX"),
            "angles" => OfAngles(pool, prefix),
            _ => OfQuaternion(pool, prefix + "Q"),
        };

    /// <summary>The kernel's matrix runs by columns, so read by rows it is the opposite change.</summary>
    private static Rotation OfMatrix(KernelPool pool, string name)
    {
        var m = pool.Numbers(name, 9);
        var written = new Rotation(new Vec3(m[0], m[1], m[2]), new Vec3(m[3], m[4], m[5]), new Vec3(m[6], m[7], m[8]));
        var exact = written.Orthonormal();
        return m.Length == 9 && written.DistanceTo(exact) < Tolerance
            ? exact
            : throw new InputException($"{pool.Where(name)} is not a rotation. Give nine numbers, column by column.");
    }

    private static Rotation OfAngles(KernelPool pool, string prefix)
    {
        var unit = Values.Choice(pool.Text(prefix + "UNITS"), DegreesPerUnit.Keys, pool.Where(prefix + "UNITS"));
        var axes = pool.Numbers(prefix + "AXES", 3);
        var angles = pool.Numbers(prefix + "ANGLES", 3);
        var toParent = Rotation.Identity;
        for (var i = 0; i < 3; i++)
        {
            var axis = (int)Values.InRange(axes[i], 1, 3, pool.Where(prefix + "AXES"));
            toParent *= Rotation.About(axis, angles[i] * Units.Radians(DegreesPerUnit[unit]));
        }
        return toParent.Inverse();
    }

    /// <summary>SPICE puts the scalar first, and its quaternion turns the parent's axes onto the frame's.</summary>
    private static Rotation OfQuaternion(KernelPool pool, string name)
    {
        var q = pool.Numbers(name, 4);
        var vector = new Vec3(q[1], q[2], q[3]);
        return q.Length == 4 && Math.Abs(double.Hypot(q[0], vector.Length) - 1) < Tolerance
            ? Rotation.OfQuaternion(q[0], vector)
            : throw new InputException(
                $"{pool.Where(name)} is not a unit quaternion. Give four numbers whose squares sum to 1, the scalar first."
            );
    }
}

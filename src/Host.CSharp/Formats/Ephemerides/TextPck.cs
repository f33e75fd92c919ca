namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>A body's rotation as a text PCK gives it (NAIF, PCK Required Reading).</summary>
internal static class TextPck
{
    public static bool Has(KernelPool pool, int body) => pool.Has($"BODY{body}_PM");

    public static RotationModel Model(KernelPool pool, int body)
    {
        double[] Read(string name, int least) => pool.Numbers($"BODY{body}_{name}", least);
        var inRightAscension = Read("NUT_PREC_RA", 0);
        var inDeclination = Read("NUT_PREC_DEC", 0);
        var inMeridian = Read("NUT_PREC_PM", 0);
        var count = Math.Max(inRightAscension.Length, Math.Max(inDeclination.Length, inMeridian.Length));

        // A planet and its moons share their terms' arguments, which are listed under their barycentre.
        var system = $"BODY{body / 100}_";
        var degreeName = system + "MAX_PHASE_DEGREE";
        var degree = pool.Has(degreeName) ? (int)Values.InRange(pool.Number(degreeName), 1, 3, pool.Where(degreeName)) : 1;
        var arguments = pool.Numbers(system + "NUT_PREC_ANGLES", count * (degree + 1)).Chunk(degree + 1).Take(count);
        var terms = arguments.Select(
            (argument, i) =>
                new PeriodicTerm(
                    [.. argument],
                    inRightAscension.ElementAtOrDefault(i),
                    inDeclination.ElementAtOrDefault(i),
                    inMeridian.ElementAtOrDefault(i)
                )
        );
        return new RotationModel([.. Read("POLE_RA", 1)], [.. Read("POLE_DEC", 1)], [.. Read("PM", 1)], [.. terms]);
    }
}

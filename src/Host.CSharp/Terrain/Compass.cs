using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// Cuts the level directions into sectors, without an arctangent. A direction's bearing is how far round the diamond
/// |x| + |y| = 1 it lies, counted in sectors, so it rises with the angle from +x toward +y.
/// </summary>
internal static class Compass
{
    /// <summary>A power of two. A sector is then 2 to 4 m wide at a kilometre, which is under a DEM's pixel.</summary>
    public const int Sectors = 2048;

    /// <summary>The most sectors that a radian holds, which is along the axes.</summary>
    public const int SectorsInRadian = Sectors / 4;

    /// <summary>The unit vector at the start of each sector.</summary>
    public static readonly (double X, double Y)[] Starts = [.. Enumerable.Range(0, Sectors).Select(Start)];

    /// <summary>From 0 to <see cref="Sectors"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Bearing(double x, double y)
    {
        var share = x / (Math.Abs(x) + Math.Abs(y) + double.Epsilon);
        return SectorsInRadian * (y >= 0 ? 1 - share : 3 + share);
    }

    /// <summary>The sector of a number that may have gone round, either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Wrap(int sector) => sector & (Sectors - 1);

    private static (double, double) Start(int sector)
    {
        var quarters = (double)sector / SectorsInRadian;
        var x = Math.Abs(quarters - 2) - 1;
        var y = Math.CopySign(1 - Math.Abs(x), 2 - quarters);
        return (x / double.Hypot(x, y), y / double.Hypot(x, y));
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// What an antenna sees of the mesh. A point is hidden if a crest stands between the two, so the crests that the antenna
/// sees are sorted by sector, and a point is tested against its own sector's. That gives a ray's answer without the ray.
/// </summary>
internal sealed class Viewshed
{
    /// <summary>The triangles in each word of <see cref="Facing"/>.</summary>
    public const int WordBits = 64;

    /// <summary>Slopes and distances are compared in single precision first, with this much to spare.</summary>
    private const float Rounding = 1e-5f;

    private readonly Crest[] crests;

    /// <summary>For each sector, and one more, where its run of <see cref="bySector"/> starts.</summary>
    private readonly int[] starts = new int[Compass.Sectors + 1];
    private readonly int[] bySector;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Viewshed(Landscape land, Vec3 antenna)
    {
        Antenna = antenna;
        (Facing, var found) = ViewSweep.From(land, antenna);
        crests = [.. CollectionsMarshal.AsSpan(found)];
        foreach (ref readonly var crest in crests.AsSpan())
        {
            for (var sector = crest.FirstSector; sector <= crest.LastSector; sector++)
                starts[Compass.Wrap(sector)]++;
        }
        for (var sector = 1; sector <= Compass.Sectors; sector++)
            starts[sector] += starts[sector - 1];
        bySector = new int[starts[^1]];
        for (var i = crests.Length - 1; i >= 0; i--)
        {
            for (var sector = crests[i].FirstSector; sector <= crests[i].LastSector; sector++)
                bySector[--starts[Compass.Wrap(sector)]] = i;
        }
    }

    public Vec3 Antenna { get; }

    /// <summary>A bit for each triangle of the mesh: whether it faces the antenna, and some of it may be seen.</summary>
    public ulong[] Facing { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sees(in Vec3 point)
    {
        var offset = point - Antenna;
        var distance = MathF.Sqrt((float)(offset.X * offset.X + offset.Y * offset.Y));
        var slope = (float)offset.Z / distance;
        slope -= Rounding * MathF.Abs(slope);
        distance += Rounding * distance;
        var sector = Compass.Wrap((int)Compass.Bearing(offset.X, offset.Y));
        foreach (var number in bySector.AsSpan(starts[sector]..starts[sector + 1]))
        {
            ref readonly var crest = ref crests[number];
            if (slope <= crest.Steepest && distance >= crest.Nearest && crest.Hides(offset))
                return false;
        }
        return true;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Multipath.Simulation.Terrain;

internal enum Sighting : byte
{
    Unknown,
    Seen,
    Hidden,
}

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

    /// <summary>The bounds of those crests, in the same order, so that eight can be ruled out at once.</summary>
    private readonly float[] steepest;
    private readonly float[] nearest;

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
        steepest = new float[bySector.Length + Vector256<float>.Count];
        nearest = new float[steepest.Length];
        AtVertices = new Sighting[land.Mesh.Vertices.Length];
        for (var i = crests.Length - 1; i >= 0; i--)
        {
            for (var sector = crests[i].FirstSector; sector <= crests[i].LastSector; sector++)
            {
                var place = --starts[Compass.Wrap(sector)];
                (bySector[place], steepest[place], nearest[place]) = (i, crests[i].Steepest, crests[i].Nearest);
            }
        }
    }

    public Vec3 Antenna { get; }

    /// <summary>A bit for each triangle of the mesh: whether it faces the antenna, and some of it may be seen.</summary>
    public ulong[] Facing { get; }

    /// <summary>What has been found for each vertex of the mesh. Every thread finds the same, so any may write it.</summary>
    public Sighting[] AtVertices { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sees(in Vec3 point)
    {
        var offset = point - Antenna;
        var distance = MathF.Sqrt((float)(offset.X * offset.X + offset.Y * offset.Y));
        var slope = (float)offset.Z / distance;
        slope -= Rounding * MathF.Abs(slope);
        distance += Rounding * distance;
        var sector = Compass.Wrap((int)Compass.Bearing(offset.X, offset.Y));
        var end = starts[sector + 1];
        for (var first = starts[sector]; first < end; first += Vector256<float>.Count)
        {
            var mayHide =
                Vector256.LessThanOrEqual(Vector256.Create(slope), Vector256.Create(steepest, first))
                & Vector256.GreaterThanOrEqual(Vector256.Create(distance), Vector256.Create(nearest, first));
            var inSector = (1u << Math.Min(end - first, Vector256<float>.Count)) - 1;
            for (var left = mayHide.ExtractMostSignificantBits() & inSector; left != 0; left &= left - 1)
            {
                if (crests[bySector[first + BitOperations.TrailingZeroCount(left)]].Hides(offset))
                    return false;
            }
        }
        return true;
    }
}

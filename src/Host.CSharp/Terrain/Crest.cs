using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// A side of a triangle at which the ground turns away from an antenna, or ends. Only crests cast shadows. Points are
/// measured from the antenna, which sees the crest run anticlockwise.
/// </summary>
internal readonly struct Crest
{
    /// <summary>A share of a sector that is far over a bearing's rounding.</summary>
    private const double Rounding = 1e-6;

    private readonly Vec3 start;
    private readonly Vec3 end;

    /// <summary>The upward normal of the plane through the crest and the antenna, which is the top of its shadow.</summary>
    private readonly Vec3 normal;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Crest(in Vec3 start, in Vec3 end)
    {
        this.start = start;
        this.end = end;
        normal = start.Cross(end);
        var toStart = Math.Sqrt(start.X * start.X + start.Y * start.Y);
        var toEnd = Math.Sqrt(end.X * end.X + end.Y * end.Y);
        // The middle of a crest is nearer than its ends, by at most the cosine of half the angle between them.
        var nearer = Math.Sqrt(Math.Max(1e-12, 0.5 + 0.5 * (start.X * end.X + start.Y * end.Y) / (toStart * toEnd)));
        var slope = Math.Max(start.Z / toStart, end.Z / toEnd);
        Steepest = (float)(slope > 0 ? slope / nearer : slope);
        Nearest = (float)(Math.Min(toStart, toEnd) * nearer);
        Farthest = (float)Math.Max(toStart, toEnd);
        var from = Compass.Bearing(start.X, start.Y);
        var to = Compass.Bearing(end.X, end.Y);
        FirstSector = (int)Math.Floor(from - Rounding);
        LastSector = (int)Math.Floor(to + Rounding + (to < from - 1 ? Compass.Sectors : 0));
    }

    /// <summary>No point of it is seen at a greater slope.</summary>
    public float Steepest { get; }

    /// <summary>No point of it is at a smaller level distance.</summary>
    public float Nearest { get; }

    public float Farthest { get; }

    /// <summary>The sectors that it touches, before they are wrapped.</summary>
    public int FirstSector { get; }

    public int LastSector { get; }

    /// <summary>Whether a side runs anticlockwise as the antenna sees it, and so is the far side of its triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsFarSide(in Vec3 start, in Vec3 end) => Turn(start, end) > 0;

    /// <summary>The slope at which it is seen along a level unit vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SlopeToward((double X, double Y) way) => (float)(-(normal.X * way.X + normal.Y * way.Y) / normal.Z);

    /// <summary>Whether a point is under the top of its shadow, between its ends, and behind it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Hides(in Vec3 point)
    {
        if (normal.Dot(point) >= 0)
            return false;
        var pastStart = Turn(start, point);
        var beforeEnd = Turn(point, end);
        return pastStart >= 0 && beforeEnd >= 0 && pastStart + beforeEnd > normal.Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Turn(in Vec3 from, in Vec3 to) => from.X * to.Y - from.Y * to.X;
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// Finds the ground that an antenna may see, and its crests. The octree is opened outward in rings, while the crests that
/// have been passed raise a horizon. A box under that horizon is never opened, so the work follows the ground that is seen.
/// </summary>
internal sealed class ViewSweep
{
    /// <summary>A ring is a distance's exponent and four more bits, so there are sixteen in each doubling.</summary>
    private const int RingShift = 19;

    /// <summary>The first ring holds all within a metre, and the last all past 2^24 m.</summary>
    private const int Rings = 24 * 16;

    private static readonly ThreadLocal<ViewSweep> Local = new(() => new ViewSweep());

    /// <summary>For each ring, the boxes that begin in it.</summary>
    private readonly List<Box>[] boxes = [.. Enumerable.Range(0, Rings).Select(_ => new List<Box>())];

    /// <summary>For each ring, the crests that end in it.</summary>
    private readonly List<int>[] passed = [.. Enumerable.Range(0, Rings).Select(_ => new List<int>())];
    private readonly List<Crest> crests = [];

    /// <summary>At the start of each sector, the greatest slope of the crests in earlier rings.</summary>
    private readonly float[] horizon = new float[Compass.Sectors];
    private Vec3 antenna;
    private int ring;

    /// <summary>The triangles that face an antenna and may be seen, and the crests, which last until this thread sweeps again.</summary>
    public static (ulong[] Facing, List<Crest> Crests) From(Landscape land, Vec3 antenna) => Local.Value!.Sweep(land, antenna);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RingOf(float distance) =>
        Math.Clamp((BitConverter.SingleToInt32Bits(distance) - BitConverter.SingleToInt32Bits(1)) >> RingShift, 0, Rings - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (ulong[], List<Crest>) Sweep(Landscape land, Vec3 from)
    {
        antenna = from;
        crests.Clear();
        Array.Fill(horizon, float.NegativeInfinity);
        var facing = new ulong[land.Mesh.Count / Viewshed.WordBits + 1];
        var nodes = land.Octree.Nodes;
        var neighbours = land.Neighbours;
        boxes[0].Add(new Box(0, float.PositiveInfinity, 0, 0));
        for (ring = 0; ring < Rings; ring++)
        {
            var waiting = boxes[ring];
            for (var i = 0; i < waiting.Count; i++)
            {
                var box = waiting[i];
                if (IsUnderHorizon(box.Steepest, box.FirstSector, box.LastSector))
                    continue;
                if (box.Child >= 0)
                    Open(nodes, land.Mesh.Corners, box.Child);
                else if (Meet(land.Mesh, neighbours, ~box.Child))
                    facing[~box.Child / Viewshed.WordBits] |= 1UL << (~box.Child % Viewshed.WordBits);
            }
            foreach (var crest in passed[ring])
                RaiseHorizon(in CollectionsMarshal.AsSpan(crests)[crest]);
            waiting.Clear();
            passed[ring].Clear();
        }
        return (facing, crests);
    }

    /// <summary>The horizon is known only between sectors, so a notch in it that is narrower than one is missed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsUnderHorizon(float slope, int firstSector, int lastSector)
    {
        // Eight sectors are taken at once, but for the last few and where the compass goes round.
        const int Eight = 8;
        for (var sector = firstSector; sector <= lastSector + 1; )
        {
            var at = Compass.Wrap(sector);
            var isWide = sector + Eight <= lastSector + 2 && at + Eight <= Compass.Sectors;
            if (
                isWide
                    ? Vector256.LessThanOrEqualAny(Vector256.Create(horizon, at), Vector256.Create(slope))
                    : horizon[at] <= slope
            )
                return false;
            sector += isWide ? Eight : 1;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseHorizon(in Crest crest)
    {
        var ways = Compass.Starts;
        for (var sector = crest.FirstSector + 1; sector <= crest.LastSector; sector++)
        {
            ref var slope = ref horizon[Compass.Wrap(sector)];
            var own = float.MinNative(crest.Steepest, crest.SlopeToward(ways[Compass.Wrap(sector)]));
            slope = float.MaxNative(slope, own);
        }
    }

    /// <summary>Puts each of a node's eight boxes in the ring where it begins, with the slope and the sectors that bound it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Open(ReadOnlySpan<Octree.Node> nodes, int[] corners, int number)
    {
        ref readonly var node = ref nodes[number];
        var lowX = Octree.Load(in node.LowX) - Vector256.Create((float)antenna.X);
        var lowY = Octree.Load(in node.LowY) - Vector256.Create((float)antenna.Y);
        var highX = Octree.Load(in node.HighX) - Vector256.Create((float)antenna.X);
        var highY = Octree.Load(in node.HighY) - Vector256.Create((float)antenna.Y);
        var top = Octree.Load(in node.HighZ) - Vector256.Create((float)antenna.Z);
        var zero = Vector256<float>.Zero;
        var nearest = Length(Vector256.ClampNative(zero, lowX, highX), Vector256.ClampNative(zero, lowY, highY));
        var farthest = Length(Vector256.MaxNative(-lowX, highX), Vector256.MaxNative(-lowY, highY));
        var steepest = top / Vector256.ConditionalSelect(Vector256.GreaterThan(top, zero), nearest, farthest);

        // As Compass.Bearing, for the middle of each box. The circle round the box fills less than this angle each way.
        var x = (lowX + highX) * 0.5f;
        var y = (lowY + highY) * 0.5f;
        var share = x / (Vector256.Abs(x) + Vector256.Abs(y) + Vector256.Create(1e-20f));
        var quarters = Vector256.ConditionalSelect(
            Vector256.LessThan(y, zero),
            Vector256.Create(3f) + share,
            Vector256<float>.One - share
        );
        var radius = Length(highX - x, highY - y);
        var tangent = Vector256.Sqrt(Vector256.MaxNative(x * x + y * y - radius * radius, Vector256.Create(1e-20f)));
        var angle = Vector256.MinNative(radius / tangent, Vector256.Create(2f));
        var first = Vector256.ConvertToInt32Native(Vector256.Floor((quarters - angle) * Compass.SectorsInRadian));
        var last = Vector256.ConvertToInt32Native(Vector256.Floor((quarters + angle) * Compass.SectorsInRadian));

        for (var used = Vector256.Equals(top, top).ExtractMostSignificantBits(); used != 0; used &= used - 1)
        {
            var slot = BitOperations.TrailingZeroCount(used);
            var box = new Box(node.Children[slot], steepest[slot], first[slot], last[slot]);
            if (IsUnderHorizon(box.Steepest, box.FirstSector, box.LastSector))
                continue;
            boxes[Math.Max(ring, RingOf(nearest[slot]))].Add(box);
            if (box.Child >= 0)
                Fetch(in nodes[box.Child]);
            else
                Fetch(in corners[3 * ~box.Child]);
        }
    }

    /// <summary>Starts a value on its way from memory, which takes longer than all that will be done with it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Fetch<T>(in T value)
    {
        const int CacheLine = 64;
        for (var offset = 0; Sse.IsSupported && offset < Unsafe.SizeOf<T>(); offset += CacheLine)
            Sse.Prefetch0((byte*)Unsafe.AsPointer(in value) + offset);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Length(Vector256<float> x, Vector256<float> y) => Vector256.Sqrt(x * x + y * y);

    /// <summary>Says whether a triangle faces the antenna. If it does, its crests are kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Meet(Mesh mesh, int[] neighbours, int index)
    {
        if (!Faces(mesh[index]))
            return false;
        for (var side = 0; side < 3; side++)
        {
            var start = mesh.Vertices[mesh.Corners[3 * index + side]] - antenna;
            var end = mesh.Vertices[mesh.Corners[3 * index + (side + 1) % 3]] - antenna;
            var next = neighbours[3 * index + side];
            if (!Crest.IsFarSide(start, end) || (next != Octree.NoTriangle && Faces(mesh[next])))
                continue;
            var crest = new Crest(start, end);
            if (IsUnderHorizon(crest.Steepest, crest.FirstSector, crest.LastSector))
                continue;
            passed[Math.Max(ring, RingOf(crest.Farthest))].Add(crests.Count);
            crests.Add(crest);
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Faces(in Triangle triangle) => triangle.AreaVector().Dot(antenna - triangle.A) > 0;

    /// <summary>A child of a node, with the greatest slope at which any of it is seen, and the sectors that it touches.</summary>
    private readonly record struct Box(int Child, float Steepest, int FirstSector, int LastSector);
}

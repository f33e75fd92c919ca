using System.Numerics;
using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>Writes the rays of a batch's first <c>count</c> rows, which lie on one layer of the terrain, from row <c>offset</c>.</summary>
internal delegate void Kernel<TBatch>(int layer, TBatch batch, int count, RayColumns results, int offset);

/// <summary>Feeds a vector kernel a batch at a time, and keeps the rays that come out. It is reused from epoch to epoch.</summary>
internal abstract class RayBuffer
{
    /// <summary>A multiple of every vector width, and small enough for a batch to stay in the processor's nearest cache.</summary>
    protected const int BatchSize = 256;

    /// <summary>Room for a few batches; it doubles as needed.</summary>
    private const int FirstCapacity = 16 * BatchSize;

    private RayColumns results = new(FirstCapacity, withDrift: false);

    /// <summary>Where each ray bounces, if that was asked for.</summary>
    public List<Vec3>? Points { get; private set; }

    /// <summary>The rays that the kernel has written.</summary>
    protected int Count { get; set; }

    /// <summary>The rows of the batch that wait for the kernel.</summary>
    protected int Waiting { get; private set; }

    /// <summary>The layer of the terrain that they lie on.</summary>
    public int Layer { get; private set; }

    /// <summary>Says which layer the next rows lie on. Each layer has its own kernel, so a batch never mixes them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(int layer)
    {
        if (layer == Layer)
            return;
        Flush();
        Layer = layer;
    }

    public Rays Finish()
    {
        Flush();
        return Rays.Of(results, Count);
    }

    /// <summary>Finishes another buffer of the same kind of rays, and puts its rays after these.</summary>
    public void Append(RayBuffer other)
    {
        Flush();
        var rays = other.Finish();
        rays.CopyTo(RoomFor(rays.Count), Count);
        Count += rays.Count;
        Points?.AddRange(other.Points!);
    }

    /// <summary>A number of rows, rounded up to whole vectors.</summary>
    protected static int Padded(int rows) => (rows + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    protected void Reset(bool keepPoints, bool withDrift)
    {
        Count = 0;
        Waiting = 0;
        Layer = 0;
        Points = keepPoints ? [] : null;
        if (results.HasDrift != withDrift)
            results = new RayColumns(FirstCapacity, withDrift);
    }

    /// <summary>Counts the row that was just written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Advance()
    {
        if (++Waiting == BatchSize)
            Flush();
    }

    /// <summary>The results, with room for some more rays.</summary>
    protected RayColumns RoomFor(int rays)
    {
        if (Count + rays > results.Capacity)
            results = results.Resized(Math.Max(Count + rays, 2 * results.Capacity));
        return results;
    }

    protected void KeepPoints(Vec3Column points, int rows)
    {
        for (var row = 0; Points is not null && row < rows; row++)
            Points.Add(points.At(row));
    }

    /// <summary>Fills the batch up to <paramref name="padded"/> rows, a whole number of vectors, and runs the kernel on it.</summary>
    protected abstract void Run(int padded);

    private void Flush()
    {
        if (Waiting > 0)
            Run(Padded(Waiting));
        Waiting = 0;
    }
}

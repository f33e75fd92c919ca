using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The buffer of a non-coherent sum, in which a patch gives one ray.</summary>
internal sealed class PatchBuffer : RayBuffer
{
    private readonly PatchBatch batch = new(BatchSize);
    private Kernel<PatchBatch>? kernel;

    public void Start(Kernel<PatchBatch> next, bool keepPoints)
    {
        kernel = next;
        Reset(keepPoints, withDrift: false);
    }

    /// <summary>Adds a patch: a point, and the normal times the area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vec3 point, Vec3 area)
    {
        batch.Put(Waiting, point, area);
        Advance();
    }

    protected override void Run(int padded)
    {
        // The filling is the first patch again. Its rays lie past the count.
        for (var row = Waiting; row < padded; row++)
            batch.Put(row, batch.Points.At(0), batch.Areas.At(0));
        kernel!(Layer, batch, padded, RoomFor(padded), Count);
        KeepPoints(batch.Points, Waiting);
        Count += Waiting;
    }
}

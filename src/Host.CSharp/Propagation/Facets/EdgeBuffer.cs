using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The buffer of the lit facets' edges, which only a moving antenna needs. An edge gives a ray for each end.</summary>
internal sealed class EdgeBuffer : RayBuffer
{
    private const int Ends = 2;

    private readonly EdgeBatch batch = new(BatchSize);
    private Kernel<EdgeBatch>? kernel;

    public void Start(Kernel<EdgeBatch> next, bool keepPoints)
    {
        kernel = next;
        Reset(keepPoints, withDrift: true);
    }

    /// <summary>Adds an edge that runs anticlockwise round its facet, with a weight for each end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vec3 start, Vec3 end, Vec3 normal, double startWeight, double endWeight, double imageExcess)
    {
        batch.Put(Waiting, start, end, normal, startWeight, endWeight, imageExcess);
        Advance();
    }

    protected override void Run(int padded)
    {
        // The filling is the first edge again, with no weight.
        for (var row = Waiting; row < padded; row++)
            batch.Put(row, batch.Starts.At(0), batch.Ends.At(0), batch.Normals.At(0), 0, 0, batch.ImageExcess[0]);
        kernel!(Layer, batch, padded, RoomFor(Ends * padded), Count);
        KeepPoints(batch.Starts, padded);
        KeepPoints(batch.Ends, padded);
        Count += Ends * padded;
    }
}

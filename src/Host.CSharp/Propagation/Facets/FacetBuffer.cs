using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>The buffer of a coherent sum, in which a facet gives a ray for each corner.</summary>
internal sealed class FacetBuffer : RayBuffer
{
    private const int Corners = 3;

    private readonly FacetBatch batch = new(BatchSize);
    private Kernel<FacetBatch>? kernel;

    public void Start(Kernel<FacetBatch> next, bool keepPoints, bool withDrift = false)
    {
        kernel = next;
        Reset(keepPoints, withDrift);
    }

    /// <summary>Adds a facet, with a weight for each corner and the excess length of its plane's image ray.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Triangle facet, Vec3 weights, double imageExcess)
    {
        batch.Put(Waiting, facet, weights, imageExcess);
        Advance();
    }

    protected override void Run(int padded)
    {
        // The filling is the first facet again, with no weight.
        for (var row = Waiting; row < padded; row++)
            batch.Put(row, batch.Shape(0), Vec3.Zero, batch.ImageExcess[0]);
        kernel!(Layer, batch, padded, RoomFor(Corners * padded), Count);
        KeepPoints(batch.A, padded);
        KeepPoints(batch.B, padded);
        KeepPoints(batch.C, padded);
        Count += Corners * padded;
    }
}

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

    /// <summary>Adds the first rows of another batch, which must have room for a vector's width more.</summary>
    public void Add(FacetBatch facets, int count)
    {
        var padded = Padded(count);
        // The filling is the first facet again, with no weight.
        for (var row = count; row < padded; row++)
            facets.Put(row, facets.Shape(0), Vec3.Zero, facets.ImageExcess[0]);
        kernel!(Layer, facets, padded, RoomFor(Corners * padded), Count);
        KeepPoints(facets.A, padded);
        KeepPoints(facets.B, padded);
        KeepPoints(facets.C, padded);
        Count += Corners * padded;
    }

    protected override void Run(int padded) => Add(batch, Waiting);
}

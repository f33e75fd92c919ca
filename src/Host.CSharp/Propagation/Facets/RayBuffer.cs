using System.Numerics;
using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>Feeds facets to a vector kernel a batch at a time, and keeps the rays that come out. It is reused from epoch to epoch.</summary>
/// <param name="raysEach">3 for coherent facets, which give a ray for each corner; 1 for non-coherent patches.</param>
internal sealed class RayBuffer(int raysEach)
{
    private const int BatchSize = 256;
    private readonly double[][] batch = [.. Enumerable.Range(0, 13).Select(_ => new double[BatchSize])];
    private readonly double[][] results = [.. Enumerable.Range(0, 4).Select(_ => new double[16 * BatchSize])];
    private Action<double[][], int, double[][], int>? kernel;
    private int waiting,
        count;

    /// <summary>Where each ray bounces, if that was asked for.</summary>
    public List<Vec3>? Points { get; private set; }

    public void Start(Action<double[][], int, double[][], int> next, bool keepPoints) =>
        (kernel, waiting, count, Points) = (next, 0, 0, keepPoints ? [] : null);

    /// <summary>A facet for the coherent kernel, with a weight for each corner and the excess length of its plane's image ray.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Triangle facet, Vec3 weights, double mirrorExcess)
    {
        Put(0, facet.A);
        Put(3, facet.B);
        Put(6, facet.C);
        Put(9, weights);
        batch[12][waiting] = mirrorExcess;
        if (++waiting == BatchSize)
            Flush();
    }

    /// <summary>A patch for the non-coherent kernel: a point, and the normal times the area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vec3 point, Vec3 area)
    {
        Put(0, point);
        Put(3, area);
        if (++waiting == BatchSize)
            Flush();
    }

    public Rays Finish()
    {
        Flush();
        return new Rays(results, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int column, Vec3 value) =>
        (batch[column][waiting], batch[column + 1][waiting], batch[column + 2][waiting]) = (value.X, value.Y, value.Z);

    private void Flush()
    {
        // Copies of the first facet fill the last vector. Those of a patch lie past the count, and those of a facet have no weight.
        var padded = (waiting + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;
        for (var column = 0; column < batch.Length; column++)
            batch[column].AsSpan(waiting..padded).Fill(column is >= 9 and < 12 ? 0 : batch[column][0]);
        for (var i = 0; i < results.Length && count + raysEach * padded > results[i].Length; i++)
            Array.Resize(ref results[i], 2 * results[i].Length);
        kernel!(batch, padded, results, count);
        var added = raysEach == 1 ? waiting : raysEach * padded;
        for (var i = 0; i < added && Points is not null; i++)
            Points.Add(
                new Vec3(
                    batch[i / padded * 3][i % padded],
                    batch[i / padded * 3 + 1][i % padded],
                    batch[i / padded * 3 + 2][i % padded]
                )
            );
        (count, waiting) = (count + added, 0);
    }
}

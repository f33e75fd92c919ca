using System.Numerics;
using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Propagation.Facets;

/// <summary>What a sum does with the facets that it has cut.</summary>
internal interface ICutting
{
    /// <summary>Writes what each side costs, for some rows of a batch. A facet with a side over 1 is cut.</summary>
    void Price(FacetBatch facets, int first, int count, Vec3Column costs);

    /// <summary>Takes the first rows of a batch, which are small enough. It may write on the batch.</summary>
    void Take(FacetBatch pieces, int count);
}

/// <summary>Halves facets, a batch at a time, until they are small enough. It belongs to one thread, and is reused.</summary>
internal sealed class Cutter
{
    /// <summary>Facets are cut this many at a time, so that they and their halves stay in the processor's cache.</summary>
    public const int BatchSize = 128;

    /// <summary>Room for the halves of a batch, and for a vector's width past them.</summary>
    public static readonly int Room = 2 * BatchSize + Vector<double>.Count;

    /// <summary>The facets that have been halved as many times as their place in the list.</summary>
    private readonly List<FacetBatch> generations = [];
    private readonly FacetBatch whole = new(Room);
    private readonly FacetBatch finished = new(Room);
    private readonly Vec3Column costs = new(Room);
    private ICutting? sum;
    private int waiting;

    public void Start(ICutting next) => (sum, waiting) = (next, 0);

    /// <summary>Adds a facet, with a number at each corner that is linear over it, and one that its pieces inherit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in Triangle facet, Vec3 atCorners, double inherited)
    {
        whole.Put(waiting++, facet, atCorners, inherited);
        if (waiting == BatchSize)
            Flush();
    }

    /// <summary>Cuts the facets that wait, and hands over all their pieces.</summary>
    public void Flush()
    {
        Cut(whole, waiting, depth: 0);
        waiting = 0;
    }

    private void Cut(FacetBatch facets, int rows, int depth)
    {
        if (rows > 0 && depth == generations.Count)
            generations.Add(new FacetBatch(Room));
        for (var first = 0; first < rows; first += BatchSize)
        {
            var count = Math.Min(BatchSize, rows - first);
            sum!.Price(facets, first, count, costs);
            if (LaneCutting.Keep(facets, first, count, costs, finished) is > 0 and var kept)
                sum.Take(finished, kept);
            Cut(generations[depth], LaneCutting.Halve(facets, first, count, costs, generations[depth]), depth + 1);
        }
    }
}

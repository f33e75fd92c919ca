using Multipath.Simulation.Propagation.Facets;

namespace Multipath.Simulation.Runs;

/// <summary>
/// The diffuse power at each cell of a map, by a run's own sum over the ground that both ends see. It is taken on a coarse
/// lattice first. A cell is interpolated if its level would be the same with the diffuse power of any of its four corners;
/// for the others the lattice is halved, until they are on it.
/// </summary>
internal sealed class CoverageFading
{
    /// <summary>The first lattice has at least this many cells on a side, and takes no fewer than every eighth.</summary>
    private const int FewestOnSide = 16;
    private const int LongestStride = 8;

    private readonly CoverageGround ground;
    private readonly CoverageCell[] cells;
    private readonly FadeTable fades;
    private readonly AdaptiveReflector reflector;

    /// <summary>Over the power of free space between matched antennas; NaN until it is summed.</summary>
    private readonly float[] summed;

    public CoverageFading(CoverageGround ground, CoverageCell[] cells, FadeTable fades)
    {
        this.ground = ground;
        this.cells = cells;
        this.fades = fades;
        var scene = ground.Scene;
        var obliquity = Choices.Obliquity(scene.Scenario);
        FacetKernels[] kernels = [.. scene.Grounds.OfLayers.Select(layer => new FacetKernels(layer, obliquity))];
        var mast = ground.Mast;
        var accuracy = scene.Scenario.Method.Accuracy.Coarser;
        reflector = new AdaptiveReflector(scene.Land, [mast.Position], scene.HeightOf(mast), kernels, accuracy);
        summed = new float[cells.Length];
        Array.Fill(summed, float.NaN);
    }

    /// <summary>Sets the diffuse power of each cell that has ground, and tells how many more are done.</summary>
    public void Fill(Action<int> advance)
    {
        int[] open = [.. Enumerable.Range(0, cells.Length).Where(cell => cells[cell].HasGround)];
        advance(cells.Length - open.Length);
        var stride = Math.Clamp(1 << int.Log2(Math.Max(1, ground.Side / FewestOnSide)), 1, LongestStride);
        for (; open.Length > 0; stride /= 2)
        {
            int[] wanted =
            [
                .. open.SelectMany(cell => Corners(cell, stride))
                    .Select(corner => corner.Cell)
                    .Distinct()
                    .Where(cell => cells[cell].HasGround && float.IsNaN(summed[cell])),
            ];
            Workers.For(wanted.Length, i => summed[wanted[i]] = Sum(wanted[i]));
            var before = open.Length;
            open = [.. open.Where(cell => !Settle(cell, stride))];
            advance(before - open.Length);
        }
    }

    /// <summary>Scattering is reciprocal, so the link is turned round: the ground that the mast lights then serves every cell.</summary>
    private float Sum(int cell)
    {
        var link = ground.LinkAt(cell)!;
        var turned = new Link(
            ground.Given.Scenario.Radio.Frequency,
            link.Receiver,
            link.Transmitter,
            2 * ground.Scene.Land.Radius
        );
        return (float)(reflector.Scatter(turned).TotalPower / cells[cell].Matched);
    }

    /// <summary>Gives a cell its diffuse power if the lattice settles it, and says whether it did.</summary>
    private bool Settle(int cell, int stride)
    {
        var (least, most, mean, brightest) = (double.PositiveInfinity, 0.0, 0.0, 0.0);
        foreach (var (corner, weight) in float.IsNaN(summed[cell]) ? Corners(cell, stride) : [(cell, 1)])
        {
            least = Math.Min(least, summed[corner]);
            most = Math.Max(most, summed[corner]);
            mean += weight * summed[corner];
            brightest = Math.Max(brightest, cells[corner].Steady);
        }
        if (stride > 1 && (double.IsNaN(mean) || !MapCells.settles(fades, cells[cell].Steady, brightest, least, most)))
            return false;
        cells[cell].Diffuse = (float)mean;
        return true;
    }

    /// <summary>The points of a lattice round a cell that have any weight in a bilinear interpolation.</summary>
    private IEnumerable<(int Cell, double Weight)> Corners(int cell, int stride)
    {
        (int Index, double Weight)[] Straddle(int index)
        {
            var before = index - index % stride;
            var after = Math.Min(before + stride, ground.Side - 1);
            if (index == before || index == after)
                return [(index, 1)];
            var share = (double)(index - before) / (after - before);
            return [(before, 1 - share), (after, share)];
        }
        foreach (var row in Straddle(cell / ground.Side))
        {
            foreach (var column in Straddle(cell % ground.Side))
                yield return (row.Index * ground.Side + column.Index, row.Weight * column.Weight);
        }
    }
}

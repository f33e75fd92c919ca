namespace Multipath.Simulation.Terrain;

/// <summary>A scenario's terrain over the whole body, with no mesh: what a transmitter aloft flies over.</summary>
internal static class Globes
{
    /// <summary>A bare body has no relief, but its limb is looked for as if it had this many metres.</summary>
    private const double BareRelief = 10;

    /// <summary>A DEM's mean height is taken from this many points along each side.</summary>
    private const int MeanSamples = 9;

    /// <param name="scenario">The scenario.</param>
    /// <param name="source">Its heights.</param>
    /// <param name="summit">Where a synthetic massif stands, if the scenario does not say.</param>
    public static Globe Of(Scenario scenario, HeightSource source, Place summit)
    {
        var synthetic = scenario.Terrain as SyntheticTerrain;
        var heights = new GroundHeights(source, synthetic, MapProjection.About(source.Shape, synthetic?.Summit ?? summit));
        if (heights.IsSmooth)
            return new Globe(source.Shape, [], BareRelief, _ => default);

        double[] spacings = [.. Enumerable.Range(0, heights.Count).Select(heights.Spacing)];
        var assumed = heights.IsSynthetic ? _ => new GlobeHeight(0, spacings.Length, isHole: false) : PastDems(source);
        return new Globe(source.Shape, spacings, heights.Highest, vertical =>
            heights.At(vertical) is var known && double.IsFinite(known.Height)
                ? new GlobeHeight(known.Height, known.Dem, isHole: false)
                : assumed(vertical)
        );
    }

    /// <summary>The ground where no DEM has any: from the nearest edge of the last, or from its mean in a hole.</summary>
    private static Func<Vec3, GlobeHeight> PastDems(HeightSource source)
    {
        var assumed = source.Dems.Length;
        var lattice = source.Dems[^1].Lattice;
        var locate = lattice.Map.Locator(source.Shape);
        var verticalAt = lattice.Map.Verticals();
        Vec3 Under(double column, double row) => verticalAt(lattice.Point(column, row));
        var mean = new Lazy<double>(() =>
            (
                from across in Enumerable.Range(0, MeanSamples)
                from down in Enumerable.Range(0, MeanSamples)
                select source.Sampler.HeightAt(
                    Under((across + 0.5) / MeanSamples * (lattice.Columns - 1), (down + 0.5) / MeanSamples * (lattice.Rows - 1))
                )
            )
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average()
        );

        return vertical =>
        {
            var (column, row) = lattice.Pixel(locate(vertical));
            // A map has no place for the far side of the body.
            if (!double.IsFinite(column + row))
                return new GlobeHeight(0, assumed, isHole: false);
            // Half a pixel inside the edge, rounding cannot put the point outside it.
            var nearest = (Math.Clamp(column, 0.5, lattice.Columns - 1.5), Math.Clamp(row, 0.5, lattice.Rows - 1.5));
            if (nearest == (column, row))
                return new GlobeHeight(mean.Value, assumed, isHole: true);
            var edge = Under(nearest.Item1, nearest.Item2);
            var share = AssumedGround.EdgeShare(source.Shape.Radius * (edge - vertical).Length);
            var atEdge = share > 0 ? source.Sampler.HeightAt(edge) : 0;
            return new GlobeHeight(share * (double.IsNaN(atEdge) ? mean.Value : atEdge), assumed, isHole: double.IsNaN(atEdge));
        };
    }
}

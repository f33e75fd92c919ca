using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>A scenario's terrain over the whole body, with no mesh: what a transmitter aloft flies over.</summary>
internal static class Globes
{
    /// <summary>A bare body has no relief, but its limb is looked for as if it had this many metres.</summary>
    private const double BareRelief = 10;

    /// <summary>A DEM's mean height is taken from this many points along each side.</summary>
    private const int MeanSamples = 9;

    /// <summary>Synthetic terrain. <paramref name="summit"/> is where a massif stands, if the terrain does not say.</summary>
    public static Globe Of(SyntheticTerrain terrain, HeightSource source, Place summit)
    {
        var heights = new GroundHeights(source, terrain, MapProjection.About(source.Shape, terrain.Summit ?? summit));
        if (heights.IsSmooth)
            return new Globe(source.Shape, [], BareRelief, _ => default);
        // The massif's map has no place for the far side of the body.
        return new Globe(source.Shape, [terrain.Spacing], heights.Highest, vertical => new GlobeHeight(
            heights.At(vertical).Height is var height && double.IsFinite(height) ? height : 0,
            0,
            isHole: false
        ));
    }

    /// <summary>The DEMs. The sources of its heights are each DEM, and then each that has a thinned copy.</summary>
    public static Globe Of(HeightSource source, Overview overview)
    {
        Dem[] dems = [.. source.Dems.Union(overview.Dems)];
        var assumed = PastDems(overview, source.Shape, dems.Length);
        Func<Vec3, GlobeHeight> From(DemSampler sampler, Dem[] sampled)
        {
            var sources = Array.ConvertAll(sampled, dem => Array.IndexOf(dems, dem));
            return vertical =>
                sampler.At(vertical) is { Dem: >= 0 } known
                    ? new GlobeHeight(known.Height, sources[known.Dem], isHole: false)
                    : assumed(vertical);
        }
        return new Globe(
            source.Shape,
            [.. dems.Select(dem => dem.Lattice.Spacing)],
            new GroundHeights(source, null, source.Dems[0].Lattice.Map).Highest,
            From(source.Sampler, source.Dems),
            overview.Near,
            From(overview.Sampler, overview.Dems)
        );
    }

    /// <summary>The ground where no DEM has any: from the nearest edge of the last, or from its mean in a hole.</summary>
    private static Func<Vec3, GlobeHeight> PastDems(Overview overview, Ellipsoid shape, int assumed)
    {
        var lattice = overview.Dems[^1].Lattice;
        var locate = lattice.Map.Locator(shape);
        var verticalAt = lattice.Map.Verticals();
        Vec3 Under(double column, double row) => verticalAt(lattice.Point(column, row));
        var mean = new Lazy<double>(() =>
            (
                from across in Enumerable.Range(0, MeanSamples)
                from down in Enumerable.Range(0, MeanSamples)
                select overview.Sampler.HeightAt(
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
            var share = AssumedGround.EdgeShare(shape.Radius * (edge - vertical).Length);
            var atEdge = share > 0 ? overview.Sampler.HeightAt(edge) : 0;
            return new GlobeHeight(share * (double.IsNaN(atEdge) ? mean.Value : atEdge), assumed, isHole: double.IsNaN(atEdge));
        };
    }
}

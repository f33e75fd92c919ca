using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// The DEMs as they are read far from a transmitter aloft. Its patches lie all over them at every epoch, so each that is
/// too large to keep in memory is thinned to every nth row and column.
/// </summary>
internal sealed class Overview
{
    /// <summary>Each DEM then takes up to 70 MB.</summary>
    private const double MostPixels = 17e6;

    /// <summary>The pixels to each side that are read in full: some 600 of a sampler's tiles, under a third of what it keeps.</summary>
    private const double NearPixels = 1500;

    public Overview(HeightSource source)
    {
        Dems = Array.ConvertAll(source.Dems, Thin);
        var thinned = source.Dems.Except(Dems).ToArray();
        Near = thinned.Select(dem => NearPixels * dem.Lattice.Spacing).DefaultIfEmpty(double.PositiveInfinity).Min();
        Sampler =
            thinned.Length == 0
                ? source.Sampler
                : new DemSampler(Dems, Dems[0].Lattice.Map, Dems.Length * DemSampler.DefaultCacheBytes);
    }

    /// <summary>Each of the scenario's DEMs, or its thinned copy.</summary>
    public Dem[] Dems { get; }

    /// <summary>The metres from the transmitter's foot within which the DEMs are read in full; infinite if none is thinned.</summary>
    public double Near { get; }

    public DemSampler Sampler { get; }

    private static Dem Thin(Dem dem)
    {
        var whole = dem.Lattice;
        var stride = (int)Math.Ceiling(Math.Sqrt(whole.Box.Count / MostPixels));
        if (stride == 1)
            return dem;
        // A global grid must still go once round.
        if (whole.Wraps)
            stride = Enumerable.Range(stride, stride).FirstOrDefault(each => whole.Columns % each == 0, stride);
        var first = whole.Point((stride - 1) / 2.0, (stride - 1) / 2.0);
        var lattice = new Lattice(
            whole.Map,
            first.X,
            first.Y,
            whole.Dx * stride,
            whole.Dy * stride,
            whole.Columns / stride,
            whole.Rows / stride
        );
        return new Dem(dem.Path, dem.Companion, dem.Format, lattice, new Thinned(dem, stride), new ValueEncoding(1, 0, 1, []));
    }

    /// <summary>The height at the middle of each block of a DEM's pixels.</summary>
    private sealed class Thinned(Dem dem, int stride) : IRaster
    {
        public SampleType Type => new(SampleKind.Float, Bytes: 4, BigEndian: false);

        public double[] Read(PixelBox box)
        {
            int Middle(int block) => block * stride + stride / 2;
            var values = new double[box.Columns * box.Rows];
            for (var row = 0; row < box.Rows; row++)
            {
                var line = dem.Read(
                    new PixelBox(Middle(box.Left), Middle(box.Top + row), Middle(box.Right), Middle(box.Top + row))
                ).Heights;
                for (var column = 0; column < box.Columns; column++)
                    values[row * box.Columns + column] = line[column * stride];
            }
            return values;
        }
    }
}

using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>A height, and where it came from.</summary>
/// <param name="Height">Metres on the terrain's datum; NaN if no DEM has ground there.</param>
/// <param name="Dem">The index of the DEM that gave most of it; −1 if none did.</param>
internal readonly record struct DemHeight(double Height, int Dem);

/// <summary>
/// Heights anywhere in a list of DEMs, read as they are asked for and never meshed. Each comes from the finest DEM that has
/// ground there, on the mesh's triangles and datum, and fades into the next DEM toward an edge or a hole. Any thread may ask,
/// and an answer does not depend on what was asked before.
/// </summary>
internal sealed class DemSampler
{
    /// <summary>Room for 2,000 tiles: some fifteen lines from the middle to the edge of LOLA's largest polar grid.</summary>
    public const long DefaultCacheBytes = 128 << 20;

    private readonly Dem[] dems;
    private readonly Ellipsoid shape;
    private readonly DemTiles[] tiles;
    private readonly Func<Vec3, MapPoint>[] locators;
    private readonly Datum[] datums;

    /// <param name="dems">The DEMs, finest first.</param>
    /// <param name="map">The terrain's map, on whose shape places and verticals are given.</param>
    /// <param name="cacheBytes">The most memory that heights may hold.</param>
    public DemSampler(Dem[] dems, MapProjection map, long cacheBytes = DefaultCacheBytes)
    {
        this.dems = dems;
        shape = map.Shape;
        var budget = new MemoryBudget(cacheBytes);
        tiles = [.. dems.Select((dem, i) => new DemTiles(dem, dems.ElementAtOrDefault(i + 1)?.Lattice, budget))];
        locators = [.. dems.Select(dem => dem.Lattice.Map.Locator(shape))];
        datums = Datum.Of(dems, new WarningLog());
    }

    public int Count => dems.Length;

    /// <summary>What is wrong with the heights that have been read so far. Ask once the last line has been read.</summary>
    public IEnumerable<Warning> Doubts => tiles.SelectMany(layer => layer.Doubts);

    /// <summary>The distance between a DEM's rows, in metres.</summary>
    public double Spacing(int dem) => dems[dem].Lattice.Spacing;

    /// <summary>A distance along the ground, in metres, beyond which a DEM has nothing in any direction from a place.</summary>
    public double Reach(int dem, Place from)
    {
        var lattice = dems[dem].Lattice;
        var centre = Ellipsoid.LocalFrame(from).Row3;
        var farSide = MapGeometry.Arc(shape, 180);
        if (dems[dem].Covers(lattice.Map.Adopt(shape, new Place(-from.Latitude, from.Longitude + 180))))
            return farSide;
        var outline = lattice
            .Outline()
            .Select(place => Ellipsoid.LocalFrame(MapProjection.Move(place, lattice.Map.Shape, shape)).Row3)
            .ToArray();
        var farthest = outline.Max(vertical => MapGeometry.Distance(shape, centre, vertical));
        var widestGap = outline.Zip(outline.Skip(1), (a, b) => MapGeometry.Distance(shape, a, b)).Max();
        return Math.Min(farSide, farthest + widestGap / 2);
    }

    /// <summary>A distance along the ground, in metres, beyond which no DEM has anything.</summary>
    public double Reach(Place from) => Enumerable.Range(0, Count).Select(dem => Reach(dem, from)).DefaultIfEmpty(0).Max();

    public double HeightAt(Place place) => At(place).Height;

    /// <summary>The height under a body-fixed unit vertical.</summary>
    public double HeightAt(Vec3 vertical) => At(vertical).Height;

    public DemHeight At(Place place) => At(Ellipsoid.LocalFrame(place).Row3);

    /// <summary>The height under a body-fixed unit vertical, and its DEM.</summary>
    public DemHeight At(Vec3 vertical) => From(0, vertical);

    private DemHeight From(int first, Vec3 vertical)
    {
        for (var dem = first; dem < tiles.Length; dem++)
        {
            var height = tiles[dem].HeightAt(locators[dem](vertical), out var share);
            if (double.IsNaN(height))
                continue;
            height += datums[dem].RiseAt(shape, vertical);
            if (share >= 1)
                return new DemHeight(height, dem);
            var coarse = From(dem + 1, vertical);
            return coarse.Dem < 0
                ? new DemHeight(height, dem)
                : new DemHeight(double.Lerp(coarse.Height, height, share), share >= 0.5 ? dem : coarse.Dem);
        }
        return new DemHeight(double.NaN, -1);
    }
}

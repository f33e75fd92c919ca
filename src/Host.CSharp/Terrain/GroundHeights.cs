namespace Multipath.Simulation.Terrain;

/// <summary>The ground's height anywhere, with no mesh: from the DEMs, or from a synthetic terrain's formula.</summary>
internal sealed class GroundHeights(HeightSource source, SyntheticTerrain? synthetic, MapProjection map)
{
    /// <summary>The synthetic massif's summit and the swells on it stay under this many metres.</summary>
    private const double MassifTop = 5100;

    private readonly SyntheticMassif massif = new(new Seed((ulong)(synthetic?.Seed ?? 0)));
    private readonly Func<Vec3, MapPoint> locate = map.Locator(map.Shape);

    public HeightSource Source => source;

    /// <summary>Whether the ground is a formula, and so known everywhere.</summary>
    public bool IsSynthetic => synthetic is not null;

    /// <summary>Whether it is the body's reference surface everywhere.</summary>
    public bool IsSmooth => synthetic is { Shape: not SyntheticShape.Massif };

    /// <summary>How many DEMs there are; synthetic terrain counts as one.</summary>
    public int Count => Math.Max(1, source.Dems.Length);

    /// <summary>A height in metres that no ground reaches: those of the Selenean summit, Olympus Mons and Everest, rounded up.</summary>
    public double Highest =>
        IsSynthetic ? MassifTop
        : source.Body == Body.Moon ? 11_000
        : source.Body == Body.Mars ? 22_000
        : 9000;

    /// <summary>The distance between a DEM's rows, in metres.</summary>
    public double Spacing(int dem) => synthetic?.Spacing ?? source.Dems[dem].Lattice.Spacing;

    /// <summary>The DEM that a layer of the mesh was cut from.</summary>
    public int DemOf(HeightGrid layer) =>
        Enumerable.Range(0, Count).MinBy(dem => Math.Abs(Math.Log(Spacing(dem) / layer.Lattice.Spacing)));

    /// <summary>A distance along the ground beyond which nothing is known.</summary>
    public double Reach(Place from) => IsSynthetic ? double.PositiveInfinity : source.Sampler.Reach(from);

    /// <summary>The height under a body-fixed unit vertical; NaN if it is not known.</summary>
    public DemHeight At(Vec3 vertical)
    {
        if (!IsSynthetic)
            return source.Sampler.At(vertical);
        var point = locate(vertical);
        return new DemHeight(IsSmooth ? 0 : massif.Height(point.X, point.Y), 0);
    }
}

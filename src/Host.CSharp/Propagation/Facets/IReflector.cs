namespace Multipath.Simulation.Propagation.Facets;

/// <summary>What an epoch's sums must resolve, beyond what accuracy asks.</summary>
/// <param name="TapSpacing">The path between taps in metres; infinite if there are none.</param>
/// <param name="PixelSize">For a map, the largest that a facet may be; infinite if there is none.</param>
/// <param name="MapRadius">How far from the transmitter the map reaches.</param>
internal sealed record Detail(
    double TapSpacing = double.PositiveInfinity,
    double PixelSize = double.PositiveInfinity,
    double MapRadius = double.PositiveInfinity
)
{
    public bool IsMap => double.IsFinite(PixelSize);

    /// <summary>Whether each non-coherent ray's point on the ground is kept, as it is for a map.</summary>
    public bool KeepsPatches { get; init; }

    /// <summary>The ground whose relief is drawn, and so must not scatter as roughness too; null if there is none.</summary>
    public DrawnArea? Drawn { get; init; }
}

/// <summary>The ground within a radius of some antennas, and how it scatters once its relief has been drawn.</summary>
internal sealed record DrawnArea(Vec3[] Centres, double Radius, FacetKernels Kernels)
{
    public bool Holds(in Vec3 point)
    {
        foreach (var centre in Centres)
        {
            if ((point - centre).Dot(point - centre) < Radius * Radius)
                return true;
        }
        return false;
    }
}

/// <summary>One epoch's reflected rays. They lie in the calling thread's buffers until that thread asks again.</summary>
/// <param name="Coherent">Amplitudes.</param>
/// <param name="NonCoherent">Powers.</param>
/// <param name="VisibleFacets">How many of the DEM's triangles both ends see.</param>
/// <param name="CoherentPoints">For a map, where each coherent ray bounces.</param>
/// <param name="NonCoherentPoints">For a map, where each non-coherent ray bounces.</param>
internal sealed record Echo(
    Rays Coherent,
    Rays NonCoherent,
    double VisibleFacets,
    List<Vec3>? CoherentPoints,
    List<Vec3>? NonCoherentPoints
);

/// <summary>The ground as the antennas on it see it, found once for as long as they stay still.</summary>
internal interface IReflector
{
    /// <summary>How many of the DEM's triangles those antennas see.</summary>
    double LitCount { get; }

    /// <param name="link">The link.</param>
    /// <param name="detail">What the sums must resolve.</param>
    /// <param name="screen">The ground past the mesh, which may hide the receiver from facets.</param>
    Echo Reflect(Link link, Detail detail, Screen screen = default);
}

/// <summary>A thread's buffers.</summary>
internal sealed class Workspace
{
    private static readonly ThreadLocal<Workspace> Local = new(() => new Workspace());

    public static Workspace Current => Local.Value!;

    public FacetBuffer Coherent { get; } = new();

    public EdgeBuffer Edges { get; } = new();

    public PatchBuffer NonCoherent { get; } = new();

    public Cutter Cutter { get; } = new();

    /// <summary>Lit facets that wait to be told whether they must be cut, with their numbers and their costs.</summary>
    public (FacetBatch Shapes, int[] Numbers, Vec3Column Costs) Candidates { get; } =
        (new(Cutter.Room), new int[Cutter.Room], new(Cutter.Room));

    /// <summary>The ground that a rover lights at the epoch in hand.</summary>
    public FacetTree Passing { get; } = new();

    public Visibility Receiver { get; } = new();

    public Echo Finish(double visibleFacets) =>
        new(Coherent.Finish(), NonCoherent.Finish(), visibleFacets, Coherent.Points, NonCoherent.Points);
}

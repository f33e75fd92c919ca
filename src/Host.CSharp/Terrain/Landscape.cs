using System.Runtime.InteropServices;

namespace Multipath.Simulation.Terrain;

/// <summary>What stands in the way in one direction from an antenna.</summary>
/// <param name="Skyline">The highest ground.</param>
internal sealed record Outlook(SkylinePoint Skyline)
{
    /// <summary>The point past the mesh that comes nearest to hiding the direction, from the antenna; null if there is none.</summary>
    public Vec3? Crest { get; init; }

    /// <summary>The skyline of the DEMs alone, without the body that is assumed past them.</summary>
    public double KnownDeg { get; init; } = Skyline.Elevation;

    /// <summary>The elevation that ground past the last DEM could plausibly reach.</summary>
    public double PlausibleDeg { get; init; } = double.NegativeInfinity;

    /// <summary>The same for ground in a hole of the DEMs, past the mesh.</summary>
    public double PlausibleVoidDeg { get; init; } = double.NegativeInfinity;
}

/// <summary>Terrain ready for rays: its grids, mesh and octree, and the ground beyond them.</summary>
internal sealed class Landscape
{
    /// <summary>Every epoch takes a slice, and a new list for each would be most of a run's garbage.</summary>
    [ThreadStatic]
    private static List<Vec3>? sliced;

    private readonly Lazy<Octree> octree;
    private readonly Lazy<int[]> neighbours;
    private readonly RecentCache<Vec3, Viewshed> viewsheds;

    public Landscape(
        SceneFrame frame,
        IReadOnlyList<HeightGrid> layers,
        Mesh mesh,
        GroundHeights heights,
        FarGround? beyond,
        IReadOnlyList<Warning> warnings
    )
    {
        Frame = frame;
        Layers = layers;
        Mesh = mesh;
        Heights = heights;
        Beyond = beyond;
        Warnings = warnings;
        LayerDems = [.. layers.Select(heights.DemOf)];
        Middle = frame.Position(frame.Map.Locate(frame.Centre), 0);
        octree = new Lazy<Octree>(() => new Octree(mesh));
        neighbours = new Lazy<int[]>(mesh.FindNeighbours);
        // There is room for each thread's rover, so a mast that every epoch asks about is always kept.
        viewsheds = new(Environment.ProcessorCount + 2, antenna => new Viewshed(this, antenna));

        var farthest = 0.0;
        foreach (var vertex in mesh.Vertices)
        {
            var offset = vertex - Middle;
            farthest = Math.Max(farthest, offset.X * offset.X + offset.Y * offset.Y);
        }
        Radius = Math.Sqrt(farthest);
    }

    public SceneFrame Frame { get; }

    /// <summary>The grids, coarsest first.</summary>
    public IReadOnlyList<HeightGrid> Layers { get; }

    /// <summary>The DEM that each layer was cut from.</summary>
    public int[] LayerDems { get; }

    public Mesh Mesh { get; }

    public GroundHeights Heights { get; }

    /// <summary>The ground past the mesh; null if there is to be nothing there.</summary>
    public FarGround? Beyond { get; }

    /// <summary>What was missing from the heights, or had to be assumed.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>It is built for the first ray.</summary>
    public Octree Octree => octree.Value;

    /// <summary>As <see cref="Mesh.FindNeighbours"/>.</summary>
    public int[] Neighbours => neighbours.Value;

    /// <summary>The reference surface under the middle of the mesh.</summary>
    public Vec3 Middle { get; }

    /// <summary>The level distance from the middle to the farthest vertex.</summary>
    public double Radius { get; }

    /// <summary>What an antenna sees of the mesh.</summary>
    public Viewshed SeenFrom(Vec3 antenna) => viewsheds[antenna];

    /// <summary>The finest layer that has a height at a point; −1 if none has.</summary>
    public int LayerAt(MapPoint point)
    {
        var layer = Layers.Count - 1;
        while (layer >= 0 && double.IsNaN(Layers[layer].HeightAt(point)))
            layer--;
        return layer;
    }

    /// <summary>The point of the mesh at a place; null off the mesh or in a hole.</summary>
    public Vec3? Ground(Place place)
    {
        var point = Frame.Map.Locate(place);
        var layer = LayerAt(point);
        if (layer < 0)
            return null;

        // Flat facets lie a little under the curved surface that the grid describes, so a ray from well above finds them.
        const double Hover = 1000;
        var above = Frame.Position(point, Layers[layer].HeightAt(point) + Hover);
        var up = Frame.AxesAt(place).Row3;
        var drop = Octree.Cast(above, -up, 100 * Hover);
        return double.IsFinite(drop) ? above - up * drop : null;
    }

    /// <summary>The mesh along a half-plane, from its origin and in no order. The list lasts until this thread asks again.</summary>
    public List<Vec3> Slice(Vec3 from, Vec3 up, Vec3 toward, bool isForSkyline = false)
    {
        var side = up.Normal(toward);
        var points = sliced ??= [];
        points.Clear();
        Octree.Slice(from, side.Cross(up), side, points, isForSkyline);
        return points;
    }

    /// <summary>The mesh's own skyline in the level direction of a vector, out to a level distance.</summary>
    public SkylinePoint Skyline(Vec3 from, Vec3 up, Vec3 toward, double limit = double.PositiveInfinity) =>
        Physics.Skyline.Of(CollectionsMarshal.AsSpan(Slice(from, up, toward)), up.Normal(toward).Cross(up), up, limit);

    /// <summary>The whole skyline toward a unit vector, out to a level distance.</summary>
    public Outlook Look(Vec3 from, Vec3 up, Vec3 toward, double limit = double.PositiveInfinity)
    {
        var plane = PathPlane.Toward(from, up, toward);
        // Ground past a limit on the mesh must not hide the skyline before it.
        var points = Slice(from, up, toward, isForSkyline: limit > 2 * (Radius + (from - Middle).Length));
        var meshSkyline = Physics.Skyline.Of(CollectionsMarshal.AsSpan(points), plane.Ahead, up, limit);
        if (Beyond is null)
            return new Outlook(meshSkyline);
        var edge = Farthest(CollectionsMarshal.AsSpan(points), plane.Ahead) ?? Foot(from, up);
        if (edge.Dot(plane.Ahead) >= limit)
            return new Outlook(WithinTerrain(meshSkyline));

        var line = Beyond.Follow(plane, new GroundPoint(edge, LayerDems[0]), Units.Radians(meshSkyline.Elevation));
        var meshed = points.Count;
        foreach (var point in line.Points)
        {
            if (point.Offset.Dot(plane.Ahead) < limit)
                points.Add(point.Offset);
        }
        var all = CollectionsMarshal.AsSpan(points);
        return new Outlook(WithinTerrain(Physics.Skyline.Of(all, plane.Ahead, up, limit)))
        {
            Crest = Farthest(all[meshed..], plane.Direction(plane.Elevation(toward) + Math.PI / 2)),
            KnownDeg = Math.Max(meshSkyline.Elevation, Units.Degrees(line.KnownSkyline)),
            PlausibleDeg = Units.Degrees(line.PlausibleSkyline),
            PlausibleVoidDeg = Units.Degrees(line.PlausibleInVoids),
        };
    }

    /// <summary>The ground under an antenna, from that antenna.</summary>
    public Vec3 Foot(Vec3 antenna, Vec3 up)
    {
        var drop = Octree.Cast(antenna, -up, double.MaxValue);
        return up * -(double.IsFinite(drop) ? drop : 0);
    }

    /// <summary>The ground's upward normal under an antenna at a height, over a square that wide.</summary>
    public Vec3 NormalUnder(Vec3 antenna, Vec3 up, double height)
    {
        var east = up.Normal(up) * (height / 2);
        var north = up.Cross(east);
        Vec3 Across(Vec3 half) => half * 2 + Foot(antenna + half, up) - Foot(antenna - half, up);
        return Across(east).Cross(Across(north)).Unit();
    }

    /// <summary>The point that reaches farthest along a direction; null if there is none.</summary>
    private static Vec3? Farthest(ReadOnlySpan<Vec3> points, Vec3 along)
    {
        Vec3? farthest = null;
        var reach = double.NegativeInfinity;
        foreach (var point in points)
        {
            if (point.Dot(along) <= reach)
                continue;
            farthest = point;
            reach = point.Dot(along);
        }
        return farthest;
    }

    /// <summary>With the body beyond, the last point looked at is not the edge of the world.</summary>
    private static SkylinePoint WithinTerrain(SkylinePoint skyline) => new(skyline.Elevation, skyline.Distance, isEdge: false);
}

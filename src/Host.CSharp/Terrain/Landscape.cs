namespace Multipath.Simulation.Terrain;

/// <summary>The point of the ground that stands highest along an azimuth.</summary>
/// <param name="Elevation">Its elevation in degrees; −90 if there is no ground that way.</param>
/// <param name="Distance">Its distance in metres.</param>
/// <param name="IsEdge">Whether it is the last ground that way, so that the real skyline may lie beyond.</param>
internal readonly record struct SkylinePoint(double Elevation, double Distance, bool IsEdge);

/// <summary>Terrain ready for rays: its grids, mesh and octree.</summary>
internal sealed class Landscape
{
    private readonly Lazy<Octree> octree;

    public Landscape(Body body, SceneFrame frame, IReadOnlyList<HeightGrid> layers, Mesh mesh)
    {
        (Body, Frame, Layers, Mesh) = (body, frame, layers, mesh);
        octree = new Lazy<Octree>(() => new Octree(mesh));
        var farthest = 0.0;
        foreach (var vertex in mesh.Vertices)
            farthest = Math.Max(farthest, vertex.X * vertex.X + vertex.Y * vertex.Y);
        Radius = Math.Sqrt(farthest);
    }

    public Body Body { get; }

    public SceneFrame Frame { get; }

    /// <summary>The grids, coarsest first.</summary>
    public IReadOnlyList<HeightGrid> Layers { get; }

    public Mesh Mesh { get; }

    /// <summary>It is built for the first ray.</summary>
    public Octree Octree => octree.Value;

    /// <summary>The level distance from the middle to the farthest vertex.</summary>
    public double Radius { get; }

    /// <summary>The height of the finest grid that has one at a point; NaN if none has.</summary>
    public double HeightAt(MapPoint point) =>
        Layers.Select(layer => layer.HeightAt(point)).LastOrDefault(double.IsFinite, double.NaN);

    /// <summary>The point of the mesh at a place; null off the mesh or in a hole.</summary>
    public Vec3? Ground(Place place)
    {
        var point = Frame.Map.Locate(place);
        var height = HeightAt(point);
        if (double.IsNaN(height))
            return null;
        // Flat facets lie a little under the curved surface that the grid describes.
        var (above, up) = (Frame.Position(point, height + 1000), Frame.AxesAt(place).Row3);
        return Octree.Cast(above, -up, 1e5) is var drop && double.IsFinite(drop) ? above - up * drop : null;
    }

    /// <summary>The ground along the level direction of a vector from a point, relative to that point and in no order.</summary>
    public List<Vec3> Profile(Vec3 from, Vec3 up, Vec3 toward)
    {
        var (side, points) = (up.Normal(toward), new List<Vec3>());
        Octree.Slice(from, side.Cross(up), side, points);
        return points;
    }

    /// <summary>The skyline in the level direction of a vector, out to a level distance.</summary>
    public SkylinePoint Skyline(Vec3 from, Vec3 up, Vec3 toward, double limit = double.PositiveInfinity)
    {
        var ahead = up.Normal(toward).Cross(up);
        var (best, steepest, last) = (Vec3.Zero, double.NegativeInfinity, 0.0);
        foreach (var point in Profile(from, up, toward))
        {
            var along = point.Dot(ahead);
            if (along >= limit)
                continue;
            last = Math.Max(last, along);
            if (point.Dot(up) > steepest * along)
                (best, steepest) = (point, point.Dot(up) / along);
        }
        return new SkylinePoint(Units.Degrees(Math.Atan(steepest)), best.Length, best.Dot(ahead) >= last - 1e-3);
    }
}

using System.Runtime.InteropServices;

namespace Multipath.Simulation.Terrain;

/// <summary>Terrain ready for rays: its grids, mesh and octree.</summary>
internal sealed class Landscape
{
    private readonly Lazy<Octree> octree;

    public Landscape(SceneFrame frame, IReadOnlyList<HeightGrid> layers, Mesh mesh, IReadOnlyList<Warning> warnings)
    {
        Frame = frame;
        Layers = layers;
        Mesh = mesh;
        Warnings = warnings;
        octree = new Lazy<Octree>(() => new Octree(mesh));
        var farthest = 0.0;
        foreach (var vertex in mesh.Vertices)
            farthest = Math.Max(farthest, vertex.X * vertex.X + vertex.Y * vertex.Y);
        Radius = Math.Sqrt(farthest);
    }

    /// <summary>What was missing from the heights, or had to be assumed.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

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
        const double Hover = 1000;
        var above = Frame.Position(point, height + Hover);
        var up = Frame.AxesAt(place).Row3;
        var drop = Octree.Cast(above, -up, 100 * Hover);
        return double.IsFinite(drop) ? above - up * drop : null;
    }

    /// <summary>The ground along the level direction of a vector from a point, relative to that point and in no order.</summary>
    public List<Vec3> Profile(Vec3 from, Vec3 up, Vec3 toward)
    {
        var side = up.Normal(toward);
        var points = new List<Vec3>();
        Octree.Slice(from, side.Cross(up), side, points);
        return points;
    }

    /// <summary>The skyline in the level direction of a vector, out to a level distance.</summary>
    public SkylinePoint Skyline(Vec3 from, Vec3 up, Vec3 toward, double limit = double.PositiveInfinity) =>
        Physics.Skyline.Of(CollectionsMarshal.AsSpan(Profile(from, up, toward)), up.Normal(toward).Cross(up), up, limit);
}

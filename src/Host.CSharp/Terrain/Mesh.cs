using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>Triangles in the scene's frame, each anticlockwise from above.</summary>
/// <param name="Vertices">The corners.</param>
/// <param name="Rims">For each vertex, 0 at the middle of the terrain and 1 at its edge.</param>
/// <param name="Corners">Three vertex numbers for each triangle.</param>
/// <param name="Shares">For each triangle, how many of the DEM's own it stands for.</param>
/// <param name="LayerEnds">For each layer, coarsest first, the number of the first triangle after its own.</param>
internal sealed record Mesh(Vec3[] Vertices, float[] Rims, int[] Corners, float[] Shares, int[] LayerEnds)
{
    public int Count => Shares.Length;

    public int LayerCount => LayerEnds.Length;

    public Triangle this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vertices[Corners[3 * index]], Vertices[Corners[3 * index + 1]], Vertices[Corners[3 * index + 2]]);
    }

    /// <summary>The layer that a triangle came from, coarsest first. The strip that closes a seam counts with the finer one.</summary>
    public int LayerOf(int index)
    {
        var layer = 0;
        while (index >= LayerEnds[layer])
            layer++;
        return layer;
    }

    /// <summary>Whether the coherent sum is tapered anywhere on a triangle.</summary>
    public bool IsTapered(int index) =>
        Refinement.Taper(Math.Max(Rims[Corners[3 * index]], Math.Max(Rims[Corners[3 * index + 1]], Rims[Corners[3 * index + 2]])))
        < 1;

    /// <summary>The rim coordinate at a point of a triangle.</summary>
    public double Rim(int index, Vec3 point)
    {
        var triangle = this[index];
        var b = triangle.B - triangle.A;
        var c = triangle.C - triangle.A;
        var p = point - triangle.A;
        var first = Rims[Corners[3 * index]];
        var whole = b.Cross(c).Z;
        return first
            + (p.Cross(c).Z * (Rims[Corners[3 * index + 1]] - first) + b.Cross(p).Z * (Rims[Corners[3 * index + 2]] - first))
                / whole;
    }
}

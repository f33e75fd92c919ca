using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>Triangles in the scene's frame, each anticlockwise from above.</summary>
/// <param name="Vertices">The corners.</param>
/// <param name="Rims">For each vertex, 0 at the middle of the terrain and 1 at its edge.</param>
/// <param name="Corners">Three vertex numbers for each triangle.</param>
/// <param name="Shares">For each triangle, how many of the DEM's own it stands for.</param>
internal sealed record Mesh(Vec3[] Vertices, float[] Rims, int[] Corners, float[] Shares)
{
    public int Count => Shares.Length;

    public Triangle this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Vertices[Corners[3 * index]], Vertices[Corners[3 * index + 1]], Vertices[Corners[3 * index + 2]]);
    }

    /// <summary>Whether the coherent sum is tapered anywhere on a triangle.</summary>
    public bool IsTapered(int index) =>
        Refinement.Taper(Math.Max(Rims[Corners[3 * index]], Math.Max(Rims[Corners[3 * index + 1]], Rims[Corners[3 * index + 2]])))
        < 1;

    /// <summary>The rim coordinate at a point of a triangle.</summary>
    public double Rim(int index, Vec3 point)
    {
        var triangle = this[index];
        var (b, c, p) = (triangle.B - triangle.A, triangle.C - triangle.A, point - triangle.A);
        var (first, whole) = (Rims[Corners[3 * index]], b.Cross(c).Z);
        return first
            + (p.Cross(c).Z * (Rims[Corners[3 * index + 1]] - first) + b.Cross(p).Z * (Rims[Corners[3 * index + 2]] - first))
                / whole;
    }
}

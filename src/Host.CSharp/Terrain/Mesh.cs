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

    /// <summary>For each corner, the triangle across the side that starts there, or <see cref="Octree.NoTriangle"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] FindNeighbours()
    {
        const int None = Octree.NoTriangle;
        // Each side that has not met its twin waits in a chain that hangs from the lower of its two vertices.
        var chains = new int[Vertices.Length];
        Array.Fill(chains, None);
        var links = LargeArray.Uninitialized<int>(Corners.Length);
        var neighbours = LargeArray.Uninitialized<int>(Corners.Length);
        for (var side = 0; side < Corners.Length; side++)
        {
            var start = Corners[side];
            var end = Corners[NextCorner(side)];
            ref var twin = ref chains[Math.Min(start, end)];
            while (twin != None && (Corners[twin] != end || Corners[NextCorner(twin)] != start))
                twin = ref links[twin];
            if (twin == None)
            {
                (neighbours[side], links[side], twin) = (None, None, side);
                continue;
            }
            (neighbours[side], neighbours[twin]) = (twin / 3, side / 3);
            twin = links[twin];
        }
        return neighbours;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int NextCorner(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;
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

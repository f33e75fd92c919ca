using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Model;

/// <summary>What a grid's heights showed as they came from their DEM.</summary>
/// <param name="Name">The DEM's file name.</param>
/// <param name="Step">The step that they are rounded to, in metres; zero if they show none.</param>
/// <param name="Roughness">The relief that they hide, with no floor.</param>
/// <param name="Voids">Warnings of missing data that the file does not declare.</param>
internal sealed record GridSource(string Name, double Step, HiddenRoughness Roughness, Warning[] Voids);

/// <summary>Heights in memory: metres above the map's reference surface, row by row, with NaN for a hole.</summary>
internal sealed record HeightGrid(Lattice Lattice, float[] Heights)
{
    /// <summary>Whether the source ended before the square that was asked for did.</summary>
    public bool IsClipped { get; init; }

    /// <summary>Null if the heights are not a DEM's.</summary>
    public GridSource? Source { get; init; }

    public int Holes => Heights.AsSpan().Count(float.NaN);

    public HeightPatch Patch => new(Heights, Lattice.Columns);

    public float this[int column, int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Heights[row * Lattice.Columns + column];
    }

    /// <summary>The grid with a height for each pixel centre.</summary>
    public static HeightGrid Sample(Lattice lattice, Func<MapPoint, double> height)
    {
        var heights = new float[lattice.Columns * lattice.Rows];
        Workers.For(lattice.Rows, row =>
        {
            for (var column = 0; column < lattice.Columns; column++)
                heights[row * lattice.Columns + column] = (float)height(lattice.Point(column, row));
        });
        return new HeightGrid(lattice, heights);
    }

    public double HeightAt(MapPoint point)
    {
        var pixel = Lattice.Pixel(point);
        return HeightAt(pixel.Column, pixel.Row);
    }

    /// <summary>The height on the mesh's triangles, whose diagonals run from lower left to upper right; NaN off them.</summary>
    public double HeightAt(double column, double row)
    {
        const double Snap = 1e-6;
        if (!(column >= -Snap && row >= -Snap && column <= Lattice.Columns - 1 + Snap && row <= Lattice.Rows - 1 + Snap))
            return double.NaN;
        var left = (int)Math.Min(column, Math.Max(0, Lattice.Columns - 2));
        var top = (int)Math.Min(row, Math.Max(0, Lattice.Rows - 2));
        var u = column - left;
        var v = row - top;
        // A corner with no weight may be a hole, or off a grid that is one pixel wide.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        double Part(int right, int down, double weight) => weight < Snap ? 0 : weight * this[left + right, top + down];
        double Kept(double weight) => weight < Snap ? 0 : weight;
        return u + v <= 1
            ? (Part(0, 0, 1 - u - v) + Part(1, 0, u) + Part(0, 1, v)) / (Kept(1 - u - v) + Kept(u) + Kept(v))
            : (Part(1, 1, u + v - 1) + Part(1, 0, 1 - v) + Part(0, 1, 1 - u)) / (Kept(u + v - 1) + Kept(1 - v) + Kept(1 - u));
    }

    public HeightGrid Crop(PixelBox box)
    {
        var heights = new float[box.Columns * box.Rows];
        for (var row = 0; row < box.Rows; row++)
            Heights.AsSpan((box.Top + row) * Lattice.Columns + box.Left, box.Columns).CopyTo(heights.AsSpan(row * box.Columns));
        return this with { Lattice = Lattice.Crop(box), Heights = heights };
    }
}

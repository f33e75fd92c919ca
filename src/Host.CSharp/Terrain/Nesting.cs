namespace Multipath.Simulation.Terrain;

/// <summary>Fits grids of one map inside each other, so that each is used where it is the finest and they meet without a step.</summary>
internal static class Nesting
{
    /// <summary>A fine grid fades into the coarse one over this many coarse pixels.</summary>
    private const int BlendPixels = 3;

    /// <summary>
    /// From grids with the finest first, the layers of the mesh with the coarsest first. Each lies strictly inside
    /// the one before, and has that one's heights along its edge and in its holes.
    /// </summary>
    public static List<HeightGrid> Fit(IReadOnlyList<HeightGrid> grids)
    {
        var layers = new List<HeightGrid> { grids[^1] };
        foreach (var whole in grids.Reverse().Skip(1))
        {
            var outer = layers[^1];
            if (!whole.IsClipped)
            {
                layers = [Blend(whole, outer, atEdges: false)];
                continue;
            }
            var shared = SharesLattice(whole.Lattice, outer.Lattice);
            var box = Inside(whole.Lattice, outer.Lattice, shared ? -1e-3 : 1e-3);
            if (box.Columns < 2 || box.Rows < 2)
                continue;
            var inner = Blend(whole.Crop(box), outer, atEdges: true);
            if (shared)
                layers[^1] = Paste(inner, outer);
            else
                layers.Add(inner);
        }
        return layers;
    }

    /// <summary>Whether one lattice lies inside another, to within the outer one's pixel and its rounding.</summary>
    public static bool Contains(Lattice outer, Lattice inner)
    {
        var span = Span(inner, outer);
        return Math.Min(span.Left, span.Top) > -1.5 && span.Right < outer.Columns + 0.5 && span.Bottom < outer.Rows + 0.5;
    }

    /// <summary>The pixels of a fine lattice over which it fades into a coarse one. Its middle half is always its own.</summary>
    public static double Margin(Lattice inner, Lattice outer) =>
        Math.Max(1, Math.Min(BlendPixels * outer.Spacing / inner.Spacing, Math.Min(inner.Columns, inner.Rows) / 4.0));

    /// <summary>The pixels of the outer lattice whose cells must go to make room for the inner one and a seam.</summary>
    public static PixelBox Opening(Lattice inner, Lattice outer)
    {
        var (left, top, right, bottom) = Span(inner, outer);
        const double Gap = 1e-6;
        return new PixelBox(
            (int)Math.Floor(left - Gap),
            (int)Math.Floor(top - Gap),
            (int)Math.Ceiling(right + Gap),
            (int)Math.Ceiling(bottom + Gap)
        ).Within(outer.Box);
    }

    /// <summary>The outline of one lattice in the pixels of another.</summary>
    private static (double Left, double Top, double Right, double Bottom) Span(Lattice of, Lattice within)
    {
        var a = within.Pixel(of.Point(0, 0));
        var b = within.Pixel(of.Point(of.Columns - 1, of.Rows - 1));
        return (Math.Min(a.Column, b.Column), Math.Min(a.Row, b.Row), Math.Max(a.Column, b.Column), Math.Max(a.Row, b.Row));
    }

    /// <summary>The pixels of the inner lattice that lie inside the outer one, by a margin in its own pixels.</summary>
    public static PixelBox Inside(Lattice inner, Lattice outer, double margin)
    {
        var (left, top, right, bottom) = Span(outer, inner);
        return new PixelBox(
            (int)Math.Ceiling(left + margin),
            (int)Math.Ceiling(top + margin),
            (int)Math.Floor(right - margin),
            (int)Math.Floor(bottom - margin)
        ).Within(inner.Box);
    }

    private static bool SharesLattice(Lattice inner, Lattice outer)
    {
        var (column, row) = outer.Pixel(inner.Point(0, 0));
        return Math.Abs(inner.Dx / outer.Dx - 1) + Math.Abs(inner.Dy / outer.Dy - 1) < 1e-9
            && Math.Abs(column - Math.Round(column)) + Math.Abs(row - Math.Round(row)) < 1e-6;
    }

    private static HeightGrid Paste(HeightGrid inner, HeightGrid outer)
    {
        var (column, top) = outer.Lattice.Pixel(inner.Lattice.Point(0, 0));
        var heights = (float[])outer.Heights.Clone();
        var width = inner.Lattice.Columns;
        for (var row = 0; row < inner.Lattice.Rows; row++)
            Array.Copy(
                inner.Heights,
                row * width,
                heights,
                ((int)Math.Round(top) + row) * outer.Lattice.Columns + (int)Math.Round(column),
                width
            );
        // The site is on the inner grid, so it is that one's steps and roughness that count.
        return outer with { Heights = heights, Source = inner.Source };
    }

    private static HeightGrid Blend(HeightGrid inner, HeightGrid outer, bool atEdges)
    {
        var columns = inner.Lattice.Columns;
        var margin = Margin(inner.Lattice, outer.Lattice);
        var depth = Depths(inner, atEdges);
        var heights = (float[])inner.Heights.Clone();
        for (var i = 0; i < heights.Length; i++)
        {
            if (depth[i] >= margin)
                continue;
            var coarse = outer.HeightAt(inner.Lattice.Point(i % columns, i / columns));
            if (!double.IsNaN(coarse))
                heights[i] = (float)(depth[i] == 0 ? coarse : coarse + Seams.Share(depth[i], margin) * (heights[i] - coarse));
        }
        return inner with { Heights = heights };
    }

    /// <summary>Each pixel's distance in rows and columns from the nearest hole or, if asked, edge.</summary>
    public static int[] Depths(HeightGrid grid, bool fromEdges)
    {
        var columns = grid.Lattice.Columns;
        var count = grid.Heights.Length;
        var depth = Array.ConvertAll(grid.Heights, height => float.IsNaN(height) ? 0 : count);
        var beyond = fromEdges ? -1 : count;
        for (var i = 0; i < count; i++)
            depth[i] = Math.Min(
                depth[i],
                1 + Math.Min(i % columns > 0 ? depth[i - 1] : beyond, i >= columns ? depth[i - columns] : beyond)
            );
        for (var i = count - 1; i >= 0; i--)
            depth[i] = Math.Min(
                depth[i],
                1 + Math.Min((i + 1) % columns > 0 ? depth[i + 1] : beyond, i + columns < count ? depth[i + columns] : beyond)
            );
        return depth;
    }
}

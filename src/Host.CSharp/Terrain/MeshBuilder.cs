using System.Runtime.CompilerServices;

namespace Multipath.Simulation.Terrain;

/// <summary>
/// Joins nested grids into one watertight mesh. Each grid keeps its own triangles, a strip of triangles closes each
/// seam, and distant cells merge where that moves the ground by less than a bound.
/// </summary>
internal sealed class MeshBuilder
{
    /// <summary>Nothing merges within this many metres of a terminal.</summary>
    public const double FullDetail = 5000;

    /// <summary>The most cells along a merged block's side. A power of two, so that halving it ends at one cell.</summary>
    private const int LargestBlock = 64;

    private readonly GrowingArray<Vec3> vertices;
    private readonly GrowingArray<float> rims;
    private readonly GrowingArray<float> shares;
    private readonly GrowingArray<int> corners;
    private readonly SceneFrame frame;
    private readonly Lattice whole;
    private readonly (double Column, double Row) middle;
    private readonly double roaming;
    private readonly double tolerance;

    private MeshBuilder(SceneFrame frame, IReadOnlyList<HeightGrid> layers, double roaming, double tolerance)
    {
        this.frame = frame;
        whole = layers[0].Lattice;
        this.roaming = roaming;
        this.tolerance = tolerance;
        middle = whole.Pixel(frame.Centre);
        var pixels = layers.Sum(layer => layer.Heights.Length);
        var cells = layers.Sum(layer => (layer.Lattice.Columns - 1) * (layer.Lattice.Rows - 1));
        vertices = new(pixels);
        rims = new(pixels);
        shares = new(2 * cells);
        corners = new(6 * cells);
    }

    /// <param name="frame">The scene's frame.</param>
    /// <param name="layers">Grids as <see cref="Nesting.Fit"/> leaves them.</param>
    /// <param name="roaming">How far terminals get from the middle, in metres.</param>
    /// <param name="tolerance">The most that merging may move the ground, for each metre of distance past <see cref="FullDetail"/>.</param>
    public static Mesh Build(SceneFrame frame, IReadOnlyList<HeightGrid> layers, double roaming, double tolerance)
    {
        var builder = new MeshBuilder(frame, layers, roaming, tolerance);
        var layerEnds = new int[layers.Count];
        Layer? outer = null;
        for (var i = 0; i < layers.Count; i++)
        {
            var layer = new Layer(
                builder,
                layers[i],
                i + 1 < layers.Count ? Nesting.Opening(layers[i + 1].Lattice, layers[i].Lattice) : null
            );
            layer.Triangulate(keepOutline: outer is not null);
            if (outer is not null)
                builder.Stitch(outer, layer);
            layerEnds[i] = builder.shares.Count;
            outer = layer;
        }
        return new Mesh(builder.vertices.Take(), builder.rims.Take(), builder.corners.Take(), builder.shares.Take(), layerEnds);
    }

    /// <summary>The pixels round a box, each once, from its first corner along its first row.</summary>
    private static IEnumerable<(int Column, int Row)> Outline(PixelBox box) =>
        Enumerable
            .Range(0, box.Columns - 1)
            .Select(i => (box.Left + i, box.Top))
            .Concat(Enumerable.Range(0, box.Rows - 1).Select(i => (box.Right, box.Top + i)))
            .Concat(Enumerable.Range(0, box.Columns - 1).Select(i => (box.Right - i, box.Bottom)))
            .Concat(Enumerable.Range(0, box.Rows - 1).Select(i => (box.Left, box.Bottom - i)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddVertex(MapPoint point, double height)
    {
        rims.Add((float)Lattices.Rim(whole, middle, point));
        vertices.Add(frame.Position(point, height));
        return vertices.Count - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int a, int b, int c, float share)
    {
        if ((a | b | c) < 0)
            return;
        var turn = (vertices[b] - vertices[a]).Cross(vertices[c] - vertices[a]).Z;
        corners.Add(a);
        corners.Add(turn > 0 ? b : c);
        corners.Add(turn > 0 ? c : b);
        shares.Add(share);
    }

    /// <summary>Fills the ring between an opening and the grid inside it, side by side, advancing whichever edge is behind.</summary>
    private void Stitch(Layer outer, Layer inner)
    {
        foreach (var (alongX, high) in new[] { (true, false), (true, true), (false, false), (false, true) })
        {
            var a = outer.Side(outer.Opening!.Value, alongX, high);
            var b = inner.Side(inner.Grid.Lattice.Box, alongX, high);
            for (int i = 0, j = 0; i + 1 < a.Length || j + 1 < b.Length; )
            {
                if (j + 1 == b.Length || (i + 1 < a.Length && a[i].At + a[i + 1].At < b[j].At + b[j + 1].At))
                    Add(a[i].Vertex, b[j].Vertex, a[++i].Vertex, 1);
                else
                    Add(a[i].Vertex, b[j].Vertex, b[++j].Vertex, 1);
            }
        }
    }

    private sealed class Layer(MeshBuilder mesh, HeightGrid grid, PixelBox? opening)
    {
        private readonly Lattice lattice = grid.Lattice;

        /// <summary>For each pixel, one more than its vertex number; 0 if it has none.</summary>
        private readonly int[] numbers = new int[grid.Heights.Length];
        private readonly List<(int Column, int Row, int Size)> merged = [];
        private readonly (double Column, double Row) middle = grid.Lattice.Pixel(mesh.frame.Centre);
        private readonly (double X, double Y) pixelSize = grid.Lattice.PixelSize(mesh.frame.Centre);

        public HeightGrid Grid { get; } = grid;

        public PixelBox? Opening { get; } = opening;

        public void Triangulate(bool keepOutline)
        {
            foreach (
                var (column, row) in (keepOutline ? Outline(lattice.Box) : []).Concat(Opening is { } box ? Outline(box) : [])
            )
                Vertex(column, row);
            for (var row = 0; row + 1 < lattice.Rows; row += LargestBlock)
            {
                for (var column = 0; column + 1 < lattice.Columns; column += LargestBlock)
                    Divide(column, row, LargestBlock);
            }
            // A merged block is a fan through every vertex that its neighbours put on its outline, so no crack opens.
            foreach (var (column, row, size) in merged)
            {
                int[] ring =
                [
                    .. Outline(new PixelBox(column, row, column + size, row + size))
                        .Select(pixel => numbers[pixel.Row * lattice.Columns + pixel.Column] - 1)
                        .Where(vertex => vertex >= 0),
                ];
                if (ring.Length == 4)
                {
                    AddSquare(column, row, size);
                    continue;
                }
                for (var i = 0; i < ring.Length; i++)
                    mesh.Add(
                        Vertex(column + size / 2, row + size / 2),
                        ring[i],
                        ring[(i + 1) % ring.Length],
                        2f * size * size / ring.Length
                    );
            }
        }

        /// <summary>The vertices along one side of a box, in order of their place on the whole terrain.</summary>
        public (double At, int Vertex)[] Side(PixelBox box, bool alongX, bool high)
        {
            var last = high == (alongX ? lattice.Dy : lattice.Dx) > 0;
            var pixels = alongX
                ? Enumerable.Range(box.Left, box.Columns).Select(column => (Column: column, Row: last ? box.Bottom : box.Top))
                : Enumerable.Range(box.Top, box.Rows).Select(row => (Column: last ? box.Right : box.Left, Row: row));
            return
            [
                .. pixels
                    .Select(pixel =>
                    {
                        var (column, row) = mesh.whole.Pixel(lattice.Point(pixel.Column, pixel.Row));
                        return (At: alongX ? column : row, Vertex(pixel.Column, pixel.Row));
                    })
                    .OrderBy(vertex => vertex.At),
            ];
        }

        /// <summary>A pixel's vertex number; −1 for a hole.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Vertex(int column, int row)
        {
            ref var number = ref numbers[row * lattice.Columns + column];
            if (number == 0 && !float.IsNaN(Grid[column, row]))
                number = mesh.AddVertex(lattice.Point(column, row), Grid[column, row]) + 1;
            return number - 1;
        }

        private void AddSquare(int column, int row, int size)
        {
            var upperRight = Vertex(column + size, row);
            var lowerLeft = Vertex(column, row + size);
            mesh.Add(Vertex(column, row), upperRight, lowerLeft, size * size);
            mesh.Add(upperRight, Vertex(column + size, row + size), lowerLeft, size * size);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Divide(int column, int row, int size)
        {
            if (column + 1 >= lattice.Columns || row + 1 >= lattice.Rows)
                return;
            var opened =
                Opening is { } box && column < box.Right && column + size > box.Left && row < box.Bottom && row + size > box.Top;
            if (size == 1)
            {
                if (!opened)
                    AddSquare(column, row, 1);
            }
            else if (!opened && column + size < lattice.Columns && row + size < lattice.Rows && IsLevel(column, row, size))
            {
                merged.Add((column, row, size));
                for (var i = 0; i < 4; i++)
                    Vertex(column + i % 2 * size, row + i / 2 * size);
            }
            else
            {
                for (var i = 0; i < 4; i++)
                    Divide(column + i % 2 * size / 2, row + i / 2 * size / 2, size / 2);
            }
        }

        /// <summary>
        /// Whether a block's two triangles stay within half the bound of all its heights, the body's curve included.
        /// A fan through some of those heights then stays within the whole bound.
        /// </summary>
        private bool IsLevel(int column, int row, int size)
        {
            var (dx, dy) = pixelSize;
            var x = Math.Max(0, Math.Abs(column + 0.5 * size - middle.Column) - 0.5 * size) * dx;
            var y = Math.Max(0, Math.Abs(row + 0.5 * size - middle.Row) - 0.5 * size) * dy;
            var sag = mesh.frame.IsFlat ? 0 : size * size * (dx * dx + dy * dy) / (8 * lattice.Map.Shape.Radius);
            var allowed = 0.5 * mesh.tolerance * (Math.Sqrt(x * x + y * y) - mesh.roaming - FullDetail) - sag;
            if (allowed <= 0)
                return false;
            double first = Grid[column, row];
            double right = Grid[column + size, row];
            double below = Grid[column, row + size];
            double last = Grid[column + size, row + size];
            for (var j = 0; j <= size; j++)
            {
                for (var i = 0; i <= size; i++)
                {
                    var plane =
                        i + j <= size
                            ? first + (i * (right - first) + j * (below - first)) / size
                            : last + ((size - i) * (below - last) + (size - j) * (right - last)) / size;
                    if (!(Math.Abs(Grid[column + i, row + j] - plane) <= allowed))
                        return false;
                }
            }
            return true;
        }
    }
}

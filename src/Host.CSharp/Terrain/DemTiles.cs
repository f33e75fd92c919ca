using System.Collections.Concurrent;
using Multipath.Simulation.Formats.Dems;

namespace Multipath.Simulation.Terrain;

/// <summary>One DEM's heights, read a tile at a time for <see cref="DemSampler"/>. Any thread may ask.</summary>
internal sealed class DemTiles
{
    /// <summary>The cells along a tile's side. A line reads a band this wide, and each row of a tile costs a call to the disk.</summary>
    private const int Side = 128;

    /// <summary>A triangle with a hole at one corner has its other corners up to this many rows and columns from it.</summary>
    private const int HoleRim = 2;

    /// <summary>Rounding may put a point on the outermost pixels this far outside them, in pixels.</summary>
    private const double Slack = 1e-6;

    private readonly Dem dem;
    private readonly Lattice lattice;
    private readonly MemoryBudget budget;
    private readonly bool wraps;

    /// <summary>The columns that go once round the body; zero if the map does not wrap.</summary>
    private readonly double turn;

    /// <summary>The last column of the last cell. Where the grid wraps, it is the first column again.</summary>
    private readonly int lastColumn;

    /// <summary>The pixels over which this DEM fades into the next at its edge; zero if it is the last.</summary>
    private readonly double edgeMargin;

    /// <summary>The same at a hole, but at most a tile, so that only neighbouring tiles need be read to find the holes.</summary>
    private readonly int holeMargin;

    private readonly PolarCap? topCap;
    private readonly PolarCap? bottomCap;

    /// <summary>By row and then by column. A row is made when it is first needed.</summary>
    private readonly Tile?[]?[] tiles;

    /// <summary>The undeclared voids of each tile that has been asked for a height, by its row and column.</summary>
    private readonly ConcurrentDictionary<(int Down, int Across), Filler[]> fillers = [];

    /// <param name="dem">The DEM.</param>
    /// <param name="coarser">The lattice of the next DEM, if there is one.</param>
    /// <param name="budget">Bounds the memory of the tiles.</param>
    public DemTiles(Dem dem, Lattice? coarser, MemoryBudget budget)
    {
        this.dem = dem;
        this.budget = budget;
        lattice = dem.Lattice;
        wraps = lattice.Wraps;
        turn = wraps ? lattice.Columns : lattice.Map.Period / Math.Abs(lattice.Dx);
        lastColumn = wraps ? lattice.Columns : lattice.Columns - 1;
        edgeMargin = coarser is null ? 0 : Nesting.Margin(lattice, coarser);
        holeMargin = coarser is null || !dem.MayHaveHoles ? 0 : (int)Math.Clamp(edgeMargin, 2 * HoleRim, Side);
        topCap = PolarCap.Beyond(dem, 0);
        bottomCap = PolarCap.Beyond(dem, lattice.Rows - 1);
        tiles = new Tile?[]?[TileOf(lattice.Rows, lattice.Rows - 1) + 1];
    }

    /// <summary>The undeclared voids among the heights given so far.</summary>
    public IEnumerable<Warning> Doubts =>
        DemAudit.Warn(dem, fillers.OrderBy(tile => tile.Key).SelectMany(tile => tile.Value), "along the lines to the horizon");

    /// <summary>The height at a point of the DEM's own map, on its own datum; NaN if it has none.</summary>
    /// <param name="point">The point.</param>
    /// <param name="share">How much this DEM counts there against the next, from 0 to 1.</param>
    public double HeightAt(MapPoint point, out double share)
    {
        share = 1;
        var column = (point.X - lattice.X0) / lattice.Dx;
        var row = (point.Y - lattice.Y0) / lattice.Dy;
        if (turn > 0)
            column -= turn * Math.Floor((column + Slack) / turn);
        var lastRow = lattice.Rows - 1;
        var cap =
            row < 0 ? topCap
            : row > lastRow ? bottomCap
            : null;
        if (!(column >= -Slack && column <= lastColumn + Slack && (cap is not null || (row >= -Slack && row <= lastRow + Slack))))
            return double.NaN;

        var inside = Math.Clamp(row, 0, lastRow);
        var across = TileOf(column, lastColumn);
        var down = TileOf(inside, lastRow);
        var tile = Fetch(across, down);
        if (!tile.IsPrepared)
            Prepare(tile, across, down);
        var height = tile.Heights.HeightAt(column - across * Side, inside - down * Side);
        if (edgeMargin > 0)
            share = Seams.Share(DepthFromEdge(column, row), edgeMargin);
        if (tile.HoleDepths is { } depths)
        {
            var depth = depths.HeightAt(column - across * Side, inside - down * Side);
            share = Math.Min(share, Seams.Share(depth - HoleRim, holeMargin - HoleRim));
        }
        return cap?.HeightAt(row, height) ?? height;
    }

    /// <summary>The tile that holds a column or row. The last pixel belongs to the cell before it.</summary>
    private static int TileOf(double pixel, int last) => Math.Max(0, Math.Min((int)pixel, last - 1)) / Side;

    /// <summary>In pixels. Neither the seam of a global grid nor its pole is an edge.</summary>
    private double DepthFromEdge(double column, double row)
    {
        var fromSides = wraps ? double.PositiveInfinity : Math.Min(column, lastColumn - column);
        var fromTop = topCap is null ? row : double.PositiveInfinity;
        var fromBottom = bottomCap is null ? lattice.Rows - 1 - row : double.PositiveInfinity;
        return Math.Min(fromSides, Math.Min(fromTop, fromBottom));
    }

    /// <summary>A tile shares its last row and column with the next, so that no cell straddles two.</summary>
    private PixelBox BoxOf(int across, int down) =>
        new(across * Side, down * Side, Math.Min(lastColumn, (across + 1) * Side), Math.Min(lattice.Rows - 1, (down + 1) * Side));

    private Tile Fetch(int across, int down) => tiles[down]?[across] ?? Load(across, down);

    /// <summary>Two threads may load one tile at once. They get equal tiles, which costs less than making either wait.</summary>
    private Tile Load(int across, int down)
    {
        var row = LazyInitializer.EnsureInitialized(ref tiles[down], () => new Tile?[TileOf(lastColumn, lastColumn) + 1]);
        var tile = new Tile(dem.Read(BoxOf(across, down)));
        Volatile.Write(ref row[across], tile);
        budget.Add(sizeof(float) * tile.Heights.Heights.Length, () => row[across] = null);
        return tile;
    }

    /// <summary>Does what a tile needs only if it is asked for a height, and not merely whether it has holes.</summary>
    private void Prepare(Tile tile, int across, int down)
    {
        var box = BoxOf(across, down);
        if (DemAudit.Fillers(dem, box, tile.Heights) is { Length: > 0 } found)
            fillers[(down, across)] = found;
        if (holeMargin > 0 && HoleDepths(box) is { } depths)
        {
            tile.HoleDepths = depths;
            budget.Add(sizeof(float) * depths.Heights.Length, () => tiles[down]![across] = null);
        }
        tile.IsPrepared = true;
    }

    /// <summary>Each pixel's distance from the nearest hole, up to the margin; null if no hole is near the box.</summary>
    private HeightGrid? HoleDepths(PixelBox box)
    {
        var wide = dem.Available(box.Widen(holeMargin));
        // The last tile of a grid that wraps may be narrow, so the margin can reach over it.
        int[] columns = [wide.Left, Math.Max(wide.Left, box.Left - 1), box.Left, Math.Min(wide.Right, box.Right + 1), wide.Right];
        int[] rows = [wide.Top, box.Top, wide.Bottom];
        var nearHole = columns
            .Select(column => TileOf(lattice.Wrap(column), lastColumn))
            .Any(across => rows.Any(row => Fetch(across, TileOf(row, lattice.Rows - 1)).HasHoles));
        if (!nearHole)
            return null;
        var around = dem.Read(wide);
        var depths = Array.ConvertAll(Nesting.Depths(around, fromEdges: false), depth => (float)Math.Min(depth, holeMargin));
        return new HeightGrid(around.Lattice, depths).Crop(box.From(wide));
    }

    private sealed class Tile(HeightGrid heights)
    {
        /// <summary>Set last, so that a thread that sees it set sees the depths too.</summary>
        public volatile bool IsPrepared;

        public HeightGrid Heights { get; } = heights;

        public bool HasHoles { get; } = heights.Holes > 0;

        public HeightGrid? HoleDepths { get; set; }
    }
}

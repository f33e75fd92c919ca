using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>Draws results over shaded terrain, on the axes of the DEM's map. It is given metres from the map's middle.</summary>
internal sealed class MapFigure
{
    public const string Axes = "The axes are those of the DEM's map, whose north need not be true north.";

    /// <summary>Red where a link fails and blue where it closes, with a step between, for a range centred on zero.</summary>
    public static readonly object[][] MarginColours =
    [
        [0, "#8c1d04"],
        [0.25, "#e6550d"],
        [0.4999, "#fdc98a"],
        [0.5001, "#a6dcef"],
        [0.75, "#2b8cbe"],
        [1, "#08408a"],
    ];

    private static readonly object[][] Greys =
    [
        [0, "#222"],
        [1, "#eee"],
    ];

    /// <summary>Enough to read the colours, and still see the slopes through them.</summary>
    private const double Opacity = 0.68;
    private const double BlotOpacity = 0.8;

    /// <summary>A map that reaches farther than this many metres from its middle is in kilometres.</summary>
    private const double ReachInMetres = 1500;

    /// <summary>Past this a link closes, or fails, beyond doubt.</summary>
    private const double WidestMarginDb = 40;
    private const double NarrowestMarginDb = 3;

    /// <summary>The greys span at least this much of the shade, in 250ths, so that level ground is not stretched into noise.</summary>
    private const double LeastContrast = 30;
    private const double ShadeSteps = 250;

    private readonly double metres;
    private readonly object[] background = [];

    /// <param name="page">The page, which keeps the terrain once for all the maps.</param>
    /// <param name="relief">The terrain, if there is any.</param>
    /// <param name="reach">The metres from the middle to the farther side.</param>
    public MapFigure(Page page, ReliefMap? relief, double reach)
    {
        metres = reach > ReachInMetres ? 1000 : 1;
        if (relief is null)
            return;
        double[] shades = [.. relief.Shade.Select(shade => Math.Round(ShadeSteps * shade))];
        var (dark, light) = Ranges.Bulk(shades);
        var spare = Math.Max(0, LeastContrast - (light - dark)) / 2;
        background =
        [
            new
            {
                type = "heatmap",
                x = Scaled(relief.X),
                y = Scaled(relief.Y),
                z = page.Share(Plot.Numbers(shades).Chunk(relief.X.Length)),
                colorscale = Greys,
                zmin = dark - spare,
                zmax = light + spare,
                zsmooth = "best",
                showscale = false,
                hoverinfo = "skip",
            },
        ];
    }

    /// <summary>The range of <see cref="MarginColours"/> for some margins.</summary>
    public static (double Least, double Most) MarginRange(IEnumerable<double> margins)
    {
        var (low, high) = Ranges.Bulk(margins);
        var reach = Math.Clamp(Math.Ceiling(Math.Max(-low, high)), NarrowestMarginDb, WidestMarginDb);
        return (-reach, reach);
    }

    public float[] Scaled(IEnumerable<double> offsets) => Plot.Numbers(InUnits(offsets));

    /// <summary>Values on a grid, as <see cref="Plot.Heatmap"/> takes them.</summary>
    public object Layer(
        IEnumerable<double> values,
        IEnumerable<double> x,
        IEnumerable<double> y,
        object colours,
        string title,
        (double Least, double Most)? range,
        int? columns = null
    ) => Plot.Heatmap(values, InUnits(x), InUnits(y), colours, title, range, Opacity, columns);

    /// <summary>Darkens some cells of a grid, row by row from the least y.</summary>
    public object Blot(IEnumerable<bool> cells, IReadOnlyList<double> x, IReadOnlyList<double> y) =>
        Plot.Heatmap(cells.Select(isDark => isDark ? 0 : double.NaN), InUnits(x), InUnits(y), Greys, null, (0, 1), BlotOpacity);

    public object Line(string name, IEnumerable<MapPoint> points, string colour, double width) =>
        new
        {
            name,
            x = Scaled(points.Select(point => point.X)),
            y = Scaled(points.Select(point => point.Y)),
            mode = "lines",
            line = new { color = colour, width },
            hoverinfo = "skip",
        };

    /// <summary>One place, with its name on the side away from another that may be near.</summary>
    public object Mark(string name, MapPoint point, string symbol, MapPoint? other = null) =>
        new
        {
            name,
            x = Scaled([point.X]),
            y = Scaled([point.Y]),
            text = new[] { Plot.Haloed(name) },
            mode = "markers+text",
            textposition = other?.Y > point.Y ? "bottom center" : "top center",
            textfont = new { color = "#000" },
            marker = new
            {
                symbol,
                size = 11,
                color = "#fff",
                line = new { color = "#000", width = 1.5 },
            },
            hoverinfo = "name+x+y",
        };

    /// <summary>Some traces over the terrain. The frame keeps to <paramref name="corner"/> each way, whatever lies outside it.</summary>
    public Figure Draw(string title, IEnumerable<object> traces, MapPoint corner, int height = Plot.MapHeight)
    {
        var unit = metres > 1 ? "km" : "m";
        var frame = new MapPoint(corner.X / metres, corner.Y / metres);
        return new Figure(
            [.. background, .. traces],
            Plot.MapLayout(title, $"Map east ({unit})", $"Map north ({unit})", height, frame)
        );
    }

    private double[] InUnits(IEnumerable<double> offsets) => [.. offsets.Select(offset => offset / metres)];
}

using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The kinds of trace and layout that the pages use.</summary>
internal static class Plot
{
    public const int MapHeight = 430;

    private const int MostMarkers = 150;

    // Colours that stay apart under the common kinds of colour blindness.
    public const string Blue = "#0072b2";
    public const string Orange = "#d55e00";
    public const string Green = "#009e73";
    public const string Pink = "#cc79a7";
    public const string BandFill = "rgba(0,114,178,0.25)";
    public const string Red = "#e0301e";

    /// <summary>A second, hidden axis from 0 to 1, on which shading fills a chart's height whatever the first one's range.</summary>
    public static readonly object ShadeAxis = new
    {
        overlaying = "y",
        range = (int[])[0, 1],
        visible = false,
        fixedrange = true,
    };

    /// <summary>Values in single precision, which halves a page. One that is not finite leaves a gap.</summary>
    public static float[] Numbers(IEnumerable<double> values) => [.. values.Select(value => (float)value)];

    /// <summary>A line, with markers where its points are few enough to tell apart.</summary>
    public static object Line(
        string name,
        object x,
        IEnumerable<double> y,
        string? colour = null,
        string? dash = null,
        string? mode = null
    )
    {
        var values = Numbers(y);
        return new
        {
            name = Page.Label(name),
            x,
            y = values,
            mode = mode ?? (values.Count(float.IsFinite) <= MostMarkers ? "lines+markers" : "lines"),
            line = new
            {
                color = colour,
                dash,
                width = 1.6,
            },
            marker = new { size = 4, color = colour },
        };
    }

    /// <summary>A band between two curves. Each unbroken run is a polygon of its own, so gaps stay gaps.</summary>
    public static object Band(string name, IReadOnlyList<object> x, IReadOnlyList<double> low, IReadOnlyList<double> high)
    {
        var xs = new List<object?>();
        var ys = new List<double>();
        var run = new List<int>();
        for (var i = 0; i <= x.Count; i++)
        {
            if (i < x.Count && double.IsFinite(low[i] + high[i]))
            {
                run.Add(i);
                continue;
            }
            if (run.Count == 0)
                continue;
            xs.AddRange([.. run.Concat(Enumerable.Reverse(run)).Select(j => x[j]), null]);
            ys.AddRange([.. run.Select(j => low[j]), .. Enumerable.Reverse(run).Select(j => high[j]), double.NaN]);
            run.Clear();
        }
        return new
        {
            name,
            x = xs,
            y = Numbers(ys),
            mode = "lines",
            fill = "toself",
            fillcolor = BandFill,
            line = new { width = 0.5, color = "rgba(0,114,178,0.5)" },
            hoverinfo = "skip",
        };
    }

    /// <summary>Values on a regular grid, row by row from the least y. The axes give the cells' middles or, with <paramref name="columns"/>, their edges.</summary>
    public static object Heatmap(
        IEnumerable<double> values,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        object scale,
        string? unit,
        (double Least, double Most)? range = null,
        double opacity = 1,
        int? columns = null
    ) =>
        new
        {
            type = "heatmap",
            x = Numbers(x),
            y = Numbers(y),
            z = Numbers(values).Chunk(columns ?? x.Count),
            colorscale = scale,
            zmin = range?.Least,
            zmax = range?.Most,
            opacity,
            showscale = unit is not null,
            colorbar = ColourBar(unit),
            hoverinfo = unit is null ? "skip" : "x+y+z",
            hoverongaps = false,
        };

    public static object ColourBar(string? title) =>
        new
        {
            title = new { text = title, side = "bottom" },
            thickness = 10,
            len = 270,
            lenmode = "pixels",
            orientation = "h",
            y = 0.01,
            yref = "container",
            yanchor = "bottom",
        };

    /// <summary>A name that can be read over any colour.</summary>
    public static string Haloed(string text) =>
        $"<span style=\"text-shadow:0 0 3px #fff,0 0 3px #fff,0 0 3px #fff,0 0 3px #fff\"><b>{Page.Label(text)}</b></span>";

    public static object Axis(string title, bool log = false, double[]? range = null, double[]? domain = null) =>
        new
        {
            title = new { text = Page.Label(title) },
            type = log ? "log" : null,
            // Without a format, the ticks between decades are bare digits.
            tickformat = log ? "~s" : null,
            range,
            domain,
        };

    public static object Layout(string title, object xaxis, object yaxis, int height = 300, bool? legend = null) =>
        new
        {
            title = new { text = Page.Label(title) },
            xaxis,
            yaxis,
            yaxis2 = ShadeAxis,
            height,
            showlegend = legend,
        };

    /// <summary>The layout of a map, with equal scales. Given a corner, it reaches just that far each way from the origin.</summary>
    public static object MapLayout(string title, string across, string up, int height = MapHeight, MapPoint? corner = null) =>
        new
        {
            title = new { text = title, x = 0.5 },
            xaxis = new
            {
                title = new { text = across, standoff = 4 },
                range = corner is null ? null : new[] { -corner.Value.X, corner.Value.X },
                constrain = "domain",
                showgrid = false,
                automargin = false,
            },
            yaxis = new
            {
                title = new { text = up, standoff = 4 },
                range = corner is null ? null : new[] { -corner.Value.Y, corner.Value.Y },
                scaleanchor = "x",
                constrain = "domain",
                showgrid = false,
                automargin = false,
            },
            height,
            margin = new
            {
                l = 55,
                r = 25,
                t = title.Length > 0 ? 36 : 10,
                b = 125,
                autoexpand = false,
            },
            showlegend = false,
        };

    /// <summary>At most about <paramref name="most"/> items. From each run of them it keeps the weakest, the strongest and the one that needs most margin.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, Func<T, Epoch> epochOf, int most)
    {
        IEnumerable<int> Extremes(int[] run) =>
            new[]
            {
                run.MinBy(i => epochOf(items[i]).TotalPower),
                run.MaxBy(i => epochOf(items[i]).TotalPower),
                run.MaxBy(i => epochOf(items[i]).FadeMargin99),
            }
                .Distinct()
                .Order();
        return items.Count <= most
            ? [.. items]
            : [.. Enumerable.Range(0, items.Count).Chunk(3 * items.Count / most + 1).SelectMany(Extremes).Select(i => items[i])];
    }
}

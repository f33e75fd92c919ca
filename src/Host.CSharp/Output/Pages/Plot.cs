using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The kinds of trace and layout that the pages use.</summary>
internal static class Plot
{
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
            mode = mode ?? (values.Length <= 200 ? "lines+markers" : "lines"),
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
        var (xs, ys, run) = (new List<object?>(), new List<double>(), new List<int>());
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
            fillcolor = "rgba(0,114,178,0.25)",
            line = new { width = 0.5, color = "rgba(0,114,178,0.5)" },
            hoverinfo = "skip",
        };
    }

    /// <summary>Values on a regular grid, row by row from the least y.</summary>
    public static object Heatmap(
        IEnumerable<double> values,
        IReadOnlyList<double> x,
        IReadOnlyList<double> y,
        object scale,
        string? unit,
        (double Least, double Most)? range = null,
        double opacity = 1
    ) =>
        new
        {
            type = "heatmap",
            x = Numbers(x),
            y = Numbers(y),
            z = Numbers(values).Chunk(x.Count),
            colorscale = scale,
            zmin = range?.Least,
            zmax = range?.Most,
            opacity,
            showscale = unit is not null,
            colorbar = new
            {
                title = new { text = unit, side = "bottom" },
                thickness = 10,
                orientation = "h",
                y = 0.01,
                yref = "container",
                yanchor = "bottom",
            },
            hoverinfo = unit is null ? "skip" : "x+y+z",
            hoverongaps = false,
        };

    public static object Axis(string title, bool log = false, double[]? range = null) =>
        new
        {
            title = new { text = Page.Label(title) },
            type = log ? "log" : null,
            range,
        };

    public static object Layout(string title, object xaxis, object yaxis, int height = 300, bool? legend = null) =>
        new
        {
            title = new { text = Page.Label(title) },
            xaxis,
            yaxis,
            height,
            showlegend = legend,
        };

    /// <summary>The layout of a map, with equal scales.</summary>
    public static object MapLayout(string title, string across, string up) =>
        new
        {
            title = new { text = title },
            xaxis = new
            {
                title = new { text = across, standoff = 4 },
                constrain = "domain",
                showgrid = false,
                automargin = false,
            },
            yaxis = new
            {
                title = new { text = up, standoff = 4 },
                scaleanchor = "x",
                constrain = "domain",
                showgrid = false,
                automargin = false,
            },
            height = 430,
            margin = new
            {
                l = 55,
                r = 25,
                t = 36,
                b = 115,
                autoexpand = false,
            },
            showlegend = false,
        };

    /// <summary>What rows are plotted against: time or, with none, whichever angle changes.</summary>
    public static (string Title, object[] Values) Abscissa(IReadOnlyList<Row> rows)
    {
        if (rows[0].Time is not null)
            return ("Time (UTC)", [.. rows.Select(row => Times.Text(row.Time!.Value).TrimEnd('Z'))]);
        bool Steady(Column column) => rows.All(row => Math.Abs(row[column] - rows[0][column]) < 1e-6);
        return Steady(Column.AzimuthDeg) ? ("Elevation (°)", [.. rows.Select(row => (object)row[Column.ElevationDeg])])
            : Steady(Column.ElevationDeg) ? ("Azimuth (°)", [.. rows.Select(row => (object)row[Column.AzimuthDeg])])
            : ("Direction (row of epochs.csv, from 0)", [.. rows.Select((_, i) => (object)i)]);
    }

    /// <summary>At most about <paramref name="most"/> row numbers. From each run of rows it keeps the weakest, the strongest and the one that needs most margin.</summary>
    public static int[] Thin(IReadOnlyList<Row> rows, int most) =>
        rows.Count <= most
            ? [.. Enumerable.Range(0, rows.Count)]
            :
            [
                .. Enumerable
                    .Range(0, rows.Count)
                    .Chunk(3 * rows.Count / most + 1)
                    .SelectMany(run =>
                        new[]
                        {
                            run.MinBy(i => rows[i][Column.TotalDbw]),
                            run.MaxBy(i => rows[i][Column.TotalDbw]),
                            run.MaxBy(i => rows[i][Column.FadeMargin99Db]),
                        }
                            .Distinct()
                            .Order()
                    ),
            ];
}

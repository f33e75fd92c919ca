using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The profile of a fixed surface link, with its first Fresnel zone and the field over it.</summary>
internal static class PathFigure
{
    /// <summary>One reflection can double the field.</summary>
    private const double StrongestDb = 6;

    /// <summary>Anything weaker, down to no signal, takes the darkest colour.</summary>
    private const double WeakestDb = -60;

    /// <summary>The share of the picture's height that is added under the lowest ground, and of its length at each end.</summary>
    private const double Border = 0.02;

    public static void Draw(Page page, PathView path)
    {
        page.Section(
            "The path",
            "The ground from the transmitter to the receiver, with the body's curve in it and its heights stretched. Ground inside the first "
                + "Fresnel zone weakens the link. The colours are the wave solver's field in this plane from a source with no beam, "
                + "whatever the scenario's method; white is too steep for it to follow."
        );
        var x = Plot.Numbers(path.Distances);
        var length = path.Distances[^1];
        var bottom = path.Heights[0] - 2 * Border * (path.Heights[^1] - path.Heights[0]);
        var levels = path.Field.Select(power => Math.Round(Math.Max(WeakestDb, Units.Decibels(power)), 1));
        var upper = path.Ray.Zip(path.FresnelRadius, (ray, radius) => ray + radius);
        var lower = path.Ray.Zip(path.FresnelRadius, (ray, radius) => ray - radius);

        object Mast(string name, Index end, string side) =>
            new
            {
                name,
                x = new[] { x[end], x[end] },
                y = Plot.Numbers([path.Ground[end], path.Ray[end]]),
                text = new[] { "", Plot.Haloed(name) },
                textposition = side,
                textfont = new { color = "#000" },
                mode = "lines+markers+text",
                line = new { color = "#000", width = 2 },
                marker = new
                {
                    size = (int[])[0, 9],
                    color = Plot.Red,
                    opacity = 1,
                },
                showlegend = false,
                cliponaxis = false,
            };
        object[] traces =
        [
            Plot.Heatmap(levels, path.Distances, path.Heights, "Viridis", "Field over free space (dB)", (WeakestDb, StrongestDb)),
            new
            {
                name = "ground",
                x = Plot.Numbers([0, .. path.Distances, length]),
                y = Plot.Numbers([bottom, .. path.Ground, bottom]),
                mode = "lines",
                fill = "toself",
                fillcolor = "#cfcac2",
                line = new { color = "#555", width = 1 },
            },
            Plot.Line("direct ray", x, path.Ray, Plot.Red, mode: "lines"),
            Plot.Line(
                "first Fresnel zone",
                x.Concat(Enumerable.Reverse(x)),
                upper.Concat(lower.Reverse()),
                Plot.Red,
                "dot",
                "lines"
            ),
            Mast("transmitter", 0, "top right"),
            Mast("receiver", ^1, "top left"),
        ];
        var layout = new
        {
            xaxis = Plot.Axis("Distance from the transmitter (m)", range: [-Border / 2 * length, (1 + Border / 2) * length]),
            yaxis = Plot.Axis("Height over the transmitter's foot (m)", range: [bottom, path.Heights[^1]]),
            height = 520,
            margin = new { b = 120 },
        };
        page.Figures(new Figure(traces, layout));
    }
}

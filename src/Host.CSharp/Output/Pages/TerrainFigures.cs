using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The report's maps and skyline, in east and north from the transmitter.</summary>
internal static class TerrainFigures
{
    /// <summary>The colours of a map of power span this much.</summary>
    private const double DepthDb = 60;

    /// <summary>A relay on the far side of the body would flatten the skyline, so it is drawn only to this far under it.</summary>
    private const double DeepestDrawnDeg = 15;

    private static readonly object[][] Greys =
    [
        [0, "#111"],
        [1, "#fff"],
    ];
    private static readonly object[][] Blue =
    [
        [0, "#0090ff"],
        [1, "#0090ff"],
    ];

    public static bool HasPower(GroundMap map) => map.Power.Any(power => power > 0);

    /// <summary>What the antenna sees, and where the power comes from, far and near.</summary>
    public static Figure[] Maps(SceneViews views) => [.. Draw(views.Whole), .. Draw(views.Near)];

    public static Figure Skyline(SkylineView view, IReadOnlyList<Epoch> rows)
    {
        var middle = view.MiddleDeg;
        var reach = view.ReachDeg;
        var azimuths = view.AzimuthsDeg;
        var skyline = view.Points;
        double[] ticks = [.. Enumerable.Range(-40, 150).Select(i => i * (reach > 60 ? 30.0 : 5))];
        object[] Track(string name, bool inView, string colour)
        {
            Epoch[] some = [.. rows.Where(row => row.InView == inView && row.ClearanceDeg > -DeepestDrawnDeg)];
            var x = Plot.Numbers(some.Select(row => view.Unwrap(row.AzimuthDeg)));
            return some.Length == 0 ? [] : [Plot.Line(name, x, some.Select(row => row.ElevationDeg), colour, mode: "markers")];
        }
        object[] Ridge(string name, Func<SkylinePoint, bool> isDrawn, string colour)
        {
            double[] elevations =
            [
                .. skyline.Select(point => point.Distance > 0 && isDrawn(point) ? point.Elevation : double.NaN),
            ];
            return elevations.Any(double.IsFinite)
                ? [Plot.Line(name, Plot.Numbers(azimuths), elevations, colour, mode: "lines")]
                : [];
        }
        return new Figure(
            [
                .. Ridge(view.Changes ? "limb at the first epoch" : "skyline", _ => true, "#333"),
                .. view.Changes ? [LimbOfEach(view, rows)] : Array.Empty<object>(),
                .. Ridge("skyline is the terrain's edge", point => point.IsEdge, "#e69f00"),
                .. Track("receiver in view", true, Plot.Blue),
                .. Track("out of view", false, "#aaa"),
            ],
            Plot.Layout(
                "",
                new
                {
                    title = new { text = "Azimuth (° clockwise from north)" },
                    range = new[] { middle - reach, middle + reach },
                    tickvals = ticks,
                    ticktext = ticks.Select(tick => $"{(tick + 1440) % 360}"),
                },
                Plot.Axis("Elevation (°)"),
                380
            )
        );
    }

    private static object LimbOfEach(SkylineView view, IReadOnlyList<Epoch> rows) =>
        Plot.Line(
            "limb at each epoch",
            Plot.Numbers(rows.Select(row => view.Unwrap(row.AzimuthDeg))),
            rows.Select(row => row.HorizonDeg),
            "#e69f00",
            mode: "markers"
        );

    private static Figure[] Draw(GroundMap map)
    {
        var withView = !map.Seen.IsEmpty;
        var half = map.HalfSide;
        var unit = half > 1500 ? "km" : "m";
        var metres = half > 1500 ? 1000.0 : 1.0;
        double[] axis = [.. map.Offsets.Select(offset => offset / metres)];
        var relief = Plot.Heatmap(map.Shade.Select(shade => Math.Round(100 * shade)), axis, axis, Greys, null, (-10, 100));
        var level = double.Hypot(map.Toward.X, map.Toward.Y);
        var toward = map.Toward * (Math.Min(0.9 * half / level, map.Range) / metres);
        object[] marks =
        [
            Plot.Line("toward the receiver", new[] { 0, toward.X }, [0, toward.Y], Plot.Red, "dot", "lines"),
            new
            {
                name = "transmitter",
                x = (int[])[0],
                y = (int[])[0],
                mode = "markers",
                marker = new
                {
                    size = 9,
                    color = Plot.Red,
                    symbol = "triangle-up",
                },
            },
        ];
        Figure Map(string title, object layer) =>
            new([relief, layer, .. marks], Plot.MapLayout(title, $"East ({unit})", $"North ({unit})"));

        double[] levels = [.. map.Power.Select(power => Math.Round(Units.Decibels(power)))];
        var top = levels.Where(double.IsFinite).DefaultIfEmpty().Max();
        var power = Map(
            $"{(map.IsDiffuse ? "Scattered" : "Coherent")} power{(withView ? "" : ", near")}",
            Plot.Heatmap(
                levels.Select(level => level > top - DepthDb ? level : double.NaN),
                axis,
                axis,
                "Viridis",
                "dB from free space, per m²",
                (top - DepthDb, top)
            )
        );
        var seen = Map(
            "Seen by the antenna (blue)",
            Plot.Heatmap(map.Seen.Select(sees => sees ? 1 : double.NaN), axis, axis, Blue, null, (0, 1), 0.45)
        );
        return [.. withView ? [seen] : Array.Empty<Figure>(), .. HasPower(map) ? [power] : Array.Empty<Figure>()];
    }
}

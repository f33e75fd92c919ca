using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The report's maps and skyline, in east and north from the transmitter.</summary>
internal static class TerrainFigures
{
    private const int Side = 150;
    private static readonly object[][] Greys =

        [
            [0, "#111"],
            [1, "#fff"],
        ],
        Blue =

        [
            [0, "#0090ff"],
            [1, "#0090ff"],
        ];

    /// <summary>What the antenna sees, and where the power comes from, far and near.</summary>
    public static Figure[] Maps(Simulator simulator, int row)
    {
        var (land, link) = (simulator.Land, simulator.LinkAt(simulator.Scenario.Epochs.Time?.Invoke(row), row).Link);
        var whole = land.Radius / Math.Sqrt(2) + double.Hypot(link.Transmitter.Position.X, link.Transmitter.Position.Y);
        var maps = Workers.Map(2, i =>
            Draw(
                simulator,
                row,
                link,
                i == 0 ? whole : Math.Min(whole / 3, 30 * simulator.Scenario.Route.Height),
                withView: i == 0
            )
        );
        return [.. maps[0], .. maps[1]];
    }

    public static Figure Skyline(Simulator simulator, IReadOnlyList<Row> rows)
    {
        var (_, axes, link) = simulator.LinkAt(simulator.Scenario.Epochs.Time?.Invoke(0), 0);
        // The axis is centred on the receiver's track, so that a track through north is not cut in two.
        var middle = Horizon.Azimuth(rows.Aggregate(Vec3.Zero, (sum, row) => sum + Horizon.Direction(row[Column.AzimuthDeg], 0)));
        double Near(double azimuth) => middle + Math.IEEERemainder(azimuth - middle, 360);
        var reach = Math.Clamp(1.5 * rows.Max(row => Math.Abs(Near(row[Column.AzimuthDeg]) - middle)), 20, 180);
        double[] Sweep(double half) => [.. Enumerable.Range(-120, 241).Select(i => middle + half * i / 120)];
        double[] azimuths = [.. Sweep(180).Union(Sweep(reach)).Order()];
        var skyline = Workers.Map(azimuths.Length, i =>
            simulator.Land.Skyline(link.Transmitter.Position, axes.Row3, axes.Undo(Horizon.Direction(azimuths[i], 0)))
        );
        double[] ticks = [.. Enumerable.Range(-40, 150).Select(i => i * (reach > 60 ? 30.0 : 5))];
        object Track(string name, bool inView, string colour) =>
            Plot.Line(
                name,
                Plot.Numbers(rows.Where(row => row.InView == inView).Select(row => Near(row[Column.AzimuthDeg]))),
                rows.Where(row => row.InView == inView).Select(row => row[Column.ElevationDeg]),
                colour,
                mode: "markers"
            );
        return new Figure(
            [
                Plot.Line(
                    "skyline",
                    Plot.Numbers(azimuths),
                    skyline.Select(point => point.Distance > 0 ? point.Elevation : double.NaN),
                    "#333"
                ),
                Plot.Line(
                    "skyline is the terrain's edge",
                    Plot.Numbers(azimuths),
                    skyline.Select(point => point.IsEdge && point.Distance > 0 ? point.Elevation : double.NaN),
                    "#e69f00"
                ),
                Track("receiver in view", true, "#0072b2"),
                Track("out of view", false, "#aaa"),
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

    private static Figure[] Draw(Simulator simulator, int row, Link link, double half, bool withView)
    {
        var (land, antenna, pixel) = (simulator.Land, link.Transmitter.Position, 2 * half / Side);
        var (unit, metres) = half > 1500 ? ("km", 1000.0) : ("m", 1.0);
        double[] offsets = [.. Enumerable.Range(0, Side).Select(i => (i + 0.5) * pixel - half)],
            axis = [.. offsets.Select(offset => offset / metres)];
        var ground = new Vec3[Side * Side];
        for (var i = 0; i < ground.Length; i++)
        {
            var above = new Vec3(antenna.X + offsets[i % Side], antenna.Y + offsets[i / Side], 35_000);
            ground[i] = above - Vec3.UnitZ * land.Octree.Cast(above, -Vec3.UnitZ, 1e7);
        }
        double Shade(int i)
        {
            var (east, north) = (i % Side + 1 < Side ? 1 : -1, i / Side + 1 < Side ? Side : -Side);
            var normal = (ground[i + east] - ground[i]).Cross(ground[i + north] - ground[i]).Unit() * Math.Sign(east * north);
            return Math.Round(100 * normal.Dot(Horizon.Direction(315, 35)));
        }
        var relief = Plot.Heatmap(Enumerable.Range(0, ground.Length).Select(Shade), axis, axis, Greys, null, (-10, 100));
        var toward =
            link.Direction * (Math.Min(0.9 * half / double.Hypot(link.Direction.X, link.Direction.Y), link.Range) / metres);
        object[] marks =
        [
            Plot.Line("toward the receiver", new[] { 0, toward.X }, [0, toward.Y], "#e0301e", "dot", "lines"),
            new
            {
                name = "transmitter",
                x = (int[])[0],
                y = (int[])[0],
                mode = "markers",
                marker = new
                {
                    size = 9,
                    color = "#e0301e",
                    symbol = "triangle-up",
                },
            },
        ];
        Figure Map(string title, object layer) =>
            new([relief, layer, .. marks], Plot.MapLayout(title, $"East ({unit})", $"North ({unit})"));

        var sums = Contributions.Of(
            simulator.Compute(row, new Detail(PixelSize: pixel, MapRadius: 1.5 * half)),
            Side * Side,
            point =>
                (Math.Floor((point.X - antenna.X + half) / pixel), Math.Floor((point.Y - antenna.Y + half) / pixel))
                    is (>= 0 and < Side and var x, >= 0 and < Side and var y)
                    ? (int)(y * Side + x)
                    : -1
        );
        var scatters = sums.Power.Any(power => power > 0);
        double[] levels =
        [
            .. sums.Power.Select(
                (power, i) =>
                    Math.Round(
                        Units.Decibels(
                            (scatters ? power : sums.Real[i] * sums.Real[i] + sums.Imaginary[i] * sums.Imaginary[i])
                                / (pixel * pixel)
                        )
                    )
            ),
        ];
        var top = levels.Where(double.IsFinite).DefaultIfEmpty().Max();
        var power = Map(
            $"{(scatters ? "Scattered" : "Coherent")} power{(withView ? "" : ", near")}",
            Plot.Heatmap(
                levels.Select(level => level > top - 60 ? level : double.NaN),
                axis,
                axis,
                "Viridis",
                "dB from free space, per m²",
                (top - 60, top)
            )
        );
        if (!withView)
            return [power];
        var view = Workspace.Current.Receiver.Aim(land.Octree, antenna);
        return
        [
            Map(
                "Seen by the antenna (blue)",
                Plot.Heatmap(
                    ground.Select(point => double.IsFinite(point.Z) && view.Sees(point) ? 1 : double.NaN),
                    axis,
                    axis,
                    Blue,
                    null,
                    (0, 1),
                    0.45
                )
            ),
            power,
        ];
    }
}

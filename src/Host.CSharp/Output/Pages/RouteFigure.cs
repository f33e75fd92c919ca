using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A traverse over its terrain, coloured by margin.</summary>
internal static class RouteFigure
{
    private const int MostPoints = 3000;
    private const int Height = 640;

    public static void Draw(Page page, RunResult run, RouteView route)
    {
        var isJudged = run.Scenario.Radio.LeastPowerDbw is not null;
        double Value(int i) =>
            isJudged
                ? Units.Decibels(run.Epochs[i].LinkMargin)
                : Units.Decibels(run.Epochs[i].Level / run.Epochs[i].FreeSpacePower);
        var drawn = Plot.Thin([.. Enumerable.Range(0, run.Epochs.Length)], i => run.Epochs[i], MostPoints);
        int[] heard = [.. drawn.Where(i => double.IsFinite(Value(i)))];
        int[] silent = [.. drawn.Except(heard)];
        var title = isJudged ? "Link margin (dB)" : "Promised power over free space (dB)";

        var corner = new MapPoint(route.Relief.X[^1], route.Relief.Y[^1]);
        var map = new MapFigure(page, route.Relief, corner.X);
        var (least, most) = MapFigure.MarginRange(heard.Select(Value));
        object Dots(string name, int[] epochs, object marker) =>
            new
            {
                name,
                x = map.Scaled(epochs.Select(i => route.Places[i].X)),
                y = map.Scaled(epochs.Select(i => route.Places[i].Y)),
                text = epochs.Select(i => $"{Words.When(run.Epochs[i])}: {Words.Decibels(Value(i))}"),
                hoverinfo = "text",
                mode = "markers",
                marker,
            };
        var coloured = new
        {
            size = 9,
            color = Plot.Numbers(heard.Select(Value)),
            colorscale = MapFigure.MarginColours,
            cmin = least,
            cmax = most,
            colorbar = Plot.ColourBar(title),
        };

        var traces = new List<object> { map.Line("route", drawn.Select(i => route.Places[i]), "#000", 1) };
        if (heard.Length > 0)
            traces.Add(Dots("margin", heard, coloured));
        if (silent.Length > 0)
            traces.Add(
                Dots(
                    "no signal",
                    silent,
                    new
                    {
                        size = 7,
                        color = "#000",
                        symbol = "x",
                    }
                )
            );
        traces.Add(map.Mark("start", route.Places[0], "circle", route.Receiver));
        if (route.Receiver is { } receiver)
            traces.Add(map.Mark("receiver", receiver, "triangle-up", route.Places[0]));

        var colours = isJudged
            ? "The link closes in blue and fails in red."
            : "With no required power, the colours are of the promised power, over free space.";
        page.Section("The route", $"{colours}{(silent.Length > 0 ? " A cross has no signal to plan on." : "")} {MapFigure.Axes}");
        page.Figures(map.Draw("", traces, corner, Height));
    }
}

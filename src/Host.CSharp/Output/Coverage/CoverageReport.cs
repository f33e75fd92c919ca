using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Coverage;

/// <summary>A coverage map's report.html: each layer over the shaded terrain.</summary>
internal sealed class CoverageReport
{
    /// <summary>About as many cells as a screen gives a side of a map. The page thins a larger one.</summary>
    private const int MostCells = 601;

    private const int MostTrackPoints = 2000;

    /// <summary>The colours of a layer span no more than this, so that deep shadow does not take them all.</summary>
    private const double DepthDb = 60;

    /// <summary>But they reach this far under the required power and the median terrain gain.</summary>
    private const double UnderReferenceDb = 10;

    private const int FirstMapHeight = 720;
    private const int OtherMapHeight = 560;

    private static readonly MapPoint Mast = new(0, 0);

    private readonly CoverageResult map;
    private readonly MapFigure figure;

    /// <summary>The columns that are drawn, which include the middle one. The rows are the same, counted from the bottom.</summary>
    private readonly int[] drawn;
    private readonly double[] offsets;
    private readonly double step;
    private readonly object[] marks;
    private readonly object silent;

    private CoverageReport(Page page, CoverageResult map)
    {
        this.map = map;
        var half = map.Layers.Columns / 2;
        var stride = (map.Layers.Columns - 1) / MostCells + 1;
        drawn = [.. Enumerable.Range(0, map.Layers.Columns).Where(column => (column - half) % stride == 0)];
        offsets = Array.ConvertAll(drawn, column => (column - half) * map.Spacing);
        step = stride * map.Spacing;
        figure = new MapFigure(page, map.Relief, offsets[^1]);
        silent = figure.Blot(DrawnCells.Select(cell => map.NoSignal[cell]), offsets, offsets);
        marks = [.. Track(), figure.Mark("mast", Mast, "triangle-up", map.Track[0])];
    }

    private bool IsJudged => map.Layers.Names.Contains(CoverageResult.Margin);

    /// <summary>Row by row from the bottom.</summary>
    private IEnumerable<int> DrawnCells =>
        Enumerable.Range(0, drawn.Length * drawn.Length).Select(i => CellOf(i % drawn.Length, i / drawn.Length));

    public static Page Of(CoverageResult map)
    {
        var scenario = map.Scenario;
        var mast = (Site)scenario.Receiver.Location;
        var page = new Page(
            $"Multipath coverage: {Path.GetFileName(scenario.Source.Name)}",
            $"{ScenarioText.Transmitter(scenario)} at each cell, to a mast {mast.Height:G6} m tall at {ScenarioText.Place(mast.LatitudeDeg, mast.LongitudeDeg)}."
        );
        page.Verdict(CoverageText.Verdict(map));
        page.Cards(CoverageText.Headlines(map));
        page.Warnings(map.Warnings);
        new CoverageReport(page, map).Draw(page);
        RunReport.Inputs(page, ScenarioKeys.Of(scenario));
        page.Notes(map.Warnings);
        return page;
    }

    private void Draw(Page page)
    {
        var key = $"Dark grey has no signal at all. {MapFigure.Axes}";
        if (map.Track.Length > 1)
            key = "The white line is the scenario's track. " + key;
        if (drawn.Length < map.Layers.Columns)
            key += $" The page shows cells {Words.Length(step)} apart; the GeoTIFFs have them all.";

        if (IsJudged)
        {
            var margins = Cells(CoverageResult.Margin);
            var edge = figure.Line("edge of the usable area", Edge(), "#000", 0.8);
            page.Section(
                "Where the link closes",
                $"It closes in blue, and fails in red and in dark grey. The black line is the edge of the usable area. {key}"
            );
            page.Figures(
                Map("Link margin (dB)", margins, MapFigure.MarginColours, MapFigure.MarginRange(margins), FirstMapHeight, edge)
            );
        }

        Figure Levels(string title, string layer)
        {
            var levels = Cells(layer);
            var (low, high) = Ranges.Bulk(levels);
            var reference = layer == CoverageResult.Level ? map.Scenario.Radio.LeastPowerDbw ?? high : map.MedianTerrainGainDb;
            var deepest = double.MinNumber(high - DepthDb, reference - UnderReferenceDb);
            return Map(title, levels, "Viridis", (Math.Max(low, deepest), high), OtherMapHeight);
        }
        page.Section(
            "The promised power and the terrain's part in it",
            IsJudged ? "The promised power has fading in it, but no other losses." : key
        );
        if (!map.Layers[CoverageResult.Level].Any(float.IsFinite))
            page.Paragraph("No cell has any signal, so there is nothing to draw.");
        else if (!map.Layers[CoverageResult.TerrainGain].Any(float.IsFinite))
            page.Figures(Levels("Promised power (dBW)", CoverageResult.Level));
        else
            page.Figures(
                Levels("Promised power (dBW)", CoverageResult.Level),
                Levels("Terrain gain over free space (dB)", CoverageResult.TerrainGain)
            );
    }

    private Figure Map(string title, double[] values, object colours, (double, double) range, int height, params object[] over)
    {
        var reach = offsets[^1] + step / 2;
        var layer = figure.Layer(values, offsets, offsets, colours, title, range);
        return figure.Draw("", [layer, silent, .. over, .. marks], new MapPoint(reach, reach), height);
    }

    private int CellOf(int column, int row) => (map.Layers.Rows - 1 - drawn[row]) * map.Layers.Columns + drawn[column];

    /// <summary>A layer's drawn cells, to the tenth of a decibel below, which keeps a margin's sign.</summary>
    private double[] Cells(string layer)
    {
        var values = map.Layers[layer];
        return [.. DrawnCells.Select(cell => Math.Floor(10.0 * values[cell]) / 10)];
    }

    /// <summary>The sides between cells that close and cells that do not, as strokes with gaps between.</summary>
    private List<MapPoint> Edge()
    {
        var margins = map.Layers[CoverageResult.Margin];
        bool Fails(int cell) => margins[cell] < 0 || map.NoSignal[cell];
        bool Differ(int one, int other) => (margins[one] >= 0 && Fails(other)) || (margins[other] >= 0 && Fails(one));

        var gap = new MapPoint(double.NaN, double.NaN);
        var strokes = new List<MapPoint>();
        int[] along = [.. Enumerable.Range(0, drawn.Length)];
        for (var line = 1; line < drawn.Length; line++)
        {
            var at = offsets[line] - step / 2;
            var upright = Array.ConvertAll(along, row => Differ(CellOf(line - 1, row), CellOf(line, row)));
            var level = Array.ConvertAll(along, column => Differ(CellOf(column, line - 1), CellOf(column, line)));
            foreach (var run in Service.Spells(upright, true))
                strokes.AddRange(
                    new MapPoint(at, offsets[run.First] - step / 2),
                    new MapPoint(at, offsets[run.Last] + step / 2),
                    gap
                );
            foreach (var run in Service.Spells(level, true))
                strokes.AddRange(
                    new MapPoint(offsets[run.First] - step / 2, at),
                    new MapPoint(offsets[run.Last] + step / 2, at),
                    gap
                );
        }
        return strokes;
    }

    private object[] Track()
    {
        if (map.Track.Length == 1)
            return [figure.Mark("transmitter", map.Track[0], "circle", Mast)];
        var stride = map.Track.Length / MostTrackPoints + 1;
        MapPoint[] points = [.. map.Track.Where((_, i) => i % stride == 0), map.Track[^1]];
        return
        [
            figure.Line("track", points, "#000", 4.5),
            figure.Line("track", points, "#fff", 2.5),
            figure.Mark("start", points[0], "circle", Mast),
        ];
    }
}

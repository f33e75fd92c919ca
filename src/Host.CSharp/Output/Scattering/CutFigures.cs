using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Output.Scattering;

/// <summary>
/// Curves against whichever input takes the most values, one for each combination of the others. When there are many,
/// each geometry gets figures of its own. A curve is dotted where it is outside its model's validity.
/// </summary>
internal sealed class CutFigures
{
    /// <summary>More curves than this cannot be told apart, even by switching them in the legend.</summary>
    private const int MostCurves = 48;

    /// <summary>About as many curves as there are colours.</summary>
    private const int ReadableCurves = 9;

    /// <summary>Marks on more points than this run together.</summary>
    private const int MostMarks = 100;

    /// <summary>A lobe's skirt falls by hundreds of dB, which would flatten all that matters.</summary>
    private const double DepthDb = 80;

    /// <summary>The model and the correlation come first, and are names, which make no axis.</summary>
    private const int FirstNumeric = 2;

    /// <summary>Okabe and Ito's colours, as on the other pages. A curve's solid and dotted parts must share one.</summary>
    private static readonly string[] Colours =
    [
        "#0072b2",
        "#d55e00",
        "#009e73",
        "#cc79a7",
        "#e69f00",
        "#56b4e9",
        "#000000",
        "#999999",
        "#7b3294",
    ];

    private readonly Page page;
    private readonly string[] inputs;
    private readonly string[] results;
    private readonly string axis;

    private CutFigures(Page page, string[] inputs, string[] results, string axis)
    {
        this.page = page;
        this.inputs = inputs;
        this.results = results;
        this.axis = axis;
    }

    public static void Plane(Page page, ScatterResult[] results)
    {
        var figures = new CutFigures(page, ScatterCase.Inputs, ScatterResult.Polarisations, MapFigures.LevelTitle);
        figures.Draw([.. results.Select(result => new Point(ScatterTables.Cells(result.Case), result.LevelsDb, result.Broken))]);
    }

    /// <summary>The slope and the correlation length fix each other, so the plot keeps the one that was given.</summary>
    public static void Sphere(Page page, SphereResult[] spheres, bool bySlope)
    {
        bool Drawn(string column) => column != (bySlope ? "kl" : "slope_deg") && (column != "ka" || !double.IsNaN(spheres[0].Ka));
        T[] Kept<T>(T[] cells) => [.. cells.Where((_, i) => Drawn(ScatterTables.SphereInputs[i]))];
        var figures = new CutFigures(page, Kept(ScatterTables.SphereInputs), SphereResult.Echoes, "Cross section over πa² (dB)");
        figures.Draw([.. spheres.Select(sphere => new Point(Kept(ScatterTables.Cells(sphere)), sphere.LevelsDb, sphere.Broken))]);
    }

    /// <summary>A dotted line through all the points, with hollow marks on those outside validity, under a solid one through the rest.</summary>
    private static IEnumerable<object> Traces(string name, Point[] points, int along, int result, string colour)
    {
        object[] x = [.. points.Select(point => point.Inputs[along] is string text ? Page.Label(text) : point.Inputs[along])];
        var anyValid = points.Any(point => point.Valid);
        object Trace(bool valid) =>
            new
            {
                name = Page.Label(name),
                legendgroup = name,
                showlegend = valid == anyValid,
                x,
                y = Plot.Numbers(points.Select(point => point.Valid || !valid ? point.Levels[result] : double.NaN)),
                text = valid ? null : points.Select(point => point.Valid ? "" : Page.Label(ScatterTables.Verdict(point.Broken))),
                mode = points.Length <= MostMarks ? "lines+markers" : "lines",
                line = new
                {
                    color = colour,
                    dash = valid ? "solid" : "dot",
                    width = valid ? 2 : 1.2,
                },
                marker = new
                {
                    color = colour,
                    size = 5,
                    symbol = valid ? "circle" : "circle-open",
                },
            };
        if (!points.All(point => point.Valid))
            yield return Trace(valid: false);
        if (anyValid)
            yield return Trace(valid: true);
    }

    private void Draw(Point[] points)
    {
        if (points.Any(point => !point.Valid))
        {
            page.Paragraph("Dotted lines and hollow marks are outside the model's validity:");
            page.Callout([.. Wording.Breaches(points.Select(point => ((string)point.Inputs[0], point.Broken)))]);
        }
        else
        {
            page.Paragraph(MapFigures.AllValid);
        }
        DrawGroup(points);
    }

    private void DrawGroup(Point[] points)
    {
        int Distinct(int input) => points.Select(point => point.Inputs[input]).Distinct().Count();
        var along = Enumerable.Range(FirstNumeric, inputs.Length - FirstNumeric).MaxBy(Distinct);
        // An input that follows the axis, as θs does θi in backscatter, does not tell curves apart.
        bool Follows(int input) =>
            points.Select(point => (point.Inputs[input], point.Inputs[along])).Distinct().Count() == Distinct(along);
        int[] telling = [.. Enumerable.Range(0, inputs.Length).Where(input => input == 0 || !Follows(input))];
        var curves = points.GroupBy(point => Wording.Label(inputs, point.Inputs, telling)).ToArray();
        if (curves.Length > MostCurves)
            throw new InputException(
                $"--plot would draw {curves.Length} curves against {inputs[along]}, and the limit is {MostCurves}. Give fewer values of the other inputs, or use --figure hemisphere."
            );
        int[] angles = [.. telling.Where(input => inputs[input] is "theta_i_deg" or "theta_s_deg" or "phi_s_deg")];
        if (curves.Length > ReadableCurves && angles.Length > 0)
        {
            foreach (var geometry in points.GroupBy(point => Wording.Label(inputs, point.Inputs, angles)))
                DrawGroup([.. geometry]);
            return;
        }
        var constant = Enumerable.Range(1, inputs.Length - 1).Where(input => Distinct(input) == 1);
        page.Paragraph($"For all curves: {Wording.Label(inputs, points[0].Inputs, constant)}.");
        for (var result = 0; result < results.Length; result++)
            DrawResult(curves, along, result);
    }

    /// <summary>The figure of one result, with the curves that have any value of it.</summary>
    private void DrawResult(IGrouping<string, Point>[] curves, int along, int result)
    {
        double[] finite = [.. curves.SelectMany(curve => curve).Select(point => point.Levels[result]).Where(double.IsFinite)];
        if (finite.Length == 0)
            return;
        var top = finite.Max();
        var layout = new
        {
            title = new { text = Wording.Title(results[result]) },
            xaxis = Plot.Axis(Wording.Title(inputs[along])),
            yaxis = Plot.Axis(axis, range: top - finite.Min() > DepthDb ? [top - DepthDb, top + 3] : null),
            height = 440,
            showlegend = true,
            legend = new
            {
                orientation = "h",
                x = 0,
                xanchor = "left",
                y = 0.01,
                yref = "container",
                yanchor = "bottom",
                tracegroupgap = 0,
            },
        };
        var traces = curves.SelectMany(
            (curve, i) =>
                curve.Any(point => double.IsFinite(point.Levels[result]))
                    ? Traces(curve.Key, [.. curve], along, result, Colours[i % Colours.Length])
                    : []
        );
        page.Figures(new Figure([.. traces], layout));
    }

    private sealed record Point(object[] Inputs, double[] Levels, Rule[] Broken)
    {
        public bool Valid => Broken.Length == 0;
    }
}

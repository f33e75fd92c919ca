using Multipath.Simulation.Output.Pages;
using Multipath.Simulation.Runs.Scattering;

namespace Multipath.Simulation.Output.Scattering;

/// <summary>The scatter command's maps, with a mark on each cell that is outside a model's validity.</summary>
internal static class MapFigures
{
    public const string LevelTitle = "Scattering coefficient σ⁰ (dB)";
    public const string AllValid = "Every case is within its model's validity.";

    /// <summary>A browser is slow to draw more pairs of maps than this.</summary>
    private const int MostMaps = 24;

    /// <summary>How far below its peak a hemisphere's colours reach.</summary>
    private const double DepthDb = 40;

    /// <summary>The inputs before θs and φs, which are the same all over a hemisphere.</summary>
    private const int FixedInputs = 6;

    /// <summary>σ⁰ over θs and φs, in HH and VV, for each combination of the other inputs.</summary>
    public static void Hemispheres(Page page, ScatterResult[] results)
    {
        var maps = results
            .GroupBy(each => Wording.Label(ScatterCase.Inputs, ScatterTables.Cells(each.Case), Enumerable.Range(0, FixedInputs)))
            .ToArray();
        double[] thetas = [.. results.Select(each => each.Case.ThetaS).Distinct().Order()];
        double[] phis = [.. results.Select(each => each.Case.PhiS).Distinct().Order()];
        var whole = maps.All(map => map.Count() == thetas.Length * phis.Length);
        if (maps.Length > MostMaps || thetas.Length < 2 || phis.Length < 2 || !whole)
            throw new InputException(
                $"--figure hemisphere needs ranges for --theta-s-deg and --phi-s-deg, and at most {MostMaps} combinations of the other inputs. Leave those two out to take the whole hemisphere."
            );
        var allValid = results.All(each => each.Broken.Length == 0);
        page.Paragraph(allValid ? AllValid : "White dots mark the directions that are outside the model's validity.");
        foreach (var map in maps)
        {
            page.Paragraph(map.Key);
            page.Callout([.. Wording.Breaches(map.Select(each => (each.Case.Specimen.Name, each.Broken)))]);
            Hemisphere(page, [.. map.OrderBy(each => (each.Case.ThetaS, each.Case.PhiS))], thetas, phis);
        }
    }

    /// <summary>The RMS difference of the first model from each of the others, over ks and kl.</summary>
    public static void Differences(Page page, ModelDifference[] differences)
    {
        page.Paragraph(
            $"A cell is marked where a model is outside its validity in most of the {ModelDifference.Geometries.Length} geometries compared."
        );
        foreach (var pair in differences)
        {
            object Outside(string model, object marker, Func<DifferenceCell, bool> valid)
            {
                var surfaces = pair.Cells.Where(cell => !valid(cell)).Select(cell => cell.Specimen.Surface);
                return Marks($"{model} is not valid", marker, [.. surfaces.Select(each => (each.Ks, each.Kl))]);
            }
            var levels = pair.Cells.Select(cell => cell.RmsDb);
            object[] traces =
            [
                Plot.Heatmap(levels, pair.Ks, pair.Kl, "Viridis", "RMS difference of σ⁰ (dB)", (-20, 0)),
                Outside(pair.First, Marker("circle", 11, "white", "black"), cell => cell.FirstValid),
                Outside(pair.Reference, Marker("x", 8, "black", "white"), cell => cell.ReferenceValid),
            ];
            var title = $"{pair.First} against {pair.Reference}";
            page.Figures(new Figure(traces, Plot.Layout(title, Axis("ks", pair.Ks), Axis("kl", pair.Kl), 460, legend: true)));
        }
    }

    private static void Hemisphere(Page page, ScatterResult[] cells, double[] thetas, double[] phis)
    {
        var top = cells.SelectMany(cell => cell.LevelsDb[..2]).Where(double.IsFinite).DefaultIfEmpty().Max();
        var outside = cells.Where(cell => cell.Broken.Length > 0).Select(cell => (cell.Case.PhiS, cell.Case.ThetaS));
        var dots = Marks("not valid", new { size = 2, color = "white" }, [.. outside]);
        Figure Map(int polarisation)
        {
            var levels = cells.Select(cell => Math.Round(cell.LevelsDb[polarisation], 2));
            var title = Wording.Title(ScatterResult.Polarisations[polarisation]);
            return new Figure(
                [Plot.Heatmap(levels, phis, thetas, "Viridis", LevelTitle, (top - DepthDb, top)), dots],
                Plot.Layout(title, Axis("phi_s_deg", phis), Axis("theta_s_deg", thetas), 420, legend: false)
            );
        }
        page.Figures(Map(0), Map(1));
    }

    /// <summary>An axis that ends where the cells do. Left alone, it would grow a margin round the marks.</summary>
    private static object Axis(string column, double[] centres) =>
        Plot.Axis(Wording.Title(column), range: [1.5 * centres[0] - 0.5 * centres[1], 1.5 * centres[^1] - 0.5 * centres[^2]]);

    /// <summary>An outlined mark, which shows on light cells and on dark ones.</summary>
    private static object Marker(string symbol, int size, string fill, string outline) =>
        new
        {
            symbol,
            size,
            color = fill,
            line = new { color = outline, width = 0.7 },
        };

    private static object Marks(string name, object marker, (double X, double Y)[] places) =>
        new
        {
            name = Page.Label(name),
            x = Plot.Numbers(places.Select(place => place.X)),
            y = Plot.Numbers(places.Select(place => place.Y)),
            mode = "markers",
            hoverinfo = "skip",
            marker,
        };
}

using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>One epoch's delay profile and Doppler spectrum.</summary>
internal static class EchoFigures
{
    /// <summary>Under these, in decibels from the free-space ray, a tap is too weak to matter and a glint is the sum's own error.</summary>
    private const double FaintestTapDb = -90;
    private const double FaintestGlintDb = -45;

    public static void Draw(Page page, SceneViews views)
    {
        var echoes = views.Echoes;
        var delay = Traces(echoes.ByDelay, echoes.Coherent, part => part.Delay > 0 ? part.Delay : double.NaN);
        var moves = Math.Abs(views.Epoch.Reflections.MeanDoppler) + views.Epoch.Reflections.DopplerSpread > 0;
        var doppler = moves ? Traces(echoes.ByDoppler, echoes.Coherent, part => part.Doppler) : [];

        var figures = new List<Figure>();
        if (delay.Length > 0)
            figures.Add(new(delay, Layout("Delay profile", Plot.Axis("Delay (s)", log: true), "Power in each tap (dB)")));
        if (doppler.Length > 0)
            figures.Add(new(doppler, Layout("Doppler spectrum", Plot.Axis("Doppler shift (Hz)"), "Power in each bin (dB)")));
        page.Section(
            "The echoes",
            figures.Count == 0
                ? "No reflection is strong enough to draw a delay profile or a Doppler spectrum."
                : $"At {Words.When(views.Epoch)}, in dB from the free-space ray.{(moves ? "" : " Nothing moves, so there is no Doppler spectrum.")}"
        );
        page.Figures([.. figures]);
    }

    private static object Layout(string title, object across, string up) =>
        Plot.Layout(title, across, Plot.Axis(up), legend: true);

    private static object[] Traces(IReadOnlyList<EchoPart> diffuse, IEnumerable<EchoPart> coherent, Func<EchoPart, double> x)
    {
        double Level(EchoPart part, double faintest) =>
            double.IsFinite(x(part)) && Units.Decibels(part.Power) > faintest ? Units.Decibels(part.Power) : double.NaN;
        double[] taps = [.. diffuse.Select(part => Level(part, FaintestTapDb))];
        EchoPart[] glints = [.. coherent.Where(part => double.IsFinite(Level(part, FaintestGlintDb)))];

        var traces = new List<object>();
        if (taps.Any(double.IsFinite))
            traces.Add(Plot.Line("non-coherent", Plot.Numbers(diffuse.Select(x)), taps, Plot.Pink));
        if (glints.Length > 0)
            traces.Add(
                Plot.Line(
                    "coherent",
                    Plot.Numbers(glints.Select(x)),
                    glints.Select(part => Level(part, FaintestGlintDb)),
                    Plot.Green,
                    mode: "markers"
                )
            );
        return [.. traces];
    }
}

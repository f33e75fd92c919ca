using Multipath.Simulation.Formats.Patterns;
using Multipath.Simulation.Output.Text;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The page that draws an antenna pattern, in the angles of its own file.</summary>
internal static class PatternPage
{
    /// <summary>The decibels under the peak that the figures show.</summary>
    private const double Depth = 40;

    /// <summary>The map's step in degrees, which keeps the page small.</summary>
    private const double MapStep = 2;

    /// <summary>The cuts' step in degrees, which shows the beam of a dish 200 wavelengths wide.</summary>
    private const double CutStep = 0.1;

    public static Page Of(string name, PatternFile file, IReadOnlyList<Warning> warnings)
    {
        var frequency = file.Frequency is { } hertz ? $" at {hertz / 1e6:G6} MHz" : "";
        var page = new Page($"Multipath: the pattern of {name}", $"Read as {file.Format}{frequency}, with {file.Extent}.");
        page.Warnings(warnings);
        page.Cards([
            new Card("Peak gain", $"{file.PeakGain:0.00} dBi", "as the link uses it"),
            new Card("Directivity", $"{file.Directivity:0.00} dBi", "the peak over the mean"),
            new Card("Mean over the sphere", $"{file.MeanGain:G3}", "the efficiency, which is at most 1"),
        ]);
        var range = (Least: Math.Ceiling(file.PeakGain) - Depth, Most: Math.Ceiling(file.PeakGain));
        page.Section("Cuts", "The gain in both polarisations together, in two planes through the boresight.");
        page.Figures(Cuts(file, range.Least, range.Most + 2));
        page.Section("The whole sphere", "Directions that the file leaves out are blank.");
        page.Figures(Map(file, range));
        page.Notes(warnings);
        return page;
    }

    private static double Gain(PatternFile file, double theta, double phi) =>
        Units.Decibels(PatternSphere.GainToward(file.Pattern, theta, phi));

    private static double[] Angles(double first, double last, double step) =>
        [.. Enumerable.Range(0, (int)Math.Round((last - first) / step) + 1).Select(index => first + index * step)];

    private static Figure Cuts(PatternFile file, double least, double most)
    {
        var angles = Angles(-180, 180, CutStep);
        object Cut(string name, Func<double, double> gain, string colour, string? dash = null) =>
            Plot.Line(name, Plot.Numbers(angles), angles.Select(gain), colour, dash);
        object[] cuts = file.IsUpright
            ?
            [
                Cut("azimuth", angle => Gain(file, 90, -angle), Plot.Blue),
                Cut("elevation", angle => Gain(file, 90 - angle, 0), Plot.Orange, "dash"),
            ]
            :
            [
                Cut("φ = 0°", angle => Gain(file, angle, 0), Plot.Blue),
                Cut("φ = 90°", angle => Gain(file, angle, 90), Plot.Orange, "dash"),
            ];
        var across = Plot.Axis(file.IsUpright ? "Angle from the boresight (°)" : "θ, from the axis (°)", range: [-180, 180]);
        return new Figure(
            cuts,
            Plot.Layout("", across, Plot.Axis("Gain (dBi)", range: [least, most]), height: 340, legend: true)
        );
    }

    private static Figure Map(PatternFile file, (double Least, double Most) range)
    {
        var round = Angles(-180, 180, MapStep);
        var up = file.IsUpright ? Angles(-90, 90, MapStep) : Angles(0, 180, MapStep);
        var gains = up.SelectMany(y => round.Select(x => file.IsUpright ? Gain(file, 90 - y, -x) : Gain(file, y, x)));
        var layout = new
        {
            xaxis = Plot.Axis(file.IsUpright ? "Azimuth, clockwise from the boresight (°)" : "φ, round the axis (°)"),
            yaxis = file.IsUpright ? Plot.Axis("Elevation (°)") : Plot.Axis("θ, from the axis (°)", range: [180, 0]),
            height = Plot.MapHeight,
            margin = new { t = 10, b = 125 },
        };
        return new Figure([Plot.Heatmap(gains, round, up, "Viridis", "Gain (dBi)", range)], layout);
    }
}

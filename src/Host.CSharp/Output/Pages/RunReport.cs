using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A run's report.html: the answer, the figures behind it, and the inputs.</summary>
internal static class RunReport
{
    private const int MostPoints = 12_000,
        MostWindows = 12;

    public static Page Of(RunResult run)
    {
        var scenario = run.Scenario;
        var radio = scenario.Radio;
        var windows = run.Outcome.Windows;
        var kind = scenario.Receiver.Location switch
        {
            InSky => "sky",
            OnGround => "surface",
            EarthCentre => "earth",
            OnEarth => "station",
            _ => "orbit",
        };
        var page = new Page(
            $"Multipath: {Path.GetFileName(scenario.Source.Name)}",
            $"{radio.Frequency / 1e9:G6} GHz from {((OnGround)scenario.Transmitter.Location).Height:G6} m above {(scenario.Terrain is DemTerrain ? "" : "synthetic ")}terrain "
                + $"at latitude {run.Epochs[0].LatitudeDeg:0.####}°, longitude {run.Epochs[0].LongitudeDeg:0.####}°; receiver: {kind}."
        );
        page.Verdict(Verdicts.Of(run));
        page.Cards(Headlines.Of(run));
        page.Warnings(run.Warnings);
        page.Section(
            "When the link is usable",
            (windows.Length == 0 ? "Never, in these epochs. " : "")
                + (
                    radio.LeastPowerDbw is { } required
                        ? $"Usable means {(scenario.Method.Diffraction == Diffraction.DeltaBullington ? "" : "line of sight, and ")}at least {required:0.0} dBW with a chance of {100 * radio.Availability:G6} %."
                        : "Usable here means line of sight. Give link.required_power_dbw or link.required_cn0_dbhz to judge by received power."
                )
                + (windows.Length > MostWindows ? $" The first {MostWindows} of {windows.Length} windows are shown." : "")
        );
        if (windows.Length > 0)
        {
            page.Table(
                ["From", "To", "Length", "Worst 99 % fade"],
                windows
                    .Take(MostWindows)
                    .Select(window =>
                        new[]
                        {
                            Csv.Time(window.Start),
                            Csv.Time(window.Stop),
                            window.Seconds > 0
                                ? Times.Span(window.Seconds)
                                : $"{window.Epochs} epoch{(window.Epochs == 1 ? "" : "s")}",
                            Words.Decibels(window.WorstMarginDb),
                        }
                    )
            );
        }

        var rows = Plot.Thin(run.Epochs, epoch => epoch, MostPoints);
        var thinned =
            rows.Length < run.Epochs.Length
                ? $" The curves show {rows.Length:N0} of the {run.Epochs.Length:N0} epochs, with the extremes kept."
                : "";
        var (title, values) = Plot.Abscissa(rows);
        var (x, axis) = (page.Share(values), Plot.Axis(title));
        object Curve(string name, Func<Epoch, double> value, string? colour = null) =>
            Plot.Line(name, x, rows.Select(row => row.InView ? value(row) : double.NaN), colour);
        var free = rows.Select(row => Units.Decibels(row.FreeSpacePower)).Where(double.IsFinite).ToArray();
        page.Section(
            "Received power",
            "Mean power, the level exceeded 99 % of the time, and the reflections that cause the fades." + thinned
        );
        page.Figures(
            new Figure(
                [
                    Plot.Line("free space", x, rows.Select(row => Units.Decibels(row.FreeSpacePower)), "#999", "dash", "lines"),
                    Plot.Line("mean", x, rows.Select(row => Units.Decibels(row.TotalPower)), "#0072b2"),
                    Plot.Line(
                        "99 % level",
                        x,
                        rows.Select(row => Units.Decibels(row.FreeSpacePower) - Units.Decibels(row.FadeMargin99)),
                        "#d55e00"
                    ),
                    Curve("coherent reflection", row => Units.Decibels(row.CoherentPower), "#009e73"),
                    Curve("non-coherent", row => Units.Decibels(row.NonCoherentPower), "#cc79a7"),
                    .. radio.LeastPowerDbw is { } level
                        ? new[] { Plot.Line("required", new[] { values[0], values[^1] }, [level, level], "#000", "dot", "lines") }
                        : [],
                ],
                Plot.Layout(
                    "",
                    axis,
                    Plot.Axis(
                        "Power (dBW)",
                        range: free.Length == 0 ? null : [Math.Min(free.Min() - 42, radio.LeastPowerDbw - 3 ?? 0), free.Max() + 8]
                    ),
                    400
                )
            )
        );

        if (run.Views is not { } views)
        {
            Inputs(page, ScenarioKeys.Of(scenario));
            return page;
        }
        page.Section(
            "The terrain",
            $"North is up and the dotted line runs toward the receiver. Power is for the epoch with the strongest reflections, {Words.When(views.Epoch)}."
        );
        page.Figures(TerrainFigures.Maps(views));
        page.Section(
            "The skyline",
            $"The receiver's track against the skyline{(scenario.Transmitter.Location is Track ? " at the first epoch" : "")}. Double-click to see the whole circle."
        );
        page.Figures(TerrainFigures.Skyline(views.Skyline, rows));

        page.Section(
            "Reflections",
            "β is direct over reflected power, γ the coherent share of the reflections, and K steady over non-coherent power. Gaps are epochs out of view."
        );
        page.Figures(
            new Figure(
                [Curve("β", row => Units.Decibels(row.Beta)), Curve("Rice factor K", row => Units.Decibels(row.RiceFactor))],
                Plot.Layout(
                    "",
                    axis,
                    Plot.Axis(
                        "Ratio (dB)",
                        range: rows.Any(row => row.InView && Units.Decibels(row.RiceFactor) > 70) ? [-10, 70] : null
                    )
                )
            )
        );
        page.Figures(
            new Figure(
                [Curve("γ", row => row.Gamma)],
                Plot.Layout("", axis, Plot.Axis("γ (fraction)", range: [-0.03, 1.03]), 220)
            )
        );
        page.Section("Delay and Doppler", "Of all the reflections, relative to the direct ray.");
        page.Figures(
            new Figure(
                [Curve("mean", row => row.Reflections.MeanDelay), Curve("spread", row => row.Reflections.DelaySpread)],
                Plot.Layout("", axis, Plot.Axis("Delay (s)", log: true))
            ),
            new Figure(
                [Curve("mean", row => row.Reflections.MeanDoppler), Curve("spread", row => row.Reflections.DopplerSpread)],
                Plot.Layout("", axis, Plot.Axis("Doppler shift (Hz)"))
            )
        );
        page.Paragraph($"The profile and the spectrum at {Words.When(views.Epoch)}, in dB from the free-space ray.");
        page.Figures(Profiles(views));

        Inputs(page, ScenarioKeys.Of(scenario));
        page.Notes(run.Warnings);
        return page;
    }

    public static void Inputs(Page page, IEnumerable<KeyValuePair<string, object>> resolved)
    {
        page.Section("Inputs", $"The scenario with its defaults filled in, as Multipath {Product.Version} read it.");
        page.Table(["Key", "Value"], resolved.Select(pair => new[] { pair.Key, Toml.Text(pair.Value) }));
    }

    private static Figure[] Profiles(SceneViews views)
    {
        static double Level(EchoPart part) => part.Power > 1e-9 ? Units.Decibels(part.Power) : double.NaN;
        object Coherent(Func<EchoPart, double> x)
        {
            var glints = views.Echoes.Coherent.Where(part => Level(part) > -45).ToArray();
            return Plot.Line("coherent", Plot.Numbers(glints.Select(x)), glints.Select(Level), "#009e73", mode: "markers");
        }
        return
        [
            new(
                [
                    Plot.Line(
                        "non-coherent",
                        Plot.Numbers(views.Echoes.ByDelay.Select(part => part.Delay)),
                        views.Echoes.ByDelay.Select(Level),
                        "#cc79a7"
                    ),
                    Coherent(each => each.Delay),
                ],
                Plot.Layout("Delay profile", Plot.Axis("Delay (s)", log: true), Plot.Axis("Power in each tap (dB)"), legend: true)
            ),
            new(
                [
                    Plot.Line(
                        "non-coherent",
                        Plot.Numbers(views.Echoes.ByDoppler.Select(part => part.Doppler)),
                        views.Echoes.ByDoppler.Select(Level),
                        "#cc79a7"
                    ),
                    Coherent(each => each.Doppler),
                ],
                Plot.Layout(
                    views.Epoch.Reflections.DopplerSpread > 0 ? "Doppler spectrum" : "Doppler: nothing moves",
                    Plot.Axis("Doppler shift (Hz)"),
                    Plot.Axis("Power in each bin (dB)"),
                    legend: true
                )
            ),
        ];
    }
}

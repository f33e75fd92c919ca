using Multipath.Simulation.Formats.Scenarios;
using Multipath.Simulation.Propagation.Facets;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>A run's report.html: the answer, the figures behind it, and the inputs.</summary>
internal static class RunReport
{
    private const int MostPoints = 12_000,
        MostWindows = 12;

    public static Page Of(Run run)
    {
        var (simulator, scenario) = (run.Simulator, run.Simulator.Scenario);
        var (radio, windows) = (scenario.Radio, run.Outcome.Windows);
        var page = new Page(
            $"Multipath: {Path.GetFileName(scenario.Reading.Source)}",
            $"{radio.Frequency / 1e9:G6} GHz from {scenario.Route.Height:G6} m above {(scenario.Terrain.Synthetic is null ? "" : "synthetic ")}terrain "
                + $"at latitude {run.Rows[0][Column.LatitudeDeg]:0.####}°, longitude {run.Rows[0][Column.LongitudeDeg]:0.####}°; receiver: {scenario.Reading.Resolved["receiver.kind"]}."
        );
        page.Cards(Summary.Headlines(run, radio));
        page.Warnings([.. run.Notes.All.Select(warning => warning.Message)]);
        page.Section(
            "When the link is usable",
            (windows.Count == 0 ? "Never, in these epochs. " : "")
                + (
                    radio.Required is { } required
                        ? $"Usable means {(scenario.Method.Diffraction == Diffraction.DeltaBullington ? "" : "line of sight, and ")}at least {required:0.0} dBW with a chance of {100 * radio.Availability:G6} %."
                        : "Usable here means line of sight. Give link.required_power_dbw or link.required_cn0_dbhz to judge by received power."
                )
                + (windows.Count > MostWindows ? $" The first {MostWindows} of {windows.Count} windows are shown." : "")
        );
        if (windows.Count > 0)
        {
            page.Table(
                ["From", "To", "Length", "Worst 99 % fade"],
                windows
                    .Take(MostWindows)
                    .Select(window =>
                        new[]
                        {
                            Summary.When(window.First),
                            Summary.When(window.Last),
                            window.Seconds > 0
                                ? Times.Span(window.Seconds)
                                : $"{window.Epochs} epoch{(window.Epochs == 1 ? "" : "s")}",
                            Summary.Decibels(window.WorstMargin),
                        }
                    )
            );
        }

        Row[] rows = [.. Plot.Thin(run.Rows, MostPoints).Select(i => run.Rows[i])];
        var thinned =
            rows.Length < run.Rows.Length
                ? $" The curves show {rows.Length:N0} of the {run.Rows.Length:N0} epochs, with the extremes kept."
                : "";
        var (title, values) = Plot.Abscissa(rows);
        var (x, axis) = (page.Share(values), Plot.Axis(title));
        object Curve(string name, Column column, string? colour = null) =>
            Plot.Line(name, x, rows.Select(row => row.InView ? row[column] : double.NaN), colour);
        var free = rows.Select(row => row[Column.FreeSpaceDbw]).Where(double.IsFinite).ToArray();
        page.Section(
            "Received power",
            "Mean power, the level exceeded 99 % of the time, and the reflections that cause the fades." + thinned
        );
        page.Figures(
            new Figure(
                [
                    Plot.Line("free space", x, rows.Select(row => row[Column.FreeSpaceDbw]), "#999", "dash", "lines"),
                    Plot.Line("mean", x, rows.Select(row => row[Column.TotalDbw]), "#0072b2"),
                    Plot.Line(
                        "99 % level",
                        x,
                        rows.Select(row => row[Column.FreeSpaceDbw] - row[Column.FadeMargin99Db]),
                        "#d55e00"
                    ),
                    Curve("coherent reflection", Column.CoherentDbw, "#009e73"),
                    Curve("non-coherent", Column.NoncoherentDbw, "#cc79a7"),
                    .. radio.Required is { } level
                        ? new[] { Plot.Line("required", new[] { values[0], values[^1] }, [level, level], "#000", "dot", "lines") }
                        : [],
                ],
                Plot.Layout(
                    "",
                    axis,
                    Plot.Axis(
                        "Power (dBW)",
                        range: free.Length == 0 ? null : [Math.Min(free.Min() - 42, radio.Required - 3 ?? 0), free.Max() + 8]
                    ),
                    400
                )
            )
        );

        var chosen = Enumerable.Range(0, run.Rows.Length).MaxBy(i => (run.Rows[i].InView, -run.Rows[i][Column.BetaDb]));
        page.Section(
            "The terrain",
            $"North is up and the dotted line runs toward the receiver. Power is for the epoch with the strongest reflections, {Summary.When(run.Rows[chosen])}."
        );
        page.Figures(TerrainFigures.Maps(simulator, chosen));
        page.Section(
            "The skyline",
            $"The receiver's track against the skyline{(scenario.Route.Moves ? " at the first epoch" : "")}. Double-click to see the whole circle."
        );
        page.Figures(TerrainFigures.Skyline(simulator, rows));

        page.Section(
            "Reflections",
            "β is direct over reflected power, γ the coherent share of the reflections, and K steady over non-coherent power. Gaps are epochs out of view."
        );
        page.Figures(
            new Figure(
                [Curve("β", Column.BetaDb), Curve("Rice factor K", Column.RiceKDb)],
                Plot.Layout(
                    "",
                    axis,
                    Plot.Axis("Ratio (dB)", range: rows.Any(row => row.InView && row[Column.RiceKDb] > 70) ? [-10, 70] : null)
                )
            )
        );
        page.Figures(
            new Figure([Curve("γ", Column.Gamma)], Plot.Layout("", axis, Plot.Axis("γ (fraction)", range: [-0.03, 1.03]), 220))
        );
        page.Section("Delay and Doppler", "Of all the reflections, relative to the direct ray.");
        page.Figures(
            new Figure(
                [Curve("mean", Column.MeanDelayS), Curve("spread", Column.DelaySpreadS)],
                Plot.Layout("", axis, Plot.Axis("Delay (s)", log: true))
            ),
            new Figure(
                [Curve("mean", Column.MeanDopplerHz), Curve("spread", Column.DopplerSpreadHz)],
                Plot.Layout("", axis, Plot.Axis("Doppler shift (Hz)"))
            )
        );
        page.Paragraph($"The profile and the spectrum at {Summary.When(run.Rows[chosen])}, in dB from the free-space ray.");
        page.Figures(Profiles(simulator.Compute(chosen, new Detail(TapSpacing: 1))));

        Inputs(page, scenario.Reading.Resolved);
        return page;
    }

    public static void Inputs(Page page, IEnumerable<KeyValuePair<string, object>> resolved)
    {
        page.Section("Inputs", $"The scenario with its defaults filled in, as Multipath {Summary.Version} read it.");
        page.Table(["Key", "Value"], resolved.Select(pair => new[] { pair.Key, Toml.Text(pair.Value) }));
    }

    private static Figure[] Profiles(Snapshot epoch)
    {
        const int Bins = 101;
        var (rays, diffuse, reference) = (
            epoch.Echo.NonCoherent,
            epoch.Channel.NonCoherent,
            epoch.Channel.FreeSpacePower > 0 ? epoch.Channel.FreeSpacePower : 1
        );
        double Level(double power) => Units.Decibels(power / reference) is > -90 and var level ? level : double.NaN;
        Moments[] taps = [.. Taps.Diffuse(rays, 1, 0).Select(tap => tap.Moments)],
            glints = [.. epoch.Channel.Reflections.Select(each => each.Moments).Where(each => Level(each.Power) > -45)];
        object Coherent(Func<Moments, double> x) =>
            Plot.Line(
                "coherent",
                Plot.Numbers(glints.Select(x)),
                glints.Select(each => Level(each.Power)),
                "#009e73",
                mode: "markers"
            );
        var (spectrum, width) = (new double[Bins], 8 * diffuse.DopplerSpread / Bins);
        for (var i = 0; i < rays.Count && width > 0; i++)
        {
            if (Math.Floor((rays.Columns[3][i] - diffuse.MeanDoppler) / width + Bins / 2.0) is >= 0 and < Bins and var bin)
                spectrum[(int)bin] += rays.Columns[0][i];
        }
        return
        [
            new(
                [
                    Plot.Line(
                        "non-coherent",
                        Plot.Numbers(taps.Select(tap => tap.MeanDelay)),
                        taps.Select(tap => Level(tap.Power)),
                        "#cc79a7"
                    ),
                    Coherent(each => each.MeanDelay),
                ],
                Plot.Layout("Delay profile", Plot.Axis("Delay (s)", log: true), Plot.Axis("Power in each tap (dB)"), legend: true)
            ),
            new(
                [
                    Plot.Line(
                        "non-coherent",
                        Plot.Numbers(spectrum.Select((_, i) => diffuse.MeanDoppler + (i - Bins / 2) * width)),
                        spectrum.Select(Level),
                        "#cc79a7"
                    ),
                    Coherent(each => each.MeanDoppler),
                ],
                Plot.Layout(
                    epoch.Channel.Reflected().DopplerSpread > 0 ? "Doppler spectrum" : "Doppler: nothing moves",
                    Plot.Axis("Doppler shift (Hz)"),
                    Plot.Axis("Power in each bin (dB)"),
                    legend: true
                )
            ),
        ];
    }
}

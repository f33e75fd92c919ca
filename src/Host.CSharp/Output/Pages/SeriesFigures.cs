using Multipath.Simulation.Output.Text;
using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Output.Pages;

/// <summary>The charts of a run's epochs, with the time out of view shaded. One that would be empty gives way to a sentence.</summary>
internal sealed class SeriesFigures
{
    private const int MostPoints = 12_000;

    /// <summary>A ratio over this is as good as infinite, and would flatten the rest of its chart.</summary>
    private const double GreatestRatioDb = 70;

    /// <summary>The pixels that each station's row takes under a chart.</summary>
    private const int StationRow = 22;

    /// <summary>The pixels of a chart's height that its legend and its axis take, and the share of the rest left over the stations.</summary>
    private const int Margins = 100;
    private const double StripGap = 0.03;

    private readonly Page page;
    private readonly RunResult run;
    private readonly Epoch[] rows;
    private readonly Abscissa abscissa;
    private readonly string x;
    private readonly object[] shade;
    private readonly AxisBreaks? breaks;

    public SeriesFigures(Page page, RunResult run)
    {
        this.page = page;
        this.run = run;
        var thinned = Plot.Thin(run.Outcome.Record.Samples, epoch => epoch, MostPoints);
        rows = [.. thinned.Zip(Abscissa.Of(thinned).Positions).OrderBy(pair => pair.Second).Select(pair => pair.First)];
        abscissa = Abscissa.Of(rows);
        x = page.Share(abscissa.Values);
        shade = abscissa.Shade(OutOfView());
        breaks = AxisBreaks.Of(abscissa, run.Outcome);
    }

    /// <summary>The epochs that are drawn.</summary>
    public IReadOnlyList<Epoch> Rows => rows;

    /// <summary>The link margin, if there is a required level, and the power. The first shows the station in use.</summary>
    public void Levels()
    {
        var radio = run.Scenario.Radio;
        var target = Words.Target(radio.Availability);
        var samples = run.Outcome.Record.Samples.Length;
        var thinned =
            (
                rows.Length < samples
                    ? $" The curves show {rows.Length:N0} of the {samples:N0} epochs, with the extremes kept."
                    : ""
            ) + (breaks is null ? "" : " The long times out of view are cut short.");
        var drawn = run.Outcome.Ranges is { } ranges
            ? $" The band is where the mean power lies on {Words.Target(ranges.Confidence)} of the grounds. The line allows for fading and for not knowing the ground, so it often lies under the band."
            : "";
        static double Margin(Epoch row) => Units.Decibels(row.LinkMargin);
        static double Mean(Epoch row) => Units.Decibels(row.TotalPower);
        static double Level(Epoch row) => Units.Decibels(row.Level);
        static double Free(Epoch row) => Units.Decibels(row.FreeSpacePower);

        static double Highest(Epoch row) =>
            Units.Decibels(double.MaxNumber(row.TotalPowerRange.High / row.FadeThreshold, row.Uplink?.LinkMargin ?? double.NaN));

        var hasMargins = rows.Any(row => double.IsFinite(Margin(row)));
        if (hasMargins)
        {
            page.Section(
                "Link margin",
                $"The link margin that each epoch holds for {target} of the time. A gap has no signal to plan on.{drawn}{thinned}"
            );
            var axis = new Scale(
                "Link margin (dB)",
                Ranges.OfLevels(InView(Margin), rows.Select(Margin).Concat(rows.Select(Highest)), 0)
            );
            object[] margins =
            [
                .. Grounds((row, watts) => watts / row.FadeThreshold),
                .. Curve("uplink", row => Units.Decibels(row.Uplink?.LinkMargin ?? double.NaN), Plot.Pink),
                .. Curve("margin", Margin, Plot.Blue),
                Rule("required", 0),
            ];
            page.Figures(Chart(axis, margins, 340, withStations: true));
        }

        if (!rows.Any(row => row.TotalPower > 0))
        {
            page.Section("Received power", "There is no signal at any epoch, so there is nothing to draw.");
            return;
        }
        page.Section(
            "Received power",
            $"The mean, and the power that is exceeded {target} of the time, before other losses.{(hasMargins ? "" : drawn)}{thinned}"
        );
        double[] required = radio.LeastPowerDbw is { } least ? [least] : [];
        var range = Ranges.OfLevels(
            InView(Mean).Concat(InView(Level)),
            rows.Select(Mean).Concat(rows.Select(Level)).Concat(rows.Select(row => Units.Decibels(row.TotalPowerRange.High))),
            [.. InView(Free), .. required]
        );
        object[] curves =
        [
            .. Grounds((_, watts) => watts),
            .. Curve($"exceeded {target}", Level, Plot.Orange),
            .. Curve("mean", Mean, Plot.Blue),
            Plot.Line("free space", x, rows.Select(Free), "#777", "dash", "lines"),
            .. required.Select(level => Rule("required", level)),
        ];
        page.Figures(Chart(new Scale("Power (dBW)", range), curves, 340, withStations: !hasMargins));
    }

    /// <summary>The fade margin of all the antennas together, and of the first alone.</summary>
    public void Diversity()
    {
        static double Fade(Epoch? row) => row is { InView: true } ? Units.Decibels(row.FadeMargin99) : double.NaN;
        Draw(
            new Scale("99 % fade margin (dB)"),
            [.. Curve("first antenna", row => Fade(row.FirstBranch), Plot.Orange), .. Curve("all antennas", Fade, Plot.Blue)]
        );
    }

    /// <summary>The bias of the range, in a band of its noise.</summary>
    public void RangeError()
    {
        double Error(Epoch row, int side) =>
            row.InView || run.Outcome.IncludesShadow ? row.RangeError.Bias + side * row.RangeError.Noise : double.NaN;
        var band = Plot.Band(
            "± rms noise",
            abscissa.Values,
            [.. rows.Select(row => Error(row, -1))],
            [.. rows.Select(row => Error(row, 1))]
        );
        if (Curve("bias", row => Error(row, 0), Plot.Blue) is [var bias])
            Draw(new Scale("Range error (m)"), [band, bias]);
    }

    /// <summary>The strength, delay and Doppler shift of the reflections.</summary>
    public void Reflections()
    {
        Func<Epoch, double> Working(Func<Epoch, double> value) =>
            row => row.InView || run.Outcome.IncludesShadow ? value(row) : double.NaN;
        var coherent = Working(row => Units.Decibels(row.CoherentPower));
        var diffuse = Working(row => Units.Decibels(row.NonCoherentPower));
        object[] powers = [.. Curve("coherent", coherent, Plot.Green), .. Curve("non-coherent", diffuse, Plot.Pink)];
        if (powers.Length == 0)
        {
            page.Section("Reflections", "No reflection reaches the receiver while it is in view, so there is nothing to draw.");
            return;
        }

        page.Section(
            "Reflections",
            "They cause the fades. β is direct over reflected power, K is steady over non-coherent power, and γ is the coherent share of the reflections."
        );
        double[] reflected = [.. rows.Select(coherent), .. rows.Select(diffuse)];
        Draw(new Scale("Reflected power (dBW)", Ranges.OfLevels([.. InView(coherent), .. InView(diffuse)], reflected)), powers);

        var beta = Working(row => Units.Decibels(row.Beta));
        var rice = Working(row => Units.Decibels(row.RiceFactor));
        var (low, high) = Ranges.Bulk(rows.Select(beta).Concat(rows.Select(rice)));
        var isTooTall = high > GreatestRatioDb && low < GreatestRatioDb / 2;
        Draw(
            new Scale("Ratio (dB)", isTooTall ? [Math.Min(low, 0) - 3, GreatestRatioDb] : null),
            [.. Curve("β", beta, Plot.Blue), .. Curve("Rice factor K", rice, Plot.Orange)]
        );
        Draw(new Scale("Coherent share γ", [-0.03, 1.03]), Curve("γ", Working(row => row.Gamma), Plot.Blue), 220);

        static double Positive(double value) => value > 0 ? value : double.NaN;
        object[] delays =
        [
            .. Curve("mean", Working(row => Positive(row.Reflections.MeanDelay)), Plot.Blue),
            .. Curve("spread", Working(row => Positive(row.Reflections.DelaySpread)), Plot.Orange),
        ];
        var meanShift = Working(row => row.Reflections.MeanDoppler);
        var shiftSpread = Working(row => row.Reflections.DopplerSpread);
        var moves = rows.Any(row => Math.Abs(meanShift(row)) + shiftSpread(row) > 0);
        object[] shifts = moves ? [.. Curve("mean", meanShift, Plot.Blue), .. Curve("spread", shiftSpread, Plot.Orange)] : [];
        page.Section(
            "Delay and Doppler",
            "Of all the reflections, relative to the direct ray."
                + (delays.Length > 0 ? "" : " None has a delay to draw.")
                + (moves ? "" : " None has a Doppler shift.")
        );
        page.Figures([.. IfAny(new Scale("Delay (s)", IsLog: true), delays), .. IfAny(new Scale("Doppler shift (Hz)"), shifts)]);
    }

    /// <summary>The band of the mean power over the drawn grounds, as some ratio; none if none are drawn.</summary>
    private object[] Grounds(Func<Epoch, double, double> ratio)
    {
        double[] Edge(Func<ValueRange, double> end) =>
            [.. rows.Select(row => row.PowerHolds ? Units.Decibels(ratio(row, end(row.TotalPowerRange))) : double.NaN)];
        return run.Outcome.Ranges is null
            ? []
            : [Plot.Band("drawn grounds", abscissa.Values, Edge(range => range.Low), Edge(range => range.High))];
    }

    private IEnumerable<double> InView(Func<Epoch, double> value) => rows.Where(row => row.InView).Select(value);

    /// <summary>With times, the gaps between the passes, which are known more closely than the epochs give them.</summary>
    private IEnumerable<(double From, double To)> OutOfView()
    {
        if (abscissa.Start is not { } start)
            return abscissa.Stretches(rows.Select(row => !row.InView));
        var passes = run.Outcome.Passes;
        var sets = passes.Select(pass => (pass.Set - start).TotalSeconds).Prepend(0);
        var rises = passes.Select(pass => (pass.Rise - start).TotalSeconds).Append(abscissa.Positions[^1]);
        return sets.Zip(rises);
    }

    /// <summary>One trace, or none if it would have no point.</summary>
    private object[] Curve(string name, Func<Epoch, double> value, string colour) =>
        rows.Any(row => double.IsFinite(value(row))) ? [Plot.Line(name, x, rows.Select(value), colour)] : [];

    private object Rule(string name, double level) =>
        Plot.Line(
            name,
            new[] { abscissa.At(abscissa.Positions[0]), abscissa.At(abscissa.Positions[^1]) },
            [level, level],
            "#000",
            "dot",
            "lines"
        );

    private void Draw(Scale axis, object[] curves, int height = 280) => page.Figures(IfAny(axis, curves, height));

    private Figure[] IfAny(Scale axis, object[] curves, int height = 280) =>
        curves.Length == 0 ? [] : [Chart(axis, curves, height, withStations: false)];

    private Figure Chart(Scale axis, object[] curves, int height, bool withStations)
    {
        string[] stations = withStations && run.Outcome.Stations is { } use ? [.. use.Shares.Keys] : [];
        var strip = StationRow * stations.Length;
        var stripShare = (double)strip / (height + strip - Margins);
        var layout = new
        {
            xaxis = new
            {
                title = new { text = abscissa.Title },
                anchor = strip > 0 ? "y3" : "y",
                range = abscissa.Range,
                rangebreaks = breaks?.Cuts,
                tickvals = breaks?.Ticks,
                ticktext = breaks?.Labels,
            },
            yaxis = Plot.Axis(axis.Title, axis.IsLog, axis.Range, [strip > 0 ? stripShare + StripGap : 0, 1]),
            yaxis2 = Plot.ShadeAxis,
            yaxis3 = strip == 0
                ? null
                : new
                {
                    domain = new[] { 0, stripShare },
                    range = new[] { stations.Length - 0.5, -0.5 },
                    tickvals = Enumerable.Range(0, stations.Length),
                    ticktext = stations.Select(Page.Label),
                    fixedrange = true,
                },
            height = height + strip,
            showlegend = true,
        };
        return new Figure([.. curves, .. shade, .. stations.Select(InUse)], layout);
    }

    /// <summary>A bar wherever a station is in use.</summary>
    private object InUse(string station, int row)
    {
        (double From, double To)[] spells =
        [
            .. abscissa.Stretches(
                rows.Select(each => each.InView && run.Outcome.Record.Contacts!.NameOf(each.Listener) == station)
            ),
        ];
        return new
        {
            name = Page.Label(station),
            x = spells.SelectMany(spell => new[] { abscissa.At(spell.From), abscissa.At(spell.To), null }),
            y = spells.SelectMany(_ => new[] { row, row, double.NaN }),
            yaxis = "y3",
            mode = "lines",
            line = new { width = 12, color = Plot.Green },
            showlegend = false,
            hoverinfo = "name+x",
        };
    }

    /// <summary>A chart's upright axis. With no range it fits its curves.</summary>
    private sealed record Scale(string Title, double[]? Range = null, bool IsLog = false);
}

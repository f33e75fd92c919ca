using Multipath.Simulation.Runs;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>The radio and what is asked of it.</summary>
/// <param name="Frequency">The carrier in hertz.</param>
/// <param name="Bandwidth">For taps, in hertz.</param>
/// <param name="Power">The transmitted power in watts.</param>
/// <param name="Required">The least usable received power in dBW.</param>
/// <param name="Availability">The share of the time for which that power must be met.</param>
/// <param name="FadeThreshold">With no required power, how far under free space a fade begins, in dB.</param>
internal sealed record Radio(
    double Frequency,
    double? Bandwidth,
    double Power,
    double? Required,
    double Availability,
    double FadeThreshold
)
{
    public double TapSpacing => Bandwidth is { } hertz ? Units.SpeedOfLight / hertz : double.PositiveInfinity;
}

internal enum Diffraction
{
    None,
    KnifeEdge,
    DeltaBullington,
}

/// <summary>The choices of physics and of numerical accuracy.</summary>
internal sealed record Method(
    bool Published,
    IScatteringModel Scattering,
    Shadowing Shadowing,
    Obliquity Obliquity,
    Diffraction Diffraction,
    Accuracy Accuracy,
    int ConvergenceEpochs
);

/// <summary>The rows of a run: instants, or with no times a number of directions.</summary>
internal sealed record Epochs(int Count, Func<int, DateTime>? Time);

/// <summary>A checked scenario, with its files open.</summary>
internal sealed record Scenario(
    KeyReader Reading,
    Radio Radio,
    TerrainSource Terrain,
    Surface Surface,
    Route Route,
    Mount Sending,
    Receiver Receiver,
    Mount Receiving,
    Epochs Epochs,
    Method Method
)
{
    /// <summary>The routes of the terminals on the ground.</summary>
    public Route[] Routes => Receiver is SurfaceReceiver other ? [Route, other.Route] : [Route];

    /// <summary>Reads and checks all that can be checked without the terrain's heights.</summary>
    /// <param name="settings">The keys and values.</param>
    /// <param name="span">For a realisation, the first and last instants, in place of the scenario's own.</param>
    public static Scenario Read(Settings settings, (DateTime Start, DateTime Stop)? span = null)
    {
        var read = new KeyReader(settings);
        read.Number("format_version", Keys.FormatVersion, Keys.FormatVersion, Keys.FormatVersion);
        var frequency = Values.Frequency(
            read.Number("link.frequency_hz", double.MinValue, double.MaxValue),
            read.Where("link.frequency_hz")
        );
        var terrain = TerrainSource.Read(read);
        var surface = Ground.Read(read, frequency);
        var route = Route.Read(read, "transmitter", terrain);
        var radio = ReadRadio(read, frequency);
        var sending = Mount.Read(read, "transmitter", frequency, onGround: true);
        var kind = read.Choice("receiver.kind", ["earth", "sky", "station", "orbit", "surface"], "earth");
        var timed =
            span is { } ends ? new Epochs(2, i => i == 0 ? ends.Start : ends.Stop)
            : kind == "sky" && !route.Moves ? null
            : kind is "sky" or "surface" && !read.Has("time.start") && !route.Moves ? new Epochs(1, null)
            : ReadEpochs(read, route);
        var receiver = Receivers.Read(read, kind, terrain, timed?.Time?.Invoke(0));
        var epochs = timed ?? new Epochs(((SkyReceiver)receiver).Directions.Length, null);
        var scenario = new Scenario(
            read,
            radio,
            terrain,
            surface,
            route,
            sending,
            receiver,
            Mount.Read(read, "receiver", frequency, kind == "surface"),
            epochs,
            Ground.ReadMethod(read, frequency, surface, kind)
        );
        if (receiver is SkyReceiver { Directions.Length: > 1 and var count } && timed is not null)
            throw read.Error(
                $"the receiver has {count} directions, but a track or a series runs in time. Give one azimuth_deg and one elevation_deg."
            );
        scenario.CheckCoverage([0, epochs.Count - 1]);
        if (
            read.Unused().Where(key => span is null || !key.StartsWith("time.", StringComparison.Ordinal)).ToArray()
            is [_, ..] unused
        )
            read.Notes.Add(
                "keys-ignored",
                $"These keys do not apply to this scenario and are ignored: {string.Join(", ", unused)}."
            );
        return scenario;
    }

    /// <summary>Refuses rows whose time the track or the receiver's ephemeris does not cover.</summary>
    public void CheckCoverage(IEnumerable<int> rows)
    {
        foreach (var time in Epochs.Time is null ? [] : rows.Select(Epochs.Time))
        {
            Route.At(time);
            (Receiver as MovingReceiver)?.At(time);
        }
    }

    private static Radio ReadRadio(KeyReader read, double frequency)
    {
        read.NotBoth("link.required_power_dbw", "link.required_cn0_dbhz");
        var required = read.Optional("link.required_cn0_dbhz", -50, 200) is { } ratio
            ? LinkBudget.RequiredPower(ratio, read.Number("link.noise_temperature_k", 1, 1e7))
            : read.Optional("link.required_power_dbw", -400, 100);
        return new Radio(
            frequency,
            read.Optional("link.bandwidth_hz", 1, Math.Min(1e9, 0.2 * frequency)),
            read.Number("transmitter.power_w", 1e-12, 1e9, 1),
            required,
            read.Number("link.availability", 0.5, 0.999999, 0.99),
            required is null ? read.Number("link.fade_threshold_db", -10, 100, 10) : 0
        );
    }

    private static Epochs ReadEpochs(KeyReader read, Route route)
    {
        if (route.Moves && !read.Has("time.start") && !read.Has("time.stop") && !read.Has("time.step"))
            return new Epochs(route.Times.Length, i => route.Times[i]);
        var start = read.Time("time.start", route.Moves ? route.Times[0] : null);
        var stop = read.Time(
            "time.stop",
            route.Moves ? route.Times[^1]
                : read.Has("time.step") ? null
                : start
        );
        if (stop < start)
            throw read.Error(
                $"time.stop is {Times.Text(stop)}, which is before time.start, {Times.Text(start)}. Swap or correct them."
            );
        var step = Times.Duration(read.Text("time.step", stop == start ? "1d" : null), read.Where("time.step"));
        var count = Math.Floor((stop - start).TotalSeconds / step + 1e-9) + 1;
        if (count > Limits.Epochs)
            throw read.Error(
                $"time.step is {TextFile.Quote(read.Text("time.step"))}, which makes {count:N0} epochs; the limit is {Limits.Epochs:N0}. Use a longer step or a shorter span, or the series command for a waveform."
            );
        return new Epochs((int)count, i => start.AddTicks((long)Math.Round(i * step * TimeSpan.TicksPerSecond)));
    }
}

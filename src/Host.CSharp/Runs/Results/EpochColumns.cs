using System.Globalization;
using System.Numerics;
using Multipath.Simulation.Propagation;

namespace Multipath.Simulation.Runs;

/// <summary>A column of epochs.csv: its name, an epoch's cell in it, and how a cell is read back into an epoch.</summary>
internal sealed record EpochColumn(string Name, Func<Epoch, string> Cell, Action<Epoch, string> Read);

/// <summary>Epochs as lines of text, for epochs.csv and for a study's stored cases.</summary>
internal static class EpochColumns
{
    /// <summary>In order. Add only at the end.</summary>
    public static readonly EpochColumn[] All =
    [
        new(
            "time_utc",
            e => Csv.Time(e.Time),
            (e, cell) => e.Time = cell == "" ? null : DateTime.Parse(cell, null, DateTimeStyles.RoundtripKind)
        ),
        Number("azimuth_deg", e => e.AzimuthDeg, (e, x) => e.AzimuthDeg = x),
        Number("elevation_deg", e => e.ElevationDeg, (e, x) => e.ElevationDeg = x),
        Number("horizon_deg", e => e.HorizonDeg, (e, x) => e.HorizonDeg = x),
        Number("clearance_deg", e => e.ClearanceDeg, (e, x) => e.ClearanceDeg = x),
        Number("range_m", e => e.Range, (e, x) => e.Range = x),
        Number("los_doppler_hz", e => e.DirectDoppler, (e, x) => e.DirectDoppler = x),
        Power("free_space_dbw", e => e.FreeSpacePower, (e, x) => e.FreeSpacePower = x),
        Number(
            "diffraction_loss_db",
            e => -2 * Units.Decibels(e.DirectFactor.Magnitude),
            (e, x) => e.DirectFactor = double.IsNaN(x) ? 0 : Units.Ratio(-x / 2)
        ),
        Power("los_dbw", e => e.DirectPower, (e, x) => e.DirectPower = x),
        Power("coherent_dbw", e => e.CoherentPower, (e, x) => e.CoherentPower = x),
        Number("coherent_phase_deg", e => Units.Degrees(e.CoherentPhase), (e, x) => e.CoherentPhase = Units.Radians(x)),
        Power("noncoherent_dbw", e => e.NonCoherentPower, (e, x) => e.NonCoherentPower = x),
        Power("total_dbw", e => e.TotalPower, (e, x) => e.TotalPower = x),
        Ratio("beta_db", e => e.Beta, (e, x) => e.Beta = x),
        Number("gamma", e => e.Gamma, (e, x) => e.Gamma = x),
        Ratio(
            "rice_k_db",
            e => e.RiceFactor,
            (e, x) =>
                e.RiceFactor =
                    !double.IsNaN(x) ? x
                    : e.NonCoherentPower > 0 ? 0
                    : double.PositiveInfinity
        ),
        .. Spreads("", e => e.Reflections, (e, x) => e.Reflections = x),
        Ratio("fade_margin_99_db", e => e.FadeMargin99, (e, x) => e.FadeMargin99 = x),
        Number("visible_facets", e => e.VisibleFacets, (e, x) => e.VisibleFacets = x),
        new("status", e => Names.Of(e.Status), (e, cell) => e.Status = Enum.Parse<PathStatus>(cell, ignoreCase: true)),
        Number("horizon_range_m", e => e.HorizonRange, (e, x) => e.HorizonRange = x),
        Number(
            "los_phase_deg",
            e => e.DirectFactor == 0 ? double.NaN : Units.Degrees(e.DirectFactor.Phase),
            (e, x) =>
                e.DirectFactor = double.IsNaN(x) ? 0 : Complex.FromPolarCoordinates(e.DirectFactor.Magnitude, Units.Radians(x))
        ),
        .. Spreads("noncoherent_", e => e.NonCoherent, (e, x) => e.NonCoherent = x),
        Number("outside_validity_share", e => e.OutsideValidityShare, (e, x) => e.OutsideValidityShare = x),
        Ratio("fade_margin_50_db", e => e.FadeMargin50, (e, x) => e.FadeMargin50 = x),
        Ratio("fade_margin_90_db", e => e.FadeMargin90, (e, x) => e.FadeMargin90 = x),
        Ratio("fade_margin_999_db", e => e.FadeMargin999, (e, x) => e.FadeMargin999 = x),
        Number("coherence_time_s", e => e.CoherenceTime, (e, x) => e.CoherenceTime = x),
        Number("coherence_bandwidth_hz", e => e.CoherenceBandwidth, (e, x) => e.CoherenceBandwidth = x),
        Number("null_to_null_s", e => e.NullToNull, (e, x) => e.NullToNull = x),
        Power("fade_threshold_dbw", e => e.FadeThreshold, (e, x) => e.FadeThreshold = x),
        Number("level_crossing_rate_hz", e => e.LevelCrossingRate, (e, x) => e.LevelCrossingRate = x),
        Number("mean_fade_duration_s", e => e.MeanFadeDuration, (e, x) => e.MeanFadeDuration = x),
        Number("outage_probability", e => e.OutageProbability, (e, x) => e.OutageProbability = x),
        Flag("in_view", e => e.InView, (e, x) => e.InView = x),
        Flag("usable", e => e.Usable, (e, x) => e.Usable = x),
        Number("station_elevation_deg", e => e.StationElevationDeg, (e, x) => e.StationElevationDeg = x),
        Number("latitude_deg", e => e.LatitudeDeg, (e, x) => e.LatitudeDeg = x),
        Number("longitude_deg", e => e.LongitudeDeg, (e, x) => e.LongitudeDeg = x),
        Ratio("cn0_dbhz", e => e.Cn0, (e, x) => e.Cn0 = x),
        Ratio("link_margin_db", e => e.LinkMargin, (e, x) => e.LinkMargin = x),
        Number("max_data_rate_bps", e => e.MaxDataRate, (e, x) => e.MaxDataRate = x),
        // A cell holds no comma, so that lines can be split simply.
        new("station", e => Csv.Text((e.Station ?? "").Replace(',', ' ')), (e, cell) => e.Station = cell == "" ? null : cell),
        new(
            "noncoherent_absent",
            e => e.DiffuseAbsence == DiffuseAbsence.None ? "" : Names.Of(e.DiffuseAbsence),
            (e, cell) =>
                e.DiffuseAbsence = cell == "" ? DiffuseAbsence.None : Names.Parse<DiffuseAbsence>(cell, "noncoherent_absent")
        ),
        new("receiver", e => Csv.Text((e.Receiver ?? "").Replace(',', ' ')), (e, cell) => e.Receiver = cell == "" ? null : cell),
        Number("noise_temperature_k", e => e.NoiseTemperature, (e, x) => e.NoiseTemperature = x),
        Number("channel_delay_spread_s", e => e.ChannelDelaySpread, (e, x) => e.ChannelDelaySpread = x),
        Number("channel_coherence_bandwidth_hz", e => e.ChannelCoherenceBandwidth, (e, x) => e.ChannelCoherenceBandwidth = x),
        Ratio("total_low_dbw", e => e.TotalPowerRange.Low, (e, x) => e.TotalPowerRange = e.TotalPowerRange with { Low = x }),
        Ratio("total_high_dbw", e => e.TotalPowerRange.High, (e, x) => e.TotalPowerRange = e.TotalPowerRange with { High = x }),
        Number("branch_correlation", e => e.BranchCorrelation, (e, x) => e.BranchCorrelation = x),
        Ratio(
            "uplink_margin_db",
            e => e.Uplink?.LinkMargin ?? double.NaN,
            (e, x) => e.Uplink = double.IsNaN(x) ? null : new Epoch { LinkMargin = x }
        ),
        .. Errors("range", "m", 1, e => e.RangeError, (e, x) => e.RangeError = x),
        .. Errors("phase", "deg", Units.Degrees(1), e => e.PhaseError, (e, x) => e.PhaseError = x),
        .. Errors("doppler", "hz", 1, e => e.DopplerError, (e, x) => e.DopplerError = x),
    ];

    public static string Header { get; } = string.Join(',', All.Select(column => column.Name));

    /// <summary>The header, and a line for each epoch.</summary>
    public static IEnumerable<string> Lines(IEnumerable<Epoch> epochs) =>
        epochs.Select(epoch => string.Join(',', All.Select(column => column.Cell(epoch)))).Prepend(Header);

    /// <summary>Epochs from lines that this or an earlier version wrote.</summary>
    public static Epoch[] Parse(IReadOnlyList<string> lines) =>
        [
            .. Cells(lines)
                .Select(cells =>
                {
                    var epoch = new Epoch();
                    foreach (var (column, cell) in All.Zip(cells))
                        column.Read(epoch, cell);
                    return epoch;
                }),
        ];

    /// <summary>The cells of such lines in today's columns. They are matched by name, and one that is absent is empty.</summary>
    public static IEnumerable<string[]> Cells(IReadOnlyList<string> lines)
    {
        var header = lines[0].Split(',');
        var places = Array.ConvertAll(All, column => Array.IndexOf(header, column.Name));
        return lines
            .Skip(1)
            .Select(line => line.Split(','))
            .Select(cells => Array.ConvertAll(places, at => at < 0 ? "" : cells[at]));
    }

    private static EpochColumn Number(string name, Func<Epoch, double> get, Action<Epoch, double> set) =>
        new(name, epoch => Csv.Number(get(epoch)), (epoch, cell) => set(epoch, cell == "" ? double.NaN : double.Parse(cell)));

    private static EpochColumn Ratio(string name, Func<Epoch, double> get, Action<Epoch, double> set) =>
        Number(name, epoch => Units.Decibels(get(epoch)), (epoch, level) => set(epoch, Units.Ratio(level)));

    /// <summary>An empty cell is no power.</summary>
    private static EpochColumn Power(string name, Func<Epoch, double> get, Action<Epoch, double> set) =>
        Ratio(name, get, (epoch, watts) => set(epoch, double.IsNaN(watts) ? 0 : watts));

    private static EpochColumn Flag(string name, Func<Epoch, bool> get, Action<Epoch, bool> set) =>
        new(name, epoch => get(epoch) ? "1" : "0", (epoch, cell) => set(epoch, cell == "1"));

    /// <summary>The bias and the noise of a tracking loop, times a scale that gives them their unit.</summary>
    private static EpochColumn[] Errors(
        string name,
        string unit,
        double scale,
        Func<Epoch, TrackingError> get,
        Action<Epoch, TrackingError> set
    ) =>
        [
            Number($"{name}_bias_{unit}", e => scale * get(e).Bias, (e, x) => set(e, get(e) with { Bias = x / scale })),
            Number($"{name}_noise_{unit}", e => scale * get(e).Noise, (e, x) => set(e, get(e) with { Noise = x / scale })),
        ];

    private static EpochColumn[] Spreads(string prefix, Func<Epoch, Spreads> get, Action<Epoch, Spreads> set) =>
        [
            Number(prefix + "mean_delay_s", e => get(e).MeanDelay, (e, x) => set(e, get(e) with { MeanDelay = x })),
            Number(prefix + "delay_spread_s", e => get(e).DelaySpread, (e, x) => set(e, get(e) with { DelaySpread = x })),
            Number(prefix + "mean_doppler_hz", e => get(e).MeanDoppler, (e, x) => set(e, get(e) with { MeanDoppler = x })),
            Number(prefix + "doppler_spread_hz", e => get(e).DopplerSpread, (e, x) => set(e, get(e) with { DopplerSpread = x })),
        ];
}

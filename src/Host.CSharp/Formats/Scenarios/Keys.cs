using static Multipath.Simulation.Formats.Scenarios.Key;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Every key that a scenario may hold. docs/scenario.md describes each.</summary>
internal static class Keys
{
    /// <summary>The version of the scenario format. A file that names none is version 1.</summary>
    public const int FormatVersion = 1;

    public const string Sweep = "study.sweep.";

    /// <summary>The greatest whole number that TOML's reader holds exactly.</summary>
    private const double LargestSeed = 1L << 53;

    /// <summary>The reader takes each key's range and default from here, and a test holds the manual to it.</summary>
    public static readonly Key[] Table =
    [
        Number("format_version", FormatVersion, FormatVersion, FormatVersion),
        .. OfLink("link"),
        .. OfLink("uplink"),
        Number("uplink.power_w", 1e-12, 1e9),
        Text("terrain.dem"),
        Choice("terrain.synthetic", Names.All<SyntheticShape>()),
        Number("terrain.spacing_m", 0.01, 1e4, 10),
        Number("terrain.extent_m", 1, 1e6, 6000),
        Number("terrain.inner_extent_m", 1, 1e6),
        Number("terrain.seed", 0, LargestSeed, 1),
        Choice("terrain.body", Names.All<World>(), "moon"),
        Number("terrain.summit_latitude_deg", -90, 90),
        Number("terrain.summit_longitude_deg", -360, 360),
        Choice("terrain.height_unit", ["m", "km", "ft", "us-ft"]),
        Choice("terrain.beyond", Names.All<Beyond>()),
        Choice("surface.type", Names.All<SurfaceType>(), "uniform"),
        Text("surface.permittivity", "3.7-0.01j"),
        Text("surface.permeability"),
        Number("surface.conductivity_s_per_m", 0, 1e8),
        Number("surface.density_g_per_cm3", 0.5, 4),
        Number("surface.oxide_percent", 0, 50, 5),
        Number("surface.rms_height_m", 0, 100, GroundSurface.PublishedRmsHeight),
        Number("surface.correlation_length_m", 1e-4, 1e4, GroundSurface.PublishedCorrelationLength),
        Choice("surface.correlation", Names.All<Correlation>(), "gaussian"),
        Number("surface.small_rms_height_m", 0, 10),
        Number("surface.small_correlation_length_m", 1e-4, 100),
        Number("surface.rock_abundance", 0, 0.3),
        .. OfTerminal("transmitter"),
        Text("transmitter.oem"),
        Number("transmitter.spk_body", int.MinValue, int.MaxValue),
        Text("transmitter.track"),
        Text("transmitter.branches"),
        Number("transmitter.position_error_m", 0, 1e5, 0),
        Number("transmitter.tilt_error_deg", 0, 20, 0),
        Number("transmitter.power_w", 1e-12, 1e9, 1),
        Choice("receiver.kind", ["earth", "sky", "station", "orbit", "surface"], "earth"),
        .. OfTerminal("receiver"),
        Number("receiver.azimuth_deg", -360, 360),
        Number("receiver.elevation_deg", -90, 90),
        Number("receiver.range_m", 1, 1e13, 3.844e8),
        Text("receivers"),
        Text("receiver.name"),
        Choice("receiver.handover", Names.All<HandoverRule>(), "scheduled"),
        Number("receiver.min_contact_s", 0, 1e7, 1800),
        Number("receiver.noise_temperature_k", 1, 1e7),
        Number("receiver.zenith_noise_k", 1, 1e7),
        Number("receiver.g_over_t_dbk", -80, 90),
        Text("receiver.station"),
        Number("receiver.min_elevation_deg", -90, 90, 0),
        Text("receiver.oem"),
        Number("receiver.spk_body", int.MinValue, int.MaxValue),
        Number("receiver.semi_major_axis_m", 1, 1e10),
        Number("receiver.eccentricity", 0, 0.99, 0),
        Number("receiver.inclination_deg", 0, 180),
        Number("receiver.ascending_node_deg", -360, 360, 0),
        Number("receiver.argument_of_periapsis_deg", -360, 360, 0),
        Number("receiver.mean_anomaly_deg", -360, 360, 0),
        Text("receiver.epoch"),
        Text("time.start"),
        Text("time.stop"),
        Text("time.step"),
        Text("ephemeris.kernels"),
        Choice("model.preset", Names.All<Preset>(), "physical"),
        Choice("model.scattering", ScatteringModels.Names),
        Choice("model.slope_factor", Names.All<SlopeFactor>(), "bound"),
        Choice("model.obliquity", Names.All<Obliquity>()),
        Choice("model.shadowing", Names.All<Shadowing>()),
        Choice("model.diffraction", Names.All<Diffraction>()),
        Choice("model.accuracy", [.. Accuracy.Levels.Select(level => level.Name)], "normal"),
        Number("model.convergence_epochs", 0, 1000, 0),
        Number("model.realizations", 0, 1000),
        Number("model.seed", 0, LargestSeed, 1),
        Choice("model.sampling", Names.All<TimeSampling>(), "adaptive"),
        Number("study.uncertainty.realizations", 2, 100_000, 40),
        Number("study.uncertainty.seed", 0, LargestSeed, 1),
        Number("study.uncertainty.dem_rms_m", 0, 1000, 0),
        Number("study.uncertainty.dem_correlation_length_m", 0.01, 1e5),
        Number("study.uncertainty.position_rms_m", 0, 1e5, 0),
        Number("study.uncertainty.roughness_percent", 0, 100, 0),
        Number("study.uncertainty.permittivity_percent", 0, 100, 0),
        Number("study.map.rows", 1, 1000),
        Number("study.map.columns", 1, 1000),
        Number("study.map.spacing_m", 0.01, 1e5),
        Choice("study.map.moves", Names.All<MovedEnd>(), "transmitter"),
        Number("study.map.heights_m", 0.01, 1e5),
        Number("study.map.area_m", 1, 1e6),
        Number("study.map.area_spacing_m", 0.01, 1e5),
        Number("study.ellipse.semi_major_m", 0.1, 1e5),
        Number("study.ellipse.semi_minor_m", 0.1, 1e5),
        Number("study.ellipse.azimuth_deg", -360, 360, 0),
        Number("study.ellipse.spacing_m", 0.01, 1e5),
        Number("study.ellipse.probability", 0.1, 0.9999, 0.99),
    ];

    private static readonly string[] All = Array.ConvertAll(Table, key => key.Name);

    /// <summary>Keys that rule each other out. Setting one side from the command line or a sweep drops the other.</summary>
    public static readonly (string[] One, string[] Other)[] Alternatives =
    [
        (["terrain.dem"], In("terrain", "synthetic spacing_m seed body summit_latitude_deg summit_longitude_deg")),
        (["surface.permittivity"], In("surface", "density_g_per_cm3 oxide_percent")),
        (["transmitter.track"], In("transmitter", "latitude_deg longitude_deg")),
        (In("transmitter", "oem spk_body"), In("transmitter", "latitude_deg longitude_deg track height_m")),
        .. ((string[])["link", "uplink"]).SelectMany(section =>
            new[]
            {
                (In(section, "required_power_dbw"), In(section, "required_cn0_dbhz")),
                (In(section, "data_rate_bps"), In(section, "required_power_dbw required_cn0_dbhz")),
            }
        ),
    ];

    public static Key Named(string name) => Table[Array.IndexOf(All, Listed(name))];

    /// <summary>Refuses an unknown key, with the likeliest meant. <paramref name="source"/> starts the message.</summary>
    public static void Check(string key, string source)
    {
        var name = key.StartsWith(Sweep, StringComparison.Ordinal) ? key[Sweep.Length..] : key;
        if (All.Contains(Listed(name)))
            return;
        var section = name[..(name.LastIndexOf('.') + 1)];
        var siblings = All.Where(known =>
                section != "" && known.StartsWith(section, StringComparison.Ordinal) && !known[section.Length..].Contains('.')
            )
            .Select(known => known[section.Length..])
            .ToArray();
        throw new InputException(
            $"{source}: unknown key {TextFile.Quote(name)}.{Hint(name)} "
                + (
                    siblings.Length > 0
                        ? $"[{section.TrimEnd('.')}] takes {string.Join(", ", siblings)}."
                        : "The sections are link, uplink, terrain, surface, transmitter, receiver, receivers, time, ephemeris, model and study."
                )
        );
    }

    /// <summary>The likeliest key meant: the same with its unit, with another unit, spelt nearly so, or in another section.</summary>
    private static string Hint(string name)
    {
        const int LongestUnit = 3;
        var last = name[(name.LastIndexOf('.') + 1)..];
        var endsInUnit = last.Contains('_') && last.Length - last.LastIndexOf('_') - 1 <= LongestUnit;
        var stem = name[..(name.LastIndexOf('_') + 1)];
        var withUnit = All.FirstOrDefault(known => known.StartsWith(name + "_", StringComparison.Ordinal))
            ?? All.FirstOrDefault(known =>
                endsInUnit && known.StartsWith(stem, StringComparison.Ordinal) && known.Count('_') == name.Count('_')
            );
        if (withUnit is not null)
            return $" Did you mean {withUnit}?";
        var spelt = Values.DidYouMean(name, All);
        var elsewhere = All.FirstOrDefault(known => known.EndsWith("." + last, StringComparison.Ordinal));
        return spelt.Length > 0 || elsewhere is null ? spelt : $" Did you mean {elsewhere}?";
    }

    /// <summary>A line of a table of losses, whatever it is called, is described by the key of their sum.</summary>
    private static string Listed(string name) =>
        name.Split('.', 3) is ["link" or "uplink", "losses_db", _] parts ? $"{parts[0]}.losses_db" : name;

    /// <summary>The keys that both directions have.</summary>
    private static Key[] OfLink(string section) =>
        [
            Number($"{section}.frequency_hz", 1e6, 3e11),
            Number($"{section}.bandwidth_hz", 1, 1e9),
            Number($"{section}.required_power_dbw", -400, 100),
            Number($"{section}.required_cn0_dbhz", -50, 200),
            // An isotropic antenna with a dish's G/T has a temperature far under a kelvin.
            Number($"{section}.noise_temperature_k", 1e-12, 1e7),
            Number($"{section}.data_rate_bps", 1e-3, 1e12),
            Number($"{section}.required_ebn0_db", -1.6, 100),
            Number($"{section}.losses_db", 0, 200, 0),
            Number($"{section}.min_window_s", 0, 1e9, 0),
            Number($"{section}.availability", 0.5, 0.999999, 0.99),
            Number($"{section}.fade_threshold_db", -10, 100, 10),
            Number($"{section}.required_margin_db", 0, 100, 0),
            Number($"{section}.confidence", 0.5, 0.99, 0.9),
            Number($"{section}.max_data_rate_bps", 1e-3, 1e12),
            Number($"{section}.modem_rates_bps", 1e-3, 1e12),
            Choice($"{section}.combining", Names.All<Combining>(), "selection"),
            Number($"{section}.chip_rate_hz", 1, 1e9),
            Number($"{section}.correlator_spacing_chips", 0.01, 1, 1),
        ];

    /// <summary>The keys that both ends have.</summary>
    private static Key[] OfTerminal(string end) =>
        [
            Number($"{end}.latitude_deg", -90, 90),
            Number($"{end}.longitude_deg", -360, 360),
            Number($"{end}.height_m", 0.01, 1e5),
            Number($"{end}.heading_deg", -360, 360, 0),
            Number($"{end}.pitch_deg", -90, 90, 0),
            Number($"{end}.roll_deg", -90, 90, 0),
            Choice($"{end}.attitude", ["given", "ground"], "given"),
            Text($"{end}.body_mask"),
            Number($"{end}.forward_m", -100, 100, 0),
            Number($"{end}.right_m", -100, 100, 0),
            Text($"{end}.polarization"),
            Text($"{end}.antenna"),
            Choice($"{end}.antenna.type", ["isotropic", "dipole", "dsn-34m", "dish", "patch", "file"]),
            Text($"{end}.antenna.file"),
            Number($"{end}.antenna.diameter_m", 0, 1000),
            Number($"{end}.antenna.efficiency", 0.05, 1, 0.6),
            Number($"{end}.antenna.gain_dbi", 0, 100),
            Number($"{end}.antenna.beamwidth_deg", 1e-3, 170),
            Choice($"{end}.antenna.pointing", ["fixed", "track"]),
            Number($"{end}.antenna.azimuth_deg", -360, 360, 0),
            Number($"{end}.antenna.elevation_deg", -90, 90),
            Number($"{end}.antenna.cross_polarization_db", 0, 200),
            Number($"{end}.antenna.axial_ratio_db", 0, 200),
            Number($"{end}.antenna.ellipse_tilt_deg", -180, 180),
            Number($"{end}.antenna.pointing_error_deg", 0, 90, 0),
            Number($"{end}.antenna.min_elevation_deg", -90, 90),
            Number($"{end}.antenna.max_elevation_deg", -90, 90),
            Number($"{end}.antenna.min_azimuth_deg", -360, 360),
            Number($"{end}.antenna.max_azimuth_deg", -360, 360),
        ];

    private static string[] In(string section, string names) => [.. names.Split(' ').Select(name => $"{section}.{name}")];
}

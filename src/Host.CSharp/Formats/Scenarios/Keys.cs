namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Every key that a scenario may hold. docs/scenario.md describes each.</summary>
internal static class Keys
{
    /// <summary>The version of the scenario format. A file that names none is version 1.</summary>
    public const int FormatVersion = 1;

    public const string Sweep = "study.sweep.";

    private const string Antenna =
        "type file diameter_m efficiency gain_dbi beamwidth_deg pointing azimuth_deg elevation_deg cross_polarization_db axial_ratio_db";

    public static readonly string[] All =
    [
        "format_version",
        .. In(
            "link",
            "frequency_hz bandwidth_hz required_power_dbw required_cn0_dbhz noise_temperature_k availability fade_threshold_db"
        ),
        .. In(
            "terrain",
            "dem synthetic spacing_m extent_m inner_extent_m seed body summit_latitude_deg summit_longitude_deg height_unit"
        ),
        .. In(
            "surface",
            "permittivity permeability conductivity_s_per_m density_g_per_cm3 oxide_percent rms_height_m correlation_length_m correlation"
        ),
        .. In("surface", "small_rms_height_m small_correlation_length_m"),
        .. In("transmitter", "latitude_deg longitude_deg track height_m power_w polarization antenna"),
        .. In("transmitter.antenna", Antenna),
        .. In(
            "receiver",
            "kind polarization antenna azimuth_deg elevation_deg range_m station latitude_deg longitude_deg height_m min_elevation_deg oem spk_body"
        ),
        .. In(
            "receiver",
            "semi_major_axis_m eccentricity inclination_deg ascending_node_deg argument_of_periapsis_deg mean_anomaly_deg epoch"
        ),
        .. In("receiver.antenna", Antenna),
        .. In("time", "start stop step"),
        "ephemeris.kernels",
        .. In("model", "preset scattering slope_factor obliquity shadowing diffraction accuracy convergence_epochs"),
        .. In(
            "study.uncertainty",
            "realizations seed dem_rms_m dem_correlation_length_m position_rms_m roughness_percent permittivity_percent"
        ),
        .. In("study.map", "rows columns spacing_m"),
    ];

    /// <summary>Keys that rule each other out. Setting one side from the command line or a sweep drops the other.</summary>
    public static readonly (string[] One, string[] Other)[] Alternatives =
    [
        (["terrain.dem"], In("terrain", "synthetic spacing_m seed body summit_latitude_deg summit_longitude_deg")),
        (["surface.permittivity"], In("surface", "density_g_per_cm3 oxide_percent")),
        (["transmitter.track"], In("transmitter", "latitude_deg longitude_deg")),
        (["link.required_power_dbw"], ["link.required_cn0_dbhz"]),
    ];

    /// <summary>Refuses an unknown key, with the likeliest meant. <paramref name="source"/> starts the message.</summary>
    public static void Check(string key, string source)
    {
        var name = key.StartsWith(Sweep, StringComparison.Ordinal) ? key[Sweep.Length..] : key;
        if (All.Contains(name))
            return;
        var (section, last) = (name[..(name.LastIndexOf('.') + 1)], name[(name.LastIndexOf('.') + 1)..]);
        var near = All.FirstOrDefault(known => known.StartsWith(name + "_", StringComparison.Ordinal))
            ?? All.FirstOrDefault(known =>
                last.Contains('_')
                && known.StartsWith(name[..(name.LastIndexOf('_') + 1)], StringComparison.Ordinal)
                && known.Count('_') == name.Count('_')
                && last.Length - last.LastIndexOf('_') <= 4
            );
        var hint =
            near is not null ? $" Did you mean {near}?"
            : Values.DidYouMean(name, All) is { Length: > 0 } spelt ? spelt
            : All.FirstOrDefault(known => known.EndsWith("." + last, StringComparison.Ordinal)) is { } elsewhere
                ? $" Did you mean {elsewhere}?"
            : "";
        var siblings = All.Where(known =>
                section != "" && known.StartsWith(section, StringComparison.Ordinal) && !known[section.Length..].Contains('.')
            )
            .Select(known => known[section.Length..])
            .ToArray();
        throw new InputException(
            $"{source}: unknown key {TextFile.Quote(name)}.{hint} "
                + (
                    siblings.Length > 0
                        ? $"[{section.TrimEnd('.')}] takes {string.Join(", ", siblings)}."
                        : "The sections are link, terrain, surface, transmitter, receiver, time, ephemeris, model and study."
                )
        );
    }

    private static string[] In(string section, string names) => [.. names.Split(' ').Select(name => $"{section}.{name}")];
}

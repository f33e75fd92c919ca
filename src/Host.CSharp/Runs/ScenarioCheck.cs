using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Runs;

/// <summary>Refuses a scenario that makes no sense, whether a file or a program gave it. Ranges are those of the table of keys.</summary>
internal static class ScenarioCheck
{
    public static void Check(Scenario scenario) => Refuse(scenario, Numbers(scenario), Faults(scenario));

    /// <summary>Throws for the first of some keys' numbers that is out of its range, or else for the first of some faults.</summary>
    public static void Refuse(Scenario scenario, IEnumerable<(string Key, double? Value)> numbers, IEnumerable<string> faults)
    {
        foreach (var (name, value) in numbers)
        {
            if (value is { } given)
                Values.InRange(given, Keys.Named(name).Least, Keys.Named(name).Most, $"{scenario.Source.Name}: {name}");
        }
        if (faults.FirstOrDefault() is { } fault)
            throw scenario.Error(fault);
    }

    private static IEnumerable<(string Key, double? Value)> Numbers(Scenario scenario) =>
        [
            ("link.frequency_hz", scenario.Radio.Frequency),
            ("link.bandwidth_hz", scenario.Radio.Bandwidth),
            ("link.required_power_dbw", scenario.Radio.RequiredPowerDbw),
            ("link.required_cn0_dbhz", scenario.Radio.RequiredCn0DbHz),
            ("link.noise_temperature_k", scenario.Radio.NoiseTemperature),
            ("link.data_rate_bps", scenario.Radio.DataRate),
            ("link.required_ebn0_db", scenario.Radio.RequiredEbN0Db),
            ("link.losses_db", scenario.Radio.LossesDb),
            ("link.min_window_s", scenario.Radio.LeastWindow),
            ("link.availability", scenario.Radio.Availability),
            ("link.fade_threshold_db", scenario.Radio.FadeThresholdDb),
            ("transmitter.power_w", scenario.Radio.Power),
            ("terrain.extent_m", scenario.Terrain.Extent),
            ("terrain.spacing_m", (scenario.Terrain as SyntheticTerrain)?.Spacing),
            ("surface.conductivity_s_per_m", scenario.Surface.Conductivity),
            ("surface.rms_height_m", scenario.Surface.RmsHeight),
            ("surface.correlation_length_m", scenario.Surface.CorrelationLength),
            ("surface.small_rms_height_m", scenario.Surface.SmallRmsHeight),
            ("surface.small_correlation_length_m", scenario.Surface.SmallCorrelationLength),
            ("surface.rock_abundance", scenario.Surface.RockAbundance),
            ("receiver.range_m", (scenario.Receiver.Location as InSky)?.Range),
            ("receiver.eccentricity", (scenario.Receiver.Location as KeplerOrbit)?.Elements.Eccentricity),
            ("model.convergence_epochs", scenario.Method.ConvergenceEpochs),
            .. Numbers("transmitter", scenario.Transmitter),
            .. Numbers("receiver", scenario.Receiver),
        ];

    private static (string Key, double? Value)[] Numbers(string end, RadioTerminal terminal) =>
        [
            ($"{end}.latitude_deg", (terminal.Location as Site)?.LatitudeDeg),
            ($"{end}.longitude_deg", (terminal.Location as Site)?.LongitudeDeg),
            ($"{end}.height_m", (terminal.Location as OnGround)?.Height),
            ($"{end}.antenna.diameter_m", (terminal.Antenna.Design as DishAntenna)?.Diameter),
            ($"{end}.antenna.efficiency", (terminal.Antenna.Design as DishAntenna)?.Efficiency),
            (
                $"{end}.antenna.gain_dbi",
                (terminal.Antenna.Design as BeamAntenna)?.GainDbi ?? (terminal.Antenna.Design as PatchAntenna)?.GainDbi
            ),
            ($"{end}.antenna.beamwidth_deg", (terminal.Antenna.Design as BeamAntenna)?.BeamwidthDeg),
            ($"{end}.antenna.elevation_deg", terminal.Antenna.ElevationDeg),
            ($"{end}.antenna.pointing_error_deg", terminal.Antenna.PointingErrorDeg),
            ($"{end}.heading_deg", terminal.Attitude.HeadingDeg),
            ($"{end}.pitch_deg", terminal.Attitude.PitchDeg),
            ($"{end}.roll_deg", terminal.Attitude.RollDeg),
            ($"{end}.forward_m", terminal.Forward),
            ($"{end}.right_m", terminal.Right),
        ];

    private static IEnumerable<string> Faults(Scenario scenario)
    {
        var receiver = scenario.Receiver.Location;
        var hasTimes = scenario.Schedule is not null || scenario.Transmitter.Location is Track;
        var isAloft = scenario.Transmitter.Location is OemOrbit or SpkOrbit or KeplerOrbit;
        if ((scenario.Transmitter.Location is not OnGround && !isAloft) || receiver is Track)
            yield return "the transmitter must be on the ground or in an orbit, and only it may have a track. The channel is reciprocal, so swap the ends.";
        if (scenario.Transmitter.Location is Track track && !IsWhole(track))
            yield return "the track needs at least two times, rising, with one place for each, and as many values in any other column.";
        foreach (var (end, terminal) in new[] { ("transmitter", scenario.Transmitter), ("receiver", scenario.Receiver) })
        {
            if (terminal.Antenna.Limits is { } limits && !(limits.MinElevationDeg <= limits.MaxElevationDeg))
                yield return $"{end}.antenna.min_elevation_deg is over {end}.antenna.max_elevation_deg. Swap them.";
        }
        if (scenario.Schedule is { } schedule && !(schedule.Step > 0 && schedule.Count is >= 1 and <= Limits.Epochs))
            yield return $"the schedule must have a positive step, and from 1 to {Limits.Epochs:N0} epochs.";
        if (isAloft && !hasTimes)
            yield return "the transmitter is aloft, so the scenario needs a schedule.";
        if (isAloft && receiver is not OnGround && scenario.Terrain is SyntheticTerrain { Shape: SyntheticShape.Plane })
            yield return "terrain.synthetic is \"plane\", but a transmitter aloft flies over a whole body. Use \"sphere\", or a DEM.";
        if (isAloft && receiver is not OnGround && scenario.Perturbation is { Heights: not null } or { Shift: not null })
            yield return "study.uncertainty.dem_rms_m and position_rms_m need a terminal on the ground. Leave them out for a transmitter aloft.";
        if (!hasTimes && receiver is not (InSky or OnGround))
            yield return "the receiver moves, so the scenario needs a schedule.";
        if (receiver is InSky { Directions.IsDefaultOrEmpty: true } or OnEarth { Stations.IsDefaultOrEmpty: true })
            yield return "the receiver's list is empty. Give at least one direction or station.";
        if (hasTimes && receiver is InSky { Directions.Length: > 1 } sky)
            yield return $"the receiver has {sky.Directions.Length} directions, but a track or a series runs in time. Give one azimuth_deg and one elevation_deg.";
        if (scenario.Radio is { RequiredCn0DbHz: not null, NoiseTemperature: null })
            yield return "link.required_cn0_dbhz needs link.noise_temperature_k. Give that too.";
        if (scenario.Radio is { RequiredCn0DbHz: not null, RequiredPowerDbw: not null })
            yield return "link.required_power_dbw and link.required_cn0_dbhz are both given. Keep one.";
        if (scenario.Radio is { DataRate: not null } and ({ RequiredCn0DbHz: not null } or { RequiredPowerDbw: not null }))
            yield return "link.data_rate_bps sets the required power, and another is given too. Keep one.";
        if (
            scenario.Radio is { DataRate: not null, RequiredEbN0Db: null } or { RequiredEbN0Db: not null, NoiseTemperature: null }
        )
            yield return "a data rate needs link.required_ebn0_db and link.noise_temperature_k. Give both.";
        if (scenario.Method is { IsPublished: true, Diffraction: Diffraction.Wave })
            yield return "model.diffraction is \"wave\", which cannot correct the sums of the published preset. Use knife-edge, or the physical preset.";
        if (scenario.Method is { IsPublished: true, Shadowing: Shadowing.Conserving })
            yield return "model.shadowing is \"conserving\", which changes the coherent factor that the published preset keeps. Use smith, or the physical preset.";
        var dems = (scenario.Terrain as DemTerrain)?.Paths.Length ?? 1;
        if (
            new[] { scenario.Surface.RmsHeights.Length, scenario.Surface.CorrelationLengths.Length }.Any(count =>
                count > 0 && count != dems
            )
        )
            yield return $"a list in [surface] needs a value for each of the {dems} DEMs. Give that many, or one for all.";
        if (scenario.Method.Diffraction == Diffraction.DeltaBullington && !scenario.IsSurfaceLink)
            yield return "model.diffraction is \"delta-bullington\", which needs both ends on the ground. Use wave, or receiver.kind = \"surface\".";
    }

    private static bool IsWhole(Track track) =>
        track.Times.Length >= 2
        && track.Places.Length == track.Times.Length
        && new[] { track.HeadingsDeg, track.PitchesDeg, track.RollsDeg, track.Heights }.All(column =>
            column.IsEmpty || column.Length == track.Times.Length
        )
        && track.Times.Zip(track.Times.Skip(1)).All(pair => pair.First < pair.Second);
}

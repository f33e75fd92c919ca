using Multipath.Simulation.Formats.Patterns;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads the antenna and polarisation of a scenario's [transmitter] or [receiver].</summary>
internal static class AntennaSection
{
    /// <param name="read">The scenario.</param>
    /// <param name="end">"transmitter" or "receiver".</param>
    /// <param name="frequency">The carrier in hertz.</param>
    /// <param name="onGround">Whether the antenna stands on the terrain. A receiver that does not always faces the transmitter.</param>
    public static AntennaMount Read(KeyReader read, string end, double frequency, bool onGround)
    {
        var prefix = $"{end}.antenna.";
        var design = ReadDesign(read, prefix, frequency);
        var file = (design as FileAntenna)?.Loaded;
        var mount = new AntennaMount(design);
        if (file is not { Pattern.IsFields: true })
            mount = WithPolarization(read, end, file?.Polarization ?? "rhcp", mount);
        if (!mount.HasAxis)
            return mount;
        double PointingError() => read.Optional(prefix + "pointing_error_deg") ?? 0;
        if (!onGround && end == "receiver")
            return mount with { PointingErrorDeg = PointingError() };

        var aimed = read.Has(prefix + "azimuth_deg") || read.Has(prefix + "elevation_deg");
        if (read.Choice(prefix + "pointing", (mount.FollowsOtherEnd || !onGround) && !aimed ? "track" : "fixed") == "track")
            return mount with { Tracks = true, Limits = ReadLimits(read, prefix), PointingErrorDeg = PointingError() };
        return mount with
        {
            Tracks = false,
            AzimuthDeg = read.Number(prefix + "azimuth_deg"),
            ElevationDeg = read.Number(prefix + "elevation_deg", mount.AxisElevationDeg),
        };
    }

    /// <summary>The antenna with its file read for a frequency, unless it has been.</summary>
    public static FileAntenna Load(FileAntenna antenna, double frequency)
    {
        if (antenna.Loaded is { } loaded && loaded.Path == antenna.Path && loaded.Frequency == frequency)
            return antenna;
        var warnings = new WarningLog();
        var file = PatternFile.Read(antenna.Path, frequency, warnings);
        return antenna with
        {
            Loaded = new LoadedPattern(
                antenna.Path,
                frequency,
                file.Pattern,
                file.Polarization,
                file.DefaultElevation,
                warnings.All
            ),
        };
    }

    /// <summary>A polarisation by its name, or by its slant in degrees. <paramref name="where"/> starts a message.</summary>
    public static Jones Polarization(string text, string where) =>
        Values.TryNumber(text, out var slant)
            ? Jones.Slant(Values.InRange(slant, -180, 180, where))
            : PolarizationName(text, where) switch
            {
                "rhcp" => Jones.RightCircular,
                "lhcp" => Jones.LeftCircular,
                "h" => Jones.Horizontal,
                _ => Jones.Vertical,
            };

    private static string PolarizationName(string text, string where) => Values.Choice(text, ["rhcp", "lhcp", "h", "v"], where);

    private static AntennaDesign ReadDesign(KeyReader read, string prefix, double frequency)
    {
        var likely =
            read.Has(prefix + "file") ? "file"
            : read.Has(prefix + "diameter_m") || read.Has(prefix + "beamwidth_deg") ? "dish"
            : "isotropic";
        return read.Choice(prefix + "type", likely) switch
        {
            "isotropic" => new IsotropicAntenna(),
            "dipole" => new DipoleAntenna(),
            "dsn-34m" => DishAntenna.Dsn34m,
            "file" => Load(new FileAntenna(read.File(prefix + "file")), frequency),
            // One broad lobe stands for nothing sharper than a small horn.
            "patch" => new PatchAntenna(read.Number(prefix + "gain_dbi", new PatchAntenna().GainDbi, least: 1, most: 25)),
            _ when read.Has(prefix + "diameter_m") || !read.Has(prefix + "gain_dbi") => new DishAntenna(
                read.Number(prefix + "diameter_m", least: Units.Wavelength(frequency)),
                read.Number(prefix + "efficiency")
            ),
            _ => new BeamAntenna(read.Number(prefix + "gain_dbi"), read.Number(prefix + "beamwidth_deg")),
        };
    }

    private static DirectionRange? ReadLimits(KeyReader read, string prefix)
    {
        var anywhere = new DirectionRange();
        // One azimuth alone bounds nothing, so each needs the other.
        var hasAzimuths = read.Has(prefix + "min_azimuth_deg") || read.Has(prefix + "max_azimuth_deg");
        var limits = new DirectionRange(
            hasAzimuths ? read.Number(prefix + "min_azimuth_deg") : anywhere.MinAzimuthDeg,
            hasAzimuths ? read.Number(prefix + "max_azimuth_deg") : anywhere.MaxAzimuthDeg,
            read.Optional(prefix + "min_elevation_deg") ?? anywhere.MinElevationDeg,
            read.Optional(prefix + "max_elevation_deg") ?? anywhere.MaxElevationDeg
        );
        return limits == anywhere ? null : limits;
    }

    private static AntennaMount WithPolarization(KeyReader read, string end, string otherwise, AntennaMount mount)
    {
        var key = $"{end}.polarization";
        var text = read.Text(key, otherwise);
        var pure = Polarization(text, read.Where(key));
        read.Keep<object>(key, Values.TryNumber(text, out var slant) ? slant : PolarizationName(text, read.Where(key)));

        var rejection = $"{end}.antenna.cross_polarization_db";
        var axialRatio = $"{end}.antenna.axial_ratio_db";
        read.NotBoth(rejection, axialRatio);
        if (!read.Has(rejection) && !read.Has(axialRatio))
            return mount with { Polarization = pure };
        var ellipse = read.Has(rejection)
            ? pure.WithRejection(read.Number(rejection))
            : pure.WithAxialRatio(read.Number(axialRatio));
        // A linear polarisation has its own tilt. A circular one's ellipse starts along h, which is a tilt of 90°.
        if (pure.Hand == 0)
            return mount with { Polarization = ellipse };
        return read.Optional($"{end}.antenna.ellipse_tilt_deg") is { } tilt
            ? mount with
            {
                Polarization = ellipse.Turned(tilt - 90),
            }
            : mount with
            {
                Polarization = ellipse,
                TakesWorstTilt = true,
            };
    }
}

using Multipath.Simulation.Formats.Patterns;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads the antenna and polarisation of a scenario's [transmitter] or [receiver].</summary>
internal static class AntennaSection
{
    /// <param name="read">The scenario.</param>
    /// <param name="end">"transmitter" or "receiver".</param>
    /// <param name="frequency">The carrier in hertz.</param>
    /// <param name="onGround">Whether the antenna stands on the terrain. One that does not always faces the site.</param>
    public static AntennaMount Read(KeyReader read, string end, double frequency, bool onGround)
    {
        var prefix = $"{end}.antenna.";
        var design = ReadDesign(read, prefix, frequency);
        var file = (design as FileAntenna)?.Loaded;
        var mount = new AntennaMount(design)
        {
            Polarization = file is { Pattern.IsFields: true } ? null : ReadPolarization(read, end, file?.Polarization ?? "rhcp"),
        };
        if (!onGround || !mount.HasAxis)
            return mount;

        var aimed = read.Has(prefix + "azimuth_deg") || read.Has(prefix + "elevation_deg");
        if (read.Choice(prefix + "pointing", mount.FollowsOtherEnd && !aimed ? "track" : "fixed") == "track")
            return mount with { Tracks = true };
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

    private static Jones ReadPolarization(KeyReader read, string end, string otherwise)
    {
        var key = $"{end}.polarization";
        var text = read.Text(key, otherwise);
        var pure = Polarization(text, read.Where(key));
        read.Keep<object>(key, Values.TryNumber(text, out var slant) ? slant : PolarizationName(text, read.Where(key)));

        var rejection = $"{end}.antenna.cross_polarization_db";
        var axialRatio = $"{end}.antenna.axial_ratio_db";
        read.NotBoth(rejection, axialRatio);
        if (read.Has(rejection))
            return pure.WithRejection(read.Number(rejection));
        return read.Has(axialRatio) ? pure.WithAxialRatio(read.Number(axialRatio)) : pure;
    }
}

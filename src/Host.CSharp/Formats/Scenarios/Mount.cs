using Multipath.Simulation.Formats.Patterns;

namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>An antenna and how it is pointed.</summary>
/// <param name="Antenna">The antenna, not yet placed.</param>
/// <param name="Tracks">Whether it follows the other end.</param>
/// <param name="Azimuth">For a fixed antenna, its azimuth in degrees.</param>
/// <param name="Elevation">Its elevation; null if it has no pointing.</param>
internal sealed record Mount(Antenna Antenna, bool Tracks, double Azimuth, double? Elevation)
{
    /// <summary>A round figure for the Deep Space Network's 34 m antennas; give a dish by its gain for a link budget.</summary>
    private const double DsnEfficiency = 0.7;

    /// <param name="read">The scenario.</param>
    /// <param name="end">"transmitter" or "receiver".</param>
    /// <param name="frequency">The carrier in hertz.</param>
    /// <param name="onGround">Whether the antenna stands on the terrain. One that does not always faces the site.</param>
    public static Mount Read(KeyReader read, string end, double frequency, bool onGround)
    {
        string Key(string name) => $"{end}.antenna.{name}";
        var likely =
            read.Has(Key("file")) ? "file"
            : read.Has(Key("diameter_m")) || read.Has(Key("beamwidth_deg")) ? "dish"
            : "isotropic";
        var type = read.Choice(Key("type"), ["isotropic", "dipole", "dsn-34m", "dish", "patch", "file"], likely);
        var file = type == "file" ? PatternFile.Read(read.File(Key("file")), frequency, read.Notes) : null;
        var pattern = file?.Pattern
            ?? type switch
            {
                "isotropic" => Pattern.Isotropic,
                "dipole" => Pattern.Dipole,
                "dsn-34m" => Antennas.Dish(34, DsnEfficiency, frequency),
                "patch" => Pattern.NewPatch(Units.Ratio(read.Number(Key("gain_dbi"), 1, 25, 6))),
                _ when read.Has(Key("diameter_m")) || !read.Has(Key("gain_dbi")) => Antennas.Dish(
                    read.Number(Key("diameter_m"), Units.Wavelength(frequency), 1000),
                    read.Number(Key("efficiency"), 0.05, 1, 0.6),
                    frequency
                ),
                _ => Antennas.DishOfBeam(read.Number(Key("gain_dbi"), 0, 100), read.Number(Key("beamwidth_deg"), 1e-3, 170)),
            };
        // At a fifth over the gain of a uniformly lit aperture, the half-power beam alone would hold about all the power.
        if (pattern is Pattern.Dish dish && dish.peakGain > 1.2 * dish.ka * dish.ka)
            read.Notes.Add(
                "dish-gain",
                $"{Key("gain_dbi")} is more than the {Units.Decibels(dish.ka * dish.ka):0.0} dBi that a dish with this beamwidth_deg can have. Check both."
            );
        var antenna = Antennas.Upright(
            pattern,
            pattern.IsFields ? Jones.RightCircular : ReadPolarization(read, end, file?.Polarization ?? "rhcp"),
            Vec3.UnitZ
        );
        if (!onGround || type is "isotropic" or "dipole")
            return new Mount(antenna, !onGround, 0, null);
        var aimed = read.Has(Key("azimuth_deg")) || read.Has(Key("elevation_deg"));
        return read.Choice(Key("pointing"), ["fixed", "track"], pattern.IsDish && !aimed ? "track" : "fixed") == "track"
            ? new Mount(antenna, true, 0, null)
            : new Mount(
                antenna,
                false,
                read.Number(Key("azimuth_deg"), -360, 360, 0),
                read.Number(Key("elevation_deg"), -90, 90, file?.DefaultElevation ?? (pattern.IsDish ? 0 : 90))
            );
    }

    /// <summary>The antenna in place.</summary>
    /// <param name="axes">The change from the scene's frame to east, north and up at the antenna.</param>
    /// <param name="toward">The unit vector to the other end.</param>
    public Antenna Place(Rotation axes, Vec3 toward)
    {
        var upright = Antennas.Stand(axes.Row3, Antenna);
        return Tracks ? Antennas.Point(toward, toward, upright)
            : Elevation is { } elevation
                ? Antennas.Point(
                    axes.Undo(Horizon.Direction(Azimuth, elevation)),
                    axes.Undo(Horizon.Direction(Azimuth, 0)),
                    upright
                )
            : upright;
    }

    private static Jones ReadPolarization(KeyReader read, string end, string otherwise)
    {
        var (key, rejection, axial) = (
            $"{end}.polarization",
            $"{end}.antenna.cross_polarization_db",
            $"{end}.antenna.axial_ratio_db"
        );
        var pure = Values.TryNumber(read.Text(key, otherwise), out _)
            ? Jones.Slant(read.Number(key, -180, 180))
            : read.Choice(key, ["rhcp", "lhcp", "h", "v"], otherwise) switch
            {
                "rhcp" => Jones.RightCircular,
                "lhcp" => Jones.LeftCircular,
                "h" => Jones.Horizontal,
                _ => Jones.Vertical,
            };
        read.NotBoth(rejection, axial);
        return read.Optional(rejection, 0, 200) is { } weaker ? pure.WithRejection(weaker)
            : read.Optional(axial, 0, 200) is { } ratio ? pure.WithAxialRatio(ratio)
            : pure;
    }
}

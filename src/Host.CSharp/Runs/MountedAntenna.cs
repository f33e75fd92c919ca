using Multipath.Simulation.Formats.Scenarios;

namespace Multipath.Simulation.Runs;

/// <summary>A terminal's antenna at the link's frequency, ready to be put in place.</summary>
internal sealed class MountedAntenna
{
    /// <summary>At a fifth over the gain of a uniformly lit aperture, the half-power beam alone would hold about all the power.</summary>
    private const double MostExcessGain = 1.2;

    private readonly AntennaMount mount;
    private readonly Antenna antenna;

    /// <summary>Whether it is on a vehicle that the model knows, as all but a receiver off the ground are.</summary>
    private readonly bool isCarried;
    private readonly bool follows;
    private readonly Obstruction[] mask;

    /// <param name="terminal">The terminal.</param>
    /// <param name="end">"transmitter" or "receiver", for messages.</param>
    /// <param name="frequency">The carrier in hertz.</param>
    /// <param name="warnings">Receives what is doubtful about the antenna.</param>
    public MountedAntenna(RadioTerminal terminal, string end, double frequency, WarningLog warnings)
    {
        var isOnGround = terminal.Location is OnGround;
        isCarried = isOnGround || end == "transmitter";
        var given = terminal.Antenna;
        follows = !isCarried || (given.HasAxis && (isOnGround ? given.FollowsOtherEnd : given.Tracks ?? !given.IsAimed));
        mask = [.. (terminal.BodyMask?.Parts ?? []).Select(part => new Obstruction(part.Directions.Sector, part.LossDb))];
        mount = terminal.Antenna.Design is FileAntenna named
            ? terminal.Antenna with
            {
                Design = AntennaSection.Load(named, frequency),
            }
            : terminal.Antenna;
        var file = (mount.Design as FileAntenna)?.Loaded;
        warnings.AddRange(file?.Warnings ?? []);

        var pattern = mount.Design switch
        {
            DipoleAntenna => Pattern.Dipole,
            PatchAntenna patch => Pattern.NewPatch(Units.Ratio(patch.GainDbi)),
            DishAntenna aperture => Antennas.Dish(aperture.Diameter, aperture.Efficiency, frequency),
            BeamAntenna beam => Antennas.DishOfBeam(beam.GainDbi, beam.BeamwidthDeg),
            _ => file?.Pattern ?? Pattern.Isotropic,
        };
        if (pattern is Pattern.Dish dish && dish.peakGain > MostExcessGain * dish.ka * dish.ka)
            warnings.Add(
                "dish-gain",
                $"{end}.antenna.gain_dbi is more than the {Units.Decibels(dish.ka * dish.ka):0.0} dBi that a dish with this beamwidth_deg can have. Check both."
            );
        var polarization = pattern.IsFields
            ? Jones.RightCircular
            : mount.Polarization ?? AntennaSection.Polarization(file?.Polarization ?? "rhcp", $"{end}.polarization");
        antenna = Antennas.Upright(pattern, polarization, Vec3.UnitZ);
    }

    /// <summary>Whether the tilt of its ellipse is left to be the worst.</summary>
    public bool TakesWorstTilt => mount.TakesWorstTilt;

    /// <summary>The antenna in place, on an upright vehicle that faces north.</summary>
    /// <param name="axes">The change from the scene's frame to east, north and up at the antenna.</param>
    /// <param name="toward">The unit vector to the other end.</param>
    public Antenna Place(Rotation axes, Vec3 toward) => Place(axes.Row3, axes, toward);

    /// <summary>The antenna in place.</summary>
    /// <param name="vertical">The local vertical.</param>
    /// <param name="body">The change from the scene's frame to the vehicle's right, forward and up.</param>
    /// <param name="toward">The unit vector to the other end.</param>
    public Antenna Place(Vec3 vertical, Rotation body, Vec3 toward)
    {
        var limits = follows && isCarried ? mount.Limits?.Sector : null;
        var error = follows ? mount.PointingErrorDeg : 0;
        var standing = Antennas.Stand(vertical, antenna);
        if (!body.Row3.Equals(vertical) || limits is not null || error > 0 || mask.Length > 0)
            standing = Mountings.Mount(body, limits, error, mask, standing);

        if (follows)
            return Antennas.Point(toward, toward, standing);
        if (!mount.HasAxis)
            return standing;
        var azimuth = mount.AzimuthDeg ?? 0;
        return Antennas.Point(
            body.Undo(Horizon.Direction(azimuth, mount.AxisElevationDeg)),
            body.Undo(Horizon.Direction(azimuth, 0)),
            standing
        );
    }
}

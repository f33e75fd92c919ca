namespace Multipath.Simulation.Formats.Scenarios;

/// <summary>Reads the vehicle of a scenario's [transmitter] or [receiver]. A key that is not given stays out of the record.</summary>
internal static class VehicleSection
{
    public static bool FollowsGround(KeyReader read, string end) =>
        read.Has($"{end}.attitude") && read.Choice($"{end}.attitude") == "ground";

    /// <summary>The terminal with its vehicle, unless it is a receiver off the ground.</summary>
    public static RadioTerminal Read(KeyReader read, string end, RadioTerminal terminal)
    {
        var onGround = terminal.Location is OnGround;
        if (!onGround && end == "receiver")
            return terminal;
        var track = terminal.Location as Track;
        var followsGround = onGround && FollowsGround(read, end);

        // A key that a track or a flight overrules is left unread, and so is named as ignored.
        double Number(string name, bool isOverruled = false) => isOverruled ? 0 : read.Optional($"{end}.{name}") ?? 0;
        return terminal with
        {
            Attitude = new Attitude(
                Number("heading_deg", track is not null && (followsGround || !track.HeadingsDeg.IsEmpty)),
                Number("pitch_deg", track is { PitchesDeg.IsEmpty: false }),
                Number("roll_deg", track is { RollsDeg.IsEmpty: false })
            )
            {
                FollowsGround = followsGround,
            },
            Forward = Number("forward_m", !onGround),
            Right = Number("right_m", !onGround),
            BodyMask = read.Has($"{end}.body_mask") ? BodyMaskFile.Read(read.File($"{end}.body_mask")) : null,
        };
    }
}

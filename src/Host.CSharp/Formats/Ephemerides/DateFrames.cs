namespace Multipath.Simulation.Formats.Ephemerides;

/// <summary>The frames that follow Earth's equator, equinox or ecliptic, by the names that OEMs and frame kernels give them.</summary>
internal static class DateFrames
{
    /// <summary>The change to the frame from J2000, at the time of the state; null if the name is not one of them.</summary>
    public static Func<double, Rotation>? Named(string name) =>
        string.Concat(name.Where(char.IsLetter)).ToUpperInvariant() switch
        {
            "MOD" or "MODEARTH" or "MEANOFDATE" or "MEANEQUATORANDEQUINOXOFDATE" => Orientation.Precession,
            "TOD" or "TODEARTH" or "TRUEOFDATE" or "TRUEEQUATORANDEQUINOXOFDATE" => Equinox.TrueOfDate,
            "TEME" or "TEMEOFDATE" => Equinox.TrueEquatorMeanEquinox,
            "MEANECLIPTICANDEQUINOXOFDATE" => Equinox.EclipticOfDate,
            _ => null,
        };

    /// <summary>The same for a frame that is frozen at an epoch, which the file must give.</summary>
    public static Func<double, Rotation>? OfEpoch(string name) =>
        string.Concat(name.Where(char.IsLetter)).ToUpperInvariant() switch
        {
            "MOE" or "MOEEARTH" or "MEANOFEPOCH" => Named("MOD"),
            "TOE" or "TOEEARTH" or "TRUEOFEPOCH" => Named("TOD"),
            "TEMEOFEPOCH" => Named("TEME"),
            _ => null,
        };

    /// <summary>A frame as it stood at an ephemeris time, or the frame itself if there is none.</summary>
    public static Func<double, Rotation> Frozen(Func<double, Rotation> frame, double? epoch)
    {
        if (epoch is not { } et)
            return frame;
        var fixedTurn = frame(et);
        return _ => fixedTurn;
    }
}

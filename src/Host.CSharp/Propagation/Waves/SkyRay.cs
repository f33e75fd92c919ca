namespace Multipath.Simulation.Propagation.Waves;

/// <summary>One epoch's direct ray to a receiver off the ground, as a march is asked about it.</summary>
internal sealed class SkyRay
{
    /// <summary>A receiver within this many metres may be among the hills, and ground past it must not shade it.</summary>
    private const double AmongHills = 5e5;

    /// <summary>The least length of a profile, in the antenna's height plus a wavelength.</summary>
    private const double LeastProfile = 20;

    /// <summary>A profile ends by this share of the way to a near receiver, so that the receiver is past its end.</summary>
    private const double ShortOfReceiver = 0.95;

    /// <summary>Lengths are rounded down to this many in each doubling, so that epochs share marches.</summary>
    private const double LengthsInDoubling = 4;

    public SkyRay(LinkView view, WaveSetting setting)
    {
        Link = view.Link;
        Skyline = view.Skyline;
        Setting = setting;
        Plane = PathPlane.Toward(Link.Transmitter.Position, Link.Transmitter.Antenna.Up, Link.Direction);
        Elevation = Plane.Elevation(Link.Direction);
        Takes = new WaveEnd(Link.Receiver.Antenna, receives: true).Takes(Plane, Elevation);
    }

    public Link Link { get; }

    public SkylinePoint Skyline { get; }

    public WaveSetting Setting { get; }

    public PathPlane Plane { get; }

    /// <summary>In radians.</summary>
    public double Elevation { get; }

    /// <summary>What the receiver makes of unit h and unit v.</summary>
    public Jones Takes { get; }

    /// <summary>In degrees. A fixed terminal stands at the origin, where the scene's axes are east, north and up.</summary>
    public double Azimuth => Horizon.Azimuth(Plane.Ahead);

    /// <summary>How far the profile may run: without end, unless the receiver is near.</summary>
    public double ProfileLength
    {
        get
        {
            if (Link.Range > AmongHills)
                return double.PositiveInfinity;
            // Under a receiver overhead, the ground must still hold the mirror point's Fresnel zones.
            var least = Math.Min(Link.Range, LeastProfile * (Setting.Height + Setting.Wavelength));
            var level = Math.Max(Link.Range * Math.Cos(Elevation), least);
            return Math.Pow(2, Math.Floor(LengthsInDoubling * Math.Log2(ShortOfReceiver * level)) / LengthsInDoubling);
        }
    }
}

namespace Multipath.Physics

open System.Numerics
open System.Runtime.CompilerServices

/// One end of a link, in a frame fixed to the ground, in metres and seconds.
type Terminal =
    {
        /// Where the antenna is.
        Position: Vec3
        /// How it moves.
        Velocity: Vec3
        /// The antenna.
        Antenna: Antenna
    }

/// The path from the transmitter to a point and on to the receiver.
[<Struct>]
type Bounce =
    {
        /// The unit vector toward the point.
        Ki: Vec3
        /// The unit vector from it to the receiver.
        Ks: Vec3
        /// The first leg's length.
        R1: float
        /// The second leg's length.
        R2: float
        /// R1 + R2 less the direct range.
        Excess: float
    }

/// Two terminals at one instant. Amplitudes are relative to the free-space ray between matched isotropic antennas.
/// `sceneRadius` bounds the distance from the transmitter to any point that will be asked about.
[<Sealed>]
type Link(frequency: float<Hz>, transmitter: Terminal, receiver: Terminal, sceneRadius: float<m>) =
    let origin = transmitter.Position
    let baseline = receiver.Position - origin
    let range = baseline.Length
    let direction = baseline.Unit()
    let wavenumber = float (Units.wavenumber frequency)
    let onAxis = Antennas.receive receiver.Antenna direction
    // The scene fills under a fiftieth of the beam; a tabulated pattern may have finer detail than its scale tells.
    let distant =
        match receiver.Antenna.OwnPattern with
        | Pattern.Gains _
        | Pattern.Phased _
        | Pattern.Fields _ -> float sceneRadius / range < 1e-4
        | _ -> float sceneRadius / range < 0.02 * min 0.1 receiver.Antenna.AngularScale

    /// The link as a coherent sum needs it, for a transmitter at a height over the ground and a receiver off it.
    /// An isotropic antenna's h and v spin round the foot of its mast, which would cancel a mirror image in the first
    /// Fresnel zones there. Ludwig's third definition about the receiver's azimuth is the same in the link's plane, and smooth.
    member link.SmoothAtNadir(height: float<m>) : Link =
        let antenna = transmitter.Antenna
        let mirrored = direction - antenna.Up * (2.0 * dot direction antenna.Up)
        let sine = -(dot mirrored antenna.Axis)
        // The nadir matters above 30° of elevation, and while its path is within 40 radians of the image ray's.
        if not antenna.OwnPattern.IsIsotropic || sine < 0.5 || wavenumber * float height * (1.0 - sine) > 40.0 then
            link
        else
            let ahead = cross (antenna.Axis.Normal mirrored) antenna.Axis
            Link(frequency, { transmitter with Antenna = Antennas.point ahead ahead antenna }, receiver, sceneRadius)

    /// The link some seconds later, with each end moved at its velocity and neither antenna turned.
    member internal _.After(seconds: float) : Link =
        let moved (terminal: Terminal) =
            { terminal with Position = terminal.Position + terminal.Velocity * seconds }
        Link(frequency, moved transmitter, moved receiver, sceneRadius)

    /// The transmitter.
    member _.Transmitter: Terminal = transmitter

    /// The receiver.
    member _.Receiver: Terminal = receiver

    /// k, in radians a metre.
    member _.Wavenumber: float = wavenumber

    /// The length of the direct ray.
    member _.Range: float = range

    /// The unit vector along the direct ray.
    member _.Direction: Vec3 = direction

    /// Whether the whole scene lies so near the receiver's line of sight that one antenna vector serves it all.
    member internal _.Distant: bool = distant

    /// The receiving antenna's vector for a ray along ks.
    member internal _.Receiving(ks: Vec3) : ComplexVec3 =
        if distant then onAxis else Antennas.receive receiver.Antenna ks

    /// The free-space ray's amplitude: both antennas' gains and their polarisation match. Exactly zero where the
    /// polarisations are orthogonal to rounding error.
    member _.FreeSpace: Complex =
        let sent = Antennas.transmit transmitter.Antenna direction
        let amplitude = Antennas.couple onAxis sent
        if norm amplitude < 1e-24 * sent.Power * onAxis.Power then Complex.Zero else amplitude

    /// (λ/4πR)², the power gain that amplitudes are relative to.
    member _.PathGain: float = square (0.5 / (wavenumber * range))

    /// The direct ray's Doppler shift in hertz.
    member _.Doppler: float = -wavenumber / (2.0 * Pi) * dot direction (receiver.Velocity - transmitter.Velocity)

    /// The path by way of a point. The excess is formed without subtracting the two long legs.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.Via(point: Vec3) : Bounce =
        let first = point - origin
        let second = baseline - first
        let r1 = first.Length
        let r2 = second.Length
        { Ki = first * (1.0 / r1)
          Ks = second * (1.0 / r2)
          R1 = r1
          R2 = r2
          Excess = r1 + (dot first first - 2.0 * dot baseline first) / (r2 + range) }

    /// A path's Doppler shift less the direct ray's, in hertz.
    member _.RelativeDoppler(path: Bounce) : float =
        let rate = dot (path.Ks - direction) receiver.Velocity - dot (path.Ki - direction) transmitter.Velocity
        -wavenumber / (2.0 * Pi) * rate

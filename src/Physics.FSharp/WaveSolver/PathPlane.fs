namespace Multipath.Physics

open System
open System.ComponentModel
open System.Numerics

/// The vertical plane in which a profile lies, in the frame of the terminals.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type PathPlane =
    {
        /// The antenna that the profile starts from.
        Origin: Vec3
        /// The level unit vector along it.
        Ahead: Vec3
        /// The vertical at that antenna.
        Up: Vec3
    }

    /// The plane through an antenna that holds a direction.
    static member Toward(origin: Vec3, up: Vec3, direction: Vec3) : PathPlane =
        { Origin = origin; Ahead = cross (up.Normal direction) up; Up = up }

    /// The unit vector at an elevation in radians.
    member plane.Direction(elevation: float) : Vec3 = plane.Ahead * cos elevation + plane.Up * sin elevation

    /// The elevation in radians of a vector in the plane.
    member plane.Elevation(direction: Vec3) : float = atan2 (dot direction plane.Up) (dot direction plane.Ahead)

    /// The h and v of a field that travels at an elevation.
    member plane.Resolve(field: ComplexVec3, elevation: float) : Jones =
        plane.ResolveAlong(field, plane.Direction elevation)

    member internal plane.ResolveAlong(field: ComplexVec3, direction: Vec3) : Jones =
        let h = cross plane.Up plane.Ahead
        { H = field.Dot h; V = field.Dot(cross h direction) }

/// A level ridge across a path, too far off to be meshed, that may hide the receiver from the ground before it.
/// The default value hides nothing.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type Screen =
    {
        /// A point on its crest.
        Crest: Vec3
        /// The upward normal of the plane through the crest and the receiver.
        Normal: Vec3
    }

    /// The ridge whose crest lies in a path's plane, at an offset from the plane's origin.
    static member Across(plane: PathPlane, offset: Vec3, receiver: Vec3) : Screen =
        let crest = plane.Origin + offset
        { Crest = crest; Normal = plane.Direction(plane.Elevation(receiver - crest) + Math.PI / 2.0) }

    /// Whether the ray from a point to the receiver passes under the crest.
    member screen.Hides(point: Vec3) : bool = dot (point - screen.Crest) screen.Normal < 0.0

/// An end of a link as the wave solver sees it. The channel is reciprocal, so a march may start from either end.
[<Struct; NoComparison>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type WaveEnd =
    {
        /// Its antenna.
        Antenna: Antenna
        /// Whether it is the link's receiver, whose vector has that convention's sign.
        Receives: bool
    }

    member private this.Along(direction: Vec3) : ComplexVec3 =
        if this.Receives then
            (Antennas.receive this.Antenna -direction).Conjugate()
        else
            Antennas.transmit this.Antenna direction

    /// The h and v that it sends at an elevation, as the source of a march.
    member this.Sends(plane: PathPlane, elevation: float) : Jones =
        let direction = plane.Direction elevation
        plane.ResolveAlong(this.Along direction, direction)

    /// What it makes of unit h and unit v that travel at an elevation.
    member this.Takes(plane: PathPlane, elevation: float) : Jones =
        let direction = plane.Direction elevation
        plane.ResolveAlong(this.Along(-direction), direction)

/// What a broad antenna takes at each elevation in a plane, tabulated for when it is asked millions of times.
[<Sealed>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type TabulatedTakes(antenna: WaveEnd, plane: PathPlane) =
    /// Half a degree apart, a dipole's pattern is interpolated to 1e-4.
    [<Literal>]
    let Steps = 360

    let table = Array.init (Steps + 1) (fun i -> antenna.Takes(plane, Math.PI * (float i / float Steps - 0.5)))

    /// As `WaveEnd.Takes`, at an elevation in radians.
    member _.At(elevation: float) : Jones =
        let position = Math.Clamp(elevation / Math.PI + 0.5, 0.0, 1.0) * float Steps
        let below = min (Steps - 1) (int position)
        let past = position - float below
        { H = table[below].H * (1.0 - past) + table[below + 1].H * past
          V = table[below].V * (1.0 - past) + table[below + 1].V * past }

/// The first Fresnel zone of a path.
module FresnelZone =
    /// Its radius at a distance along a path.
    [<CompiledName "Radius">]
    let radius (wavelength: float) (range: float) (along: float) : float =
        sqrt (max 0.0 (wavelength * along * (range - along) / range))

    /// The greatest ν of any ground in a profile, for a ray from the origin at an elevation in radians. It is −√2 where the
    /// ground just touches the first zone, and 0 where it touches the ray.
    [<CompiledName "Tightest">]
    let tightest (wavelength: float) (x: float[]) (z: float[]) (elevation: float) (range: float) : float =
        let struct (sine, cosine) = Math.SinCos elevation
        let along (i: int) = x[i] * cosine + z[i] * sine
        let above (i: int) = z[i] * cosine - x[i] * sine
        // ν |ν| has the order of ν, and needs no root.
        let signedSquare (distance: float) (height: float) =
            if distance > 0.0 && distance < range then
                2.0 * height * abs height * range / (wavelength * distance * (range - distance))
            else
                -infinity
        let mutable greatest = -infinity
        for i in 1 .. x.Length - 1 do
            let start = along (i - 1)
            let finish = along i
            let height = above i
            let rise = height - above (i - 1)
            greatest <- Double.MaxNative(greatest, signedSquare finish height)
            // Along a straight piece, ν is stationary at its mirror point. Slope and offset are both times the run.
            let offset = height * (finish - start) - rise * finish
            let mirror = offset * range / (2.0 * offset + rise * range)
            if mirror > start && mirror < finish then
                greatest <-
                    Double.MaxNative(greatest, signedSquare mirror ((offset + rise * mirror) / (finish - start)))
        Math.CopySign(sqrt (abs greatest), greatest)

/// Amplitudes between the two ends of a march.
[<EditorBrowsable(EditorBrowsableState.Never)>]
module WaveCoupling =
    /// The amplitude that an antenna takes from a field, given what it makes of unit h and v.
    [<CompiledName "Between">]
    let between (takes: Jones) (field: Jones) : Complex = takes.H * field.H + takes.V * field.V

    /// The power of a field in both polarisations.
    [<CompiledName "Power">]
    let power (field: Jones) : float = norm field.H + norm field.V

/// The parts of a link's free-space ray, as ratios of power.
[<Struct>]
[<EditorBrowsable(EditorBrowsableState.Never)>]
type LinkGains =
    {
        /// The transmitting antenna's gain toward the receiver.
        Transmit: float
        /// The receiving antenna's gain toward the transmitter.
        Receive: float
    }

    /// The gains along a link's direct ray.
    static member Of(link: Link) : LinkGains =
        { Transmit = (Antennas.transmit link.Transmitter.Antenna link.Direction).Power
          Receive = (Antennas.receive link.Receiver.Antenna link.Direction).Power }

    /// The free-space amplitude that the antennas would give if their polarisations matched.
    member gains.Strength: float = sqrt (gains.Transmit * gains.Receive)

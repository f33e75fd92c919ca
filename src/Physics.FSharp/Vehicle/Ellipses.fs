namespace Multipath.Physics

/// The tilt of an antenna's polarisation ellipse, where nobody has said what it is.
module internal Ellipses =
    /// The antenna with its ellipse turned to couple least with another antenna, which lies along a unit vector.
    /// The power is a + b cos 2τ + c sin 2τ in the tilt τ, so three tilts give the least.
    [<CompiledName "Worst">]
    let worst (antenna: Antenna) (other: Antenna) (toward: Vec3) : Antenna =
        let turned (tilt: float<deg>) =
            { antenna with Polarization = antenna.Polarization.Turned tilt }
        let taken = Antennas.receive other toward
        let power (tilt: float<deg>) =
            norm (Antennas.couple taken (Antennas.transmit (turned tilt) toward))
        let a = (power 0.0<deg> + power 90.0<deg>) / 2.0
        let b = power 0.0<deg> - a
        let c = power 45.0<deg> - a
        // Against a pure circular antenna the tilt changes nothing but rounding.
        if abs b + abs c <= 1e-9 * a then antenna else turned (Units.degrees (atan2 -c -b) / 2.0)

    /// An antenna with the ellipse of another.
    [<CompiledName "Like">]
    let like (antenna: Antenna) (other: Antenna) : Antenna = { antenna with Polarization = other.Polarization }

namespace Multipath.Physics

open System

/// Metres.
[<Measure>]
type m

/// Hertz.
[<Measure>]
type Hz

/// Degrees of arc. An angle without a unit is in radians.
[<Measure>]
type deg

/// Decibels of a power ratio.
[<Measure>]
type dB

/// Constants, and conversions between units. C# sees every measured value as a plain double.
module Units =
    /// The speed of light in vacuum, in metres a second.
    [<Literal>]
    let SpeedOfLight = 299792458.0

    /// The permittivity of vacuum, in farads a metre.
    [<Literal>]
    let VacuumPermittivity = 8.8541878128e-12

    /// Boltzmann's constant, in joules a kelvin.
    [<Literal>]
    let Boltzmann = 1.380649e-23

    /// The wavelength in vacuum.
    [<CompiledName "Wavelength">]
    let wavelength (frequency: float<Hz>) : float<m> = SpeedOfLight / float frequency * 1.0<m>

    /// The wavenumber in vacuum, in radians a metre.
    [<CompiledName "Wavenumber">]
    let wavenumber (frequency: float<Hz>) : float<1 / m> = 2.0 * Math.PI / wavelength frequency

    /// Degrees to radians.
    [<CompiledName "Radians">]
    let radians (angle: float<deg>) : float = float angle * (Math.PI / 180.0)

    /// Radians to degrees.
    [<CompiledName "Degrees">]
    let degrees (angle: float) : float<deg> = angle * (180.0 / Math.PI) * 1.0<deg>

    /// A power ratio in decibels; minus infinity for zero.
    [<CompiledName "Decibels">]
    let decibels (power: float) : float<dB> = 10.0<dB> * log10 power

    /// Decibels to a power ratio.
    [<CompiledName "Ratio">]
    let ratio (level: float<dB>) : float = 10.0 ** (float level / 10.0)

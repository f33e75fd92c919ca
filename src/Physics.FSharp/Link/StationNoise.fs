/// The noise temperature of a dish on Earth that points at a lander, in kelvin.
module internal Multipath.Physics.StationNoise

open System
open MathNet.Numerics

/// The Moon's brightness temperature at centimetre wavelengths, which is about 220 to 240 K at the middle of its disc.
[<Literal>]
let private MoonBrightness = 240.0

/// The temperature at which Earth's air radiates.
[<Literal>]
let private AirTemperature = 275.0

/// What the Moon adds to a uniformly lit dish of a gain, in a disc of an angular radius in radians. The power within an angle
/// of the axis is 1 − J0² − J1² (Rayleigh). The dish is taken to point at the middle of the disc, which is the most that it
/// can add: at the limb, as for a polar site, a narrow beam sees about half.
[<CompiledName "Moon">]
let moon (gain: float) (radius: float) : float =
    let x = sqrt gain * sin radius
    MoonBrightness * (1.0 - square (SpecialFunctions.BesselJ(0.0, x)) - square (SpecialFunctions.BesselJ(1.0, x)))

/// What the air adds at an elevation in radians, over what it does at the zenith, where it takes some decibels.
[<CompiledName "Air">]
let air (zenithLoss: float<dB>) (elevation: float) : float =
    // Under about 2° the layers' curvature keeps the path from growing.
    let passed (sine: float) = Units.ratio (-zenithLoss / Math.Max(sine, 0.035))
    AirTemperature * (passed 1.0 - passed (sin elevation))

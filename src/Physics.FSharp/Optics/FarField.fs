/// Far-field vectors in an antenna's own frame, from the components that pattern files give. θ is from the z axis and
/// φ from x toward y.
module Multipath.Physics.FarField

open System.Numerics

/// From components along θ and φ.
[<CompiledName "OfSpherical">]
let ofSpherical (theta: float<deg>) (phi: float<deg>) (alongTheta: Complex) (alongPhi: Complex) : ComplexVec3 =
    let t = Units.radians theta
    let p = Units.radians phi
    { H = alongPhi; V = alongTheta }.Field(vec -(sin p) (cos p) 0.0, vec (cos t * cos p) (cos t * sin p) -(sin t))

/// From the co- and cross-polar components of Ludwig's third definition, which are x and y on the boresight.
[<CompiledName "OfLudwig">]
let ofLudwig (theta: float<deg>) (phi: float<deg>) (co: Complex) (cross: Complex) : ComplexVec3 =
    let p = Units.radians phi
    ofSpherical theta phi (co * cos p + cross * sin p) (cross * cos p - co * sin p)

/// From right- and left-hand components, whose unit vectors are (co ∓ j cross)/√2.
[<CompiledName "OfCircular">]
let ofCircular (theta: float<deg>) (phi: float<deg>) (right: Complex) (left: Complex) : ComplexVec3 =
    ofLudwig theta phi ((right + left) * sqrt 0.5) ((left - right) * Complex(0.0, sqrt 0.5))

/// The size of a field that has a gain over isotropic.
[<CompiledName "Amplitude">]
let amplitude (gain: float<dB>) : float = sqrt (Units.ratio gain)

/// One component of a field, from its size and its phase.
[<CompiledName "Phasor">]
let phasor (size: float) (phase: float<deg>) : Complex = Complex.FromPolarCoordinates(size, Units.radians phase)

/// The field scaled to a power gain, which is the directive gain times the share of the input power that is radiated.
[<CompiledName "WithGain">]
let withGain (directiveGain: float<dB>) (efficiency: float) (field: ComplexVec3) : ComplexVec3 =
    if field.Power = 0.0 then
        field
    else
        field * sqrt (efficiency * Units.ratio directiveGain / field.Power)

/// The attenuation in dB in any direction, from a horizontal and a vertical cut with one value a degree. The first
/// runs clockwise from the boresight; the second runs down from it, under the antenna and over the top. It keeps the
/// vertical cut exactly, and is an estimate away from the two planes.
[<CompiledName "OfCuts">]
let ofCuts (horizontal: float[]) (vertical: float[]) (azimuth: int) (elevation: int) : float<dB> =
    let at (cut: float[]) (angle: int) = cut[(angle + 720) % 360]
    let front = 0.5 + 0.5 * cos (float azimuth * Degree)
    let blend ahead behind = front * ahead + (1.0 - front) * behind
    let sideways = at horizontal azimuth - blend (at horizontal 0) (at horizontal 180)
    let loss =
        blend (at vertical -elevation) (at vertical (180 + elevation)) + sideways * cos (float elevation * Degree)
    max 0.0 loss * 1.0<dB>

/// Diffraction by one absorbing half-plane (Sanchez Net, 2021, section III.D).
module Multipath.Physics.KnifeEdge

open System.Numerics

/// Below this ν the edge costs nothing but a ripple.
[<Literal>]
let Clear = -0.78

/// The field over the free-space field. ν is negative when the ray clears the edge.
[<CompiledName "Field">]
let field (nu: float) : Complex =
    Complex(0.5, 0.5) * conj (Complex(0.5, 0.5) - Special.fresnelIntegrals nu)

/// ν for an edge `distance` away and a receiver `range` away, `clearance` radians above the edge as the transmitter
/// sees them. It is infinite where the edge does not lie between the two.
[<CompiledName "Parameter">]
let parameter (wavelength: float<m>) (distance: float<m>) (range: float<m>) (clearance: float) : float =
    let near = distance * cos clearance
    let far = range - near
    if near <= 0.0<m> || far <= 0.0<m> then
        (if clearance >= 0.0 then -infinity else infinity)
    else
        -distance * sin clearance * sqrt (2.0 * range / (wavelength * near * far))

/// Geometrical optics with an exponential density of heights (Barrick and Peake, 1967, eqs. 51 and 57), which has
/// more steep slopes than the Gaussian. The correlation function is still Gaussian.
module Multipath.Physics.GoExponential

/// σ⁰ = 3 |U|² q²/(qz⁴ m²) exp(−√6 qt/(qz m)).
[<CompiledName "Model">]
let model: IScatteringModel = GeometricalOptics.create "go-exponential" (fun x -> 3.0 * exp (-sqrt 6.0 * x))

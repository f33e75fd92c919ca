/// The transition function of the IEM family (Soja, 2009, appendix D.1). It moves a reflection coefficient from the
/// angle of incidence, right for a smooth surface, to the specular angle, right for a rough one. It singles out θi,
/// so it is not reciprocal.
module Multipath.Physics.Transition

/// The weights γ of h and of v, each from 0 (smooth) to 1 (rough).
[<CompiledName "Weights">]
let weights (surface: Surface) (geometry: Bistatic) : struct (float * float) =
    let ci = geometry.CosI
    let x = square (surface.Ks * ci)
    let normal = (Fresnel.reflect surface.Material 1.0).Parallel
    if x = 0.0 || norm normal = 0.0 then
        struct (0.0, 0.0)
    else
        // Σ an Wn |D + 2ⁿ B exp(−x)|² opens into the Kirchhoff series at x, 2x and 4x, none of which overflows.
        let q = Fresnel.verticalWavenumber surface.Material ci
        let d = 8.0 * normal * normal * square geometry.SinI * (ci + q) / (ci * q)
        let b = 4.0 * normal / ci
        let qt = geometry.Qt
        let first = Spectrum.logSeries surface x qt
        let second = exp (min 300.0 (Spectrum.logSeries surface (2.0 * x) qt - first))
        let fourth = exp (min 650.0 (x + Spectrum.logSeries surface (4.0 * x) qt - first))
        let inline weight (d: System.Numerics.Complex) =
            let whole = norm d + 2.0 * overlap d b * second + norm b * fourth
            if whole > 0.0 then max 0.0 (1.0 - norm (d + 2.0 * b) / whole) else 0.0
        struct (weight -d, weight d)

/// The reflection coefficients after the transition.
[<CompiledName "Reflect">]
let reflect (surface: Surface) (geometry: Bistatic) : Reflectivity =
    let struct (h, v) = weights surface geometry
    let smooth = Fresnel.reflect surface.Material geometry.CosI
    let rough = Fresnel.reflect surface.Material (0.5 * geometry.Q)
    { Perpendicular = smooth.Perpendicular + h * (rough.Perpendicular - smooth.Perpendicular)
      Parallel = smooth.Parallel + v * (rough.Parallel - smooth.Parallel) }

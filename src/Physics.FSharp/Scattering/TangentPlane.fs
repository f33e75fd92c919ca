/// The polarisation of a field mirrored by the plane that takes ki into ks (Sanchez Net, 2021, eqs. 67–71).
module Multipath.Physics.TangentPlane

open System.Numerics

/// The normal of the plane that mirrors ki into ks (appendix IV).
[<CompiledName "SpecularNormal">]
let specularNormal (ki: Vec3) (ks: Vec3) : Vec3 = (ks - ki).Unit()

/// receive* · M · transmit, with M = R⊥ t t + R∥ (t × ks)(t × ki) and t across the plane of the two rays.
/// It needs no facet frame, and at backscatter any t serves.
[<CompiledName "Couple">]
let couple (medium: Material) (ki: Vec3) (ks: Vec3) (receive: ComplexVec3) (transmit: ComplexVec3) : Complex =
    let r = Fresnel.reflect medium (0.5 * (ks - ki).Length)
    let t = ki.Normal ks
    r.Perpendicular * conj (receive.Dot t) * transmit.Dot t
    + r.Parallel * conj (receive.Dot(cross t ks)) * transmit.Dot(cross t ki)

/// The mean reflection of a rough plane: Fresnel's coefficients times a coherent factor, such as a `RoughGround` gives.
[<CompiledName "MeanMirror">]
let meanMirror (medium: Material) (factor: Complex) (cosine: float) : Reflectivity =
    let smooth = Fresnel.reflect medium cosine
    { Perpendicular = smooth.Perpendicular * factor; Parallel = smooth.Parallel * factor }

/// M in the h, v bases for given reflection coefficients. At backscatter t is hi: the limit in the plane of incidence.
let internal matrixWith (r: Reflectivity) (geometry: Bistatic) : ScatteringMatrix =
    let product = cross geometry.Ki geometry.Ks
    let t = if product.Length < 1e-9 then geometry.Hi else product.Unit()
    // Since v = h × k, the vector t × k has the components (−t·v, t·h).
    let hi = dot t geometry.Hi
    let vi = dot t geometry.Vi
    let hs = dot t geometry.Hs
    let vs = dot t geometry.Vs
    { HH = r.Perpendicular * (hs * hi) + r.Parallel * (vs * vi)
      HV = r.Perpendicular * (hs * vi) - r.Parallel * (vs * hi)
      VH = r.Perpendicular * (vs * hi) - r.Parallel * (hs * vi)
      VV = r.Perpendicular * (vs * vi) + r.Parallel * (hs * hi) }

/// The U-factors, U = −|ks − ki| M.
[<CompiledName "Factors">]
let factors (medium: Material) (geometry: Bistatic) : ScatteringMatrix =
    matrixWith (Fresnel.reflect medium (0.5 * geometry.Q)) geometry * -geometry.Q

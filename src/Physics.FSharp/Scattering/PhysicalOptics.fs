/// Physical optics (Soja, 2009, eq. C9): the tangent-plane field to first order in the slopes. It needs small slopes,
/// and it is not reciprocal.
module Multipath.Physics.PhysicalOptics

/// The far field of the currents on a plane of normal (−zx, −zy, 1) (Sanchez Net, 2021, eqs. 46, 47 and 65).
let private field (medium: Material) (geometry: Bistatic) (zx: float) (zy: float) (p: Vec3) (e: Vec3) =
    let ki = geometry.Ki
    let ks = geometry.Ks
    let n = vec -zx -zy 1.0
    let t = ki.Normal n
    let d = cross ki t
    let edge = cross n t
    let facing = dot n ki
    let r = Fresnel.reflect medium (-facing / n.Length)
    let inline radiated (nxE: Vec3) (nxH: Vec3) = dot p (cross ks (nxE - cross ks nxH))
    dot e t
    * ((1.0 + r.Perpendicular) * radiated edge Vec3.Zero - (1.0 - r.Perpendicular) * radiated Vec3.Zero (t * facing))
    - dot e d
      * ((1.0 - r.Parallel) * radiated (t * facing) Vec3.Zero + (1.0 + r.Parallel) * radiated Vec3.Zero edge)

/// The field at zero slope plus its derivative toward the specular slope, by a central difference good to 1e-10.
let private expanded (medium: Material) (geometry: Bistatic) (p: Vec3) (e: Vec3) =
    let q = geometry.Ks - geometry.Ki
    let step = 1e-5
    let at (s: float) = field medium geometry (-s * q.X) (-s * q.Y) p e
    at 0.0 + (at step - at -step) / (2.0 * step * q.Z)

/// σ⁰ = |V|² Σ / 2.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "po" Model.anySurface (fun surface _ -> Validity.physicalOptics surface) (fun surface geometry ->
        let v = expanded surface.Material geometry
        let matrix: ScatteringMatrix =
            { HH = v geometry.Hs geometry.Hi
              HV = v geometry.Hs geometry.Vi
              VH = v geometry.Vs geometry.Hi
              VV = v geometry.Vs geometry.Vi }
        Sigma0.OfMatrix(matrix, Spectrum.series surface (square (geometry.Qz * surface.Ks)) geometry.Qt / 2.0))

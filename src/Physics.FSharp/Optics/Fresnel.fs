namespace Multipath.Physics

open System.Numerics

/// The reflection coefficients of a plane. Both tend to −1 at grazing.
[<Struct>]
type Reflectivity =
    {
        /// R⊥, for the electric field across the plane of incidence (h).
        Perpendicular: Complex
        /// R∥, for the electric field in the plane of incidence (v).
        Parallel: Complex
    }

/// Reflection at the boundary between vacuum and a medium. `cosine` is that of the angle from the normal.
module Fresnel =
    /// Q = √(εμ − 1 + c²), the transmitted wave's vertical wavenumber over k, on the branch that decays with depth.
    [<CompiledName "VerticalWavenumber">]
    let verticalWavenumber (medium: Material) (cosine: float) : Complex =
        let root = Complex.Sqrt(medium.Permittivity * medium.Permeability - 1.0 + cosine * cosine)
        if root.Real = 0.0 && root.Imaginary > 0.0 then -root else root

    /// The coefficients of a smooth plane.
    [<CompiledName "Reflect">]
    let reflect (medium: Material) (cosine: float) : Reflectivity =
        if medium.IsPerfectConductor then
            { Perpendicular = -Complex.One; Parallel = Complex.One }
        else
            let q = verticalWavenumber medium cosine
            // The sum vanishes only for vacuum at exact grazing, which reflects nothing.
            let inline ratio (a: Complex) =
                if a + q = Complex.Zero then Complex.Zero else (a - q) / (a + q)
            { Perpendicular = ratio (medium.Permeability * cosine)
              Parallel = ratio (medium.Permittivity * cosine) }

    /// The coherent coefficients of a plane with Gaussian heights of rms ks/k (Barrick and Peake, 1967, eq. 1).
    [<CompiledName "ReflectRough">]
    let reflectRough (medium: Material) (ks: float) (cosine: float) : Reflectivity =
        let smooth = reflect medium cosine
        let loss = exp (-2.0 * square (ks * cosine))
        { Perpendicular = smooth.Perpendicular * loss; Parallel = smooth.Parallel * loss }

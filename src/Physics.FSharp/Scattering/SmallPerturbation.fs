/// The first-order small perturbation model (Barrick and Peake, 1967, eqs. 19, 23 and 25), with permeability and the
/// perfect conductor. It holds down to grazing, for ks &lt; 0.3, and gives no cross-polarised backscatter.
module Multipath.Physics.SmallPerturbation

/// α times cos θi cos θs, which is finite at grazing even for a conductor. The signs of HH and VH are the reverse of
/// eq. 23, to suit the basis v = h × k.
[<CompiledName "Amplitudes">]
let amplitudes (medium: Material) (geometry: Bistatic) : ScatteringMatrix =
    let ci = geometry.CosI
    let cs = geometry.CosS
    let sines = geometry.SinI * geometry.SinS
    let cosine = geometry.CosPhi
    let sine = geometry.SinPhi
    if medium.IsPerfectConductor then
        { HH = real (cosine * ci * cs)
          HV = real (sine * cs)
          VH = real (sine * ci)
          VV = real (sines - cosine) }
    else
        let e = medium.Permittivity
        let u = medium.Permeability
        let qi = Fresnel.verticalWavenumber medium ci
        let qs = Fresnel.verticalWavenumber medium cs
        let hi = ci / (u * ci + qi)
        let vi = ci / (e * ci + qi)
        let hs = cs / (u * cs + qs)
        let vs = cs / (e * cs + qs)
        { HH = ((u - 1.0) * (u * sines - cosine * qi * qs) + u * u * (e - 1.0) * cosine) * hs * hi
          HV = sine * (u * (e - 1.0) * qi - e * (u - 1.0) * qs) * hs * vi
          VH = sine * (u * (e - 1.0) * qs - e * (u - 1.0) * qi) * vs * hi
          VV = ((e - 1.0) * (e * sines - cosine * qi * qs) + e * e * (u - 1.0) * cosine) * vs * vi }

/// σ⁰ = 8 s² ci² cs² |α|² W1.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "spm" Model.anySurface (fun surface _ -> Validity.smallPerturbation surface) (fun surface geometry ->
        let power = 8.0 * square surface.Ks * Spectrum.power surface geometry.Qt 1.0
        Sigma0.OfMatrix(amplitudes surface.Material geometry, power))

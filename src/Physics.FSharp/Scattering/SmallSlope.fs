/// The first-order small-slope approximation: the polarisation of the perturbation model with the Kirchhoff series.
/// It holds at any ks while slopes are small.
module Multipath.Physics.SmallSlope

/// σ⁰ = 8 ci² cs² |α|² Σ / qz².
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "ssa" Model.anySurface (fun surface _ -> Validity.smallSlope surface) (fun surface geometry ->
        let series = Spectrum.series surface (square (geometry.Qz * surface.Ks)) geometry.Qt
        Sigma0.OfMatrix(SmallPerturbation.amplitudes surface.Material geometry, 8.0 * series / square geometry.Qz))

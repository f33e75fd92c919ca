/// The Kirchhoff series with the polarisation and the surface element of the specular point. It holds at any ks and
/// tends to geometrical optics. It leaves out multiple scattering.
module Multipath.Physics.Kirchhoff

/// σ⁰ = (q/qz)² |U|² Σ / 2.
[<CompiledName "Model">]
let model: IScatteringModel =
    Model.create "kirchhoff" Model.anySurface (fun surface _ -> Validity.tangentPlane surface) (fun surface geometry ->
        let series = Spectrum.series surface (square (geometry.Qz * surface.Ks)) geometry.Qt
        let u = TangentPlane.factors surface.Material geometry
        Sigma0.OfMatrix(u, square (geometry.Q / geometry.Qz) * series / 2.0))
    |> SeriesModel.declare (fun _ -> None) 0.0

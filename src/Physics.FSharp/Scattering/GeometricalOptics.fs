/// Geometrical optics: glints from specular points, counted by the density of slopes (Barrick and Peake, 1967,
/// eqs. 45–57). It depends on s/l alone, and needs a very rough surface with Gaussian correlation.
module Multipath.Physics.GeometricalOptics

/// `density` is the shape of the slopes' distribution, as a function of the mirroring slope over the rms slope.
let internal create (name: string) (density: float -> float) : IScatteringModel =
    let refuse (surface: Surface) =
        if surface.Ks = 0.0 then
            "has no value for a smooth surface; give ks above 0"
        else
            Model.gaussianOnly surface
    Model.create name refuse Validity.geometricalOptics (fun surface geometry ->
        let qz = geometry.Qz
        let m = surface.Slope
        let power = square (geometry.Q / (qz * qz * m)) * density (geometry.Qt / (qz * m))
        Sigma0.OfMatrix(TangentPlane.factors surface.Material geometry, power))

/// Gaussian heights (eq. 50).
[<CompiledName "Model">]
let model: IScatteringModel = create "go" (fun x -> exp (-x * x))

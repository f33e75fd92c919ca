namespace Multipath.Physics

/// The three estimates of the mean squared surface element in Sanchez Net (2021), appendix V.
type SlopeFactor =
    /// 1 + m², Jensen's bound for uncorrelated slopes (eq. 191). The paper uses this one.
    | Bound = 0
    /// The exact value for uncorrelated slopes (eq. 198).
    | Exact = 1
    /// The bound for correlated slopes (eq. 206).
    | Correlated = 2

/// Quasi-geometrical optics (Sanchez Net, 2021, eqs. 119 and 132): the specular-point polarisation, the whole series,
/// and a constant surface element. Gaussian correlation only. Below about 4° of grazing it is an upper bound.
module QuasiGo =
    /// The slope factor for a total rms slope m.
    [<CompiledName "SlopeFactor">]
    let slopeFactor (form: SlopeFactor) (slope: float) : float =
        match form with
        | SlopeFactor.Exact when slope = 0.0 -> 1.0
        | SlopeFactor.Exact -> square (1.0 + sqrt Pi * 0.5 * slope * Special.erfcScaled (1.0 / slope))
        | SlopeFactor.Correlated -> sqrt (1.0 + square slope + 2.0 * square (square slope))
        | _ -> 1.0 + square slope

    /// The model with a chosen slope factor.
    [<CompiledName "Create">]
    let create (form: SlopeFactor) : IScatteringModel =
        Model.create "quasi-go" Model.gaussianOnly Validity.geometricalOptics (fun surface geometry ->
            let series = Spectrum.series surface (square (geometry.Qz * surface.Ks)) geometry.Qt
            let u = TangentPlane.factors surface.Material geometry
            Sigma0.OfMatrix(u, slopeFactor form surface.Slope * series / 2.0))

    /// The model as published.
    [<CompiledName "Model">]
    let model: IScatteringModel = create SlopeFactor.Bound

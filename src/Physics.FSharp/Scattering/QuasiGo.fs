namespace Multipath.Physics

/// A model that says it has the form σ⁰ = element |U|² Σ / 2, with the U-factors of the tangent plane and the series of
/// `Spectrum.series`. The facet kernels have a vector path for that form.
type internal ISeriesModel =
    /// The squared surface element if it is a constant; none if it is the specular point's, (q/qz)².
    abstract SurfaceElement: surface: Surface -> float option

    /// The g under which the model is outside its validity, on a surface that the tangent plane suits.
    abstract LeastValidG: float

/// Makes models of the series' form.
module internal SeriesModel =
    /// A model that also says what its surface element and its least g are.
    let declare (element: Surface -> float option) (leastValidG: float) (model: IScatteringModel) : IScatteringModel =
        { new IScatteringModel with
            member _.Name = model.Name
            member _.Refusal surface = model.Refusal surface
            member _.Validity(surface, geometry) = model.Validity(surface, geometry)
            member _.Scatter(surface, geometry) = model.Scatter(surface, geometry)
          interface ISeriesModel with
              member _.SurfaceElement surface = element surface
              member _.LeastValidG = leastValidG }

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
        |> SeriesModel.declare (fun surface -> Some(slopeFactor form surface.Slope)) Validity.LeastRoughness

    /// The model as published.
    [<CompiledName "Model">]
    let model: IScatteringModel = create SlopeFactor.Bound

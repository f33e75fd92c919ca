namespace Multipath.Physics

open System.Numerics

/// One kind of rough ground at one frequency: how it divides a ray between coherent reflection and diffuse scattering.
/// It is immutable and may be shared between threads. Keep it: its conserving weights are solved at their first use.
///
/// `smallKs` and `smallKl` are a second, small scale of roughness, times k. It weakens the coherent reflection under
/// conserving shadowing, and with a `TwoScale` model under any.
[<Sealed>]
type RoughGround
    internal
    (surface: Surface, model: IScatteringModel, shadowing: Shadowing, smallKs: float, smallKl: float, rocks: Rocks) =
    /// With the older shadowings the coherent factor is negligible past exp(−g/2) for g = 16.
    [<Literal>]
    static let PlainLoss = 8.0

    /// The conserving factor has a longer tail, which is cut at 0.003: a third of the error of the facets' sum.
    [<Literal>]
    static let ConservingLoss = 5.8

    /// The largest κ at which the coherent factor has been checked against a wave solution.
    [<Literal>]
    static let LargestKappa = 45.0

    /// Exponential correlation has not been checked. Under this κ the factor is within 0.05 of exp(−2P²) in any case.
    [<Literal>]
    static let LargestExponentialKappa = 0.04

    let conserving = shadowing = Shadowing.Conserving

    let small =
        if conserving || model :? TwoScale then
            { surface with Ks = smallKs; Kl = smallKl }
        else
            { surface with Ks = 0.0 }

    let fitOf (scale: Surface) =
        MeanReflection.Of(if conserving then MeanReflection.Kappa scale else 0.0)
    let largeFit = fitOf surface
    let smallFit = fitOf small

    // The scales are independent, so their factors multiply.
    let loss (sine: float) =
        largeFit.Loss(surface.Ks * sine) + smallFit.Loss(small.Ks * sine)

    let steepest =
        // exp(−2P²) has fallen to exp(−PlainLoss) here.
        let plain = sqrt (0.5 * PlainLoss) / System.Double.Hypot(surface.Ks, small.Ks)
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec bisect (rounds: int) (low: float) (high: float) =
            let middle = 0.5 * (low + high)
            if rounds = 0 then high
            elif loss middle < ConservingLoss then bisect (rounds - 1) middle high
            else bisect (rounds - 1) low middle
        if conserving && System.Double.IsFinite plain then bisect 40 0.0 (16.0 * plain) else plain

    let factor = lazy ConservingFactor(surface, small, model, loss)

    /// Ground of two scales, with no rocks on it.
    new(surface: Surface, model: IScatteringModel, shadowing: Shadowing, smallKs: float, smallKl: float) =
        RoughGround(surface, model, shadowing, smallKs, smallKl, RockLaw.none)

    /// Ground of one scale, or of two if the model is a `TwoScale`.
    new(surface: Surface, model: IScatteringModel, shadowing: Shadowing) =
        match model with
        | :? TwoScale as both -> RoughGround(surface, model, shadowing, both.SmallKs, both.SmallKl)
        | _ -> RoughGround(surface, model, shadowing, 0.0, 1.0)

    /// The surface, which is the large scale if there are two.
    member _.Surface: Surface = surface

    /// The model of diffuse scattering.
    member _.Model: IScatteringModel = model

    /// The form of shadowing.
    member _.Shadowing: Shadowing = shadowing

    /// The small scale that weakens the coherent reflection. Its Ks is 0 if there is none.
    member _.Small: Surface = small

    /// Whether there is any diffuse power.
    member _.Scatters: bool = surface.Ks > 0.0 || small.Ks > 0.0 && model :? TwoScale || rocks.Cover > 0.0

    /// The factor on Fresnel's coefficient at the sine of the grazing angle; off the mirror direction, pass qz/2.
    /// It is exp(−2P²) unless the shadowing is conserving. A negative sine gives the conjugate.
    member _.CoherentFactor(sine: float) : Complex =
        // The power passes the rocks twice, so the amplitude takes the share of one passage.
        let passing = RockLaw.passing rocks sine
        if conserving then
            passing * exp (-loss sine) * cis (largeFit.Lead(surface.Ks * sine) + smallFit.Lead(small.Ks * sine))
        else
            real (passing * exp (-2.0 * (square (surface.Ks * sine) + square (small.Ks * sine))))

    /// The sine past which the coherent factor is negligible. It may exceed 1, and is infinite for smooth ground.
    member _.SteepestCoherent: float = steepest

    /// The range in which the conserving coherent factor has been checked, with this ground's values. Empty otherwise.
    member _.CoherentValidity: Rule[] =
        let kappa = max (MeanReflection.Kappa surface) (MeanReflection.Kappa small)
        if not conserving then
            [||]
        elif surface.Correlation = Correlation.Gaussian then
            [| Validity.below "k s^2/l" LargestKappa kappa |]
        else
            [| Validity.below "2.09 k s^2/l, for exponential correlation," LargestExponentialKappa kappa |]

    /// The factor on σ⁰, from the cosines of the two rays' angles off the normal.
    member _.ShadowingFactor(cosI: float, cosS: float) : float =
        let ofRelief =
            if conserving then
                factor.Value.Between(cosI, cosS)
            else
                Smith.factor shadowing surface.Slope cosI cosS
        ofRelief * (RockLaw.passing rocks cosI * RockLaw.passing rocks cosS)

    /// The model's σ⁰ with the shadowing.
    member this.Scatter(geometry: Bistatic) : Sigma0 =
        model.Scatter(surface, geometry) * this.ShadowingFactor(geometry.CosI, geometry.CosS)

    /// The rocks on it.
    member internal _.Rocks: Rocks = rocks

    /// The whole σ⁰, from the surface's own before any shadowing: that with the shadowing, and the rocks' beside it.
    member internal this.Echo(bare: Sigma0, geometry: Bistatic) : GroundEcho =
        { OfSurface = bare * this.ShadowingFactor(geometry.CosI, geometry.CosS)
          OfRocks = RockLaw.sigma0 rocks geometry.CosI geometry.CosS
          Rays = geometry }

    /// The whole σ⁰. `Scatter` leaves out what the rocks send back.
    member internal this.Echo(geometry: Bistatic) : GroundEcho = this.Echo(model.Scatter(surface, geometry), geometry)

    /// The backscatter of a sphere of this ground, for a model that gives a matrix.
    member internal this.OnSphere() : SphereEcho =
        RoughSphere.ofSigma0 (fun geometry ->
            let echo = this.Echo geometry
            echo.Power)

    member internal _.Conserving: ConservingFactor = factor.Value

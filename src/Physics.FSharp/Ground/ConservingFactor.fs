namespace Multipath.Physics

open MathNet.Numerics

/// Which of the effects at grazing a model leaves to its shadowing.
type internal Lacks =
    /// None: the perturbation and small-slope models already fade at grazing as waves do.
    | Nothing = 0
    /// Shadows, for a model of rays.
    | Shadows = 1
    /// Shadows, and diffraction by the crests.
    | Halo = 2
    /// Those, and the imbalance of the tangent plane.
    | Imbalance = 3

/// The conserving factor on σ⁰: an estimate of what the model lacks at grazing, times weights that balance the energy.
/// `small` is a second scale, and `loss` is −ln |ρ| against the sine of the grazing angle.
[<Sealed>]
type internal ConservingFactor(surface: Surface, small: Surface, model: IScatteringModel, loss: float -> float) =
    let conductor = { surface with Material = Material.PerfectConductor }

    /// A model with no value for a conductor takes the factor of the Kirchhoff series, which it is built on.
    let balanced =
        let single = Models.singleScattering model
        if single.Refusal conductor = "" then single else Kirchhoff.model

    let lacks =
        match balanced.Name with
        | "spm"
        | "ssa" -> Lacks.Nothing
        | "two-scale" -> Lacks.Halo
        | "quasi-go"
        | "kirchhoff"
        | "po" -> Lacks.Imbalance
        | _ -> Lacks.Shadows

    let kappa = MeanReflection.Kappa surface

    let estimate (cosI: float) (cosS: float) =
        let shadows = Smith.factor Shadowing.Smith surface.Slope cosI cosS
        let halo = Crests.halo kappa (square (surface.Ks * (cosI + cosS)))
        match lacks with
        | Lacks.Nothing -> 1.0
        | Lacks.Shadows -> shadows
        | Lacks.Halo -> shadows + halo
        | _ -> (shadows + halo) * Crests.imbalance surface.Ks cosI cosS

    /// ρ is that of a conductor in h, so that is the polarisation balanced where a model tells the two apart.
    let sigma (geometry: Bistatic) =
        let value = balanced.Scatter(conductor, geometry)
        value.HH + value.VH.GetValueOrDefault()

    let lobe (qz: float) =
        let width (scale: Surface) =
            if scale.Ks = 0.0 then infinity else Albedo.narrowest balanced scale qz
        // qt is at most 2.
        min 2.0 (min (width surface) (width small))

    let rings (sine: float) =
        Albedo.rings sigma lobe sine
        |> Array.map (fun ring -> { ring with Share = ring.Share * estimate sine ring.Sine })

    let scattered (sine: float) = -SpecialFunctions.Expm1(-2.0 * loss sine)
    let weights = ConservingWeights.solve rings scattered

    /// What the estimate supplies.
    member _.Lacks: Lacks = lacks

    /// The weight of one ray, from the cosine of its angle off the normal.
    member _.Weight(cosine: float) : float = ConservingWeights.read weights cosine

    /// The factor for two rays.
    member this.Between(cosI: float, cosS: float) : float = estimate cosI cosS * (this.Weight cosI * this.Weight cosS)

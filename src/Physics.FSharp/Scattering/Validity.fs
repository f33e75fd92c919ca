namespace Multipath.Physics

/// One condition of a model's validity, with the case's own value.
[<Struct>]
type Rule =
    {
        /// What is limited, such as "ks".
        Quantity: string
        /// The quantity's value in this case.
        Actual: float
        /// The bound.
        Limit: float
        /// Whether the value must lie below the bound, not above it.
        IsUpperLimit: bool
    }

    /// Whether the case meets the rule.
    member rule.Holds: bool = if rule.IsUpperLimit then rule.Actual < rule.Limit else rule.Actual > rule.Limit

    /// The rule and the value, such as "ks &lt; 0.3 (is 1.2)".
    override rule.ToString() : string =
        let sign = if rule.IsUpperLimit then "<" else ">"
        System.FormattableString.Invariant $"{rule.Quantity} {sign} {rule.Limit:G4} (is {rule.Actual:G4})"

/// The customary limits of the models (Soja, 2009, figure 5.1; Barrick and Peake, 1967). They are rules of thumb.
module Validity =
    let internal below quantity limit actual =
        { Quantity = quantity; Actual = actual; Limit = limit; IsUpperLimit = true }

    let internal above quantity limit actual = { below quantity limit actual with IsUpperLimit = false }

    let private perAxisSlope (limit: float) (surface: Surface) = below "sqrt2 s/l" limit (surface.Slope / sqrt 2.0)

    /// The surface is smooth by Rayleigh's criterion, s &lt; λ/(8 cos θ).
    [<CompiledName "Rayleigh">]
    let rayleigh (surface: Surface) (cosine: float) : Rule = below "ks cos(theta)" (Pi / 4.0) (surface.Ks * cosine)

    /// The surface is smooth by Fraunhofer's criterion, s &lt; λ/(32 cos θ).
    [<CompiledName "Fraunhofer">]
    let fraunhofer (surface: Surface) (cosine: float) : Rule = below "ks cos(theta)" (Pi / 16.0) (surface.Ks * cosine)

    /// Barrick and Peake's restriction (b), for every roughness scale: slopes under one.
    [<CompiledName "GentleSlopes">]
    let gentleSlopes (surface: Surface) : Rule = below "2s/l" 1.0 surface.Slope

    /// Heights and slopes small enough for a perturbation. These imply Barrick and Peake's (a) and (b).
    [<CompiledName "SmallPerturbation">]
    let smallPerturbation (surface: Surface) : Rule[] = [| below "ks" 0.3 surface.Ks; perAxisSlope 0.3 surface |]

    /// Slopes small enough for the small-slope expansion, at any height.
    [<CompiledName "SmallSlope">]
    let smallSlope (surface: Surface) : Rule[] = [| perAxisSlope 0.3 surface |]

    /// Radii of curvature large enough for the tangent plane, and slopes too gentle for multiple scattering.
    [<CompiledName "TangentPlane">]
    let tangentPlane (surface: Surface) : Rule[] =
        [| above "kl" 6.0 surface.Kl
           above "kl^2" (2.76 * 2.0 * Pi * surface.Ks) (square surface.Kl)
           gentleSlopes surface |]

    /// The tangent plane, with slopes small enough to expand in.
    [<CompiledName "PhysicalOptics">]
    let physicalOptics (surface: Surface) : Rule[] =
        Array.append (tangentPlane surface) [| perAxisSlope 0.25 surface |]

    /// The least g = (qz s)² of geometrical optics.
    [<Literal>]
    let LeastRoughness = 10.0

    /// The tangent plane, and g &gt; 10. At grazing angles ψ that is ks &gt; √10/(ψi + ψs) (Sanchez Net, 2021, eq. 177).
    [<CompiledName "GeometricalOptics">]
    let geometricalOptics (surface: Surface) (geometry: Bistatic) : Rule[] =
        Array.append (tangentPlane surface) [| above "(qz s)^2" LeastRoughness (square (geometry.Qz * surface.Ks)) |]

    /// The range of the IEM family.
    [<CompiledName "IntegralEquation">]
    let integralEquation (surface: Surface) : Rule[] = [| below "ks" 3.0 surface.Ks |]

    /// AIEM's terms for the lower medium grow without bound unless √3 |Im Q| &lt; Re Q − cos θ.
    [<CompiledName "BoundedLoss">]
    let boundedLoss (medium: Material) (cosine: float) : Rule =
        let q = Fresnel.verticalWavenumber medium cosine
        below "sqrt3 |Im Q|" (q.Real - cosine) (sqrt 3.0 * abs q.Imaginary)

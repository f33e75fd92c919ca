namespace Multipath.Physics

open MathNet.Numerics

/// How the roughness hides parts of itself.
type Shadowing =
    /// It does not.
    | None = 0
    /// 1/(1 + Λi + Λs): Smith's form for two rays.
    | Smith = 1
    /// S1(θi) S1(θs) (Soja, 2009, eqs. D9 and D10).
    | S1 = 2
    /// S2(θi) S2(θs) (eqs. D9 and D11).
    | S2 = 3
    /// Scaled so that a conductor scatters what its coherent reflection leaves. It needs a `RoughGround`.
    | Conserving = 4

/// Smith's (1967) shadowing of a surface with Gaussian slopes. `slope` is the total rms slope m.
module Smith =
    let private steepness (slope: float) (cosine: float) = cosine / (sqrt (max 0.0 (1.0 - cosine * cosine)) * slope)

    /// a Λ(a), which is finite at a = 0.
    let internal scaledLambda (a: float) : float =
        0.5 * (exp (-a * a) / sqrt Pi - a * SpecialFunctions.Erfc a)

    /// Λ, with a = cot θ / m.
    [<CompiledName "Lambda">]
    let lambda (slope: float) (cosine: float) : float =
        let a = steepness slope cosine
        if slope = 0.0 || a > 25.0 then 0.0 else scaledLambda a / a

    /// S1, the chance that a point facing the ray is in its view.
    [<CompiledName "S1">]
    let s1 (slope: float) (cosine: float) : float = 1.0 / (1.0 + lambda slope cosine)

    /// S2, the chance that any point is in the ray's view.
    [<CompiledName "S2">]
    let s2 (slope: float) (cosine: float) : float =
        if slope = 0.0 then
            1.0
        else
            (1.0 - 0.5 * SpecialFunctions.Erfc(steepness slope cosine)) * s1 slope cosine

    /// The factor on σ⁰. `Shadowing.Conserving` throws an ArgumentException: it needs a `RoughGround`.
    [<CompiledName "Factor">]
    let factor (form: Shadowing) (slope: float) (cosI: float) (cosS: float) : float =
        match form with
        | Shadowing.Smith -> 1.0 / (1.0 + lambda slope cosI + lambda slope cosS)
        | Shadowing.S1 -> s1 slope cosI * s1 slope cosS
        | Shadowing.S2 -> s2 slope cosI * s2 slope cosS
        | Shadowing.Conserving ->
            invalidArg (nameof form) "a slope does not fix conserving shadowing; use RoughGround.ShadowingFactor"
        | _ -> 1.0

/// The Rice distribution of an envelope (Sanchez Net, 2021, eqs. 32–34). `k` is the Rice factor as a ratio, and may
/// be infinite; `omega` is the mean square of the envelope.
module Multipath.Physics.Rice

open System
open System.Numerics
open MathNet.Numerics

/// The rms of each quadrature of the random part.
let private deviation (k: float) (omega: float) = sqrt (omega / (2.0 * (k + 1.0)))

/// The density of b = x/σ, with a = √(2K).
let private standardEach (a: float) (b: Vector<float>) =
    let offset = b - Vector.Create a
    b * Vector.Exp(offset * offset * -0.5) * Special.besselI0ScaledEach (b * a)

let private standard (a: float) (b: float) = Vector.ToScalar(standardEach a (Vector.Create b))

/// The smaller tail is integrated, over the width in which the density falls by 1e-17.
let private below (a: float) (b: float) =
    let width = 9.0 / max 1.0 (abs (b - a) / 4.5)
    if abs (b - a) > 38.0 then (if b > a then 1.0 else 0.0)
    elif b > a + 9.0 then 1.0
    elif b <= a + 1.0 then Special.integrateEach (max 0.0 (min a b - width)) b (standardEach a)
    else 1.0 - Special.integrateEach b (b + width) (standardEach a)

/// The density at x.
[<CompiledName "Density">]
let density (k: float) (omega: float) (x: float) : float =
    let sigma = deviation k omega
    if sigma = 0.0 then (if x * x = omega then infinity else 0.0)
    elif x <= 0.0 then 0.0
    else standard (sqrt (2.0 * k)) (x / sigma) / sigma

/// The probability that the envelope is below x.
[<CompiledName "Distribution">]
let distribution (k: float) (omega: float) (x: float) : float =
    let sigma = deviation k omega
    if k > 1e18 || sigma = 0.0 then (if x * x > omega then 1.0 else 0.0)
    elif x <= 0.0 then 0.0
    else below (sqrt (2.0 * k)) (x / sigma)

/// The level that the envelope is below with probability p, which lies strictly between 0 and 1.
[<CompiledName "Quantile">]
let quantile (k: float) (omega: float) (p: float) : float =
    if not (p > 0.0 && p < 1.0) then
        invalidArg (nameof p) $"p is {p}; it must lie between 0 and 1"
    if k > 1e18 then
        sqrt omega
    else
        // The density is log-concave, so Newton's method on the logarithm of the distribution converges.
        let a = sqrt (2.0 * k)
        let mutable b = max (sqrt (-2.0 * Double.LogP1 -p + 1e-300)) (a + Distributions.Normal.InvCDF(0.0, 1.0, p))
        let mutable steps = 0
        while steps < 100 do
            let mass = below a b
            let step = log (p / mass) * mass / standard a b
            // A step leaves an error of about its own square.
            steps <- if abs step <= 1e-6 * min 1.0 b then 100 else steps + 1
            b <- if Double.IsFinite step then max (0.25 * b) (b + step) else 2.0 * b + 1e-30
        b * deviation k omega

/// How often a second the envelope falls through x (Rice, 1948). `spread` is the rms Doppler spread of the random
/// part, and `offset` the steady part's Doppler shift from that part's mean, both in hertz.
[<CompiledName "CrossingRate">]
let crossingRate (k: float) (omega: float) (spread: float) (offset: float) (x: float) : float =
    let sigma = deviation k omega
    if k > 1e18 || sigma = 0.0 || x <= 0.0 then
        0.0
    else
        // At each angle θ from the steady part, the envelope's slope is normal with mean 2π offset a σ sin θ.
        let a = sqrt (2.0 * k)
        let b = x / sigma
        let atAngle (theta: float) =
            let drift = abs (offset * a * sin theta)
            let z = drift / (sqrt 2.0 * spread)
            let falling =
                if spread = 0.0 then
                    0.5 * drift
                else
                    spread * exp (-z * z) / sqrt (2.0 * Pi) + 0.5 * drift * SpecialFunctions.Erf z
            falling * exp (-0.5 * square (b - a) - 2.0 * a * b * square (sin (0.5 * theta)))
        let last = min Pi (14.0 / sqrt (a * b))
        2.0 * b * (Special.integrate 0.0 (0.5 * last) atAngle + Special.integrate (0.5 * last) last atAngle)

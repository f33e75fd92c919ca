/// Special functions that MathNet.Numerics lacks, or has only in a form too slow to call for each facet.
module Multipath.Physics.Special

open System.Numerics
open MathNet.Numerics

/// sin(x)/x.
[<CompiledName "Sinc">]
let sinc (x: float) : float = if abs x < 1e-8 then 1.0 else sin x / x

/// exp(x²) erfc(x), for x ≥ 0.
[<CompiledName "ErfcScaled">]
let erfcScaled (x: float) : float =
    if x < 25.0 then
        exp (x * x) * SpecialFunctions.Erfc x
    else
        let u = 0.5 / (x * x)
        (1.0 - u * (1.0 - 3.0 * u * (1.0 - 5.0 * u * (1.0 - 7.0 * u)))) / (x * sqrt Pi)

/// The factor from each term of I0's asymptotic series to the next, less its 1/x: (2n − 1)² / 8n.
let private besselSteps = Array.init 16 (fun i -> square (float (2 * i + 1)) / float (8 * (i + 1)))

/// exp(−x) I0(x), for x ≥ 0. I0 alone overflows past x = 700, which a Rice factor of 26 dB reaches.
[<CompiledName "BesselI0Scaled">]
let besselI0Scaled (x: float) : float =
    let mutable term, sum = 1.0, 1.0
    if x < 20.0 then
        // The power series, whose terms are all positive.
        let mutable n = 1.0
        while term > 1e-16 * sum do
            term <- term * (0.25 * x * x / (n * n))
            sum <- sum + term
            n <- n + 1.0
        exp -x * sum
    else
        // The asymptotic series, of which sixteen terms are good to 1e-14 at the least x, and fewer after.
        let perX = 1.0 / x
        let steps = besselSteps
        let mutable n = 0
        while n < steps.Length && term > 1e-16 do
            term <- term * (steps[n] * perX)
            sum <- sum + term
            n <- n + 1
        sum * sqrt (perX / (2.0 * Pi))

/// 2 J1(x)/x, the field of a uniformly lit circular aperture, to 1e-9.
[<CompiledName "Airy">]
let airy (x: float) : float =
    let x = abs x
    if x < 14.0 then
        let mutable term, sum, n = 1.0, 1.0, 1.0
        while abs term > 1e-15 do
            term <- term * -0.25 * x * x / (n * (n + 1.0))
            sum <- sum + term
            n <- n + 1.0
        sum
    else
        // Hankel's expansion: the n-th term carries j^n.
        let mutable term, sum = Complex.One, Complex.One
        for n in 1..10 do
            term <- term * Complex(0.0, (4.0 - square (float (2 * n - 1))) / (8.0 * x * float n))
            sum <- sum + term
        2.0 / x * sqrt (2.0 / (Pi * x)) * (sum * cis (x - 0.75 * Pi)).Real

/// The Fresnel integrals as C(x) + j S(x): the integral of exp(jπt²/2) from 0 to x.
[<CompiledName "FresnelIntegrals">]
let fresnelIntegrals (x: float) : Complex =
    let size = abs x
    let phase = Pi / 2.0 * x * x
    let value =
        if size < 2.0 then
            let mutable term, sum, n = real size, real size, 1.0
            while norm term > 1e-36 do
                term <- term * Complex(0.0, phase / n)
                sum <- sum + term / (2.0 * n + 1.0)
                n <- n + 1.0
            sum
        elif size > 1e150 then
            Complex(0.5, 0.5)
        else
            // (1 + j)/2 · erf z, with Laplace's continued fraction for erfc z summed from its tail. The error
            // of n terms falls as exp(−2.5 x √n).
            let z = Complex(1.0, -1.0) * (sqrt Pi / 2.0 * size)
            let mutable fraction = z
            for n in 8 + int (288.0 / (size * size)) .. -1 .. 1 do
                fraction <- z + conj fraction * (0.5 * float n / norm fraction)
            Complex(0.5, 0.5) * (1.0 - cis phase / (fraction * sqrt Pi))
    if x < 0.0 then -value else value

/// A raised cosine: 0 up to x = 0, and 1 from x = 1.
[<CompiledName "SmoothStep">]
let smoothStep (x: float) : float =
    if x >= 1.0 then 1.0
    elif x <= 0.0 then 0.0
    else 0.5 - 0.5 * cos (Pi * x)

let private rule = Integration.GaussLegendreRule(-1.0, 1.0, 32)
let private nodes = rule.Abscissas
let private weights = rule.Weights

/// The integral of a smooth function by one 32-point Gauss–Legendre rule.
let internal integrate (low: float) (high: float) (f: float -> float) : float =
    let middle = 0.5 * (low + high)
    let half = 0.5 * (high - low)
    let mutable sum = 0.0
    for i in 0 .. nodes.Length - 1 do
        sum <- sum + weights[i] * f (middle + half * nodes[i])
    sum * half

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

/// From this x on, sixteen terms of that series are good to 1e-14.
[<Literal>]
let private BesselAsymptoticFrom = 20.0

/// `besselI0Scaled` of each number in a vector.
let internal besselI0ScaledEach (x: Vector<float>) : Vector<float> =
    let turning = Vector.Create BesselAsymptoticFrom
    let mutable result = Vector<float>.Zero
    if Vector.LessThanAny(x, turning) then
        // The power series, whose terms are all positive.
        let small = Vector.MinNative(x, turning)
        let quarterSquare = small * small * 0.25
        let mutable term, sum, n = Vector<float>.One, Vector<float>.One, 1.0
        while Vector.GreaterThanAny(term, sum * 1e-16) do
            term <- term * (quarterSquare * (1.0 / (n * n)))
            sum <- sum + term
            n <- n + 1.0
        result <- Vector.Exp -small * sum
    if not (Vector.LessThanAll(x, turning)) then
        let perX = Vector<float>.One / Vector.Max(x, turning)
        let steps = besselSteps
        let mutable term, sum, n = Vector<float>.One, Vector<float>.One, 0
        while n < steps.Length && Vector.GreaterThanAny(term, Vector.Create 1e-16) do
            term <- term * (perX * steps[n])
            sum <- sum + term
            n <- n + 1
        result <-
            Vector.ConditionalSelect(Vector.LessThan(x, turning), result, sum * Vector.SquareRoot(perX * (0.5 / Pi)))
    result

/// exp(−x) I0(x), for x ≥ 0. I0 alone overflows past x = 700, which a Rice factor of 26 dB reaches.
[<CompiledName "BesselI0Scaled">]
let besselI0Scaled (x: float) : float = Vector.ToScalar(besselI0ScaledEach (Vector.Create x))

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

/// The same, for a function that takes several points at once.
let internal integrateEach (low: float) (high: float) (f: Vector<float> -> Vector<float>) : float =
    let half = 0.5 * (high - low)
    let mutable sum = Vector<float>.Zero
    for i in 0 .. Vector<float>.Count .. nodes.Length - 1 do
        sum <- sum + Vector(weights, i) * f (Vector.Create(0.5 * (low + high)) + Vector(nodes, i) * half)
    Vector.Sum sum * half

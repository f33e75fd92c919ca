/// Roughness spectra, and the series over them that the Kirchhoff family shares. Lengths are multiplied by k.
module Multipath.Physics.Spectrum

open System.Runtime.CompilerServices
open MathNet.Numerics

let inline private logPower (surface: Surface) (qt: float) (n: float) =
    let l = surface.Kl
    if surface.Correlation = Correlation.Gaussian then
        log (l * l / (2.0 * n)) - square (qt * l) / (4.0 * n)
    else
        2.0 * log (l / n) - 1.5 * log (1.0 + square (qt * l / n))

/// Wn, the spectrum of the n-th power of the correlation function, at horizontal wavenumber qt.
[<CompiledName "Power">]
let power (surface: Surface) (qt: float) (n: float) : float =
    let l = surface.Kl
    if surface.Correlation = Correlation.Gaussian then
        l * l / (2.0 * n) * exp (-square(qt * l) / (4.0 * n))
    else
        let spread = 1.0 + square (qt * l / n)
        square (l / n) / (spread * sqrt spread)

/// The index of the largest term. The terms rise and then fall, so doubling and bisection find it.
let private largest (surface: Surface) (g: float) (qt: float) =
    let inline rising (n: float) =
        log (g / (n + 1.0)) + logPower surface qt (n + 1.0) > logPower surface qt n
    let mutable low = 0.0
    let mutable high = max 1.0 (floor g)
    while rising high do
        low <- high
        high <- 2.0 * high
    while high - low > 1.0 + 1e-9 * high do
        let middle = floor (0.5 * (low + high))
        if rising middle then low <- middle else high <- middle
    high

/// Terms from n = 1 by recurrence, for a series that is short and far from underflow.
let private direct (surface: Surface) (g: float) (qt: float) =
    let ceiling = power surface 0.0 1.0
    let mutable weight = g
    let mutable n = 1.0
    let mutable sum = 0.0
    while n <= g || weight * ceiling > 1e-13 * sum do
        sum <- sum + weight * power surface qt n
        n <- n + 1.0
        weight <- weight * g / n
    log sum - g

/// Terms outward from the largest, in logarithms. A wide peak is smooth in n, so a stride of half its width
/// sums it to rounding error and the cost does not grow with g.
let private outward (surface: Surface) (g: float) (qt: float) =
    let peak = largest surface g qt
    let logG = log g
    let inline logTerm (n: float) =
        n * logG - SpecialFunctions.GammaLn(n + 1.0) + logPower surface qt n
    let top = logTerm peak
    let bend = if surface.Correlation = Correlation.Gaussian then 0.5 * square (qt * surface.Kl / peak) else 0.0
    let stride = if peak < 64.0 then 1.0 else max 1.0 (floor (0.5 * sqrt (peak / (1.0 + bend))))
    let side (step: float) =
        let mutable n = peak + step
        let mutable term = 1.0
        let mutable sum = 0.0
        while n >= 1.0 && term > 1e-15 do
            term <- exp (logTerm n - top)
            sum <- sum + term
            n <- n + step
        sum
    top - g + log (stride * (1.0 + side stride + side -stride))

/// The natural logarithm of `series`, which stays finite where the series underflows.
[<CompiledName "LogSeries">]
let logSeries (surface: Surface) (g: float) (qt: float) : float =
    if g <= 0.0 then
        -infinity
    elif g > 1e-100 && g < 30.0 && (surface.Correlation <> Correlation.Gaussian || qt * surface.Kl < 30.0) then
        direct surface g qt
    else
        outward surface g qt

/// Σ = exp(−g) Σ gⁿ/n! Wn over n ≥ 1, with g = (qz s)², for any g (Sanchez Net, 2021, eq. 119).
[<CompiledName "Series">]
let series (surface: Surface) (g: float) (qt: float) : float = exp (logSeries surface g qt)

/// The qt at which the series has fallen by about 1/e: the width of the scattered lobe, in radians.
[<CompiledName "LobeWidth"; MethodImpl(MethodImplOptions.AggressiveInlining)>]
let lobeWidth (surface: Surface) (g: float) : float =
    if surface.Correlation = Correlation.Gaussian then
        2.0 * sqrt (1.0 + g) / surface.Kl
    else
        (1.0 + g) / surface.Kl

/// The series of the IEM family: σ⁰ = ½ exp(−s²(ci² + cs²)) Σ s²ⁿ/n! Wn |Σ A xⁿ⁻¹ exp(−s² E)|².
module internal Multipath.Physics.IemSeries

open System.Numerics
open MathNet.Numerics

/// One (A, x, E), with an A for each polarisation.
[<Struct>]
type Triple = { A: ScatteringMatrix; X: Complex; E: Complex }

/// Each triple's term follows from the last by one product. It is formed afresh inside one exponential this often,
/// so that a term that starts below the smallest double still rises to its peak.
[<Literal>]
let private Block = 64

/// A term whose logarithm stays below this cannot reach the sum.
[<Literal>]
let private Negligible = -330.0

let inline private offset (s: float) (geometry: Bistatic) (triple: Triple) =
    -s * s * (triple.E + 0.5 * (square geometry.CosI + square geometry.CosS))

/// sⁿ/√n! xⁿ⁻¹ exp(−s² E − s²(ci² + cs²)/2).
let private term (s: float) (geometry: Bistatic) (triple: Triple) (n: int) =
    if n = 1 then
        s * Complex.Exp(offset s geometry triple)
    elif triple.X = Complex.Zero then
        Complex.Zero
    else
        let power = float (n - 1) * Complex.Log(s * triple.X) - 0.5 * SpecialFunctions.FactorialLn n
        s * Complex.Exp(offset s geometry triple + power)

/// The range of n that holds the peaks of the triples that matter. Each is a Poisson curve about n = |s x|².
let private span (s: float) (geometry: Bistatic) (triples: Triple[]) =
    let mutable first = infinity
    let mutable last = 0.0
    for triple in triples do
        let peak = s * s * norm triple.X
        if (offset s geometry triple).Real + 0.5 * peak > Negligible then
            first <- min first (peak - 40.0 * sqrt peak)
            last <- max last peak
    struct (int (clamp 1.0 (last + 1.0) first), last)

/// σ⁰ of the triples. Terms are added until none that is left can change the sum.
let sum (polarimetry: Polarimetry) (surface: Surface) (geometry: Bistatic) (triples: Triple[]) : Sigma0 =
    let s = surface.Ks
    let qt = geometry.Qt
    let crossed = polarimetry <> Polarimetry.CoPolarPowers
    let struct (first, lastPeak) = span s geometry triples
    let terms = Array.zeroCreate<Complex> triples.Length
    let mutable strength = 0.0
    for triple in triples do
        strength <- strength + norm triple.A.HH + norm triple.A.VV + norm triple.A.HV + norm triple.A.VH
    let ceiling = strength * Spectrum.power surface 0.0 1.0
    let mutable hh = 0.0
    let mutable hv = 0.0
    let mutable vh = 0.0
    let mutable vv = 0.0
    let mutable n = first
    let mutable going = true
    while going do
        let fresh = (n - first) % Block = 0
        let step = s / sqrt (float n)
        let mutable ihh = Complex.Zero
        let mutable ihv = Complex.Zero
        let mutable ivh = Complex.Zero
        let mutable ivv = Complex.Zero
        let mutable size = 0.0
        for i in 0 .. triples.Length - 1 do
            let triple = &triples[i]
            let u = if fresh then term s geometry triple n else terms[i] * (triple.X * step)
            terms[i] <- u
            size <- size + norm u
            ihh <- ihh + triple.A.HH * u
            ivv <- ivv + triple.A.VV * u
            if crossed then
                ihv <- ihv + triple.A.HV * u
                ivh <- ivh + triple.A.VH * u
        let w = 0.5 * Spectrum.power surface qt (float n)
        hh <- hh + w * norm ihh
        hv <- hv + w * norm ihv
        vh <- vh + w * norm ivh
        vv <- vv + w * norm ivv
        let left = size * ceiling
        going <-
            System.Double.IsFinite size && (float n <= lastPeak + 1.0 || (left > 1e-12 * min hh vv && left > 1e-290))
        n <- n + 1
    // Outside AIEM's limit for lossy media the terms can pass the largest double, and then their difference is NaN.
    let inline root (power: float) =
        real (if System.Double.IsNaN power then infinity else sqrt power)
    { Matrix = { HH = root hh; HV = root hv; VH = root vh; VV = root vv }
      Second = ScatteringMatrix.Zero
      Polarimetry = polarimetry }

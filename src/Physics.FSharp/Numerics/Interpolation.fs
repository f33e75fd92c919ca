/// Polynomials through tabulated values, as ephemerides store them. Each function returns a value and its slope.
module Multipath.Physics.Interpolation

open System

/// A Chebyshev series at x in [−1, 1].
[<CompiledName "Chebyshev">]
let chebyshev (coefficients: ReadOnlySpan<float>) (x: float) : struct (float * float) =
    // Clenshaw's recurrence keeps its last two sums, b1 and b2, and their slopes, d1 and d2.
    let mutable b1 = 0.0
    let mutable b2 = 0.0
    let mutable d1 = 0.0
    let mutable d2 = 0.0
    for i in coefficients.Length - 1 .. -1 .. 1 do
        let b = coefficients[i] + 2.0 * x * b1 - b2
        let d = 2.0 * b1 + 2.0 * x * d1 - d2
        b2 <- b1
        b1 <- b
        d2 <- d1
        d1 <- d
    struct (coefficients[0] + x * b1 - b2, b1 + x * d1 - d2)

/// Newton's form. A node given twice takes its first divided difference from `slope`.
let private newton (nodes: float[]) (values: float[]) (slope: int -> float) (x: float) =
    let table = Array.copy values
    for order in 1 .. nodes.Length - 1 do
        for i in nodes.Length - 1 .. -1 .. order do
            let span = nodes[i] - nodes[i - order]
            table[i] <- if span = 0.0 then slope i else (table[i] - table[i - 1]) / span
    let mutable value = 0.0
    let mutable rate = 0.0
    for i in nodes.Length - 1 .. -1 .. 0 do
        rate <- value + rate * (x - nodes[i])
        value <- table[i] + value * (x - nodes[i])
    struct (value, rate)

/// The polynomial through the values at distinct nodes.
[<CompiledName "Lagrange">]
let lagrange (nodes: float[]) (values: float[]) (x: float) : struct (float * float) =
    newton nodes values (fun _ -> nan) x

/// The polynomial with the given values and slopes at distinct nodes.
[<CompiledName "Hermite">]
let hermite (nodes: float[]) (values: float[]) (slopes: float[]) (x: float) : struct (float * float) =
    let twice (items: float[]) = Array.init (2 * items.Length) (fun i -> items[i / 2])
    newton (twice nodes) (twice values) (fun i -> slopes[i / 2]) x

/// Weights that read a band-limited signal at `fraction` (0 to 1) past a sample: a Blackman-windowed sinc over the
/// samples from 1 − halfWidth to halfWidth, scaled to sum to one.
[<CompiledName "SincWeights">]
let sincWeights (halfWidth: int) (fraction: float) : float[] =
    let weight (i: int) =
        let x = float (i + 1 - halfWidth) - fraction
        let turn = Pi * x / float halfWidth
        if fraction = 0.0 && x <> 0.0 then
            0.0
        else
            Special.sinc (Pi * x) * (0.42 + 0.5 * cos turn + 0.08 * cos (2.0 * turn))
    let weights = Array.init (2 * halfWidth) weight
    let total = Array.sum weights
    weights |> Array.map (fun w -> w / total)

/// The q-th quantile (0 to 1) of sorted values, interpolated between ranks. Infinite values keep their rank.
[<CompiledName "Quantile">]
let quantile (sorted: float[]) (q: float) : float =
    let rank = q * float (sorted.Length - 1)
    let low = sorted[int (floor rank)]
    let high = sorted[int (ceil rank)]
    if low = high || Double.IsInfinity low then low else low + (high - low) * (rank - floor rank)

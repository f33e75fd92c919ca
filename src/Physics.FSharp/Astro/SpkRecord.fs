/// States from the records in which ephemerides store a path (NAIF, SPK Required Reading). A state comes back in its
/// record's own unit of length, and times are ephemeris times.
module Multipath.Physics.SpkRecord

open System

/// The state from a record of SPK type 2 or 3: the middle and the half-width of its interval, and then a Chebyshev
/// series for each axis. With `hasVelocity` three more series follow; without, the velocity is the position's slope.
[<CompiledName "Chebyshev">]
let chebyshev (record: float[]) (hasVelocity: bool) (et: float) : State =
    let middle = record[0]
    let halfWidth = record[1]
    let terms = (record.Length - 2) / (if hasVelocity then 6 else 3)
    let series (index: int) =
        Interpolation.chebyshev (ReadOnlySpan(record, 2 + index * terms, terms)) ((et - middle) / halfWidth)
    let axis (index: int) =
        let struct (position, slope) = series index
        if hasVelocity then
            let struct (velocity, _) = series (index + 3)
            struct (position, velocity)
        else
            struct (position, slope * (1.0 / halfWidth))
    State.OfAxes axis

/// How many numbers a record of SPK type 1 or 21 holds, if it has room for `terms` differences on each axis.
[<CompiledName "DifferenceLineSize">]
let differenceLineSize (terms: int) : int = 4 * terms + 11

/// The state from a record of SPK type 1 or 21, which is one step of the integrator that made the path; NaN if the
/// record's orders do not fit it. With room for n terms it holds: a reference time; n spans g, back to the
/// integrator's earlier nodes; x, ẋ, y, ẏ, z and ż at the reference time; n modified divided differences d for each
/// axis; the highest order plus one; and each axis's order.
///
/// At τ from the reference time the acceleration is d₁ + τ/g₁ (d₂ + (τ + g₁)/g₂ (d₃ + …)), which is integrated twice.
[<CompiledName "DifferenceLine">]
let differenceLine (record: float[]) (et: float) : State =
    let room = (record.Length - differenceLineSize 0) / 4
    let span (j: int) = if j = 0 then 0.0 else record[j]
    let elapsed = et - record[0]
    // The acceleration as a polynomial in s = τ / elapsed, with its constant first, from the innermost bracket out.
    let acceleration (axis: int) (order: int) =
        let powers = Array.zeroCreate<float> order
        for j in order .. -1 .. 1 do
            if j < order then
                for k in order - j .. -1 .. 0 do
                    let lower = if k = 0 then 0.0 else powers[k - 1]
                    powers[k] <- (powers[k] * span (j - 1) + lower * elapsed) / span j
            powers[0] <- powers[0] + record[room + 6 + axis * room + j]
        powers
    let integrate (axis: int) =
        let position = record[room + 1 + 2 * axis]
        let velocity = record[room + 2 + 2 * axis]
        let order = record[4 * room + 8 + axis]
        if order >= 0.0 && order <= float room && Double.IsInteger order then
            let powers = acceleration axis (int order)
            let mutable once = 0.0
            let mutable twice = 0.0
            for k in powers.Length - 1 .. -1 .. 0 do
                once <- once + powers[k] / float (k + 1)
                twice <- twice + powers[k] / float ((k + 1) * (k + 2))
            struct (position + elapsed * (velocity + elapsed * twice), velocity + elapsed * once)
        else
            struct (nan, nan)
    State.OfAxes integrate

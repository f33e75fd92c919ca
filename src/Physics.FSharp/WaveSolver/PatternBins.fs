/// An antenna's pattern at each bin of a spectrum. There are thousands of bins and a pattern is slow to work out, but
/// smooth. So it is read about every half degree, and more closely wherever it is not straight between two readings.
module internal Multipath.Physics.Marching.PatternBins

open System
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// The widest span of sines, about a degree, that is taken as straight if its middle agrees.
[<Literal>]
let private WidestSpan = 0.02

/// What counts as agreeing, as a share of the pattern there. Keeping the middle then leaves a quarter of that error.
[<Literal>]
let private Tolerance = 2e-4f

/// Fills bins `first` to `last` with a function of the elevation, and gives its greatest part. Bin i has the sine
/// `start` + i `step`.
let fill (pattern: float -> Jones) (start: float) (step: float) (first: int) (last: int) (bins: Sample[]) : float =
    let strongest = ref 0.0
    let read (bin: int) =
        let value = pattern (asin (Math.Clamp(start + float bin * step, -1.0, 1.0)))
        let size = strength value
        strongest.Value <- Math.Max(strongest.Value, size)
        bins[bin] <- ofJones value
        float32 size
    let straighten (low: int) (high: int) =
        let change = (bins[high] - bins[low]) / float32 (high - low)
        for bin in low + 1 .. high - 1 do
            bins[bin] <- bins[low] + change * float32 (bin - low)
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec between (low: int) (high: int) =
        if high - low > 1 then
            let middle = (low + high) / 2
            let size = read middle
            let straight = bins[low] + (bins[high] - bins[low]) * (float32 (middle - low) / float32 (high - low))
            if float (high - low) * step <= WidestSpan && isUnder (Tolerance * size) (bins[middle] - straight) then
                straighten low middle
                straighten middle high
            else
                between low middle
                between middle high
    read first |> ignore
    read last |> ignore
    between first last
    strongest.Value

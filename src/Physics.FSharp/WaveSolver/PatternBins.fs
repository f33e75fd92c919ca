/// An antenna's pattern at each bin of a spectrum. There are thousands of bins and a pattern is slow to work out, but
/// smooth. So it is read at five bins of a span, and the span is halved until they lie on one parabola.
module internal Multipath.Physics.Marching.PatternBins

open System
open System.Runtime.Intrinsics
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// The span of sines that serves any pattern. Its readings are about half a degree apart.
[<Literal>]
let NarrowSpan = 0.04

/// A formula has no feature narrower than its lobes, so its span may be this share of a lobe, or of a radian.
[<Literal>]
let private LobeShare = 0.3

/// What counts as lying on the parabola, as a share of the pattern there. Using all five then leaves an eighth of that.
[<Literal>]
let private Tolerance = 2e-4f

/// The widest span in which no feature of an antenna's pattern could hide between the readings.
[<CompiledName "SpanFor">]
let spanFor (antenna: Antenna) : float =
    match antenna.OwnPattern with
    | Pattern.Isotropic
    | Pattern.Dipole
    | Pattern.Patch _
    | Pattern.Dish _ when not antenna.IsMasked -> Math.Max(NarrowSpan, LobeShare * Math.Min(1.0, antenna.AngularScale))
    | _ -> NarrowSpan

/// The parabola through three bins, in Newton's form.
[<Struct; NoComparison; NoEquality>]
type private Parabola = { Low: int; Middle: int; Start: Sample; Slope: Sample; Curve: Sample }

let inline private through (bins: Sample[]) (low: int) (middle: int) (high: int) =
    let slope = (bins[middle] - bins[low]) / float32 (middle - low)
    let later = (bins[high] - bins[middle]) / float32 (high - middle)
    { Low = low
      Middle = middle
      Start = bins[low]
      Slope = slope
      Curve = (later - slope) / float32 (high - low) }

let inline private valueAt (bin: int) (parabola: Parabola) =
    let slope =
        Vector128.MultiplyAddEstimate(parabola.Curve, Vector128.Create(float32 (bin - parabola.Middle)), parabola.Slope)
    Vector128.MultiplyAddEstimate(slope, Vector128.Create(float32 (bin - parabola.Low)), parabola.Start)

/// Fills bins `first` to `last` with a function of the elevation, and gives its greatest reading. Bin i has the sine
/// `start` + i `step`. No span is wider than `widest`.
let fill
    (pattern: float -> Jones)
    (widest: float)
    (start: float)
    (step: float)
    (first: int)
    (last: int)
    (bins: Sample[])
    : float =
    let strongest = ref 0.0
    let read (bin: int) =
        let value = pattern (asin (Math.Clamp(start + float bin * step, -1.0, 1.0)))
        let size = strength value
        strongest.Value <- Math.Max(strongest.Value, size)
        bins[bin] <- ofJones value
        float32 size
    let interpolate (low: int) (high: int) =
        let parabola = through bins low ((low + high) / 2) high
        for bin in low + 1 .. high - 1 do
            bins[bin] <- valueAt bin parabola
    // The two ends and the middle have been read.
    // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
    let rec between (low: int) (high: int) =
        if high - low < 4 then
            for bin in low + 1 .. high - 1 do
                read bin |> ignore
        else
            let middle = (low + high) / 2
            let parabola = through bins low middle high
            let agrees (bin: int) =
                let size = read bin
                isUnder (Tolerance * size) (bins[bin] - valueAt bin parabola)
            let lowerAgrees = agrees ((low + middle) / 2)
            let upperAgrees = agrees ((middle + high) / 2)
            if lowerAgrees && upperAgrees && float (high - low) * step <= widest then
                interpolate low middle
                interpolate middle high
            else
                between low middle
                between middle high
    for bin in [| first; (first + last) / 2; last |] do
        read bin |> ignore
    between first last
    strongest.Value

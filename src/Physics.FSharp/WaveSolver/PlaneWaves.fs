/// What is done to a spectrum of plane waves. Bin i of a transform of a size holds the wave whose sine of elevation is
/// Base + i Width / size. The phase k x is left out throughout, and lengths are in wavelengths.
module internal Multipath.Physics.Marching.PlaneWaves

open System
open System.Numerics
open Multipath.Physics
open Multipath.Physics.Lanes
open Multipath.Physics.Marching.Samples

/// The first bin, on a whole block, at or under a sine.
let binUnder (band: Band) (size: int) (sine: float) : int =
    Math.Clamp(int ((sine - band.Base) / band.Width * float size), 0, size) / Block.Count * Block.Count

/// The first bin, on a whole block, over a sine.
let binOver (band: Band) (size: int) (sine: float) : int = Math.Min(size, binUnder band size sine + Block.Count)

let inline private sines (start: float) (step: float) (bin: int) : Lane =
    fused (Lane.Indices + all (float bin)) (all step) (all start)

/// Cosines, held off zero for the bins past the vertical, which no filter passes.
let inline private cosines (sine: Lane) : Lane = root (most (all 1e-4) (all 1.0 - sine * sine))

let inline private rampOf (ramp: Ramp) (sine: Block) : Block =
    easeBlock ((sine - each (float32 ramp.Zero)) * each (float32 (1.0 / (ramp.One - ramp.Zero))))

/// The phasors that carry a block of waves ahead by `run` and up by `rise`.
let inline private travel (first: Lane) (second: Lane) (run: float) (rise: float) =
    let inline turns (sine: Lane) = (all 1.0 - cosines sine) * all run - sine * all rise
    phasors (turns first) (turns second)

/// Carries a spectrum ahead and up, through the filter that two ramps make, and scales it.
let carry
    (band: Band)
    (lower: Ramp)
    (upper: Ramp)
    (size: int)
    (run: float)
    (rise: float)
    (gain: float)
    (bins: Sample[])
    =
    let step = band.Width / float size
    let start = binUnder band size lower.Zero
    let finish = binOver band size upper.Zero
    Array.Clear(bins, 0, start)
    Array.Clear(bins, finish, size - finish)
    for block in start / Block.Count .. finish / Block.Count - 1 do
        let bin = block * Block.Count
        let first = sines band.Base step bin
        let second = sines band.Base step (bin + Lane.Count)
        let sine = Vector.Narrow(first, second)
        let weight = rampOf lower sine * rampOf upper sine * each (float32 gain)
        let struct (cosine, sine) = travel first second run rise
        let mutable re = cosine * weight
        let mutable im = sine * weight
        for i in 0 .. Block.Count - 1 do
            bins[bin + i] <- times (item &re i) (item &im i) bins[bin + i]

/// The field that some waves make at a point ahead and up. The first has a sine of `start`, and they are `step` apart.
let fieldAt (start: float) (step: float) (bins: Sample[]) (run: float) (rise: float) : Sample =
    let mutable total = Sample.Zero
    for block in 0 .. bins.Length / Block.Count - 1 do
        let bin = block * Block.Count
        let struct (cosine, sine) = travel (sines start step bin) (sines start step (bin + Lane.Count)) run rise
        let mutable re = cosine
        let mutable im = sine
        let mutable part = Sample.Zero
        for i in 0 .. Block.Count - 1 do
            part <- part + times (item &re i) (item &im i) bins[bin + i]
        total <- total + part
    total

/// Adds to `target` the image, in the plane of a segment, of a field whose spectrum `Gridding.prepare` has made.
/// The wave that leaves at θ arrived at 2α − θ, and is weighted by the ground's coefficient at θ − α.
let addImage (band: Band) (size: int) (segment: Segment) (gridded: Sample[]) (target: Sample[]) : unit =
    let step = band.Width / float size
    let cosine = segment.Run / segment.Length
    let sine = segment.Rise / segment.Length
    let cosTwice = all (cosine * cosine - sine * sine)
    let sinTwice = all (2.0 * sine * cosine)
    let kernel = Gridding.kernelTable ()
    let coefficients = segment.Ground.Signed
    let middleRow = each (float32 (coefficients.Length / 2 - 1))
    // Arrivals fade out between the filter's edge and the last bins that can be read.
    let lowest = { Zero = band.Base + 0.05 * band.Width; One = band.Base + 0.15 * band.Width }
    let highest = { Zero = band.Base + 0.95 * band.Width; One = band.Base + 0.85 * band.Width }
    for block in binUnder band size band.Lower.Zero / Block.Count .. binOver band size band.Upper.Zero / Block.Count - 1 do
        let bin = block * Block.Count
        let first = sines band.Base step bin
        let second = sines band.Base step (bin + Lane.Count)
        let firstCosine = cosines first
        let secondCosine = cosines second
        let firstArrival = sinTwice * firstCosine - cosTwice * first
        let secondArrival = sinTwice * secondCosine - cosTwice * second
        let leaving = Vector.Narrow(first, second)
        let leavingCosine = Vector.Narrow(firstCosine, secondCosine)
        let arrival = Vector.Narrow(firstArrival, secondArrival)
        let arrivalCosine = leavingCosine * each (float32 cosTwice[0]) + leaving * each (float32 sinTwice[0])
        let filter =
            rampOf band.Lower leaving * rampOf band.Upper leaving * rampOf lowest arrival * rampOf highest arrival
        // A spectrum in the sine is one in the angle over the cosine. Waves that would arrive backward are not there.
        let weight = filter * Vector.MaxNative(Block.Zero, arrivalCosine) / leavingCosine
        if Vector.GreaterThanAny(weight, Block.Zero) then
            let inline place (arrival: Lane) =
                least
                    (all (float (size - Gridding.Reach - 1)))
                    (most (all 2.0) ((arrival - all band.Base) * all (1.0 / step)))
            let firstPlace = place firstArrival
            let secondPlace = place secondArrival
            let mutable wholes =
                Vector.ConvertToInt32Native(Vector.Narrow(Vector.Floor firstPlace, Vector.Floor secondPlace))
            let mutable fractions =
                Vector.Narrow(firstPlace - Vector.Floor firstPlace, secondPlace - Vector.Floor secondPlace)
            let struct (turnCosine, turnSine) = phasors (firstPlace * all 0.25) (secondPlace * all 0.25)
            let mutable re = turnCosine * weight
            let mutable im = turnSine * weight
            let grazing = leaving * each (float32 cosine) - leavingCosine * each (float32 sine)
            let signedRoot =
                Vector.CopySign(Vector.SquareRoot(Vector.MinNative(each 1.0f, Vector.Abs grazing)), grazing)
            let rowPlaces = signedRoot * middleRow + middleRow
            let mutable rows = Vector.ConvertToInt32Native rowPlaces
            let mutable parts = rowPlaces - Vector.ConvertToSingle rows
            for i in 0 .. Block.Count - 1 do
                let row = item &rows i
                let coefficient = coefficients[row] + (coefficients[row + 1] - coefficients[row]) * item &parts i
                let arrived = Gridding.read kernel gridded (item &wholes i) (item &fractions i)
                target[bin + i] <- target[bin + i] + product arrived (times (item &re i) (item &im i) coefficient)

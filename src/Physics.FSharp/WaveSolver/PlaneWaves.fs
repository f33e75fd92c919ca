/// What is done to a spectrum of plane waves. Bin i of a transform of a size holds the wave whose sine of elevation is
/// Base + i Width / size. The phase k x is left out throughout, and lengths are in wavelengths.
module internal Multipath.Physics.Marching.PlaneWaves

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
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

/// Multiplies the waves of a block by their complex numbers.
let inline private turnBlock (re: Block) (im: Block) (bins: Sample[]) (bin: int) =
    let inline quarter (which: int) =
        let index = bin + which * (Block.Count / 4)
        setBlock bins index (timesQuarter re im which (blockAt bins index))
    quarter 0
    quarter 1
    quarter 2
    quarter 3

/// Carries a spectrum ahead and up, through the filter that two ramps make, and scales it: the wave at an elevation θ
/// is multiplied by exp(2πj (run (1 − cos θ) − rise sin θ)).
let carry
    (band: Band)
    (lower: Ramp)
    (upper: Ramp)
    (size: int)
    (run: float)
    (rise: float)
    (gain: float)
    (bins: Sample[])
    : unit =
    let step = band.Width / float size
    let start = binUnder band size lower.Zero
    let finish = binOver band size upper.Zero
    clear bins 0 start
    clear bins finish size
    // The ramps are 1 over most of the band, and are taken only outside these bins.
    let flatFrom = binOver band size lower.One
    let flatUntil = binUnder band size upper.One
    let level = each (float32 gain)
    let mutable bin = start
    while bin < finish do
        let first = sines band.Base step bin
        let second = sines band.Base step (bin + Lane.Count)
        let mutable weight = level
        if bin < flatFrom || bin >= flatUntil then
            let sine = Vector.Narrow(first, second)
            weight <- level * rampOf lower sine * rampOf upper sine
        let struct (cosine, sine) = travel first second run rise
        turnBlock (cosine * weight) (sine * weight) bins bin
        bin <- bin + Block.Count

/// The field that a band's trusted waves make at a point ahead and up. `bins` starts with `count` bins of a transform of
/// a size, from the bin `first` on.
let fieldAt (band: Band) (size: int) (first: int) (count: int) (bins: Sample[]) (run: float) (rise: float) : Sample =
    let step = band.Width / float size
    let mutable total = Block.Zero
    for block in 0 .. count / Block.Count - 1 do
        let bin = block * Block.Count
        let lower = sines band.Base step (first + bin)
        let upper = sines band.Base step (first + bin + Lane.Count)
        let trust =
            rampOf band.TrustedLower (Vector.Narrow(lower, upper))
            * rampOf band.TrustedUpper (Vector.Narrow(lower, upper))
        let struct (cosine, sine) = travel lower upper run rise
        let inline quarter (which: int) =
            timesQuarter (cosine * trust) (sine * trust) which (blockAt bins (bin + which * (Block.Count / 4)))
        total <- total + ((quarter 0 + quarter 1) + (quarter 2 + quarter 3))
    let mutable field = Sample.Zero
    for i in 0 .. Block.Count / 4 - 1 do
        field <- field + Unsafe.Add(&Unsafe.As<Block, Sample>(&total), i)
    field / float32 size

/// The waves that arrive at a mirror fade out between these shares of the grid's width from each of its ends: past the
/// filter's edge, and short of the last bins that can be read.
let private unread = { Zero = 0.05; One = 0.15 }

/// The sine of the elevation of a wave that leaves a plane of a tilt, at the sine of a grazing angle.
let private leavingAt (tilt: float) (grazing: float) = sin (Math.Clamp(tilt + asin grazing, -0.5 * Pi, 0.5 * Pi))

/// Adds to `target` the image, in the plane of a segment, of a field whose spectrum `Gridding.prepare` has made.
/// With α the segment's tilt, the wave that leaves at θ arrived at θ′ = 2α − θ:
///
///     S(sin θ) += R(θ − α) S(sin θ′) cos θ′ / cos θ
///
/// The cosines are there because a spectrum in the sine is one in the angle over the cosine.
let addImage (band: Band) (size: int) (segment: Segment) (gridded: Sample[]) (target: Sample[]) : unit =
    let step = band.Width / float size
    let cosine = segment.Run / segment.Length
    let sine = segment.Rise / segment.Length
    let cosTwice = cosine * cosine - sine * sine
    let sinTwice = 2.0 * sine * cosine
    let kernel = Gridding.kernelTable ()
    let coefficients = segment.Ground.Signed
    let middleRow = coefficients.Length / 2 - 1
    let lowest = { Zero = band.Base + unread.Zero * band.Width; One = band.Base + unread.One * band.Width }
    let highest =
        { Zero = band.Base + (1.0 - unread.Zero) * band.Width
          One = band.Base + (1.0 - unread.One) * band.Width }
    // Rough ground reflects only near grazing, so most of a wide band has no image.
    let struct (under, over) = segment.Ground.Reflecting
    let tilt = asin sine
    let start = binUnder band size (Math.Max(band.Lower.Zero, leavingAt tilt under))
    let finish = binOver band size (Math.Min(band.Upper.Zero, leavingAt tilt over))
    let mutable bin = start
    while bin < finish do
        let first = sines band.Base step bin
        let second = sines band.Base step (bin + Lane.Count)
        let firstCosine = cosines first
        let secondCosine = cosines second
        let firstArrival = all sinTwice * firstCosine - all cosTwice * first
        let secondArrival = all sinTwice * secondCosine - all cosTwice * second
        let leaving = Vector.Narrow(first, second)
        let leavingCosine = Vector.Narrow(firstCosine, secondCosine)
        let arrival = Vector.Narrow(firstArrival, secondArrival)
        let arrivalCosine = leavingCosine * each (float32 cosTwice) + leaving * each (float32 sinTwice)
        let filter =
            rampOf band.Lower leaving * rampOf band.Upper leaving * rampOf lowest arrival * rampOf highest arrival
        // Waves that would arrive backward are not there.
        let weight = filter * Vector.MaxNative(Block.Zero, arrivalCosine) / leavingCosine
        if Vector.GreaterThanAny(weight, Block.Zero) then
            // Where each arrival lies among the bins. Whole numbers are held within the tables that they index.
            let firstPlace = (firstArrival - all band.Base) * all (1.0 / step)
            let secondPlace = (secondArrival - all band.Base) * all (1.0 / step)
            let inline wholes (last: int) (places: Block) =
                Vector.ClampNative(Vector.ConvertToInt32Native places, Vector<int>.Zero, Vector.Create last)
            let under = Vector.Narrow(Vector.Floor firstPlace, Vector.Floor secondPlace)
            let fraction = Vector.Narrow(firstPlace - Vector.Floor firstPlace, secondPlace - Vector.Floor secondPlace)
            let mutable taps = wholes (size - 2 * Gridding.Reach) (under - each (float32 (Gridding.Reach - 1)))
            let mutable tapRows = wholes Gridding.Rows (fraction * each (float32 Gridding.Rows))
            let mutable tapParts = fraction * each (float32 Gridding.Rows) - Vector.ConvertToSingle tapRows
            // And where each grazing angle lies in the ground's table.
            let grazing = leaving * each (float32 cosine) - leavingCosine * each (float32 sine)
            let signedRoot =
                Vector.CopySign(Vector.SquareRoot(Vector.MinNative(each 1.0f, Vector.Abs grazing)), grazing)
            let rowPlaces = (signedRoot + each 1.0f) * each (float32 middleRow)
            let mutable rows = wholes (2 * middleRow) rowPlaces
            let mutable parts = rowPlaces - Vector.ConvertToSingle rows
            let struct (turnCosine, turnSine) = phasors (firstPlace * all 0.25) (secondPlace * all 0.25)
            let mutable re = turnCosine * weight
            let mutable im = turnSine * weight
            for i in 0 .. Block.Count - 1 do
                let row = &Unsafe.Add(&MemoryMarshal.GetArrayDataReference coefficients, item &rows i)
                let coefficient = row + (Unsafe.Add(&row, 1) - row) * item &parts i
                let arrived = Gridding.weighBins kernel gridded (item &taps i) (item &tapRows i) (item &tapParts i)
                target[bin + i] <- target[bin + i] + product arrived (times (item &re i) (item &im i) coefficient)
        bin <- bin + Block.Count

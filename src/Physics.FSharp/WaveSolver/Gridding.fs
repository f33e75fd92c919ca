/// Reads a spectrum between its bins. The samples fill at most the middle half of the transform, and are first divided
/// by the transform of a short kernel; six bins under that kernel then give the spectrum anywhere to about 1e-5.
module internal Multipath.Physics.Marching.Gridding

open System
open System.Runtime.Intrinsics
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// The kernel's half-width in bins.
[<Literal>]
let Reach = 3

/// Rows of each table. Linear interpolation between them is as good as the kernel.
[<Literal>]
let private Rows = 256

/// The exponential of a semicircle, whose steepness of 2.3 for each bin of width suits twofold oversampling.
let private kernel (bins: float) =
    exp (4.6 * float Reach * (sqrt (Math.Max(0.0, 1.0 - square (bins / float Reach))) - 1.0))

/// For each fraction of a bin, the six weights, in two vectors.
let private weights =
    Array.init (2 * Rows + 4) (fun i ->
        let at (tap: int) =
            float32 (kernel (float (i / 2) / float Rows + float (Reach - 1 - tap - 4 * (i % 2))))
        Vector128.Create(at 0, at 1, at 2, at 3))

/// One over the kernel's transform, from the middle of a transform out to a quarter of its size.
let private boosts =
    let steps = 4 * Reach
    let heights = Array.init steps (fun i -> kernel ((float i + 0.5) / 4.0))
    Array.init (Rows + 2) (fun row ->
        let mutable area = 0.0
        for i in 0 .. steps - 1 do
            area <- area + 0.5 * heights[i] * cos (0.5 * Pi * float row / float Rows * (float i + 0.5) / 4.0)
        float32 (1.0 / area))

/// Fills `target` with the spectrum, ready for `read`, of samples `cut` to `count` − 1, counted from `first`. Sample 0 is
/// placed at −size/4, and that at the cut is halved. `count` is at most half of `size`.
let prepare
    (size: int)
    (samples: Sample[])
    (first: int)
    (cut: int)
    (count: int)
    (target: Sample[])
    (spare: Sample[])
    : unit =
    let table = boosts
    let quarter = size / 4
    let rowsPerSample = float32 Rows / float32 quarter
    Array.Clear(target, 0, size)
    for n in cut .. count - 1 do
        let place = float32 (Math.Abs(n - quarter)) * rowsPerSample
        let row = Single.ConvertToIntegerNative<int> place
        let boost = table[row] + (place - float32 row) * (table[row + 1] - table[row])
        target[(n - quarter) &&& (size - 1)] <- samples[first + n] * boost
    let edge = (cut - quarter) &&& (size - 1)
    target[edge] <- target[edge] * 0.5f
    PairedFourier.transform size target spare

/// The table that `read` needs, to be fetched outside a loop.
let kernelTable () : Sample[] = weights

/// The spectrum at `fraction` past a bin, still to be turned by a quarter turn for each bin from the transform's start.
let inline read (table: Sample[]) (bins: Sample[]) (bin: int) (fraction: float32) : Sample =
    let place = fraction * float32 (table.Length / 2 - 2)
    let row = Single.ConvertToIntegerNative<int> place
    let part = Vector128.Create(place - float32 row)
    let near = Vector128.MultiplyAddEstimate(table[2 * row + 2] - table[2 * row], part, table[2 * row])
    let far = Vector128.MultiplyAddEstimate(table[2 * row + 3] - table[2 * row + 1], part, table[2 * row + 1])
    (bins[bin - 2] * near[0] + bins[bin - 1] * near[1] + bins[bin] * near[2])
    + (bins[bin + 1] * near[3] + bins[bin + 2] * far[0] + bins[bin + 3] * far[1])

/// Reads a spectrum between its bins, as a non-uniform Fourier transform does. The samples fill at most the middle half of the transform, and are first divided
/// by the transform of a short kernel; six bins under that kernel then give the spectrum anywhere to about 1e-5.
module internal Multipath.Physics.Marching.Gridding

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Multipath.Physics
open Multipath.Physics.Marching.Samples

/// The kernel's half-width in bins.
[<Literal>]
let Reach = 3

/// Rows of each table. Linear interpolation between them is as good as the kernel.
[<Literal>]
let Rows = 128

/// The kernel's steepness for each bin of its width, which suits twofold oversampling.
[<Literal>]
let private Steepness = 2.3

/// The exponential of a semicircle.
let private kernel (bins: float) =
    exp (Steepness * float (2 * Reach) * (sqrt (Math.Max(0.0, 1.0 - square (bins / float Reach))) - 1.0))

/// For each fraction of a bin, the six weights, each repeated to fill a sample.
let private weights =
    Array.init (2 * Reach * (Rows + 2)) (fun i ->
        let fraction = float (i / (2 * Reach)) / float Rows
        Vector128.Create(float32 (kernel (fraction + float (Reach - 1 - i % (2 * Reach))))))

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
    clear target 0 size
    for n in cut .. count - 1 do
        let place = float32 (Math.Abs(n - quarter)) * rowsPerSample
        let row = Single.ConvertToIntegerNative<int> place
        let boost = table[row] + (place - float32 row) * (table[row + 1] - table[row])
        target[(n - quarter) &&& (size - 1)] <- samples[first + n] * boost
    let edge = (cut - quarter) &&& (size - 1)
    target[edge] <- target[edge] * 0.5f
    PairedFourier.transform size target spare

/// The table that `weighBins` needs, to be fetched outside a loop.
let kernelTable () : Sample[] = weights

/// Six bins from `first` under the weights `part` of the way from a row to the next. The caller answers for the bounds.
let inline weighBins (table: Sample[]) (bins: Sample[]) (first: int) (row: int) (part: float32) : Sample =
    let weights =
        &Unsafe.As<Sample, Vector256<float32>>(&Unsafe.Add(&MemoryMarshal.GetArrayDataReference table, 6 * row))
    let pairs = &Unsafe.As<Sample, Vector256<float32>>(&Unsafe.Add(&MemoryMarshal.GetArrayDataReference bins, first))
    let share = Vector256.Create part
    let inline between (here: Vector256<float32>) (next: Vector256<float32>) =
        Vector256.MultiplyAddEstimate(next - here, share, here)
    let low = pairs * between weights (Unsafe.Add(&weights, 3))
    let middle = between (Unsafe.Add(&weights, 1)) (Unsafe.Add(&weights, 4))
    let high = between (Unsafe.Add(&weights, 2)) (Unsafe.Add(&weights, 5))
    let total =
        Vector256.MultiplyAddEstimate(
            Unsafe.Add(&pairs, 2),
            high,
            Vector256.MultiplyAddEstimate(Unsafe.Add(&pairs, 1), middle, low)
        )
    total.GetLower() + total.GetUpper()

/// The spectrum at a place among the bins, still to be turned by a quarter turn for each bin from the transform's start.
let read (bins: Sample[]) (place: float) : Sample =
    let first = int place + 1 - Reach
    if not (place >= float (Reach - 1) && place < float (bins.Length - Reach)) then
        invalidArg (nameof place) $"bin {place} is too near an end of the {bins.Length} that are kept"
    let row = (place - floor place) * float Rows
    weighBins weights bins first (int row) (float32 (row - floor row))

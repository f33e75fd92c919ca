/// The march's numbers. A sample holds both polarisations in one hardware vector, so that v costs nothing beside h.
module internal Multipath.Physics.Marching.Samples

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Multipath.Physics

/// The real and imaginary parts of h, then those of v.
type Sample = Vector128<float32>

let ofJones (field: Jones) : Sample =
    Vector128.Create(float32 field.H.Real, float32 field.H.Imaginary, float32 field.V.Real, float32 field.V.Imaginary)

let inline toJones (a: Sample) : Jones =
    { H = Complex(float a[0], float a[1]); V = Complex(float a[2], float a[3]) }

/// j times each polarisation.
let inline timesJ (a: Sample) : Sample =
    Vector128.Shuffle(a, Vector128.Create(1, 0, 3, 2)) * Vector128.Create(-1.0f, 1.0f, -1.0f, 1.0f)

/// Each polarisation times the same complex number.
let inline times (re: float32) (im: float32) (a: Sample) : Sample =
    Vector128.MultiplyAddEstimate(timesJ a, Vector128.Create im, a * re)

/// h times h, and v times v.
let inline product (a: Sample) (b: Sample) : Sample =
    let re = Vector128.Shuffle(b, Vector128.Create(0, 0, 2, 2))
    let im = Vector128.Shuffle(b, Vector128.Create(1, 1, 3, 3))
    Vector128.MultiplyAddEstimate(timesJ a, im, a * re)

/// Whether no part of a sample is larger than a level.
let inline isUnder (level: float32) (a: Sample) : bool =
    Vector128.LessThanOrEqualAll(Vector128.Abs a, Vector128.Create level)

/// exp(2πj turns). Whole turns come off exactly, which is quicker than reducing radians.
let inline cisTurns (turns: float) : Complex =
    let struct (sine, cosine) = Double.SinCosPi(2.0 * (turns - Math.Round turns))
    Complex(cosine, sine)

let nothing: Jones = { H = Complex.Zero; V = Complex.Zero }

let inline sum (a: Jones) (b: Jones) : Jones = { H = a.H + b.H; V = a.V + b.V }

let inline scale (factor: Complex) (a: Jones) : Jones = { H = a.H * factor; V = a.V * factor }

let inline weigh (weight: float) (a: Jones) : Jones = { H = a.H * weight; V = a.V * weight }

let inline both (a: Jones) (b: Jones) : Jones = { H = a.H * b.H; V = a.V * b.V }

/// The size of the larger polarisation.
let strength (a: Jones) : float = sqrt (Math.Max(norm a.H, norm a.V))

/// Rises from 0 at 0 to 1 at 1, with two continuous derivatives.
let inline ease (t: float) : float =
    if t >= 1.0 then 1.0
    elif t <= 0.0 then 0.0
    else t * t * t * (10.0 + t * (6.0 * t - 15.0))

/// A hardware vector. It holds one number for each of several neighbouring plane waves, or a quarter as many samples.
type Block = Vector<float32>

let inline each (x: float32) : Block = Vector.Create x

/// One number of a block that is held in memory. Indexing the block itself would store it anew each time.
let inline item (block: byref<Vector<'T>>) (i: int) : 'T = Unsafe.Add(&Unsafe.As<Vector<'T>, 'T>(&block), i)

/// The samples from an index on. The caller answers for the bounds.
let inline blockAt (samples: Sample[]) (index: int) : Block =
    Unsafe.As<Sample, Block>(&Unsafe.Add(&MemoryMarshal.GetArrayDataReference samples, index))

let inline setBlock (samples: Sample[]) (index: int) (block: Block) : unit =
    Unsafe.As<Sample, Block>(&Unsafe.Add(&MemoryMarshal.GetArrayDataReference samples, index)) <- block

/// Zeroes the samples between two indices, which are on whole blocks. For a few kilobytes this beats the runtime's way.
let clear (samples: Sample[]) (start: int) (finish: int) : unit =
    let blocks = MemoryMarshal.Cast<Sample, Block>(samples.AsSpan(start, finish - start))
    for i in 0 .. blocks.Length - 1 do
        blocks[i] <- Block.Zero

/// The bits of −1 and then of +1, in single precision.
[<Literal>]
let PartSigns = 0x3F800000BF800000UL

/// −1 for each real part of a block of samples, and +1 for each imaginary one.
let inline partSigns () : Block = Vector.AsVectorSingle(Vector.Create PartSigns)

/// Puts parts i, j, k and l of each sample in that order.
let inline reorder (a: Block) (i: int) (j: int) (k: int) (l: int) : Block =
    if Block.Count = 4 then
        Vector128.Shuffle(a.AsVector128(), Vector128.Create(i, j, k, l)).AsVector()
    elif Block.Count = 8 then
        Vector256.Shuffle(a.AsVector256(), Vector256.Create(i, j, k, l, i + 4, j + 4, k + 4, l + 4)).AsVector()
    else
        let lower = Vector256.Create(i, j, k, l, i + 4, j + 4, k + 4, l + 4)
        Vector512.ShuffleNative(a.AsVector512(), lower.ToVector512().WithUpper(lower + Vector256.Create 8)).AsVector()

/// From a number for each wave, those of one quarter of the waves, each repeated to fill a sample.
let inline spreadQuarter (a: Block) (quarter: int) : Block =
    let from = Vector.ShiftRightLogical(Vector<int>.Indices, 2) + Vector.Create(quarter * (Block.Count / 4))
    Lanes.shuffle a from

/// The samples of a block in the opposite order.
let inline reversed (a: Block) : Block =
    Lanes.shuffle a (Vector<int>.Indices ^^^ Vector.Create(Block.Count - 4))

/// `timesJ` of a block of samples.
let inline timesJBlock (a: Block) : Block = reorder a 1 0 3 2 * partSigns ()

/// `product` of two blocks of samples.
let inline productBlock (a: Block) (b: Block) : Block =
    Vector.MultiplyAddEstimate(timesJBlock a, reorder b 1 1 3 3, a * reorder b 0 0 2 2)

/// The samples of one quarter of some waves, each times its wave's complex number.
let inline timesQuarter (re: Block) (im: Block) (quarter: int) (a: Block) : Block =
    Vector.MultiplyAddEstimate(timesJBlock a, spreadQuarter im quarter, a * spreadQuarter re quarter)

/// `ease` of a block.
let inline easeBlock (t: Block) : Block =
    let x = Vector.MinNative(each 1.0f, Vector.MaxNative(Block.Zero, t))
    x * x * x * (each 10.0f + x * (each 6.0f * x - each 15.0f))

/// The cosines and sines of a block of angles, given in turns as two halves. Whole turns go in double precision.
let inline phasors (first: Vector<float>) (second: Vector<float>) : struct (Block * Block) =
    let half = Vector.Narrow(first - Vector.Round first, second - Vector.Round second) * each (float32 Pi)
    let square = half * half
    // Horner's rule, from the last term to the first. Each is given by its factorial, with its sign.
    let inline term (factorial: float32) (rest: Block) =
        Vector.MultiplyAddEstimate(square, rest, each (1.0f / factorial))
    // Taylor's series reach single precision in six terms for the half angle, which is under a right angle.
    let sine =
        half
        * (each (1.0f / -39916800.0f) |> term 362880.0f |> term -5040.0f |> term 120.0f |> term -6.0f |> term 1.0f)
    let cosine =
        each (1.0f / 479001600.0f)
        |> term -3628800.0f
        |> term 40320.0f
        |> term -720.0f
        |> term 24.0f
        |> term -2.0f
        |> term 1.0f
    struct (cosine * cosine - sine * sine, (sine + sine) * cosine)

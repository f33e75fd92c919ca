/// The march's numbers. A sample holds both polarisations in one hardware vector, so that v costs nothing beside h.
module internal Multipath.Physics.Marching.Samples

open System
open System.Buffers
open System.Numerics
open System.Runtime.CompilerServices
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

let nothing: Jones = { H = Complex.Zero; V = Complex.Zero }

let inline sum (a: Jones) (b: Jones) : Jones = { H = a.H + b.H; V = a.V + b.V }

let inline scale (factor: Complex) (a: Jones) : Jones = { H = a.H * factor; V = a.V * factor }

let inline weigh (weight: float) (a: Jones) : Jones = { H = a.H * weight; V = a.V * weight }

let inline both (a: Jones) (b: Jones) : Jones = { H = a.H * b.H; V = a.V * b.V }

/// The size of the larger polarisation.
let strength (a: Jones) : float = sqrt (Math.Max(norm a.H, norm a.V))

/// Working space, to be given back. It holds whatever its last user left.
let borrow (size: int) : Sample[] = ArrayPool<Sample>.Shared.Rent size

let giveBack (samples: Sample[]) : unit = ArrayPool<Sample>.Shared.Return samples

let borrowZeros (size: int) : Sample[] =
    let samples = borrow size
    Array.Clear(samples, 0, size)
    samples

/// Rises from 0 at 0 to 1 at 1, with two continuous derivatives.
let inline ease (t: float) : float =
    let x = Math.Min(1.0, Math.Max(0.0, t))
    x * x * x * (10.0 + x * (6.0 * x - 15.0))

/// Single-precision numbers, one for each of several neighbouring plane waves.
type Block = Vector<float32>

let inline each (x: float32) : Block = Vector.Create x

/// One number of a block that is held in memory. Indexing the block itself would store it anew each time.
let inline item (block: byref<Vector<'T>>) (i: int) : 'T = Unsafe.Add(&Unsafe.As<Vector<'T>, 'T>(&block), i)

/// `ease` of a block.
let inline easeBlock (t: Block) : Block =
    let x = Vector.MinNative(each 1.0f, Vector.MaxNative(Block.Zero, t))
    x * x * x * (each 10.0f + x * (each 6.0f * x - each 15.0f))

/// The cosines and sines of a block of angles, given in turns as two halves. Whole turns go in double precision.
let inline phasors (first: Vector<float>) (second: Vector<float>) : struct (Block * Block) =
    let half = Vector.Narrow(first - Vector.Round first, second - Vector.Round second) * each (float32 Pi)
    let square = half * half
    let inline term (divisor: float32) (rest: Block) =
        Vector.MultiplyAddEstimate(square * each (-1.0f / divisor), rest, each 1.0f)
    // Taylor's series reach single precision in six terms for the half angle, which is under a right angle.
    let sine = half * term 6.0f (term 20.0f (term 42.0f (term 72.0f (term 110.0f (each 1.0f)))))
    let cosine = term 2.0f (term 12.0f (term 30.0f (term 56.0f (term 90.0f (term 132.0f (each 1.0f))))))
    struct (cosine * cosine - sine * sine, (sine + sine) * cosine)

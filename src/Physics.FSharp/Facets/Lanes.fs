/// Vectors and complex numbers with one facet in each lane of a hardware vector.
module internal Multipath.Physics.Lanes

open System
open System.Numerics
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

type Lane = Vector<float>

let inline all (x: float) : Lane = Vector.Create x
let inline root (x: Lane) : Lane = Vector.SquareRoot x
let inline load (column: float[]) (row: int) : Lane = Lane(column, row)
let inline choose (mask: Vector<int64>) (yes: Lane) (no: Lane) : Lane = Vector.ConditionalSelect(mask, yes, no)
let inline less (a: Lane) (b: Lane) : Vector<int64> = Vector.LessThan(a, b)
let inline least (a: Lane) (b: Lane) : Lane = Vector.MinNative(a, b)
let inline most (a: Lane) (b: Lane) : Lane = Vector.MaxNative(a, b)

/// The last few rows of a column, and then zeros.
let padded (count: int) (column: float[]) (row: int) : Lane =
    let mutable lanes = Lane.Zero
    for i in row .. count - 1 do
        lanes <- lanes.WithElement(i - row, column[i])
    lanes

/// The rows of a column before `count` that fill whole vectors.
let inline wholeBlocks (count: int) (column: float[]) : ReadOnlySpan<Lane> =
    MemoryMarshal.Cast<float, Lane>(ReadOnlySpan(column, 0, count))

/// As `load`, with zeros for the rows from `count` on.
let inline loadUpTo (count: int) (column: float[]) (row: int) : Lane =
    if row + Lane.Count <= count then load column row else padded count column row

/// A vector from a function of each lane's number. Built in memory, it could not be read until every write had ended.
let inline byLane ([<InlineIfLambda>] f: int -> float) : Lane =
    if Lane.Count = 2 then Vector128.Create(f 0, f 1).AsVector()
    elif Lane.Count = 4 then Vector256.Create(f 0, f 1, f 2, f 3).AsVector()
    else Vector512.Create(f 0, f 1, f 2, f 3, f 4, f 5, f 6, f 7).AsVector()

/// A bit for each lane of a mask.
let inline bitsOf (mask: Vector<int64>) : int =
    if Lane.Count = 2 then int (mask.AsVector128().ExtractMostSignificantBits())
    elif Lane.Count = 4 then int (mask.AsVector256().ExtractMostSignificantBits())
    else int (mask.AsVector512().ExtractMostSignificantBits())

/// The numbers of a vector in another order.
let inline shuffle (a: Vector<float32>) (from: Vector<int>) : Vector<float32> =
    if Lane.Count = 2 then Vector128.ShuffleNative(a.AsVector128(), from.AsVector128()).AsVector()
    elif Lane.Count = 4 then Vector256.ShuffleNative(a.AsVector256(), from.AsVector256()).AsVector()
    else Vector512.ShuffleNative(a.AsVector512(), from.AsVector512()).AsVector()

/// a b + c.
let inline fused (a: Lane) (b: Lane) (c: Lane) : Lane = Vector.MultiplyAddEstimate(a, b, c)

[<Struct; NoComparison; NoEquality>]
type Lane3 = { U: Lane; V: Lane; W: Lane }

// F# does not resolve operators that are members of an internal type, so these have names of their own.
let inline (+.) (a: Lane3) (b: Lane3) : Lane3 = { U = a.U + b.U; V = a.V + b.V; W = a.W + b.W }
let inline (-.) (a: Lane3) (b: Lane3) : Lane3 = { U = a.U - b.U; V = a.V - b.V; W = a.W - b.W }
let inline ( *. ) (a: Lane3) (s: Lane) : Lane3 = { U = a.U * s; V = a.V * s; W = a.W * s }

let inline all3 (v: Vec3) : Lane3 = { U = all v.X; V = all v.Y; W = all v.Z }

let inline load3 (column: Vec3Column) (row: int) : Lane3 =
    { U = load column.X row; V = load column.Y row; W = load column.Z row }

let inline dot3 (a: Lane3) (b: Lane3) : Lane = fused a.U b.U (fused a.V b.V (a.W * b.W))

let inline cross3 (a: Lane3) (b: Lane3) : Lane3 =
    { U = a.V * b.W - a.W * b.V; V = a.W * b.U - a.U * b.W; W = a.U * b.V - a.V * b.U }

let inline lane (a: Lane3) (i: int) : Vec3 = vec a.U[i] a.V[i] a.W[i]

[<Struct; NoComparison; NoEquality>]
type LaneComplex = { Real: Lane; Imaginary: Lane }

let inline plus (a: LaneComplex) (b: LaneComplex) : LaneComplex =
    { Real = a.Real + b.Real; Imaginary = a.Imaginary + b.Imaginary }

let inline scaled (a: LaneComplex) (s: Lane) : LaneComplex = { Real = a.Real * s; Imaginary = a.Imaginary * s }

let inline times (a: LaneComplex) (b: LaneComplex) : LaneComplex =
    { Real = a.Real * b.Real - a.Imaginary * b.Imaginary
      Imaginary = fused a.Real b.Imaginary (a.Imaginary * b.Real) }

let inline conjugate (a: LaneComplex) : LaneComplex = { Real = a.Real; Imaginary = -a.Imaginary }

let inline power (a: LaneComplex) : Lane = fused a.Real a.Real (a.Imaginary * a.Imaginary)

/// 2π less its nearest double.
[<Literal>]
let private TauRest = 2.4492935982947064e-16

/// exp(jφ), to a few roundings. The runtime's own is slower, since it keeps the last bit.
let turn (phase: Lane) : LaneComplex =
    let turns = Vector.Round(phase * all (1.0 / Math.Tau))
    let within = fused turns (all -Math.Tau) phase - turns * all TauRest
    // Taylor's series for a quarter of the angle, which is under π/4, and then two doublings.
    let quarter = within * all 0.25
    let squared = quarter * quarter
    // Horner's rule, from the last term to the first. Each is given by its factorial, with its sign.
    let inline term (factorial: float) (rest: Lane) = fused squared rest (all (1.0 / factorial))
    let inline doubled (c: Lane) (s: Lane) = { Real = (c - s) * (c + s); Imaginary = (s + s) * c }
    let sineTail = all (1.0 / -1307674368000.0) |> term 6227020800.0 |> term -39916800.0 |> term 362880.0
    let sine = quarter * (sineTail |> term -5040.0 |> term 120.0 |> term -6.0 |> term 1.0)
    let cosineTail = all (1.0 / 20922789888000.0) |> term -87178291200.0 |> term 479001600.0 |> term -3628800.0
    let cosine = cosineTail |> term 40320.0 |> term -720.0 |> term 24.0 |> term -2.0 |> term 1.0
    let half = doubled cosine sine
    doubled half.Real half.Imaginary

/// Writes coherent rays from a row.
let inline storeRay (results: RayColumns) (row: int) (amplitude: LaneComplex) (excess: Lane) (doppler: Lane) : unit =
    amplitude.Real.CopyTo(results.Real, row)
    amplitude.Imaginary.CopyTo(results.Imaginary, row)
    excess.CopyTo(results.Excess, row)
    doppler.CopyTo(results.Doppler, row)

/// Writes their drifts.
let inline storeDrift (results: RayColumns) (row: int) (drift: LaneComplex) : unit =
    drift.Real.CopyTo(results.DriftReal, row)
    drift.Imaginary.CopyTo(results.DriftImaginary, row)

namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop
open Multipath.Physics.Lanes

#nowarn "9" // Lanes are gathered in stack memory, so that no facet allocates.

/// Two functions at the whole numbers from 0 to `last`, read linearly for each lane.
[<Sealed>]
type internal PairTable(last: int, pair: int -> struct (float * float)) =
    /// Each row holds both values, and then their steps to the next row.
    let rows =
        let values = Array.init (last + 1) pair
        [| for row in 0..last do
               let struct (first, second) = values[row]
               let struct (nextFirst, nextSecond) = values[min last (row + 1)]
               yield! [| first; second; nextFirst - first; nextSecond - second |] |]

    /// Both functions. Outside the table they keep their end values.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member _.Read(place: Lane) : struct (Lane * Lane) =
        let held = least (all (float last)) (most Lane.Zero place)
        let whole = Vector.Floor held
        // The rows are held in range as whole numbers too, so that even a NaN needs no check of the bounds.
        let inRange = Vector.Min(Vector.Create(uint64 last), Vector.AsVectorUInt64(Vector.ConvertToInt64Native whole))
        let starts = Vector.ShiftLeft(inRange, 2)
        let table = rows
        let inline column (offset: int) =
            byLane (fun i ->
                Unsafe.Add(&MemoryMarshal.GetArrayDataReference table, nativeint starts[i] + nativeint offset))
        struct (fused (held - whole) (column 2) (column 0), fused (held - whole) (column 3) (column 1))

/// The vector twin of `RoughGround.CoherentFactor`.
[<Sealed>]
type internal LaneCoherence(ground: RoughGround) =
    /// Enough for linear interpolation to hold to 1e-5.
    [<Literal>]
    static let Rows = 2048

    /// At twice the steepest coherent sine, the factor is under 1e-6.
    let lastSine = min 1.0 (2.0 * ground.SteepestCoherent)

    let table =
        PairTable(
            Rows,
            fun row ->
                let factor = ground.CoherentFactor(lastSine * float row / float Rows)
                struct (factor.Real, factor.Imaginary)
        )

    /// The factor, from qz.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.At(qz: Lane) : LaneComplex =
        let struct (re, im) = table.Read(qz * all (0.5 * float Rows / lastSine))
        { Real = re; Imaginary = im }

/// The vector twin of Smith's factor for two rays, at a total rms slope.
[<Sealed; SkipLocalsInit>]
type internal LaneSmith(slope: float) =
    /// Smith's a Λ(a) is tabulated up to this a, where it has fallen to 1e-9.
    [<Literal>]
    static let SmithEnd = 4.0

    /// Rows for each unit of a: enough for linear interpolation to hold to 1e-5.
    [<Literal>]
    static let SmithRows = 256.0

    /// Keeps a zero out of a divisor.
    [<Literal>]
    static let Small = 1e-30

    static let table =
        let last = int (SmithEnd * SmithRows)
        Array.init (last + 2) (fun row -> if row >= last then 0.0 else Smith.scaledLambda (float row / SmithRows))

    /// 1 + Λi + Λs.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member _.Divisor(cosI: Lane, cosS: Lane) : Lane =
        let n = Lane.Count
        let one = all 1.0
        let inline steepness (c: Lane) =
            most (all Small) (c / (root (most (all Small) (one - c * c)) * all slope))
        let first = steepness cosI
        let second = steepness cosS
        let work = Span<float>(NativePtr.toVoidPtr (NativePtr.stackalloc<float>(2 * n)), 2 * n)
        (least first (all SmithEnd) * all SmithRows).CopyTo work
        (least second (all SmithEnd) * all SmithRows).CopyTo(work.Slice n)
        for i in 0 .. 2 * n - 1 do
            let row = int work[i]
            work[i] <- table[row] + (work[i] - float row) * (table[row + 1] - table[row])
        one + Lane(work) / first + Lane(work.Slice n) / second

/// The vector twins of `Crests`.
module internal LaneCrests =
    /// `Crests.reach` squared.
    let inline reachSquared (p: Lane) : Lane = p * p / fused p p (all (square Crests.Skimming))

    /// `Crests.imbalance`, for cosines above zero.
    let inline imbalance (ks: float) (cosI: Lane) (cosS: Lane) : Lane =
        // Only the ratio of the two reaches matters, so each is multiplied by both denominators.
        let floor = all (square Crests.Skimming)
        let incident = cosI * root (fused (cosS * cosS) (all (ks * ks)) floor)
        let scattered = cosS * root (fused (cosI * cosI) (all (ks * ks)) floor)
        let ratio = all 4.0 * incident * scattered / ((incident + scattered) * (incident + scattered))
        ratio * ratio

/// The vector twin of `ConservingFactor`, for the models that lack the crests' halo.
[<Sealed; SkipLocalsInit>]
type internal LaneConserving(ground: RoughGround) =
    let surface = ground.Surface
    let factor = ground.Conserving
    let lacksImbalance = factor.Lacks = Lacks.Imbalance
    let haloHeight = Crests.halo (MeanReflection.Kappa surface) 0.0

    /// Each ray's weight, and its chance of being seen, 1/(1 + Λ).
    let table =
        PairTable(
            ConservingWeights.Steps,
            fun row ->
                // The first row is taken just above grazing, so that no chance is zero.
                let cosine = square (square (max 0.01 (float row) / float ConservingWeights.Steps))
                struct (factor.Weight cosine, Smith.s1 surface.Slope cosine)
        )

    /// The factor for two rays, whose cosines must be above zero.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    member _.Between(cosI: Lane, cosS: Lane) : Lane =
        let steps = all (float ConservingWeights.Steps)
        let struct (weightI, seenI) = table.Read(root (root cosI) * steps)
        let struct (weightS, seenS) = table.Read(root (root cosS) * steps)
        // Smith's factor is seenI seenS / either, and the halo is haloHeight / fading.
        let either = seenI + seenS - seenI * seenS
        let fading = fused ((cosI + cosS) * (cosI + cosS)) (all (square (surface.Ks / Crests.Skimming))) (all 1.0)
        let weighted = weightI * weightS * fused (seenI * seenS) fading (all haloHeight * either) / (either * fading)
        if lacksImbalance then weighted * LaneCrests.imbalance surface.Ks cosI cosS else weighted

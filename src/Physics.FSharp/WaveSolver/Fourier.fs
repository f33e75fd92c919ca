namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Multipath.Physics.Marching.Samples

/// The discrete Fourier transform of two complex signals at once, in single precision, by Stockham's method in radix
/// four. The march spends much of its time here, and the benchmarks compare it with a library's transform.
module PairedFourier =
    /// For each power of two, the cosine and sine of each of its roots of unity in turn.
    let private roots =
        Array.init 28 (fun power ->
            lazy
                (let size = 1 <<< power
                 let table = Array.zeroCreate<float32>(2 * size)
                 for i in 0 .. 3 * size / 4 do
                     let struct (sine, cosine) = Double.SinCosPi(2.0 * float i / float size)
                     table[2 * i] <- float32 cosine
                     table[2 * i + 1] <- float32 sine
                 table))

    /// The first pass, in which each butterfly has its own roots and so takes one sample at a time.
    let private firstPass (size: int) (table: float32[]) (source: Sample[]) (target: Sample[]) =
        let quarter = size / 4
        for p in 0 .. quarter - 1 do
            let a = source[p]
            let b = source[p + quarter]
            let c = source[p + 2 * quarter]
            let d = source[p + 3 * quarter]
            let across = timesJ (b - d)
            target[4 * p] <- (a + c) + (b + d)
            target[4 * p + 1] <- times table[2 * p] table[2 * p + 1] (a - c + across)
            target[4 * p + 2] <- times table[4 * p] table[4 * p + 1] ((a + c) - (b + d))
            target[4 * p + 3] <- times table[6 * p] table[6 * p + 1] (a - c - across)

    let inline private blocks (samples: Sample[]) : byref<Block> =
        &Unsafe.As<Sample, Block>(&MemoryMarshal.GetArrayDataReference samples)

    /// Exchanges real and imaginary parts.
    let inline private swap (a: Block) : Block =
        let pairs = Vector.AsVectorUInt64 a
        Vector.AsVectorSingle(Vector.ShiftLeft(pairs, 32) ||| Vector.ShiftRightLogical(pairs, 32))

    /// A later pass, in which runs of `stride` samples share their roots. The last has one run, and may be in place.
    let private laterPass (size: int) (stride: int) (table: float32[]) (source: Sample[]) (target: Sample[]) =
        let run = stride * 4 / Block.Count
        let quarter = size / Block.Count
        // −1 for each real part and +1 for each imaginary one.
        let signs = Vector.AsVectorSingle(Vector.Create 0x3F800000BF800000UL)
        let from = &blocks source
        let onto = &blocks target
        for p in 0 .. size / (4 * stride) - 1 do
            let root = 2 * p * stride
            let cos1 = each table[root]
            let sin1 = each table[root + 1] * signs
            let cos2 = each table[2 * root]
            let sin2 = each table[2 * root + 1] * signs
            let cos3 = each table[3 * root]
            let sin3 = each table[3 * root + 1] * signs
            for i in p * run .. (p + 1) * run - 1 do
                let a = Unsafe.Add(&from, i)
                let b = Unsafe.Add(&from, i + quarter)
                let c = Unsafe.Add(&from, i + 2 * quarter)
                let d = Unsafe.Add(&from, i + 3 * quarter)
                let across = swap (b - d) * signs
                let first = a - c + across
                let second = (a + c) - (b + d)
                let third = a - c - across
                let o = i + 3 * p * run
                Unsafe.Add(&onto, o) <- (a + c) + (b + d)
                Unsafe.Add(&onto, o + run) <- Vector.MultiplyAddEstimate(swap first, sin1, first * cos1)
                Unsafe.Add(&onto, o + 2 * run) <- Vector.MultiplyAddEstimate(swap second, sin2, second * cos2)
                Unsafe.Add(&onto, o + 3 * run) <- Vector.MultiplyAddEstimate(swap third, sin3, third * cos3)

    /// The last pass for an odd power of two. It may be in place.
    let private halvingPass (size: int) (source: Sample[]) (target: Sample[]) =
        let half = 2 * size / Block.Count
        let from = &blocks source
        let onto = &blocks target
        for i in 0 .. half - 1 do
            let a = Unsafe.Add(&from, i)
            let b = Unsafe.Add(&from, i + half)
            Unsafe.Add(&onto, i) <- a + b
            Unsafe.Add(&onto, i + half) <- a - b

    /// Replaces the first `size` samples x(n) by Σ x(n) exp(+2πj m n / size), and overwrites `spare`. A sample is two
    /// complex numbers. `size` is a power of two, 16 or more. Done twice, it gives `size` times x(−n).
    [<CompiledName "Transform">]
    let transform (size: int) (samples: Vector128<float32>[]) (spare: Vector128<float32>[]) : unit =
        if size < 16 || not (BitOperations.IsPow2 size) || samples.Length < size || spare.Length < size then
            invalidArg (nameof size) $"size is {size}; it must be a power of two from 16 to the arrays' length"
        let table = roots[BitOperations.Log2(uint32 size)].Value
        firstPass size table samples spare
        let mutable source = spare
        let mutable stride = 4
        while 4 * stride < size do
            let target = if obj.ReferenceEquals(source, spare) then samples else spare
            laterPass size stride table source target
            source <- target
            stride <- 4 * stride
        if 4 * stride = size then
            laterPass size stride table source samples
        else
            halvingPass size source samples

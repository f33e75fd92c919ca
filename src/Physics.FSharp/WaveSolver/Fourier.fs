namespace Multipath.Physics

open System
open System.ComponentModel
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open System.Runtime.Intrinsics.X86
open Multipath.Physics.Marching.Samples

/// The discrete Fourier transform of two complex signals at once, in single precision, by Stockham's method in radix
/// four. The march spends much of its time here, and the benchmarks compare it with a library's transform.
[<EditorBrowsable(EditorBrowsableState.Never)>]
module PairedFourier =
    /// For each power of two, with w its first root of unity: w^p for p up to a quarter of the size, then w^2p, then w^3p.
    let private roots =
        Array.init 28 (fun power ->
            lazy
                (let size = 1 <<< power
                 let quarter = size / 4
                 let table = Array.zeroCreate<Sample>(3 * quarter)
                 for i in 0 .. table.Length - 1 do
                     let struct (sine, cosine) =
                         Double.SinCosPi(2.0 * float ((i / quarter + 1) * (i % quarter)) / float size)
                     table[i] <- Vector128.Create(float32 cosine, float32 sine, float32 cosine, float32 sine)
                 table))

    /// Writes the samples of a block four places apart.
    let inline private scatter (target: byref<Sample>) (block: Block) =
        if Block.Count = 4 then
            target <- block.AsVector128()
        elif Block.Count = 8 then
            target <- block.AsVector256().GetLower()
            Unsafe.Add(&target, 4) <- block.AsVector256().GetUpper()
        else
            let mutable held = block
            for i in 0 .. Block.Count / 4 - 1 do
                Unsafe.Add(&target, 4 * i) <- Unsafe.Add(&Unsafe.As<Block, Sample>(&held), i)

    /// Gives `finish` the transform of four vectors of samples, which lie `quarter` apart from a place.
    let inline private butterfly
        ([<InlineIfLambda>] timesJ: 'Wide -> 'Wide)
        (source: Sample[], place: int, quarter: int)
        ([<InlineIfLambda>] finish: 'Wide -> 'Wide -> 'Wide -> 'Wide -> unit)
        =
        let from = &Unsafe.As<Sample, 'Wide>(&MemoryMarshal.GetArrayDataReference source)
        let a = Unsafe.Add(&from, place)
        let b = Unsafe.Add(&from, place + quarter)
        let c = Unsafe.Add(&from, place + 2 * quarter)
        let d = Unsafe.Add(&from, place + 3 * quarter)
        let evens: 'Wide = a + c
        let odds: 'Wide = b + d
        let along: 'Wide = a - c
        let across = timesJ (b - d)
        finish (evens + odds) (along + across) (evens - odds) (along - across)

    /// The first pass, in which each butterfly has its own roots, for vectors of any width. `interleave` writes the
    /// samples of four vectors in turn, from a place in the target.
    let inline private firstPass
        ([<InlineIfLambda>] timesJ: 'Wide -> 'Wide)
        ([<InlineIfLambda>] product: 'Wide -> 'Wide -> 'Wide)
        ([<InlineIfLambda>] interleave: int -> 'Wide -> 'Wide -> 'Wide -> 'Wide -> unit)
        (size: int, table: Sample[], source: Sample[])
        =
        let samples = Unsafe.SizeOf<'Wide>() / Unsafe.SizeOf<Sample>()
        let quarter = size / 4 / samples
        for p in 0 .. quarter - 1 do
            let inline turned (power: int) (value: 'Wide) =
                let roots = &Unsafe.As<Sample, 'Wide>(&MemoryMarshal.GetArrayDataReference table)
                product value (Unsafe.Add(&roots, p + (power - 1) * quarter))
            butterfly timesJ (source, p, quarter) (fun sum first second third ->
                interleave (4 * samples * p) sum (turned 1 first) (turned 2 second) (turned 3 third))

    let private firstPassInBlocks (size: int) (table: Sample[]) (source: Sample[]) (target: Sample[]) =
        let inline interleave (place: int) (a: Block) (b: Block) (c: Block) (d: Block) =
            let onto = &Unsafe.Add(&MemoryMarshal.GetArrayDataReference target, place)
            scatter &onto a
            scatter (&Unsafe.Add(&onto, 1)) b
            scatter (&Unsafe.Add(&onto, 2)) c
            scatter (&Unsafe.Add(&onto, 3)) d
        firstPass timesJBlock productBlock interleave (size, table, source)

    /// The runtime keeps a block to 256 bits even where the processor has 512. A shuffle's control has two bits for each
    /// place, the last place first.
    let private firstPassIn512Bits (size: int) (table: Sample[]) (source: Sample[]) (target: Sample[]) =
        let inline timesJ (a: Vector512<float32>) =
            Avx512F.Permute4x32(a, 0b10_11_00_01uy) * Vector512.Create(PartSigns).AsSingle()
        let inline product (a: Vector512<float32>) (b: Vector512<float32>) =
            Avx512F.FusedMultiplyAdd(timesJ a, Avx512F.DuplicateOddIndexed b, a * Avx512F.DuplicateEvenIndexed b)
        let inline evens (a: Vector512<float32>) (b: Vector512<float32>) = Avx512F.Shuffle4x128(a, b, 0b10_00_10_00uy)
        let inline odds (a: Vector512<float32>) (b: Vector512<float32>) = Avx512F.Shuffle4x128(a, b, 0b11_01_11_01uy)
        let inline interleave (place: int) a b c d =
            let onto =
                &Unsafe.As<Sample, Vector512<float32>>(&Unsafe.Add(&MemoryMarshal.GetArrayDataReference target, place))
            onto <- evens (evens a b) (evens c d)
            Unsafe.Add(&onto, 1) <- evens (odds a b) (odds c d)
            Unsafe.Add(&onto, 2) <- odds (evens a b) (evens c d)
            Unsafe.Add(&onto, 3) <- odds (odds a b) (odds c d)
        firstPass timesJ product interleave (size, table, source)

    /// A later pass, in which runs of `stride` samples share their roots, for vectors of any width. The last pass has
    /// one run, and may be in place. `signs` is −1 for each real part and +1 for each imaginary one.
    let inline private laterPass
        (signs: 'Wide)
        ([<InlineIfLambda>] repeat: float32 -> 'Wide)
        ([<InlineIfLambda>] swap: 'Wide -> 'Wide)
        ([<InlineIfLambda>] fused: 'Wide -> 'Wide -> 'Wide -> 'Wide)
        (size: int, stride: int, table: Sample[], source: Sample[], target: Sample[])
        =
        let samples = Unsafe.SizeOf<'Wide>() / Unsafe.SizeOf<Sample>()
        let run = stride / samples
        let quarter = size / 4 / samples
        let inline timesJ (value: 'Wide) : 'Wide = swap value * signs
        for p in 0 .. size / (4 * stride) - 1 do
            let inline root (power: int) (part: int) =
                repeat (Unsafe.Add(&Unsafe.As<Sample, float32>(&table[(power - 1) * (size >>> 2) + p * stride]), part))
            let cos1 = root 1 0
            let sin1: 'Wide = root 1 1 * signs
            let cos2 = root 2 0
            let sin2: 'Wide = root 2 1 * signs
            let cos3 = root 3 0
            let sin3: 'Wide = root 3 1 * signs
            for i in p * run .. (p + 1) * run - 1 do
                butterfly timesJ (source, i, quarter) (fun sum first second third ->
                    let onto = &Unsafe.As<Sample, 'Wide>(&MemoryMarshal.GetArrayDataReference target)
                    let o = i + 3 * p * run
                    Unsafe.Add(&onto, o) <- sum
                    Unsafe.Add(&onto, o + run) <- fused (swap first) sin1 (first * cos1)
                    Unsafe.Add(&onto, o + 2 * run) <- fused (swap second) sin2 (second * cos2)
                    Unsafe.Add(&onto, o + 3 * run) <- fused (swap third) sin3 (third * cos3))

    let private passInBlocks (size: int) (stride: int) (table: Sample[]) (source: Sample[]) (target: Sample[]) =
        laterPass
            (partSigns ())
            each
            (fun a -> reorder a 1 0 3 2)
            (fun a b c -> Vector.MultiplyAddEstimate(a, b, c))
            (size, stride, table, source, target)

    let private passIn512Bits (size: int) (stride: int) (table: Sample[]) (source: Sample[]) (target: Sample[]) =
        laterPass
            (Vector512.Create(PartSigns).AsSingle())
            (fun x -> Vector512<float32>.One * x)
            (fun a -> Vector512.Shuffle(a, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6, 9, 8, 11, 10, 13, 12, 15, 14)))
            (fun a b c -> Vector512.MultiplyAddEstimate(a, b, c))
            (size, stride, table, source, target)

    let private pass (size: int) (stride: int) (table: Sample[]) (source: Sample[]) (target: Sample[]) =
        if Vector512.IsHardwareAccelerated then
            passIn512Bits size stride table source target
        else
            passInBlocks size stride table source target

    /// The last pass for an odd power of two. It may be in place.
    let private halvingPass (size: int) (source: Sample[]) (target: Sample[]) =
        let half = size / 2
        let mutable i = 0
        while i < half do
            let a = blockAt source i
            let b = blockAt source (i + half)
            setBlock target i (a + b)
            setBlock target (i + half) (a - b)
            i <- i + Block.Count / 4

    /// Replaces the first `size` samples x(n) by Σ x(n) exp(+2πj m n / size), and overwrites `spare`. A sample is two
    /// complex numbers. `size` is a power of two, 16 or more. Done twice, it gives `size` times x(−n).
    [<CompiledName "Transform">]
    let transform (size: int) (samples: Vector128<float32>[]) (spare: Vector128<float32>[]) : unit =
        if size < 16 || not (BitOperations.IsPow2 size) || samples.Length < size || spare.Length < size then
            invalidArg (nameof size) $"size is {size}; it must be a power of two from 16 to the arrays' length"
        let table = roots[BitOperations.Log2(uint32 size)].Value
        if Vector512.IsHardwareAccelerated && Avx512F.IsSupported then
            firstPassIn512Bits size table samples spare
        else
            firstPassInBlocks size table samples spare
        let mutable source = spare
        let mutable stride = 4
        while 4 * stride < size do
            let target = if obj.ReferenceEquals(source, spare) then samples else spare
            pass size stride table source target
            source <- target
            stride <- 4 * stride
        if 4 * stride = size then pass size stride table source samples else halvingPass size source samples

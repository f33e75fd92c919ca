/// Working space for the march, which borrows and gives back thousands of arrays. Each thread keeps its own.
module internal Multipath.Physics.Marching.Scratch

open System
open System.Buffers
open System.Collections.Generic
open System.Numerics
open System.Runtime.InteropServices
open System.Threading
open Multipath.Physics.Marching.Samples

/// Arrays of up to 2^16 samples, a megabyte, are kept here. Larger ones go to the runtime's pool, which can free them.
[<Literal>]
let private LargestPower = 16

/// The bytes in a line of the processor's cache. A vector that straddles two lines takes twice as long to load.
[<Literal>]
let private CacheLine = 64

/// A larger array than this is too large for the nearest cache, where that matters, and would cost collections to align.
[<Literal>]
let private LargestAligned = 4096

let private shelves =
    new ThreadLocal<Stack<Sample[]>[]>(fun () -> Array.init (LargestPower + 1) (fun _ -> Stack()))

/// The runtime cannot be asked to start an array on a line, but one of any eight in a row usually does.
let private allocate (length: int) : Sample[] =
    let mutable samples = GC.AllocateUninitializedArray<Sample>(length, pinned = true)
    for _ in 1 .. (if length <= LargestAligned then 16 else 0) do
        if Marshal.UnsafeAddrOfPinnedArrayElement(samples, 0) % nativeint CacheLine <> 0n then
            samples <- GC.AllocateUninitializedArray<Sample>(length, pinned = true)
    samples

/// At least `size` samples, to be given back. They hold whatever their last user left.
let borrow (size: int) : Sample[] =
    let power = BitOperations.Log2(BitOperations.RoundUpToPowerOf2(uint32 size))
    if power > LargestPower then ArrayPool<Sample>.Shared.Rent size
    elif shelves.Value[power].Count > 0 then shelves.Value[power].Pop()
    else allocate (1 <<< power)

/// The same, zeroed. `size` is a whole number of blocks.
let borrowZeros (size: int) : Sample[] =
    let samples = borrow size
    clear samples 0 size
    samples

let giveBack (samples: Sample[]) : unit =
    let power = BitOperations.Log2(uint32 samples.Length)
    if power > LargestPower then
        ArrayPool<Sample>.Shared.Return samples
    else
        shelves.Value[power].Push samples

/// Realisations that are joined sample by sample. Each must cover the same samples, in stretches of its own.
module internal Multipath.Physics.Mixing

open System.Numerics

/// A stretch's gains at one of its samples, or at the one after its last.
let private gainsAt (stretch: Stretch) (sample: int64) =
    let share = float (sample - stretch.First) / float stretch.Count
    Array.map2 (fun (start: Complex) (stop: Complex) -> start + (stop - start) * share) stretch.Start stretch.End

/// `steady` plus each source times its weight, whose gain is the sum of its taps. The result is cut wherever any of them is.
[<CompiledName "Weighted">]
let weighted (steady: seq<Stretch>) (sources: seq<Stretch>[]) (weights: seq<Stretch>[]) : seq<Stretch> =
    seq {
        let readers = Array.concat [ [| steady |]; sources; weights ] |> Array.map _.GetEnumerator()
        let mutable hasMore = readers |> Array.forall _.MoveNext()
        let mutable first = 0L
        while hasMore do
            let current = readers |> Array.map _.Current
            let endOf (stretch: Stretch) = stretch.First + int64 stretch.Count
            let last = current |> Array.map endOf |> Array.min
            let mixedAt (sample: int64) =
                [| yield! gainsAt current[0] sample
                   for k in 1 .. sources.Length do
                       let weight = gainsAt current[sources.Length + k] sample |> Array.reduce (+)
                       for gain in gainsAt current[k] sample do
                           gain * weight |]
            yield
                { First = first
                  Count = int (last - first)
                  Delays = current[.. sources.Length] |> Array.collect _.Delays
                  Start = mixedAt first
                  End = mixedAt last
                  IsApproximate = current |> Array.exists _.IsApproximate }
            first <- last
            hasMore <- readers |> Array.forall (fun reader -> endOf reader.Current > last || reader.MoveNext())
    }

/// The weights that make one branch's diffuse field out of independent copies of the first branch's, so that the branches have
/// their correlation and their own powers. All the fields are over their own free-space rays.
[<CompiledName "Weights">]
let weights
    (correlation: Complex[,])
    (freeSpace: Complex[])
    (firstPower: float)
    (ownPower: float)
    (branch: int)
    : Complex[] =
    let relative = correlation |> Array2D.mapi (fun a b value -> value * cis (freeSpace[b] / freeSpace[a]).Phase)
    let size =
        if firstPower > 0.0 then
            sqrt (ownPower / firstPower * norm freeSpace[0] / norm freeSpace[branch])
        else
            0.0
    Combiner.Root(relative).[branch] |> Array.map (fun part -> part * size)

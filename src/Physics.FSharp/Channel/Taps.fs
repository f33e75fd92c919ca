namespace Multipath.Physics

open System
open System.Collections.Generic
open System.Numerics

/// The non-coherent rays of one tap.
type DiffuseTap =
    {
        /// The delay, in tap spacings.
        Index: int
        /// Their power and Doppler moments.
        Moments: Moments
        /// Doppler shifts in hertz that cut their spectrum into lines of equal power, rising.
        Lines: float[]
    }

/// The channel as a tapped delay line. `spacing` is the path between taps: the speed of light over the bandwidth.
module Taps =
    /// A coherent ray reaches this many taps to each side, so the first tap can come before the direct ray.
    [<Literal>]
    let HalfWidth = 6

    /// The customary `floor` for coherent taps, as a fraction of the free-space amplitude: under the sum's own error.
    [<Literal>]
    let Floor = 3e-4

    /// Rays are first gathered on a grid this much finer than the taps, which moves no tap by 1e-3 of a ray.
    [<Literal>]
    let private Oversampling = 32

    let private kernels =
        Array.init Oversampling (fun i -> Interpolation.sincWeights HalfWidth (float i / float Oversampling))

    let private add (a: Reflection) (b: Reflection) (weight: float) =
        { Index = a.Index
          Amplitude = a.Amplitude + weight * b.Amplitude
          ExcessSum = a.ExcessSum + weight * b.ExcessSum
          DopplerSum = a.DopplerSum + weight * b.DopplerSum }

    /// The band-limited coherent taps, in order of delay. A tap weaker than the amplitude `floor` joins the nearest
    /// stronger one before it, or the first, so the taps always sum to the whole.
    [<CompiledName "Coherent">]
    let coherent (rays: Rays) (spacing: float<m>) (floor: float) : Reflection[] =
        let taps = SortedDictionary<int, Reflection>()
        for fine in Reflections.byAmplitude rays (spacing / float Oversampling) do
            kernels[fine.Index % Oversampling]
            |> Array.iteri (fun i weight ->
                let index = fine.Index / Oversampling + i + 1 - HalfWidth
                let empty = { Unchecked.defaultof<Reflection> with Index = index }
                taps[index] <- add (taps.GetValueOrDefault(index, empty)) fine weight)
        let strong =
            [| for tap in taps.Values do
                   if tap.Index = 0 || tap.Amplitude.Magnitude >= floor then
                       tap.Index |]
        let indices = if strong.Length = 0 then [| 0 |] else strong
        let kept = indices |> Array.map (fun index -> { Unchecked.defaultof<Reflection> with Index = index })
        for tap in taps.Values do
            let found = Array.BinarySearch(indices, tap.Index)
            let slot = if found >= 0 then found else max 0 (~~~found - 1)
            kept[slot] <- add kept[slot] tap 1.0
        kept

    /// Non-coherent taps are one spacing apart up to tap 16, and then eight to each doubling of delay.
    let private stride (position: float) =
        if position < 16.0 then 1 else 1 <<< (BitOperations.Log2(uint32 position) - 3)

    /// The extent in path that a non-coherent patch may have, at a given excess path, if the taps are to resolve it.
    [<CompiledName "PatchExtent">]
    let patchExtent (spacing: float) (excess: float) : float = Refinement.patchExtent spacing excess

    /// Each line stands for an equal share of the power, at that share's rms distance from the mean, so that rare
    /// fast rays keep their part in the spread.
    let private lines (count: int) (moments: Moments) (shifts: float[]) (powers: float[]) =
        Array.Sort(shifts, powers)
        let share = moments.Power / float count
        let sums = Array.zeroCreate<float> count
        let squares = Array.zeroCreate<float> count
        let mutable line = 0
        let mutable room = share
        for i in 0 .. shifts.Length - 1 do
            let offset = shifts[i] - moments.MeanDoppler
            let mutable left = powers[i]
            while left > 0.0 do
                let taken = if line = count - 1 then left else min left room
                sums[line] <- sums[line] + taken * offset
                squares[line] <- squares[line] + taken * offset * offset
                left <- left - taken
                room <- room - taken
                if room <= 0.0 && line < count - 1 then
                    line <- line + 1
                    room <- share
        Array.init count (fun i -> moments.MeanDoppler + Math.CopySign(sqrt (squares[i] / share), sums[i]))

    /// The non-coherent taps in order of delay, each with `lineCount` spectral lines. A ray's power is shared between
    /// the taps on either side, which keeps the total and the mean delay. An infinite spacing gives one tap.
    [<CompiledName "Diffuse">]
    let diffuse (rays: Rays) (spacing: float<m>) (lineCount: int) : DiffuseTap[] =
        let power = rays.Named.Power
        let excess = rays.Named.Excess
        let doppler = rays.Named.Doppler
        let taps = Dictionary<int, Moments ref * List<float> * List<float>>()
        let add (index: int) (share: float) (i: int) =
            if share > 0.0 then
                if not (taps.ContainsKey index) then
                    taps[index] <- ref Moments.Zero, List(), List()
                let moments, shifts, powers = taps[index]
                moments.Value <- moments.Value + Moments.OfRay(share, excess[i], doppler[i])
                if lineCount > 0 then
                    shifts.Add doppler[i]
                    powers.Add share
        for i in 0 .. rays.Count - 1 do
            let position = abs excess[i] / float spacing
            let step = stride position
            let first = int position / step * step
            let past = (position - float first) / float step
            add first (power[i] * (1.0 - past)) i
            add (first + step) (power[i] * past) i
        [| for index in Seq.sort taps.Keys do
               let moments, shifts, powers = taps[index]
               { Index = index
                 Moments = moments.Value
                 Lines = lines lineCount moments.Value (shifts.ToArray()) (powers.ToArray()) } |]

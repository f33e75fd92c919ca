namespace Multipath.Physics

open System.Collections.Generic
open System.Numerics

/// Coherent rays of about the same delay, summed as complex numbers.
[<Struct>]
type Reflection =
    {
        /// The place on the grid of delays.
        Index: int
        /// Σa.
        Amplitude: Complex
        /// Σa times the excess path in metres.
        ExcessSum: Complex
        /// Σa times the Doppler shift in hertz.
        DopplerSum: Complex
    }

    /// The rate at which the phase turns, in hertz.
    member r.Doppler: float =
        if norm r.Amplitude = 0.0 then 0.0 else overlap r.DopplerSum r.Amplitude / norm r.Amplitude

    /// The same sums with the group delay and phase rate as the delay and Doppler shift. The squares keep the part
    /// in quadrature, which is how rays that the grid does not resolve show their spread.
    member r.Moments: Moments =
        { Power = norm r.Amplitude
          DelaySum = overlap r.ExcessSum r.Amplitude / Units.SpeedOfLight
          DelaySquares = norm r.ExcessSum / square Units.SpeedOfLight
          DopplerSum = overlap r.DopplerSum r.Amplitude
          DopplerSquares = norm r.DopplerSum }

/// Grouping coherent rays. A facet's own power depends on the mesh, so only sums like these may weight anything.
/// Each ray is shared smoothly between two neighbouring delays: a sharp boundary would radiate like an edge.
module Reflections =
    /// Reflections nearer than this many wavelengths of path are not told apart.
    [<Literal>]
    let Resolution = 48.0

    /// From 0 to 1, starting and ending level.
    let inline private ease (x: float) = x * x * (3.0 - 2.0 * x)

    let inline private gather (rays: Rays) (spacing: float) ([<InlineIfLambda>] share: float -> float) =
        let re, im, excess, doppler = rays.Columns[0], rays.Columns[1], rays.Columns[2], rays.Columns[3]
        // Twelve sums for each interval of delay: its share of the delay below, then of the one above.
        let intervals = Dictionary<int, float[]>()
        let mutable current = -1
        let mutable sums = Array.empty<float>
        let perSpacing = 1.0 / spacing
        for i in 0 .. rays.Count - 1 do
            let position = abs excess[i] * perSpacing
            let index = int position
            if index <> current then
                current <- index
                if not (intervals.TryGetValue(index, &sums)) then
                    sums <- Array.zeroCreate 12
                    intervals[index] <- sums
            let target = sums
            let inline add (at: int) (weight: float) =
                let x, y = weight * re[i], weight * im[i]
                target[at] <- target[at] + x
                target[at + 1] <- target[at + 1] + y
                target[at + 2] <- target[at + 2] + x * excess[i]
                target[at + 3] <- target[at + 3] + y * excess[i]
                target[at + 4] <- target[at + 4] + x * doppler[i]
                target[at + 5] <- target[at + 5] + y * doppler[i]
            add 0 (share (float index + 1.0 - position))
            add 6 (share (position - float index))
        intervals

    let private joined (intervals: Dictionary<int, float[]>) =
        let nothing = Array.zeroCreate<float> 12
        let indices = SortedSet<int>()
        for index in intervals.Keys do
            indices.UnionWith [| index; index + 1 |]
        [| for index in indices do
               let above, below =
                   intervals.GetValueOrDefault(index, nothing), intervals.GetValueOrDefault(index - 1, nothing)
               let sum (at: int) =
                   Complex(above[at] + below[at + 6], above[at + 1] + below[at + 7])
               { Index = index; Amplitude = sum 0; ExcessSum = sum 2; DopplerSum = sum 4 } |]

    /// Reflections on a grid of `spacing` metres of path, shared so that a lone ray keeps its power.
    [<CompiledName "ByPower">]
    let byPower (rays: Rays) (spacing: float<m>) : Reflection[] =
        // sin(πt/2) to 1e-4, of a t that starts and ends level.
        let inline share (x: float) =
            let t = ease x
            t * (1.57063 - t * t * (0.64323 - 0.07260 * t * t))
        gather rays (float spacing) share |> joined

    /// The rays with their amplitudes faded in over the first `length` metres of excess path, which leaves out the
    /// reflections that cannot be told from the direct ray.
    [<CompiledName "Beyond">]
    let beyond (rays: Rays) (length: float<m>) : Rays =
        let weighted (column: float[]) =
            Array.init rays.Count (fun i -> column[i] * ease (min 1.0 (abs rays.Columns[2].[i] / float length)))
        { rays with
            Columns = [| weighted rays.Columns[0]; weighted rays.Columns[1]; rays.Columns[2]; rays.Columns[3] |] }

    /// Reflections on a grid of `spacing` metres of path, shared so that the amplitudes keep their sum.
    [<CompiledName "ByAmplitude">]
    let byAmplitude (rays: Rays) (spacing: float<m>) : Reflection[] = gather rays (float spacing) id |> joined

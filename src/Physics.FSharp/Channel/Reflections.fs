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
        /// The rate of change of Σa over 2πj, which is Σa times the Doppler shift in hertz for rays of steady size.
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
    /// Reflections nearer than this many wavelengths of path are not told apart. Sharing a ray over so many
    /// turns of phase is gentle enough that a plane stays one reflection.
    [<Literal>]
    let Resolution = 48.0

    /// From 0 to 1, starting and ending level.
    let inline private ease (x: float) = x * x * (3.0 - 2.0 * x)

    /// The running sums of one reflection.
    [<Sealed>]
    type private Sums() =
        member val Amplitude = Complex.Zero with get, set
        member val ExcessSum = Complex.Zero with get, set
        member val DopplerSum = Complex.Zero with get, set

    /// What the rays between two neighbouring delays give to each.
    [<Sealed>]
    type private Interval() =
        member val ToEarlier = Sums()
        member val ToLater = Sums()

    let inline private gather (rays: Rays) (spacing: float) ([<InlineIfLambda>] share: float -> float) =
        let re = rays.Named.Real
        let im = rays.Named.Imaginary
        let excess = rays.Named.Excess
        let doppler = rays.Named.Doppler
        let hasDrift = rays.Named.HasDrift
        let intervals = Dictionary<int, Interval>()
        let mutable currentIndex = -1
        let mutable current = Interval()
        let perSpacing = 1.0 / spacing
        for i in 0 .. rays.Count - 1 do
            let position = abs excess[i] * perSpacing
            let index = int position
            if index <> currentIndex then
                currentIndex <- index
                if not (intervals.TryGetValue(index, &current)) then
                    current <- Interval()
                    intervals[index] <- current
            let inline add (sums: Sums) (weight: float) =
                let x = weight * re[i]
                let y = weight * im[i]
                sums.Amplitude <- sums.Amplitude + Complex(x, y)
                sums.ExcessSum <- sums.ExcessSum + Complex(x * excess[i], y * excess[i])
                sums.DopplerSum <- sums.DopplerSum + Complex(x * doppler[i], y * doppler[i])
                if hasDrift then
                    sums.DopplerSum <- sums.DopplerSum + weight * rays.Drift i
            add current.ToEarlier (share (float index + 1.0 - position))
            add current.ToLater (share (position - float index))
        intervals

    let private joined (intervals: Dictionary<int, Interval>) =
        let nothing = Interval()
        let indices = SortedSet<int>()
        for index in intervals.Keys do
            indices.UnionWith [| index; index + 1 |]
        [| for index in indices do
               let above = intervals.GetValueOrDefault(index, nothing).ToEarlier
               let below = intervals.GetValueOrDefault(index - 1, nothing).ToLater
               { Index = index
                 Amplitude = above.Amplitude + below.Amplitude
                 ExcessSum = above.ExcessSum + below.ExcessSum
                 DopplerSum = above.DopplerSum + below.DopplerSum } |]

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
        rays.Scaled(fun excess -> real (ease (min 1.0 (abs excess / float length))))

    /// Reflections on a grid of `spacing` metres of path, shared so that the amplitudes keep their sum.
    [<CompiledName "ByAmplitude">]
    let byAmplitude (rays: Rays) (spacing: float<m>) : Reflection[] = gather rays (float spacing) id |> joined

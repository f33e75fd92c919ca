namespace Multipath.Physics

open System.Collections.Generic
open System.Numerics
open Multipath.Physics.Lanes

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
    let inline private ease (x: Lane) = x * x * (all 3.0 - x - x)

    /// The running sums of one reflection, each spread over the lanes of a vector.
    [<Struct; NoComparison; NoEquality>]
    type private Sums = { mutable Field: LaneComplex; mutable ByExcess: LaneComplex; mutable Rate: LaneComplex }

    /// What the rays between two neighbouring delays give to each.
    [<Sealed>]
    type private Interval() =
        [<DefaultValue(false)>]
        val mutable ToEarlier: Sums

        [<DefaultValue(false)>]
        val mutable ToLater: Sums

    let inline private add (sums: byref<Sums>) (weight: Lane) (field: LaneComplex) (excess: Lane) (rate: LaneComplex) =
        sums.Field <- plus sums.Field (scaled field weight)
        sums.ByExcess <- plus sums.ByExcess (scaled field (weight * excess))
        sums.Rate <- plus sums.Rate (scaled rate weight)

    /// Neighbouring rays mostly lie in one interval, so a vector of them takes one step for each interval that it meets.
    let inline private gather (rays: Rays) (spacing: float) ([<InlineIfLambda>] share: Lane -> Lane) =
        let columns = rays.Named
        let count = rays.Count
        let intervals = Dictionary<int, Interval>()
        let mutable currentIndex = -1
        let mutable current = Interval()
        for block in 0 .. (count + Lane.Count - 1) / Lane.Count - 1 do
            let row = block * Lane.Count
            let inline next (column: float[]) = loadUpTo count column row
            let excess = next columns.Excess
            let position = Vector.Abs excess * all (1.0 / spacing)
            let floors = Vector.Floor position
            let indices = Vector.ConvertToInt64 floors
            let toEarlier = share (floors + all 1.0 - position)
            let toLater = share (position - floors)
            let field = { Real = next columns.Real; Imaginary = next columns.Imaginary }
            let mutable rate = scaled field (next columns.Doppler)
            if columns.HasDrift then
                rate <- plus rate { Real = next columns.DriftReal; Imaginary = next columns.DriftImaginary }
            let mutable left = bitsOf (less Lane.Indices (all (float (count - row))))
            while left <> 0 do
                let index = indices[BitOperations.TrailingZeroCount left]
                if int index <> currentIndex then
                    currentIndex <- int index
                    if not (intervals.TryGetValue(currentIndex, &current)) then
                        current <- Interval()
                        intervals[currentIndex] <- current
                let isInside = Vector.Equals(indices, Vector.Create index)
                add &current.ToEarlier (choose isInside toEarlier Lane.Zero) field excess rate
                add &current.ToLater (choose isInside toLater Lane.Zero) field excess rate
                left <- left &&& ~~~(bitsOf isInside)
        intervals

    let private joined (intervals: Dictionary<int, Interval>) =
        let nothing = Interval()
        let total (one: LaneComplex) (other: LaneComplex) =
            Complex(Vector.Sum(one.Real + other.Real), Vector.Sum(one.Imaginary + other.Imaginary))
        let indices = SortedSet<int>()
        for index in intervals.Keys do
            indices.UnionWith [| index; index + 1 |]
        [| for index in indices do
               let above = intervals.GetValueOrDefault(index, nothing).ToEarlier
               let below = intervals.GetValueOrDefault(index - 1, nothing).ToLater
               { Index = index
                 Amplitude = total above.Field below.Field
                 ExcessSum = total above.ByExcess below.ByExcess
                 DopplerSum = total above.Rate below.Rate } |]

    /// Reflections on a grid of `spacing` metres of path, shared so that a lone ray keeps its power.
    [<CompiledName "ByPower">]
    let byPower (rays: Rays) (spacing: float<m>) : Reflection[] =
        // sin(πt/2) to 1e-4, of a t that starts and ends level.
        let inline share (x: Lane) =
            let t = ease x
            t * (all 1.57063 - t * t * (all 0.64323 - all 0.07260 * t * t))
        gather rays (float spacing) share |> joined

    /// The rays with their amplitudes faded in over the first `length` metres of excess path, which leaves out the
    /// reflections that cannot be told from the direct ray.
    [<CompiledName "Beyond">]
    let beyond (rays: Rays) (length: float<m>) : Rays =
        rays.Scaled(fun excess -> real (Vector.ToScalar(ease (all (min 1.0 (abs excess / float length))))))

    /// Reflections on a grid of `spacing` metres of path, shared so that the amplitudes keep their sum.
    [<CompiledName "ByAmplitude">]
    let byAmplitude (rays: Rays) (spacing: float<m>) : Reflection[] = gather rays (float spacing) id |> joined

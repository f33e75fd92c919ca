namespace Multipath.Physics

open System

/// How two terrain models disagree along one side of the seam between them.
[<Struct>]
type SeamStep =
    {
        /// The mean height of the finer model over the coarser.
        Step: float<m>
        /// The standard deviation about that mean.
        Scatter: float<m>
        /// The mean distance from the site.
        Distance: float<m>
    }

/// Where a fine terrain model meets a coarse one.
module Seams =
    /// A step that subtends less than this from the site, about 0.06°, is within the error of a skyline.
    [<Literal>]
    let private LeastAngle = 1e-3

    /// The steps to the east, north, west and south, where there is a seam. Each point has its distances east and north
    /// of the site as X and Y, and the height of the fine model over the coarse one as Z.
    [<CompiledName "Measure">]
    let measure (points: Vec3[]) : SeamStep[] =
        let side (point: Vec3) =
            if abs point.X > abs point.Y then sign point.X else 2 * sign point.Y
        let summarise (part: Vec3[]) =
            let step = part |> Array.averageBy _.Z
            { Step = step * 1.0<m>
              Scatter = sqrt (part |> Array.averageBy (fun point -> square (point.Z - step))) * 1.0<m>
              Distance = (part |> Array.averageBy (fun point -> Double.Hypot(point.X, point.Y))) * 1.0<m> }
        points |> Array.groupBy side |> Array.map (snd >> summarise)

    /// Whether a step is both large enough to move the skyline and more than the coarse model's lack of detail explains.
    /// `hidden` is the rms relief that the coarse model hides. Sound pairs of LOLA grids stay inside both factors.
    [<CompiledName "Matters">]
    let matters (hidden: float<m>) (seam: SeamStep) : bool =
        let visible = LeastAngle * seam.Distance
        let isOffset = abs seam.Step > max visible (3.0 * max seam.Scatter hidden)
        let isOtherGround = seam.Scatter > max visible (10.0 * hidden)
        isOffset || isOtherGround

    /// Of two rises that could bring a coarse model onto a fine one's datum, whether the second is clearly the right one:
    /// it leaves under a quarter of the step that the first does. `differences` are the fine heights less the coarse.
    [<CompiledName "Prefers">]
    let prefers (first: float<m>) (second: float<m>) (differences: float<m>[]) : bool =
        match differences |> Array.filter (float >> Double.IsFinite) |> Array.sort with
        | [||] -> false
        | sorted ->
            let median = sorted[sorted.Length / 2]
            4.0 * abs (median - second) < abs (median - first)

    /// The share of a fine model at a depth inside its edge, where it fades in over a margin.
    [<CompiledName "Share">]
    let share (depth: float) (margin: float) : float = Special.smoothStep (depth / margin)

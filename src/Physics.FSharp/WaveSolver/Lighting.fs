namespace Multipath.Physics

open System
open Multipath.Physics.Marching
open Multipath.Physics.Marching.Samples

/// A point of the ground that the source lights, measured from the source.
[<Struct; NoComparison; NoEquality>]
type internal LitPoint =
    {
        X: float
        Z: float
        Distance: float
        /// The source's pattern toward it, times the taper and the share of that direction which the march keeps.
        Sent: Sample
    }

/// The lit part of a segment within one stage: points `First` to `Last`, between which the wavefront is nearly flat.
[<Struct; NoComparison; NoEquality>]
type internal LitRun = { Segment: int; Stage: int; First: int; Last: int; NormalX: float; NormalZ: float }

/// Finds the ground that a source lights.
module internal Lighting =
    /// The phase, in radians, by which a path may sag from a straight line between two points. The sag is allowed for
    /// to first order, so the error is about a tenth of its square.
    [<Literal>]
    let Sag = 0.25

    /// The longest step, as a share of the distance to either end, over which the amplitude is taken as linear.
    [<Literal>]
    let Stride = 0.15

    /// The share of a segment, from its end nearer the viewer, that is hidden. The arguments are how far its near and
    /// far ends stand over the viewer's horizon.
    let hiddenShare (near: float) (far: float) : float =
        if near >= 0.0 then 0.0 else Math.Min(1.0, near / (near - Math.Max(far, 0.0)))

    /// The lit points and their runs. `taper` has a weight for each corner.
    let light (profile: WaveProfile) (source: WaveSource) (stages: Stage[]) (taper: float[]) : LitPoint[] * LitRun[] =
        let segments = profile.Segments
        let points = ResizeArray<LitPoint>()
        let runs = ResizeArray<LitRun>()
        let foot = profile.IndexAt 0.0
        let addRun (index: int) (stage: int) (start: float) (finish: float) =
            let segment = segments[index]
            let cosine = segment.Run / segment.Length
            let sine = segment.Rise / segment.Length
            let height = (source.Z - segment.HeightAt 0.0) * cosine
            let first = points.Count
            let mutable x = start
            let mutable going = true
            while going do
                let z = segment.HeightAt x - source.Z
                let distance = sqrt (x * x + z * z)
                let edge = taper[index] + (taper[index + 1] - taper[index]) * (x - segment.X) / segment.Run
                // The first step reflects every direction; later ones, only those in their band.
                let kept = if index <= foot && stage = 0 then 1.0 else stages[stage].Band.Entry.At(z / distance)
                points.Add
                    { X = x
                      Z = z
                      Distance = distance
                      Sent = ofJones (weigh (edge * kept) (source.Pattern(atan2 z x))) }
                let flat = sqrt (4.0 * Sag * source.Wavelength * distance / Pi) * distance / height
                let steps = ceil ((finish - x) / (cosine * Math.Min(flat, Stride * distance)))
                going <- x < finish
                x <- if steps <= 1.0 then finish else x + (finish - x) / steps
            runs.Add
                { Segment = index
                  Stage = stage
                  First = first
                  Last = points.Count - 1
                  NormalX = -sine
                  NormalZ = cosine }
        // Each side is swept outward from the foot of the mast.
        for side in [| -1; 1 |] do
            let mutable horizon = -infinity
            let mutable index = foot
            while index >= 0 && index < segments.Length do
                let segment = segments[index]
                let near =
                    if index = foot then 0.0
                    elif side > 0 then segment.X
                    else segment.EndX
                let far = if side > 0 then segment.EndX else segment.X
                let over (x: float) (slope: float) = segment.HeightAt x - source.Z - slope * abs x
                let slope = (segment.HeightAt far - source.Z) / abs far
                if far <> near && slope > horizon then
                    let hidden = if index = foot then 0.0 else hiddenShare (over near horizon) (over far horizon)
                    let edge = near + hidden * (far - near)
                    let counts = segment.Ground.Steepest > 0.0 && taper[index] + taper[index + 1] > 0.0
                    for stage in 0 .. stages.Length - 1 do
                        let start =
                            Math.Max(Math.Min(edge, far), (if stage = 0 then -infinity else stages[stage].Start))
                        let finish = Math.Min(Math.Max(edge, far), stages[stage].End)
                        if counts && finish > start && source.Z > segment.HeightAt 0.0 then
                            addRun index stage start finish
                    horizon <- slope
                index <- index + side
        points.ToArray(), runs.ToArray()

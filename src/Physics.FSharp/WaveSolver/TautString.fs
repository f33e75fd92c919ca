namespace Multipath.Physics.Marching

open System
open Multipath.Physics

/// The shortest ways from a source over some ground: a string drawn taut to each corner.
/// Point 0 is the source, and the rest are the far ends of the segments ahead of it, in order.
[<Sealed>]
type internal TautString(segments: Segment[], sourceZ: float) =
    let behind = segments |> Array.findIndex (fun segment -> segment.EndX > 0.0)
    let count = segments.Length - behind + 1
    let xs = Array.init count (fun i -> if i = 0 then 0.0 else segments[behind + i - 1].EndX)
    let zs = Array.init count (fun i -> if i = 0 then sourceZ else segments[behind + i - 1].EndZ)

    /// For each point, the last one that its string touches on the way, and the first.
    let previous = Array.zeroCreate<int> count
    let horizon = Array.zeroCreate<int> count

    let slope (from: int) (x: float) (z: float) = (z - zs[from]) / (x - xs[from])

    /// The last point, from a given one back along its string, that the string to (x, z) touches.
    let lastTouched (point: int) (x: float) (z: float) =
        let mutable touched = point
        while touched > 0
              && (x <= xs[touched] || slope previous[touched] xs[touched] zs[touched] <= slope previous[touched] x z) do
            touched <- previous[touched]
        touched

    do
        for i in 1 .. count - 1 do
            previous[i] <- lastTouched (i - 1) xs[i] zs[i]
            horizon[i] <- if previous[i] = 0 then i else horizon[previous[i]]

    /// For each point, the first at or after it that the string to the end of the ground touches.
    let ahead =
        let found = Array.zeroCreate<int> count
        let mutable touched = count - 1
        for i in count - 1 .. -1 .. 1 do
            if i = previous[touched] then
                touched <- i
            found[i] <- touched
        found

    /// The point at the far end of a segment.
    let endOf (segment: int) = segment - behind + 1

    /// The sine of the elevation at which the string comes to the end of the segment before a given one.
    member _.Arrival(segment: int) : float =
        let point = endOf (segment - 1)
        Band.sineOfSlope (slope previous[point] xs[point] zs[point])

    /// The same for a point over a segment, and ahead of the source.
    member _.Arrival(segment: int, x: float, z: float) : float =
        Band.sineOfSlope (slope (lastTouched (endOf segment - 1) x z) x z)

    /// The sine of the elevation under which the ground past a range stands in the way of a far receiver. At range 0
    /// it is the skyline's, and past the end it is −1.
    member _.Blocking(range: float) : float =
        let found = Array.BinarySearch(xs, range)
        let next = if found >= 0 then found + 1 else ~~~found
        if next >= count then
            -1.0
        else
            Band.sineOfSlope (slope previous[ahead[next]] xs[ahead[next]] zs[ahead[next]])

    /// For a point over a segment that the source cannot see: the range of the source's horizon, the sine of its
    /// elevation, and the sine of the elevation at which the string comes down to the point.
    member _.Over(segment: int, x: float, z: float) : struct (float * float * float) voption =
        let crest = lastTouched (endOf segment - 1) x z
        if crest <= 0 then
            ValueNone
        else
            let first = horizon[crest]
            ValueSome(xs[first], Band.sineOfSlope (slope 0 xs[first] zs[first]), Band.sineOfSlope (slope crest x z))

    /// How far the end of a segment lies under both the source's shadow and the string to the end of the ground, less a
    /// number of steps in the knife edge's ν. In metres; zero or less for ground that matters to a far receiver.
    member _.Burial(segment: int, wavelength: float, steps: float) : float =
        let point = endOf segment
        let crest = horizon[point]
        let after = ahead[point]
        let before = previous[after]
        let shadow = sourceZ + slope 0 xs[crest] zs[crest] * xs[point]
        let taut = zs[before] + slope before xs[after] zs[after] * (xs[point] - xs[before])
        let zone = sqrt (0.5 * wavelength * (xs[point] - xs[crest]) * xs[point] / xs[crest])
        Math.Min(shadow, taut) - zs[point] - steps * zone

namespace Multipath.Physics

open System
open System.Collections.Generic

/// A straight piece of ground, from (X, Z) on.
[<Struct; NoComparison; NoEquality>]
type internal Segment =
    { X: float
      Z: float
      Run: float
      Rise: float
      Ground: WaveGround }

    member segment.EndX: float = segment.X + segment.Run
    member segment.EndZ: float = segment.Z + segment.Rise
    member segment.Length: float = sqrt (square segment.Run + square segment.Rise)
    member segment.HeightAt(x: float) : float = segment.Z + segment.Rise * (x - segment.X) / segment.Run

    /// The part between two ranges.
    member segment.Between(start: float, finish: float) : Segment =
        let z = segment.HeightAt start
        { X = start
          Z = z
          Run = finish - start
          Rise = segment.HeightAt finish - z
          Ground = segment.Ground }

/// The ground in the vertical plane of a path, as straight segments in plane geometry: the body's curve is already in
/// the heights. The source is at x = 0, and past the last point there is nothing.
///
/// `x` and `z` are in metres. `x` never falls, starts at or behind the source, and ends ahead of it. `kinds` has an
/// index into `grounds` for each segment, or `WaveProfile.Hole`. A hole reflects nothing, and stops only what would
/// pass under its far rim.
[<Sealed>]
type WaveProfile(x: float[], z: float[], kinds: int[], grounds: IReadOnlyList<WaveGround>) =
    /// Points nearer than this in x, in metres, are moved apart, so that a cliff has a slope.
    static let leastRun = 1e-6

    do
        if x.Length < 2 || z.Length <> x.Length || kinds.Length <> x.Length - 1 then
            invalidArg (nameof x) "a profile needs two or more points, each with x and z, and a kind for each segment"
        for i in 0 .. x.Length - 1 do
            if not (Double.IsFinite x[i] && Double.IsFinite z[i]) || (i > 0 && x[i] < x[i - 1] - leastRun) then
                invalidArg (nameof x) $"point {i} is ({x[i]}, {z[i]}); points must be finite, and x must not fall"
            if i > 0 && (kinds[i - 1] < -1 || kinds[i - 1] >= grounds.Count) then
                invalidArg (nameof kinds) $"segment {i - 1} has kind {kinds[i - 1]}; there are {grounds.Count} grounds"
        if x[0] > leastRun || x[x.Length - 1] <= leastRun then
            invalidArg (nameof x) $"the profile runs from {x[0]} to {x[x.Length - 1]} m; it must pass the source at 0"

    /// The points that are kept: no duplicate, none inside a hole, and none after the last ground.
    let kept =
        let lastGround = defaultArg (kinds |> Array.tryFindIndexBack (fun kind -> kind >= 0)) 0 + 1
        let last = if x[lastGround] > leastRun then lastGround else x.Length - 1
        let points = ResizeArray [ 0 ]
        for i in 1..last do
            let before = points[points.Count - 1]
            let repeats = x[i] - x[before] < leastRun && abs (z[i] - z[before]) < 1e3 * leastRun
            let inHole = i < last && kinds[i - 1] < 0 && kinds[i] < 0 && x[i - 1] > 0.0
            if not (repeats || inHole) then
                points.Add i
        points.ToArray()

    let segments =
        let made = Array.zeroCreate<Segment>(kept.Length - 1)
        let mutable start = Math.Min(x[0], 0.0)
        for i in 0 .. made.Length - 1 do
            let next = kept[i + 1]
            let finish = Math.Max(x[next], start + leastRun)
            made[i] <-
                { X = start
                  Z = z[kept[i]]
                  Run = finish - start
                  Rise = z[next] - z[kept[i]]
                  Ground = if kinds[next - 1] < 0 then WaveGround.Black else grounds[kinds[next - 1]] }
            start <- finish
        made

    let starts = segments |> Array.map _.X
    let count = x.Length

    /// A profile of one kind of ground.
    new(x: float[], z: float[], ground: WaveGround) =
        WaveProfile(x, z, Array.zeroCreate (max 0 (x.Length - 1)), [| ground |])

    /// The kind of a segment where there is no ground.
    static member Hole: int = -1

    /// The range of the last ground, in metres.
    member _.End: float = segments[segments.Length - 1].EndX

    /// The height of the ground at a range. Past the ends, the end segments go on.
    member profile.HeightAt(x: float) : float = segments[profile.IndexAt x].HeightAt x

    member internal _.Segments: Segment[] = segments

    /// The segment that holds a range, or the nearest.
    member internal _.IndexAt(x: float) : int =
        let found = Array.BinarySearch(starts, x)
        if found >= 0 then found else Math.Max(0, ~~~found - 1)

    /// From a value for each point as given, those at the ends of the segments.
    member internal _.AtCorners(values: float[]) : float[] =
        if values.Length <> count then
            invalidArg (nameof values) $"there are {values.Length} values for {count} points"
        kept |> Array.map (fun i -> values[i])

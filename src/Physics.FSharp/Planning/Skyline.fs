namespace Multipath.Physics

open System

/// The point of the ground that stands highest along an azimuth.
[<Struct>]
type SkylinePoint =
    {
        /// Its elevation; −90° if there is no ground that way.
        Elevation: float<deg>
        /// Its distance from the antenna.
        Distance: float<m>
        /// Whether it is the last ground that way, so that the real skyline may lie beyond.
        IsEdge: bool
    }

/// Finding the skyline.
module Skyline =
    /// A point within this many metres of the farthest is the edge of the ground.
    [<Literal>]
    let private EdgeTolerance = 1e-3

    /// The skyline among points of the ground, which are measured from the antenna and lie in the half-plane of the unit
    /// vectors `ahead` and `up`, in any order. Those at a level distance of `limit` or more are left out.
    [<CompiledName "Of">]
    let ofPoints (points: ReadOnlySpan<Vec3>) (ahead: Vec3) (up: Vec3) (limit: float) : SkylinePoint =
        let mutable highest = Vec3.Zero
        let mutable steepest = -infinity
        let mutable farthest = 0.0
        for point in points do
            let along = dot point ahead
            if along < limit then
                farthest <- max farthest along
                if dot point up > steepest * along then
                    highest <- point
                    steepest <- dot point up / along
        { Elevation = Units.degrees (atan steepest)
          Distance = highest.Length * 1.0<m>
          IsEdge = dot highest ahead >= farthest - EdgeTolerance }

    /// The level distance within which ground can hide a receiver at a range along a unit vector.
    [<CompiledName "Reach">]
    let reach (up: Vec3) (toward: Vec3) (range: float) : float =
        // Within 8° of the zenith the receiver is past all the ground, though its level distance is small.
        if dot toward up > 0.99 then infinity else range * (cross up toward).Length

    /// The angle of a unit vector above a skyline.
    [<CompiledName "Clearance">]
    let clearance (skyline: SkylinePoint) (up: Vec3) (toward: Vec3) : float<deg> =
        Units.degrees (atan2 (dot toward up) (cross up toward).Length) - skyline.Elevation

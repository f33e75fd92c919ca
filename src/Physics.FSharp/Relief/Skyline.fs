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

    /// The elevation in radians of ground at a height, an arc away along a sphere, from an antenna at another height.
    [<CompiledName "ElevationOnSphere">]
    let elevationOnSphere (radius: float) (antennaHeight: float) (arc: float) (height: float) : float =
        let struct (sine, cosine) = Math.SinCos(arc / radius)
        atan2 ((radius + height) * cosine - radius - antennaHeight) ((radius + height) * sine)

    /// Mountains reach about two thirds of their height within this many metres of any place.
    [<Literal>]
    let private MountainWidth = 40e3

    /// How high a skyline unknown ground could plausibly make, in radians. The known ground ends an arc away at
    /// `lastHeight`, and past it mountains may rise by `relief`.
    [<CompiledName "Plausible">]
    let plausible (radius: float) (antennaHeight: float) (arc: float) (lastHeight: float) (relief: float) : float =
        let at (widths: float) =
            elevationOnSphere
                radius
                antennaHeight
                (arc + widths * MountainWidth)
                (lastHeight + relief * (1.0 - exp -widths))
        [| 0.0; 0.05; 0.1; 0.2; 0.35; 0.5; 0.75; 1.0; 1.5; 2.0; 3.0; 4.0 |] |> Array.map at |> Array.max

    /// The distance along a sphere from the foot of an antenna to its limb; zero if the antenna is not above it.
    [<CompiledName "LimbArc">]
    let limbArc (radius: float) (height: float) : float = radius * acos (radius / (radius + max 0.0 height))

    /// (kR/2)^⅓, which sets the scale of a wave that creeps round a sphere.
    let private fockScale (radius: float) (wavenumber: float) = Math.Cbrt(0.5 * wavenumber * radius)

    /// The longest chord that a wave creeping round a sphere takes for its curve: an eighth of Fock's length R/(kR/2)^⅓.
    [<CompiledName "CreepingChord">]
    let creepingChord (radius: float) (wavenumber: float) : float = radius / (8.0 * fockScale radius wavenumber)

    /// The angle past the limb, in radians, after which a creeping wave is under the wave solver's floor. It is eight of
    /// Fock's angle, (kR/2)^(−1/3).
    [<CompiledName "CreepingReach">]
    let creepingReach (radius: float) (wavenumber: float) : float = 8.0 / fockScale radius wavenumber

    /// The elevation in radians of the tallest hill that fits in a hole between two arcs, over the height of the hole's
    /// higher rim. Its flanks are 45°, and it rises by no more than `relief`.
    [<CompiledName "HillInHole">]
    let hillInHole
        (radius: float)
        (antenna: float)
        (start: float)
        (finish: float)
        (rim: float)
        (relief: float)
        : float =
        let rise = min relief ((finish - start) / 2.0)
        elevationOnSphere radius antenna (start + rise) (rim + rise)

namespace Multipath.Physics

open System
open System.Numerics
open System.Runtime.CompilerServices
open Multipath.Physics.Lanes
open Multipath.Physics.LaneCutting

/// Which facets a coherent sum leaves out, and where it cuts the rest, for one link and one kind of ground.
///
/// `zones` is the N of `Refinement.flatness`. `detour` is the phase in radians past a plane's image ray at which a
/// facet's weight reaches zero. `reach` is the greatest length of a facet in the sum, and `litReach` that of a facet
/// before it is cut, both as fractions of their range.
[<Sealed; SkipLocalsInit>]
type CoherentCriteria(link: Link, ground: RoughGround, zones: float, detour: float, reach: float, litReach: float) =
    let longestDetour = detour / link.Wavenumber

    /// The sum of the two cosines past which the coherent factor is negligible.
    let steepest = 2.0 * ground.SteepestCoherent
    let flatnessAtOneMetre = Refinement.flatness zones link.Wavenumber 1.0
    let perReachSquared = 1.0 / (reach * reach)

    /// The path in metres past a plane's image ray at which a facet's weight reaches zero.
    member _.LongestDetour: float = longestDetour

    /// Whether every facet in a sphere has no weight. `path` is by way of its centre, and `miss` is the least distance
    /// between that path's ks and the directions into which the facets mirror the transmitter.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.RulesOutSphere(path: inref<Bounce>, radius: float, miss: float) : bool =
        let r1 = path.R1 - radius
        let r2 = path.R2 - radius
        r1 > 0.0 && r2 > 0.0 && Refinement.leastDetour r1 r2 (Math.Max(0.0, miss - radius / r2)) > longestDetour

    /// Whether roughness leaves nothing coherent anywhere on a lit facet, from the path by way of its centroid. Over
    /// the facet the two cosines change by less than its reach.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.IsTooRough(path: inref<Bounce>, normal: Vec3) : bool =
        dot (path.Ks - path.Ki) normal * (1.0 - litReach) > steepest

    /// Whether a facet has no weight anywhere, from the path by way of its centroid and the excess of its plane's image
    /// ray. Path length is convex over a plane, so its tangent at the centroid bounds it from below.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.IsFarFromMirror(facet: inref<Triangle>, centroid: Vec3, path: inref<Bounce>, imageExcess: float) : bool =
        let slope = path.Ki - path.Ks
        let toA = dot slope (facet.A - centroid)
        let toB = dot slope (facet.B - centroid)
        let toC = dot slope (facet.C - centroid)
        path.Excess + Double.MinNative(toA, Double.MinNative(toB, toC)) - imageExcess > longestDetour

    /// The square of an edge's length over the longest across which both wavefronts are flat, near a path.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.EdgeCost(edge: Vec3, path: inref<Bounce>) : float =
        let perR1 = 1.0 / path.R1
        let perR2 = 1.0 / path.R2
        Refinement.edgeCost edge path.Ki (flatnessAtOneMetre * perR1) (perReachSquared * perR1 * perR1)
        + Refinement.edgeCost edge path.Ks (flatnessAtOneMetre * perR2) (perReachSquared * perR2 * perR2)

    /// `EdgeCost` of each side, from the path by way of the centroid. A facet with a side over 1 is cut.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.Costs(facet: inref<Triangle>, path: inref<Bounce>) : SideCosts =
        let ab = this.EdgeCost(facet.B - facet.A, &path)
        let bc = this.EdgeCost(facet.C - facet.B, &path)
        let ca = this.EdgeCost(facet.A - facet.C, &path)
        SideCosts(ab, bc, ca)

    /// The vector twin of `Costs`, for `count` facets from a row. One that `IsFarFromMirror` is left out.
    member internal _.Price(facets: FacetBatch, from: int, count: int, costs: Vec3Column) : unit =
        for block in 0 .. (count + Lane.Count - 1) / Lane.Count - 1 do
            let row = from + block * Lane.Count
            let a = load3 facets.A row
            let b = load3 facets.B row
            let c = load3 facets.C row
            let centre = centroid a b c
            let path = via link &centre
            let slope = path.Incoming -. path.Outgoing
            let descent =
                least (dotOf slope (a -. centre)) (least (dotOf slope (b -. centre)) (dotOf slope (c -. centre)))
            let isFar = less (all longestDetour) (path.Longer + descent - load facets.ImageExcess row)
            let perR1 = path.PerFirst
            let perR2 = path.PerSecond
            let inline cost (edge: Lane3) =
                edgeCost edge path.Incoming (all flatnessAtOneMetre * perR1) (all perReachSquared * perR1 * perR1)
                + edgeCost edge path.Outgoing (all flatnessAtOneMetre * perR2) (all perReachSquared * perR2 * perR2)
            (choose isFar (all LeftOut) (cost (b -. a))).CopyTo(costs.X, row)
            (cost (c -. b)).CopyTo(costs.Y, row)
            (cost (a -. c)).CopyTo(costs.Z, row)

    /// Whether a piece of a facet's outline is cut at its middle, from the path by way of that. The answer rests on the
    /// piece alone, and the limit is finer than a lit facet's, so the facets on its two sides cut it alike and their
    /// errors cancel.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member this.CutsOutline(edge: Vec3, path: inref<Bounce>) : bool = this.EdgeCost(edge, &path) > 0.5

namespace Multipath.Physics

open System
open System.Runtime.CompilerServices

/// A cost for each side of a triangle, such as its squared length.
[<Struct; NoComparison; NoEquality>]
type SideCosts(ab: float, bc: float, ca: float) =
    /// The cost of the side from A to B.
    member _.AB: float = ab

    /// The cost of the side from B to C.
    member _.BC: float = bc

    /// The cost of the side from C to A.
    member _.CA: float = ca

    /// Whether any side costs more than a limit. NaN does not, so cutting always ends.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member _.AnyOver(limit: float) : bool = ab > limit || bc > limit || ca > limit

/// A flat triangle, with its corners anticlockwise about its normal.
[<Struct>]
type Triangle =
    {
        /// The first corner.
        A: Vec3
        /// The second corner.
        B: Vec3
        /// The third corner.
        C: Vec3
    }

    /// The mean of the corners.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member inline t.Centroid() : Vec3 = (t.A + t.B + t.C) * (1.0 / 3.0)

    /// The normal times the area.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member inline t.AreaVector() : Vec3 = (t.B - t.A).Cross(t.C - t.A) * 0.5

    /// The squared length of each side.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member t.SquaredSides() : SideCosts =
        let ab = t.B - t.A
        let bc = t.C - t.B
        let ca = t.A - t.C
        SideCosts(dot ab ab, dot bc bc, dot ca ca)

    /// The two halves, cut at the middle of the side that costs most. Both face as the whole does.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member t.Bisect(costs: SideCosts) : struct (Triangle * Triangle) =
        let turned =
            if costs.AB >= costs.BC && costs.AB >= costs.CA then t
            elif costs.BC >= costs.CA then { A = t.B; B = t.C; C = t.A }
            else { A = t.C; B = t.A; C = t.B }
        let middle = (turned.A + turned.B) * 0.5
        struct ({ turned with B = middle }, { turned with A = middle })

    /// The four similar triangles between the corners and the middles of the sides.
    member t.Quarters() : Triangle[] =
        let ab = (t.A + t.B) * 0.5
        let bc = (t.B + t.C) * 0.5
        let ca = (t.C + t.A) * 0.5
        [| { A = t.A; B = ab; C = ca }
           { A = ab; B = t.B; C = bc }
           { A = ca; B = bc; C = t.C }
           { A = ab; B = bc; C = ca } |]

    /// How far a ray runs, in lengths of `direction`, before it meets the triangle (Möller and Trumbore, 1997);
    /// infinity if it misses. The triangle is widened by 1e-9 so that no ray slips between two neighbours.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    member t.Hit(origin: Vec3, direction: Vec3) : float =
        let first = t.B - t.A
        let second = t.C - t.A
        let p = cross direction second
        let scale = 1.0 / dot first p
        let offset = origin - t.A
        let u = dot offset p * scale
        let q = cross offset first
        let v = dot direction q * scale
        let distance = dot second q * scale
        // One test for the three sides and the direction, since which of them a ray misses by cannot be foretold.
        let inside = Double.MinNative(Double.MinNative(u, v), 1.0 - u - v)
        if Double.MinNative(inside + 1e-9, distance) > 0.0 then distance else infinity

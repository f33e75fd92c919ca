namespace Multipath.Physics

open System.Runtime.CompilerServices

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
        if u >= -1e-9 && v >= -1e-9 && u + v <= 1.0 + 1e-9 && distance > 0.0 then distance else infinity

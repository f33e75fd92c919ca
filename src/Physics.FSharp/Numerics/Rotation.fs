namespace Multipath.Physics

/// A change of frame: a matrix whose rows are the new axes, written in the old frame.
[<Struct>]
type Rotation =
    {
        /// The first row.
        Row1: Vec3
        /// The second row.
        Row2: Vec3
        /// The third row.
        Row3: Vec3
    }

    /// No change.
    static member Identity: Rotation = { Row1 = vec 1.0 0.0 0.0; Row2 = vec 0.0 1.0 0.0; Row3 = vec 0.0 0.0 1.0 }

    /// The frame turned anticlockwise by `angle` radians about its axis 1, 2 or 3.
    static member About(axis: int, angle: float) : Rotation =
        let s = sin angle
        let c = cos angle
        match axis with
        | 1 -> { Row1 = vec 1.0 0.0 0.0; Row2 = vec 0.0 c s; Row3 = vec 0.0 -s c }
        | 2 -> { Row1 = vec c 0.0 -s; Row2 = vec 0.0 1.0 0.0; Row3 = vec s 0.0 c }
        | 3 -> { Row1 = vec c s 0.0; Row2 = vec -s c 0.0; Row3 = vec 0.0 0.0 1.0 }
        | _ -> invalidArg (nameof axis) $"axis is {axis}; it must be 1, 2 or 3"

    /// The frame reached by turning about axes 3, 1 and 3, in that order.
    static member Euler(first: float, second: float, third: float) : Rotation =
        Rotation.About(3, third) * Rotation.About(1, second) * Rotation.About(3, first)

    /// The frame turned anticlockwise by θ about a unit axis, from the quaternion (cos θ/2, axis sin θ/2) or any
    /// multiple of it.
    static member OfQuaternion(scalar: float, vector: Vec3) : Rotation =
        let scale = 2.0 / (scalar * scalar + dot vector vector)
        let turned (axis: Vec3) =
            let across = cross vector axis
            axis + (across * scalar + cross vector across) * scale
        { Row1 = turned (vec 1.0 0.0 0.0)
          Row2 = turned (vec 0.0 1.0 0.0)
          Row3 = turned (vec 0.0 0.0 1.0) }

    /// The true rotation with this one's first axis and first plane. It mends a matrix written to few figures.
    member r.Orthonormal() : Rotation =
        let first = r.Row1.Unit()
        let third = (cross r.Row1 r.Row2).Unit()
        { Row1 = first; Row2 = cross third first; Row3 = third }

    /// The largest distance between an axis of this frame and the same axis of another.
    member r.DistanceTo(other: Rotation) : float =
        max (r.Row1 - other.Row1).Length (max (r.Row2 - other.Row2).Length (r.Row3 - other.Row3).Length)

    /// A vector's components in the new frame.
    member r.Apply(v: Vec3) : Vec3 = vec (dot r.Row1 v) (dot r.Row2 v) (dot r.Row3 v)

    /// A vector's components in the old frame.
    member r.Undo(v: Vec3) : Vec3 = r.Row1 * v.X + r.Row2 * v.Y + r.Row3 * v.Z

    /// The opposite change.
    member r.Inverse() : Rotation =
        { Row1 = vec r.Row1.X r.Row2.X r.Row3.X
          Row2 = vec r.Row1.Y r.Row2.Y r.Row3.Y
          Row3 = vec r.Row1.Z r.Row2.Z r.Row3.Z }

    /// The change `b` followed by the change `a`.
    static member (*)(a: Rotation, b: Rotation) : Rotation =
        { Row1 = b.Undo a.Row1; Row2 = b.Undo a.Row2; Row3 = b.Undo a.Row3 }

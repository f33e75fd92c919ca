namespace Multipath.Physics

open System

/// A vehicle's own axes: right, forward and up. Level and facing north, they are east, north and up.
module internal VehicleFrame =
    /// Axes turned clockwise from above, then nose up, then right side down.
    [<CompiledName "Turned">]
    let turned (axes: Rotation) (heading: float<deg>) (pitch: float<deg>) (roll: float<deg>) : Rotation =
        Rotation.About(2, Units.radians roll)
        * Rotation.About(1, Units.radians pitch)
        * Rotation.About(3, -Units.radians heading)
        * axes

    /// The axes of a vehicle that lies on ground of a given normal, with its nose over or under a heading.
    /// `level` is east, north and up.
    [<CompiledName "Lying">]
    let lying (level: Rotation) (heading: float<deg>) (normal: Vec3) : Rotation =
        let levelRight = (turned level heading 0.0<deg> 0.0<deg>).Row1
        let forward = (cross normal levelRight).Unit()
        { Row1 = cross forward normal; Row2 = forward; Row3 = normal }

    /// The heading of a drive from one place toward another, along the great circle.
    [<CompiledName "Course">]
    let course (here: Place) (toward: Place) : float<deg> =
        let level = Ellipsoid.LocalFrame here
        Horizon.azimuth (level.Apply((Ellipsoid.LocalFrame toward).Row3 - level.Row3))

    /// An angle at the share `progress` of the shorter turn from one value to another.
    [<CompiledName "Between">]
    let between (start: float<deg>) (finish: float<deg>) (progress: float) : float<deg> =
        start + progress * Math.IEEERemainder(float (finish - start), 360.0) * 1.0<deg>

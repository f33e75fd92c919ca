/// Lengths and directions on a body, as the maps of terrain models need them.
module Multipath.Physics.MapGeometry

open System

/// The length of an arc of a great circle, on a sphere of the equatorial radius.
[<CompiledName "Arc">]
let arc (body: Ellipsoid) (angle: float<deg>) : float = body.Radius * Units.radians angle

/// The length of a parallel over that of the equator, on a sphere.
[<CompiledName "ParallelScale">]
let parallelScale (latitude: float<deg>) : float = cos (Units.radians latitude)

/// The latitude north of the equator whose parallel has a given scale.
[<CompiledName "ParallelOfScale">]
let parallelOfScale (scale: float) : float<deg> = Units.degrees (acos scale)

/// The distance along the ground between two unit verticals, on a sphere of the equatorial radius.
[<CompiledName "Distance">]
let distance (body: Ellipsoid) (first: Vec3) (second: Vec3) : float =
    body.Radius * atan2 (cross first second).Length (dot first second)

/// The distance from the body's centre to its surface, along a body-fixed direction of any length.
[<CompiledName "RadiusToward">]
let radiusToward (body: Ellipsoid) (direction: Vec3) : float =
    let level = square direction.X + square direction.Y
    body.Radius * sqrt (dot direction direction / (level + square (direction.Z / (1.0 - body.Flattening))))

/// The span of x that goes once round the body; zero if x does not wrap.
[<CompiledName "Period">]
let period (map: Projection) : float =
    match map.Kind with
    | ProjectionKind.Geographic -> 360.0
    | ProjectionKind.Equirectangular -> Math.Tau * map.Ellipsoid.Radius * map.Scale
    | _ -> 0.0

/// Metres in a unit of x and of y near a place. A conformal map's own metres are taken as they are.
[<CompiledName "UnitLengths">]
let unitLengths (map: Projection) (place: Place) : MapPoint =
    let equator = Math.Tau * map.Ellipsoid.Radius
    let across () = equator * parallelScale place.Latitude / period map
    match map.Kind with
    | ProjectionKind.Geographic -> { X = across (); Y = equator / 360.0 }
    | ProjectionKind.Equirectangular -> { X = across (); Y = 1.0 }
    | _ -> { X = 1.0; Y = 1.0 }

/// Turns a vertical of one ellipsoid into that of another at the same planetocentric latitude. A sphere's vertical
/// is the direction from its centre.
[<CompiledName "VerticalOn">]
let verticalOn (target: Ellipsoid) (source: Ellipsoid) (vertical: Vec3) : Vec3 =
    let stretch = (1.0 - source.EccentricitySquared) / (1.0 - target.EccentricitySquared)
    (vec vertical.X vertical.Y (stretch * vertical.Z)).Unit()

/// The x that stands for the same meridian as another, on the turn of the body nearest a middle x.
[<CompiledName "OnTurnOf">]
let internal onTurnOf (map: Projection) (middle: float) (x: float) : float =
    let turn = period map
    if turn = 0.0 then x else x - turn * round ((x - middle) / turn)

namespace Multipath.Physics

open System

/// A place on a body. The latitude is geodetic, that of the surface normal; on a sphere it is also planetocentric.
[<Struct>]
type Place =
    {
        /// Degrees north.
        Latitude: float<deg>
        /// Degrees east.
        Longitude: float<deg>
    }

/// A body's reference surface: a sphere or an ellipsoid of revolution, in metres.
[<Struct>]
type Ellipsoid =
    {
        /// The equatorial radius.
        Radius: float
        /// (a − b)/a; zero for a sphere.
        Flattening: float
    }

    /// The sphere of the LOLA products.
    static member Moon: Ellipsoid = { Radius = 1737400.0; Flattening = 0.0 }

    /// WGS 84.
    static member Earth: Ellipsoid = { Radius = 6378137.0; Flattening = 1.0 / 298.257223563 }

    /// The sphere of the MOLA products.
    static member Mars: Ellipsoid = { Radius = 3396000.0; Flattening = 0.0 }

    /// The square of the eccentricity.
    member e.EccentricitySquared: float = e.Flattening * (2.0 - e.Flattening)

    /// The change from the body-fixed frame to east, north and up at a place. At a pole, the place's longitude
    /// settles which way is north.
    static member LocalFrame(place: Place) : Rotation =
        let struct (sinLat, cosLat) = Math.SinCos(Units.radians place.Latitude)
        let struct (sinLon, cosLon) = Math.SinCos(Units.radians place.Longitude)
        { Row1 = vec -sinLon cosLon 0.0
          Row2 = vec (-sinLat * cosLon) (-sinLat * sinLon) cosLat
          Row3 = vec (cosLat * cosLon) (cosLat * sinLon) sinLat }

    /// The body-fixed position at a height along a unit surface normal.
    member e.Position(up: Vec3, height: float) : Vec3 =
        let n = e.Radius / sqrt (1.0 - e.EccentricitySquared * up.Z * up.Z)
        vec ((n + height) * up.X) ((n + height) * up.Y) ((n * (1.0 - e.EccentricitySquared) + height) * up.Z)

    /// The body-fixed position at a height above a place.
    member e.Position(place: Place, height: float) : Vec3 = e.Position(Ellipsoid.LocalFrame(place).Row3, height)

    /// The place under a body-fixed point on or near the surface.
    member e.PlaceOf(point: Vec3) : Place =
        let level = sqrt (point.X * point.X + point.Y * point.Y)
        { Latitude = Units.degrees (atan2 point.Z (level * (1.0 - e.EccentricitySquared)))
          Longitude = Units.degrees (atan2 point.Y point.X) }

    /// The height of a body-fixed point near the surface.
    member e.HeightOf(point: Vec3) : float =
        let place = e.PlaceOf point
        dot (point - e.Position(place, 0.0)) (Ellipsoid.LocalFrame place).Row3

    member private e.Squash(latitude: float<deg>, factor: float) : float<deg> =
        if e.Flattening = 0.0 then
            latitude
        else
            Units.degrees (atan2 (factor * sin (Units.radians latitude)) (cos (Units.radians latitude)))

    /// The geodetic latitude of a planetocentric one.
    member e.Geodetic(planetocentric: float<deg>) : float<deg> =
        e.Squash(planetocentric, 1.0 / (1.0 - e.EccentricitySquared))

    /// The planetocentric latitude of a geodetic one.
    member e.Planetocentric(geodetic: float<deg>) : float<deg> = e.Squash(geodetic, 1.0 - e.EccentricitySquared)

/// Directions in a frame of east, north and up.
module Horizon =
    /// The unit vector at an azimuth, clockwise from north, and an elevation.
    [<CompiledName "Direction">]
    let direction (azimuth: float<deg>) (elevation: float<deg>) : Vec3 =
        let a = Units.radians azimuth
        let e = Units.radians elevation
        vec (cos e * sin a) (cos e * cos a) (sin e)

    /// A vector's azimuth, from 0° to 360°.
    [<CompiledName "Azimuth">]
    let azimuth (v: Vec3) : float<deg> = (Units.degrees (atan2 v.X v.Y) + 360.0<deg>) % 360.0<deg>

    /// A vector's elevation.
    [<CompiledName "Elevation">]
    let elevation (v: Vec3) : float<deg> = Units.degrees (atan2 v.Z (sqrt (v.X * v.X + v.Y * v.Y)))

namespace Multipath.Physics

open System
open System.Numerics

/// A point on a map: metres, or degrees on a grid of latitude and longitude.
[<Struct>]
type MapPoint =
    {
        /// Easting or longitude.
        X: float
        /// Northing or latitude.
        Y: float
    }

/// The map projections that terrain models come in.
type ProjectionKind =
    /// Longitude and latitude in degrees.
    | Geographic = 0
    /// Longitude and latitude scaled to metres on a sphere of the equatorial radius.
    | Equirectangular = 1
    /// Stereographic about a pole, on the ellipsoid.
    | PolarStereographic = 2
    /// Stereographic about any place, with the latitudes laid on a sphere of the equatorial radius.
    | Stereographic = 3
    /// Transverse Mercator on the ellipsoid, as in UTM.
    | TransverseMercator = 4

/// A map projection (Snyder, 1987; transverse Mercator by Krüger's series to the fourth order).
type Projection =
    {
        /// Which projection.
        Kind: ProjectionKind
        /// The body.
        Ellipsoid: Ellipsoid
        /// The place at the map's origin. For a polar map, the pole and the meridian along the y axis.
        Origin: Place
        /// The scale at the origin; for an equirectangular map, the cosine of the standard parallel.
        Scale: float
        /// The false easting and northing.
        Offset: MapPoint
    }

/// Between places and maps.
module Projections =
    let private eccentricity (body: Ellipsoid) = sqrt body.EccentricitySquared

    /// The isometric latitude.
    let private isometric (body: Ellipsoid) (latitude: float) =
        let e = eccentricity body
        Math.Asinh(tan latitude) - e * Math.Atanh(e * sin latitude)

    let private ofIsometric (body: Ellipsoid) (psi: float) =
        let e = eccentricity body
        let mutable latitude = atan (sinh psi)
        for _ in 1 .. (if e = 0.0 then 0 else 8) do
            latitude <- atan (sinh (psi + e * Math.Atanh(e * sin latitude)))
        latitude

    /// The distance from the pole on a polar map of unit scale is this times exp(−ψ).
    let private polarRadius (body: Ellipsoid) =
        let e = eccentricity body
        if e = 0.0 then
            2.0 * body.Radius
        else
            2.0 * body.Radius / sqrt ((1.0 + e) ** (1.0 + e) * (1.0 - e) ** (1.0 - e))

    /// The scale at the pole of a polar stereographic map that is true at a given latitude.
    [<CompiledName "PolarScale">]
    let polarScale (body: Ellipsoid) (trueAt: float<deg>) : float =
        let latitude = abs (Units.radians trueAt)
        let circle = body.Radius * cos latitude / sqrt (1.0 - body.EccentricitySquared * square (sin latitude))
        if Pi / 2.0 - latitude < 1e-7 then
            1.0
        else
            circle / (polarRadius body * exp (-isometric body latitude))

    /// A projection with unit scale and no false origin.
    [<CompiledName "Create">]
    let create (kind: ProjectionKind) (body: Ellipsoid) (origin: Place) : Projection =
        { Kind = kind; Ellipsoid = body; Origin = origin; Scale = 1.0; Offset = { X = 0.0; Y = 0.0 } }

    /// A zone of the Universal Transverse Mercator grid.
    [<CompiledName "Utm">]
    let utm (body: Ellipsoid) (zone: int) (south: bool) : Projection =
        { create
              ProjectionKind.TransverseMercator
              body
              { Latitude = 0.0<deg>; Longitude = float (6 * zone - 183) * 1.0<deg> } with
            Scale = 0.9996
            Offset = { X = 500000.0; Y = if south then 1e7 else 0.0 } }

    let private third (body: Ellipsoid) = body.Flattening / (2.0 - body.Flattening)

    let private rectifying (body: Ellipsoid) =
        let n = third body
        body.Radius / (1.0 + n) * (1.0 + n * n / 4.0 + n ** 4.0 / 64.0)

    let private kruger (z: Complex) (a: float) (b: float) (c: float) (d: float) =
        z + a * Complex.Sin(2.0 * z) + b * Complex.Sin(4.0 * z) + c * Complex.Sin(6.0 * z) + d * Complex.Sin(8.0 * z)

    /// Northing + j easting, over the rectifying radius.
    let private transverse (body: Ellipsoid) (latitude: float) (longitude: float) =
        let n = third body
        let t = sinh (isometric body latitude)
        kruger
            (Complex(atan2 t (cos longitude), Math.Atanh(sin longitude / sqrt (1.0 + t * t))))
            (n * (0.5 - n * (2.0 / 3.0 - n * (5.0 / 16.0 + n * 41.0 / 180.0))))
            (n * n * (13.0 / 48.0 - n * (0.6 - n * 557.0 / 1440.0)))
            (n ** 3.0 * (61.0 / 240.0 - n * 103.0 / 140.0))
            (n ** 4.0 * 49561.0 / 161280.0)

    let private ofTransverse (body: Ellipsoid) (z: Complex) =
        let n = third body
        let w =
            kruger
                z
                (-n * (0.5 - n * (2.0 / 3.0 - n * (37.0 / 96.0 - n / 360.0))))
                (-n * n * (1.0 / 48.0 + n * (1.0 / 15.0 - n * 437.0 / 1440.0)))
                (-(n ** 3.0) * (17.0 / 480.0 - n * 37.0 / 840.0))
                (-(n ** 4.0) * 4397.0 / 161280.0)
        ofIsometric body (Math.Atanh(sin w.Real / cosh w.Imaginary)), atan2 (sinh w.Imaginary) (cos w.Real)

    /// The map point of a place. Longitudes are taken within 180° of the origin's.
    [<CompiledName "Forward">]
    let forward (map: Projection) (place: Place) : MapPoint =
        let body = map.Ellipsoid
        let latitude = Units.radians place.Latitude
        let origin = Units.radians map.Origin.Latitude
        let east = Math.IEEERemainder(float (place.Longitude - map.Origin.Longitude), 360.0)
        let longitude = east * Degree
        let x, y =
            match map.Kind with
            | ProjectionKind.Equirectangular -> body.Radius * map.Scale * longitude, body.Radius * (latitude - origin)
            | ProjectionKind.PolarStereographic ->
                let north = float (sign origin)
                let radius = map.Scale * polarRadius body * exp (-isometric body (north * latitude))
                radius * sin longitude, -north * radius * cos longitude
            | ProjectionKind.Stereographic ->
                let up = Ellipsoid.LocalFrame(map.Origin).Apply(Ellipsoid.LocalFrame(place).Row3)
                let scale = 2.0 * body.Radius * map.Scale / (1.0 + up.Z)
                scale * up.X, scale * up.Y
            | ProjectionKind.TransverseMercator ->
                let z =
                    (transverse body latitude longitude - transverse body origin 0.0) * (map.Scale * rectifying body)
                z.Imaginary, z.Real
            | _ -> east + float map.Origin.Longitude, float place.Latitude
        { X = x + map.Offset.X; Y = y + map.Offset.Y }

    /// The place of a map point.
    [<CompiledName "Inverse">]
    let inverse (map: Projection) (point: MapPoint) : Place =
        let body = map.Ellipsoid
        let x = point.X - map.Offset.X
        let y = point.Y - map.Offset.Y
        let origin = Units.radians map.Origin.Latitude
        let place (latitude: float) (east: float) =
            { Latitude = Units.degrees latitude; Longitude = map.Origin.Longitude + Units.degrees east }
        match map.Kind with
        | ProjectionKind.Equirectangular -> place (origin + y / body.Radius) (x / (body.Radius * map.Scale))
        | ProjectionKind.PolarStereographic ->
            let north = float (sign origin)
            let t = sqrt (x * x + y * y) / (map.Scale * polarRadius body)
            place (north * ofIsometric body (-log t)) (if t = 0.0 then 0.0 else atan2 x (-north * y))
        | ProjectionKind.Stereographic ->
            let u = x / (2.0 * body.Radius * map.Scale)
            let v = y / (2.0 * body.Radius * map.Scale)
            Ellipsoid.Moon.PlaceOf(Ellipsoid.LocalFrame(map.Origin).Undo(vec (2.0 * u) (2.0 * v) (1.0 - u * u - v * v)))
        | ProjectionKind.TransverseMercator ->
            ofTransverse body (Complex(y, x) / (map.Scale * rectifying body) + transverse body origin 0.0) ||> place
        | _ -> { Latitude = y * 1.0<deg>; Longitude = x * 1.0<deg> }

    /// The body-fixed surface normal at a map point. A mesh needs one for each vertex, so a stereographic map of a
    /// sphere takes a path without trigonometry.
    [<CompiledName "Normals">]
    let normals (map: Projection) : Func<MapPoint, Vec3> =
        let polar = map.Kind = ProjectionKind.PolarStereographic && map.Ellipsoid.Flattening = 0.0
        if polar || map.Kind = ProjectionKind.Stereographic then
            let frame = Ellipsoid.LocalFrame map.Origin
            let scale = 0.5 / (map.Ellipsoid.Radius * map.Scale)
            Func<_, _>(fun point ->
                let u = (point.X - map.Offset.X) * scale
                let v = (point.Y - map.Offset.Y) * scale
                frame.Undo(vec (2.0 * u) (2.0 * v) (1.0 - u * u - v * v) * (1.0 / (1.0 + u * u + v * v))))
        else
            Func<_, _>(fun point -> Ellipsoid.LocalFrame(inverse map point).Row3)

    /// The map point of a body-fixed unit normal: the inverse of `normals`. A profile needs one for each of its points,
    /// so the stereographic maps take a path without trigonometry.
    [<CompiledName "Locator">]
    let locator (map: Projection) : Func<Vec3, MapPoint> =
        match map.Kind with
        | ProjectionKind.PolarStereographic
        | ProjectionKind.Stereographic ->
            let polar = map.Kind = ProjectionKind.PolarStereographic
            let frame = Ellipsoid.LocalFrame map.Origin
            let e = if polar then eccentricity map.Ellipsoid else 0.0
            let diameter = map.Scale * (if polar then polarRadius map.Ellipsoid else 2.0 * map.Ellipsoid.Radius)
            Func<_, _>(fun normal ->
                let up = frame.Apply normal
                // exp(−ψ) is cos φ / (1 + sin φ) times this, and cos φ is already in the level part of the normal.
                let oblateness = if e = 0.0 then 1.0 else exp (e * Math.Atanh(e * up.Z))
                let scale = diameter * oblateness / (1.0 + up.Z)
                { X = scale * up.X + map.Offset.X; Y = scale * up.Y + map.Offset.Y })
        | _ -> Func<_, _>(fun normal -> forward map (Ellipsoid.Moon.PlaceOf normal))

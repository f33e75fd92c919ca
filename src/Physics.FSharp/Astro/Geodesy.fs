namespace Multipath.Physics

open System

/// A place on a leg of a track, and where the traveller is a moment from then.
[<Struct>]
type Stride =
    {
        /// The place.
        Here: Place
        /// A place very near it on the same leg.
        Next: Place
        /// The seconds from the first to the second; negative where the second is behind.
        Seconds: float
    }

/// A circle on a body.
[<Struct>]
type Cap =
    {
        /// Its middle.
        Middle: Place
        /// Its radius in metres.
        Reach: float
    }

/// Distances and paths on a body's reference surface.
module Geodesy =
    let private vertical (place: Place) = (Ellipsoid.LocalFrame place).Row3

    /// On a sphere of any size, the place under a vector is the one whose vertical it is.
    let private under (direction: Vec3) = Ellipsoid.Moon.PlaceOf direction

    let private about (shape: Ellipsoid) (centre: Place) =
        Projections.create ProjectionKind.Stereographic shape centre

    /// The angle in radians between two vectors, which keeps its precision when it is small.
    [<CompiledName "Angle">]
    let angle (a: Vec3) (b: Vec3) : float = atan2 (cross a b).Length (dot a b)

    /// The vertical that is reached by going an angle in radians from one vertical, along a level unit vector.
    [<CompiledName "Turn">]
    let turn (up: Vec3) (ahead: Vec3) (angle: float) : Vec3 =
        let struct (sine, cosine) = Math.SinCos angle
        up * cosine + ahead * sine

    /// The length of the great circle between two places on a sphere.
    [<CompiledName "Distance">]
    let distance (radius: float) (start: Place) (finish: Place) : float =
        radius * angle (vertical start) (vertical finish)

    /// The stride at the share `progress` of a leg that takes `seconds` at a steady speed.
    [<CompiledName "Along">]
    let along (start: Place) (finish: Place) (seconds: float) (progress: float) : Stride =
        if start = finish then
            { Here = start; Next = start; Seconds = 1.0 }
        else
            let first = vertical start
            let chord = vertical finish - first
            // About two centimetres on the Moon: short enough to stay on one facet, long enough to be free of rounding.
            let shortArc = 1e-8
            let moment = Math.CopySign(min 0.5 (shortArc / chord.Length), 0.5 - progress)
            { Here = under (first + chord * progress)
              Next = under (first + chord * (progress + moment))
              Seconds = moment * seconds }

    /// The circle about the middle of the box round some places that holds them all. It does not depend on their order.
    [<CompiledName "Enclose">]
    let enclose (shape: Ellipsoid) (places: Place[]) : Cap =
        if places |> Array.forall ((=) places[0]) then
            { Middle = places[0]; Reach = 0.0 }
        else
            let map = about shape (under (places |> Array.fold (fun sum place -> sum + vertical place) Vec3.Zero))
            let points = places |> Array.map (Projections.forward map)
            let midway (coordinate: MapPoint -> float) =
                let values = Array.map coordinate points
                (Array.min values + Array.max values) / 2.0
            let middle = Projections.inverse map { X = midway _.X; Y = midway _.Y }
            let centre = Projections.forward map middle
            let fromCentre (point: MapPoint) = Double.Hypot(point.X - centre.X, point.Y - centre.Y)
            { Middle = middle; Reach = points |> Array.map fromCentre |> Array.max }

    /// Places moved together by some metres to the east and north of the first.
    [<CompiledName "Shift">]
    let shift (shape: Ellipsoid) (offset: MapPoint) (places: Place[]) : Place[] =
        let map = about shape places[0]
        let moved (place: Place) =
            let point = Projections.forward map place
            Projections.inverse map { X = point.X + offset.X; Y = point.Y + offset.Y }
        Array.map moved places

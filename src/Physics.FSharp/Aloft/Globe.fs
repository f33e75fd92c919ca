namespace Multipath.Physics

open System

/// The ground's height at a place, and what gave it.
[<Struct>]
type internal GlobeHeight =
    {
        /// Metres over the reference surface.
        Height: float
        /// The number of the DEM, or one past the last where the height is assumed.
        Source: int
        /// Whether it is in a hole of the DEMs. The height is then a guess, and must hide nothing.
        IsHole: bool
    }

/// A piece of ground.
[<Struct>]
type internal GlobePatch =
    {
        /// Its middle.
        Point: Vec3
        /// Its normal times its area.
        Area: Vec3
        /// The source of its height.
        Source: int
    }

/// A whole body's ground, in the body-fixed frame, as a height under each unit vertical.
///
/// `spacings` are those of its DEMs, and none for a bare body. No ground is over `highest`. `heightAt` must be pure.
/// `coarseAt` is a cheaper one, which `Around` uses farther than `near` metres from a place.
[<Sealed>]
type internal Globe
    (
        shape: Ellipsoid,
        spacings: float[],
        highest: float,
        heightAt: Func<Vec3, GlobeHeight>,
        near: float,
        coarseAt: Func<Vec3, GlobeHeight>
    ) =
    /// A slope is taken over this share of a pixel, so that it is mostly one triangle's own.
    [<Literal>]
    let SlopeBase = 0.1

    /// Loose ground stands no steeper than about 35°, so a ray whose elevation has a greater sine clears it.
    [<Literal>]
    let SteepestGround = 0.6

    /// Each step along a shadow ray is this much longer than the last: hills that matter grow with their distance.
    [<Literal>]
    let StepGrowth = 1.5

    /// The first step, in metres, from assumed ground, which has no relief of its own.
    [<Literal>]
    let AssumedStep = 1000.0

    /// A globe with one set of heights.
    new(shape: Ellipsoid, spacings: float[], highest: float, heightAt: Func<Vec3, GlobeHeight>) =
        Globe(shape, spacings, highest, heightAt, infinity, heightAt)

    member _.Shape: Ellipsoid = shape

    member _.Radius: float = shape.Radius

    member _.Highest: float = highest

    /// Whether the ground is the reference surface everywhere.
    member _.IsBare: bool = spacings.Length = 0

    /// The source of ground that no DEM gives.
    member _.Assumed: int = spacings.Length

    /// The spacing of a source of heights; infinite for assumed ground, which shows no relief.
    member _.Spacing(source: int) : float =
        if source < spacings.Length then spacings[source] else infinity

    member _.At(vertical: Vec3) : GlobeHeight = heightAt.Invoke vertical

    /// The vertical through a point.
    member _.Vertical(point: Vec3) : Vec3 =
        if shape.Flattening = 0.0 then point.Unit() else (Ellipsoid.LocalFrame(shape.PlaceOf point)).Row3

    /// The globe with its full detail only round the foot of a point.
    member globe.Around(point: Vec3) : Globe =
        let foot = globe.Vertical point
        let either (vertical: Vec3) =
            if shape.Radius * (vertical - foot).Length < near then
                heightAt.Invoke vertical
            else
                coarseAt.Invoke vertical
        if Double.IsFinite near then Globe(shape, spacings, highest, either) else globe

    /// A point's height over the reference surface, given the vertical through it.
    member _.Altitude(point: Vec3, vertical: Vec3) : float = dot (point - shape.Position(vertical, 0.0)) vertical

    /// A point's height over the ground. Over a hole nothing is known to be in the way, so it is at least a metre.
    member globe.HeightOver(point: Vec3) : float =
        let vertical = globe.Vertical point
        let ground = globe.At vertical
        let height = globe.Altitude(point, vertical) - ground.Height
        if ground.IsHole then max 1.0 height else height

    /// Whether a point is so low that relief which its source of heights does not show is of its own size. Slopes are
    /// about a tenth, and hills stop growing at a width of some 3 km.
    member globe.IsAmongHiddenRelief(point: Vec3) : bool =
        globe.HeightOver point < 0.1 * min 3000.0 (globe.Spacing (globe.At(globe.Vertical point)).Source)

    /// The vertical that lies an arc in metres from another, along a level unit vector.
    member _.Along(up: Vec3, ahead: Vec3, arc: float) : Vec3 = Geodesy.turn up ahead (arc / shape.Radius)

    /// The ground under a vertical, for a level area. It has the slope of the DEM there, however large the area, so
    /// that many patches together have the DEM's own spread of slopes. Assumed ground is level.
    member globe.Patch(vertical: Vec3, area: float) : GlobePatch =
        let ground = globe.At vertical
        let fall (direction: Vec3) =
            let step = SlopeBase * spacings[ground.Source]
            let beside = globe.At((vertical + direction * (step / shape.Radius)).Unit())
            if beside.Source <> ground.Source then
                Vec3.Zero
            else
                direction * ((ground.Height - beside.Height) / step)
        let tilt =
            if ground.Source = globe.Assumed then
                Vec3.Zero
            else
                let east = Vec3.UnitZ.Normal vertical
                fall east + fall (cross vertical east)
        { Point = shape.Position(vertical, ground.Height)
          Area = (vertical + tilt) * area
          Source = ground.Source }

    /// Whether a patch faces an antenna, with no ground between them.
    member globe.Sees(patch: GlobePatch, antenna: Vec3) : bool =
        let range = (antenna - patch.Point).Length
        let toward = (antenna - patch.Point) * (1.0 / range)
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec clearsFrom (distance: float) =
            let point = patch.Point + toward * distance
            let vertical = globe.Vertical point
            let altitude = globe.Altitude(point, vertical)
            if distance >= range || (altitude > highest && dot toward vertical > 0.0) then
                true
            else
                let ground = globe.At vertical
                (ground.IsHole || altitude > ground.Height) && clearsFrom (distance * StepGrowth)
        dot toward patch.Area > 0.0
        && (globe.IsBare
            || dot toward (globe.Vertical patch.Point) > SteepestGround
            || clearsFrom (if patch.Source = globe.Assumed then AssumedStep else spacings[patch.Source]))

/// The ground that is assumed where no DEM gives it.
module internal AssumedGround =
    /// The Moon's basins and massifs are some hundred kilometres wide.
    [<Literal>]
    let private Fade = 100e3

    /// The share of the height at the last DEM's edge that is left at a distance past it. The ground goes gently to the
    /// reference surface, so that there is no cliff for a lander to meet.
    [<CompiledName "EdgeShare">]
    let edgeShare (distance: float) : float = 1.0 - Special.smoothStep (distance / Fade)

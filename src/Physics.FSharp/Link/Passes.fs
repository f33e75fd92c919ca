namespace Multipath.Physics

open System

/// Whether a receiver is in view at an instant, and for how long before and after that cannot change.
[<Struct>]
type Sight =
    {
        /// Whether it is in view.
        InView: bool
        /// The seconds for which it must stay so.
        Steady: float
    }

    /// In view while both are.
    member sight.And(other: Sight) : Sight =
        match sight.InView, other.InView with
        | true, true -> { InView = true; Steady = min sight.Steady other.Steady }
        | false, false -> { InView = false; Steady = max sight.Steady other.Steady }
        | true, false -> other
        | false, true -> sight

    /// In view while either is.
    member sight.Or(other: Sight) : Sight =
        let opposite (each: Sight) = { each with InView = not each.InView }
        opposite ((opposite sight).And(opposite other))

/// Rises and sets, found from the geometry.
module Passes =
    /// Crossings are found to this many seconds.
    [<Literal>]
    let private Precision = 0.05

    /// A glimpse or an eclipse in which the receiver moves by less than this angle may be missed.
    let private leastAngle = 0.02 * Degree

    /// The clearance changes up to this many times as fast as the direction, since the skyline may slope by 45°.
    [<Literal>]
    let private SkylineFactor = 2.0

    /// A body's pull, in m/s², on the receiver of a link whose transmitter stands on it.
    [<CompiledName "Gravity">]
    let gravity (gm: float) (radius: float) (link: Link) : float =
        let fromCentre = link.Direction * link.Range + link.Transmitter.Antenna.Up * radius
        gm / dot fromCentre fromCentre

    /// The sight of a receiver at a clearance above the skyline. `acceleration` bounds its own, in m/s², and `leastRate` is an
    /// angular rate in radians a second that it may reach however slow it is now.
    [<CompiledName "OverSkyline">]
    let overSkyline (link: Link) (clearance: float<deg>) (acceleration: float) (leastRate: float) : Sight =
        let speed = link.Receiver.Velocity.Length
        let angle = max leastAngle (abs (Units.radians clearance) / SkylineFactor)
        // Within a quarter of its range, its angular rate grows by at most a third.
        let path = min 0.25 (0.75 * angle) * link.Range
        let coasting = 2.0 * path / (speed + sqrt (speed * speed + 2.0 * acceleration * path))
        { InView = clearance >= 0.0<deg>; Steady = min coasting (angle / leastRate) }

    /// The sight from a station on Earth that has the body at an angle above its least elevation.
    [<CompiledName "FromStation">]
    let fromStation (margin: float<deg>) : Sight =
        // Earth turns by 15.04° an hour, and the body moves by under 0.7°.
        let fastest = 16.0 * Degree / 3600.0
        { InView = margin >= 0.0<deg>; Steady = max leastAngle (abs (Units.radians margin)) / fastest }

    /// The times of the rises and sets between two instants, rising.
    [<CompiledName "Crossings">]
    let crossings (sight: Func<float, Sight>) (start: float) (first: Sight) (stop: float) (last: Sight) : float[] =
        let found = ResizeArray<float>()
        // fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
        let rec search (early: float) (before: Sight) (late: float) (after: Sight) =
            let changes = before.InView <> after.InView
            let middle = 0.5 * (early + late)
            if late - early <= Precision then
                if changes then
                    found.Add middle
            elif changes || before.Steady + after.Steady < late - early then
                let halfway = sight.Invoke middle
                search early before middle halfway
                search middle halfway late after
        search start first stop last
        found.ToArray()

    /// The greatest value of a function that has one peak between two times.
    [<CompiledName "Peak">]
    let peak (value: Func<float, float>) (start: float) (stop: float) : float =
        (Search.summit value start stop Precision).Value

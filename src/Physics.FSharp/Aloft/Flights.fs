namespace Multipath.Physics

/// The timing of a link whose transmitter flies.
module internal Flights =
    /// The seconds that light takes between two points.
    [<CompiledName "LightTime">]
    let lightTime (from: Vec3) (onto: Vec3) : float = (onto - from).Length / Units.SpeedOfLight

    /// A state some seconds before, had it kept its velocity.
    [<CompiledName "Before">]
    let before (state: State) (seconds: float) : State =
        { state with Position = state.Position - state.Velocity * seconds }

    /// A glimpse or an eclipse in which the limb moves by less than this angle may be missed.
    let private leastAngle = 0.02 * Degree

    /// The nearest that ground is taken to come, in metres, when the time to the next look is set.
    [<Literal>]
    let private NearestGround = 10.0

    /// The seconds in which an end moves by an angle, as seen from a distance, while a body's pull speeds it up.
    let private timeToMove (gm: float) (fromCentre: float) (speed: float) (distance: float) (angle: float) =
        // Within a quarter of the distance, the angular rate grows by at most a third.
        let path = min 0.25 (0.75 * angle) * distance
        2.0 * path / (speed + sqrt (speed * speed + 2.0 * gm / square fromCentre * path))

    /// The seconds for which a link in the body-fixed frame must stay on its side of the limb, given its clearance.
    [<CompiledName "SteadyFor">]
    let steadyFor (globe: Globe) (gm: float) (link: Link) (clearance: float<deg>) : float =
        // Each end has a quarter of the clearance to use up, since the skyline may slope by 45°.
        let angle = max leastAngle (abs (Units.radians clearance) / 4.0)
        let timeOf (terminal: Terminal) (distance: float) =
            timeToMove gm terminal.Position.Length terminal.Velocity.Length distance angle
        let flier = link.Transmitter.Position
        let toHighestLimb = sqrt (max 0.0 (dot flier flier - square (globe.Radius + globe.Highest)))
        let toGround = max NearestGround (max toHighestLimb (globe.HeightOver flier))
        min (timeOf link.Transmitter (min toGround link.Range)) (timeOf link.Receiver link.Range)

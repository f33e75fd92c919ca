namespace Multipath.Physics

open System

/// A position in metres and a velocity in metres a second.
[<Struct>]
type State =
    {
        /// The position.
        Position: Vec3
        /// The velocity.
        Velocity: Vec3
    }

    /// The sum.
    static member (+)(a: State, b: State) : State =
        { Position = a.Position + b.Position; Velocity = a.Velocity + b.Velocity }

    /// The difference.
    static member (-)(a: State, b: State) : State =
        { Position = a.Position - b.Position; Velocity = a.Velocity - b.Velocity }

    /// The state in another unit of length, of which `factor` make the present one.
    member s.Scaled(factor: float) : State =
        { Position = s.Position * factor; Velocity = s.Velocity * factor }

    /// A state from the position and velocity along each of the axes 0, 1 and 2.
    static member internal OfAxes(along: int -> struct (float * float)) : State =
        let struct (x, vx) = along 0
        let struct (y, vy) = along 1
        let struct (z, vz) = along 2
        { Position = vec x y z; Velocity = vec vx vy vz }

    /// The state in a frame that does not turn against this one.
    member s.Rotated(change: Rotation) : State =
        { Position = change.Apply s.Position; Velocity = change.Apply s.Velocity }

    /// The state in a turning frame, given the change to it as a function of ephemeris time. The frame's rate is a
    /// central difference over two seconds, good to 1e-9 for any planet.
    member s.Rotated(change: Func<float, Rotation>, et: float) : State =
        let still = s.Rotated(change.Invoke et)
        let drift = change.Invoke(et + 1.0).Apply s.Position - change.Invoke(et - 1.0).Apply s.Position
        { still with Velocity = still.Velocity + drift * 0.5 }

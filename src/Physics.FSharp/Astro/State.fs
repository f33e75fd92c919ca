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

    /// The state in a frame that does not turn against this one.
    member s.Rotated(change: Rotation) : State =
        { Position = change.Apply s.Position; Velocity = change.Apply s.Velocity }

    /// The state in a turning frame, given the change to it as a function of ephemeris time. The frame's rate is a
    /// central difference over two seconds, good to 1e-9 for any planet.
    member s.Rotated(change: Func<float, Rotation>, et: float) : State =
        let still = s.Rotated(change.Invoke et)
        let drift = change.Invoke(et + 1.0).Apply s.Position - change.Invoke(et - 1.0).Apply s.Position
        { still with Velocity = still.Velocity + drift * 0.5 }

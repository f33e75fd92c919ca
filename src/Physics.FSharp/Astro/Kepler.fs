namespace Multipath.Physics

open System

/// An elliptical orbit, with its angles in any frame that does not turn.
type KeplerElements =
    {
        /// The semi-major axis.
        SemiMajorAxis: float<m>
        /// From 0 to under 1.
        Eccentricity: float
        /// The inclination.
        Inclination: float<deg>
        /// The longitude of the ascending node.
        AscendingNode: float<deg>
        /// The argument of periapsis.
        Periapsis: float<deg>
        /// The mean anomaly at the epoch.
        MeanAnomaly: float<deg>
    }

/// Two-body motion, with no perturbation.
module Kepler =
    /// The Moon's GM in m³/s².
    [<Literal>]
    let MoonGm = 4.902800118e12

    /// Earth's GM in m³/s².
    [<Literal>]
    let EarthGm = 3.986004355e14

    /// The GM of Mars in m³/s².
    [<Literal>]
    let MarsGm = 4.2828375e13

    /// The state `seconds` after the epoch, about a body of a given GM in m³/s².
    [<CompiledName "State">]
    let state (gm: float) (orbit: KeplerElements) (seconds: float) : State =
        let a = float orbit.SemiMajorAxis
        let e = orbit.Eccentricity
        let motion = sqrt (gm / (a * a * a))
        let mean = Math.IEEERemainder(Units.radians orbit.MeanAnomaly + motion * seconds, Math.Tau)
        // From ±π Newton's method converges for every eccentricity.
        let mutable anomaly = Math.CopySign(Pi, mean)
        for _ in 1..40 do
            anomaly <- anomaly - (anomaly - e * sin anomaly - mean) / (1.0 - e * cos anomaly)
        let b = a * sqrt (1.0 - e * e)
        let rate = motion / (1.0 - e * cos anomaly)
        let plane =
            Rotation.Euler(
                Units.radians orbit.AscendingNode,
                Units.radians orbit.Inclination,
                Units.radians orbit.Periapsis
            )
        { Position = plane.Undo(vec (a * (cos anomaly - e)) (b * sin anomaly) 0.0)
          Velocity = plane.Undo(vec (-a * sin anomaly) (b * cos anomaly) 0.0 * rate) }

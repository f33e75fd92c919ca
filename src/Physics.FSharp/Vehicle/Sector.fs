namespace Multipath.Physics

open System

/// The directions between two azimuths and two elevations, in a vehicle's own axes. The azimuths run clockwise from the
/// first to the last, so 350° to 10° is the 20° about the nose.
[<Struct>]
type internal Sector =
    { FirstAzimuth: float<deg>
      LastAzimuth: float<deg>
      Lowest: float<deg>
      Highest: float<deg> }

    /// The turn in degrees from an azimuth to the nearer end of the sector; zero within it.
    member private sector.TurnFrom(azimuth: float<deg>) : float =
        let span = float (sector.LastAzimuth - sector.FirstAzimuth)
        let width = if abs span >= 360.0 then 360.0 else (span + 360.0) % 360.0
        let fromMiddle = Math.IEEERemainder(float (azimuth - sector.FirstAzimuth) - width / 2.0, 360.0)
        clamp (-width / 2.0) (width / 2.0) fromMiddle - fromMiddle

    /// The direction in the sector that is nearest to a unit vector.
    member sector.Nearest(d: Vec3) : Vec3 =
        let azimuth = Horizon.azimuth d
        let turn = sector.TurnFrom azimuth * 1.0<deg>
        // Seen in the vertical plane of the nearest azimuth, the vector stands at this angle, which may be past the zenith.
        let inPlane = Units.degrees (atan2 d.Z (Double.Hypot(d.X, d.Y) * cos (Units.radians turn)))
        let at (elevation: float<deg>) = Horizon.direction (azimuth + turn) elevation
        if inPlane < sector.Lowest || inPlane > sector.Highest then
            if dot d (at sector.Lowest) > dot d (at sector.Highest) then at sector.Lowest else at sector.Highest
        elif turn = 0.0<deg> then
            d
        else
            at inPlane

/// Directions in which a vehicle's body is in the way, and the loss through it.
[<Struct>]
type internal Obstruction = { Directions: Sector; Loss: float<dB> }

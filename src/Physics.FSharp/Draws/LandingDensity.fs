/// Where in its ellipse a lander comes down.
module internal Multipath.Physics.LandingDensity

/// The normal density at a place, over that at the centre; zero outside the ellipse. The ellipse holds the `probability` of
/// all landings, and its major axis is at an azimuth in radians. Lengths are in metres.
[<CompiledName "At">]
let at (semiMajor: float, semiMinor: float) (azimuth: float) (probability: float) (east: float, north: float) : float =
    let along = east * sin azimuth + north * cos azimuth
    let across = east * cos azimuth - north * sin azimuth
    let squared = square (along / semiMajor) + square (across / semiMinor)
    if squared > 1.0 + 1e-6 then 0.0 else (1.0 - probability) ** squared

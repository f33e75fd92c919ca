/// The Moon's soil between its rocks, as roughness with Gaussian correlation. Lengths are in metres.
module internal Multipath.Physics.LunarSoil

/// The median rms height in windows of 125 mm at Chang'e-4's site (Guo et al., 2021).
[<Literal>]
let RmsHeight = 0.004

/// Half of that window. It makes the rms slope 7.3°, where Apollo's bistatic radar found 4° to 8°.
[<Literal>]
let CorrelationLength = 0.0625

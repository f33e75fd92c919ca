/// Every weight by which the wave method passes from one of its parts to another. Each eases from 0 to 1 between two
/// values of one quantity, since a sudden change would show as a step in a time series. The values are this project's
/// own, from the errors that are quoted, which were measured against image rays and the full-wave tables.
module internal Multipath.Physics.BlendRamps

/// 0 at `zero` and 1 at `one`, whichever is the greater, and level at both.
let private between (zero: float) (one: float) (x: float) = Special.smoothStep ((x - zero) / (one - zero))

/// Whether the mirror point is far enough from the antenna for the facets' far-field form, from its distance in
/// wavelengths. Facets miss a plane's image ray by 0.18 at 6 wavelengths, and by under 0.01 from 24 on.
let farMirror (wavelengths: float) : float = between 8.0 24.0 wavelengths

/// Whether the antenna is high enough for them, from k h. Across the path they err by about 0.3 / kh, so by 0.01 at 32.
let highAntenna (kh: float) : float = between 8.0 32.0 kh

/// Whether the mesh holds the Fresnel zones to either side of the path, from its width in wavelengths.
let wideMesh (wavelengths: float) : float = between 50.0 200.0 wavelengths

/// Whether the direct ray has merged with its reflections, from ν: not while it is clear, and wholly at the skyline.
let shadow (nu: float) : float = between KnifeEdge.Clear 0.0 nu

/// Whether a reflection is one of short delay, from its excess path in wavelengths. Four take in the first eight Fresnel
/// zones, and a fall over twelve more is too slow to radiate like an edge.
let shortDelay (wavelengths: float) : float = between 16.0 4.0 wavelengths

/// Whether the receiver is too high for any coherent reflection, from its clearance over that at which they end.
let pastReflections (ratio: float) : float = between 1.0 1.25 ratio

/// Whether the skyline's own ripple, 0.225/|ν|, can be left to the knife edge. It is 2 % at ν = −10.
let pastEdge (nu: float) : float = between -10.0 -20.0 nu

/// Whether the field follows the clearance from one azimuth to the next, and not the elevation, from ν. It does within
/// the first two Fresnel zones of the skyline.
let nearSkyline (nu: float) : float = between -2.0 0.0 nu

/// Whether the first Fresnel zone is clear of the ground, from the greatest ν. At −0.7 the ground cuts half its radius.
let zoneClear (nu: float) : float = between -0.7 -1.4 nu

/// Whether a field, over that of free space, is strong beside the facets' error of 0.02: that is 20 % of 0.1, and 5 % of 0.4.
let strongField (amplitude: float) : float = between 0.1 0.4 amplitude

/// The Moon's ground where no DEM gives its shape: craters, soil and rocks together.
module internal Multipath.Physics.LunarGround

open System.Numerics

/// The craters' law is carried up to relief of this spacing in metres. That makes the median slope over 17 m 6.3°,
/// where Rosenburg et al. (2011) measured 2.0° on maria and 7.5° on highlands.
[<Literal>]
let private LongestSpacing = 3000.0

/// Taller relief than this ks scatters by its slopes alone. It is lowered to this, which keeps κ in the checked range.
[<Literal>]
let private TallestKs = 400.0

/// The soil that radar sees from Earth: 2.7 gives the whole disc's echo (Evans and Hagfors).
let radarSoil: Material = Material.Dielectric(Complex(2.7, -0.01))

/// The soil's roughness at a frequency.
let soil (frequency: float<Hz>) (medium: Material) : Surface =
    let height = LunarSoil.RmsHeight * 1.0<m>
    Surface.AtFrequency(frequency, height, LunarSoil.CorrelationLength * 1.0<m>, Correlation.Gaussian, medium)

/// All the relief that is finer than a grid's spacing, which may be infinite, and coarser than the soil. It has the
/// height of its longest waves and the slope of them all.
let relief (frequency: float<Hz>) (medium: Material) (spacing: float<m>) : Surface =
    let k = float (Units.wavenumber frequency)
    let lowest = Pi / min (float spacing) LongestSpacing
    // Relief shorter than a wavelength tilts no ray. The soil holds all that is finer than the window it was measured in.
    let highest = min k (Pi / (2.0 * LunarSoil.CorrelationLength))
    let slope = sqrt (Craters.slopeVariancePerFold * max 1.0 (log (highest / lowest)))
    let ks = min TallestKs (k * sqrt (0.5 * Craters.slopeVariancePerFold) / lowest)
    { Ks = ks; Kl = 2.0 * ks / slope; Correlation = Correlation.Gaussian; Material = medium }

/// That relief with its soil, and with rocks on a share of it.
let finerThan
    (frequency: float<Hz>)
    (medium: Material)
    (rockAbundance: float)
    (shadowing: Shadowing)
    (spacing: float<m>)
    : RoughGround =
    let small = soil frequency medium
    let rocks = RockLaw.create (Units.wavenumber frequency) rockAbundance
    RoughGround(relief frequency medium spacing, TwoScale(small.Ks, small.Kl), shadowing, small.Ks, small.Kl, rocks)

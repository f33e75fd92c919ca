/// What waves do at grazing that rays over tangent planes do not. Both factors depend on P = k s sin ψ for each ray,
/// and vanish from the result for steep rays. Their numbers are fitted to wave solutions; see docs/ground.md.
module internal Multipath.Physics.Crests

/// The P under which a ray skims the ground, so that its field there falls in proportion to P.
[<Literal>]
let Skimming = 2.0

/// The halo at exact grazing, over κ.
[<Literal>]
let HaloHeight = 0.75

/// The field that a ray lays on the ground, from 0 at grazing to 1.
let reach (p: float) : float = p / sqrt (p * p + Skimming * Skimming)

/// The tangent plane gives both rays the mean of their fields, where each should have its own. This factor mends that,
/// and for slight roughness turns the Kirchhoff series into the perturbation model in the plane of incidence.
let imbalance (ks: float) (cosI: float) (cosS: float) : float =
    let incident = reach (ks * cosI)
    let scattered = reach (ks * cosS)
    if incident = scattered then
        1.0
    else
        square (4.0 * incident * scattered / square (incident + scattered))

/// The crests diffract power forward into what rays call shadow. This is added to Smith's factor; g is (qz s)².
let halo (kappa: float) (g: float) : float = HaloHeight * kappa / (1.0 + g / (Skimming * Skimming))

/// Cross-polarised backscatter, which needs two scatterings: from the incident wave into an intermediate one of level
/// wavenumber (u, v), and from that back to the radar. With lengths multiplied by k, and c = cos θ,
///
///     σ⁰ = (8/π) s⁴ c² |R|² ∫∫ u² v² |G|² T(u − sin θ, v) T(u + sin θ, v) du dv
///     R = (R∥ − R⊥)/2 at θ,   G = (ε − 1)/(εq + Q),   q = √(1 − u² − v²),   Q = √(ε − u² − v²)
///
/// over the whole plane, evanescent waves included. The two models differ only in the spectrum T. HV equals VH.
module Multipath.Physics.CrossPolarisation

open System
open System.Numerics

/// The integral is refined until its estimated relative error is under this, which is 0.0004 dB.
[<Literal>]
let Tolerance = 1e-4

/// The integral over azimuth is held ten times tighter, so that its error does not look like a feature in radius.
let private azimuthTolerance = 0.1 * Tolerance

/// The integral stops at this many times the greater of k and the spectrum's width. The slowest tail, that of
/// exponential correlation, falls as the square of the radius, so about 1e-8 is left out.
[<Literal>]
let private Reach = 1e4

/// The radius r = √(u² + v²) is sin t for travelling waves, and cosh(t − π/2) for evanescent ones. Then q is cos t or
/// −j sinh(t − π/2), and its branch point at r = 1 becomes a panel's edge with a smooth integrand on either side.
let private grazing = Pi / 2.0

let private variableAt (radius: float) =
    if radius <= 1.0 then asin radius else grazing + Math.Acosh radius

/// ∫ cos²φ sin²φ T T dφ round a circle of intermediate waves. Its four quadrants are equal.
let private ring (spectrum: float -> float) (width: float) (sine: float) (radius: float) =
    let gap = square (radius - sine)
    let product = radius * sine
    // The circle passes nearest to the spectrum's peak at φ = 0.
    let peakWidth = sqrt ((square width + gap) / product)
    let edges = [ 0.0; yield! PanelQuadrature.ladder peakWidth (Pi / 4.0); Pi / 2.0 ]
    let integrand (phi: float) =
        let struct (halfSine, halfCosine) = Math.SinCos(0.5 * phi)
        let near = sqrt (gap + 4.0 * product * square halfSine)
        let far = sqrt (gap + 4.0 * product * square halfCosine)
        square (0.5 * sin (2.0 * phi)) * spectrum near * spectrum far
    4.0 * PanelQuadrature.integrate azimuthTolerance edges integrand

/// Panels' edges in t: at the branch points of q and Q, and closing in on the two narrow features.
let private radialEdges (permittivity: Complex) (width: float) (sine: float) =
    let last = variableAt (Reach * max 1.0 width)
    // G turns over where εq meets Q, which for a good conductor is very near grazing.
    let turn = sqrt (permittivity - 1.0).Magnitude / permittivity.Magnitude
    [ yield! [ 0.0; grazing; last; variableAt sine; variableAt (sqrt permittivity.Real) ]
      for step in PanelQuadrature.ladder turn 1.0 do
          yield! [ grazing - step; grazing + step ]
      // Sixteen times its width, or k, is well into the spectrum's tail.
      for step in PanelQuadrature.ladder width (16.0 * max 1.0 width) do
          yield! [ variableAt (max 0.0 (sine - step)); variableAt (sine + step) ] ]
    |> List.filter (fun edge -> edge <= last)
    |> List.distinct
    |> List.sort

/// Why there is no formula for a surface; empty if there is one.
let internal refuse (surface: Surface) : string =
    let medium = surface.Material
    if medium.IsPerfectConductor then
        "has no finite HV for a perfect conductor; give the metal's own permittivity, such as 1-1e7j"
    elif medium.Permeability <> Complex.One then
        "needs a non-magnetic dielectric; use ssa, spm or kirchhoff for permeability"
    elif System.Double.IsNaN medium.Permittivity.Real || medium.Permittivity.Real < 1.0 then
        "needs a permittivity whose real part is 1 or more; use ssa, spm or kirchhoff below that"
    else
        ""

/// The formula above, for a spectrum T of a given width.
let private twice (surface: Surface) (geometry: Bistatic) (spectrum: float -> float) (width: float) =
    // Loss is taken as a − jb, whichever sign it was given, to suit the branch of q.
    let epsilon = Complex(surface.Material.Permittivity.Real, -abs surface.Material.Permittivity.Imaginary)
    let integrand (t: float) =
        let travelling = t < grazing
        let radius = if travelling then sin t else cosh (t - grazing)
        let upper = if travelling then real (cos t) else Complex(0.0, -sinh(t - grazing))
        let root = Complex.Sqrt(epsilon - 1.0 + upper * upper)
        let lower = if root.Imaginary > 0.0 then -root else root
        let coupling = norm ((epsilon - 1.0) / (epsilon * upper + lower))
        // u² v² du dv is r⁵ cos²φ sin²φ dφ dr, and dr is |q| dt.
        pown radius 5 * upper.Magnitude * coupling * ring spectrum width geometry.SinI radius
    let mirror = Fresnel.reflect surface.Material geometry.CosI
    let reflection = norm (0.5 * (mirror.Parallel - mirror.Perpendicular))
    let strength = 8.0 / Pi * pown surface.Ks 4 * square geometry.CosI * reflection
    if strength = 0.0 then
        0.0
    else
        strength * PanelQuadrature.integrate Tolerance (radialEdges epsilon width geometry.SinI) integrand

/// Second-order perturbation (Valenzuela, 1967): T is the roughness spectrum W1.
let internal perturbation (surface: Surface) (geometry: Bistatic) : float =
    twice surface geometry (fun qt -> Spectrum.power surface qt 1.0) (Spectrum.lobeWidth surface 0.0)

/// The IEM's multiple-scattering term (Fung, Li and Chen, 1992): T = exp(−g) Σ gⁿ⁻¹/n! Wn with g = (s c)², which tends
/// to W1 for slight roughness.
///
/// The published term has about R (1/q + 1/Q) in place of G, because it gives the intermediate wave the reflection
/// coefficient of the incident one. The two agree only for a conductor, or where both waves are normal to the ground.
/// That form misses the perturbation limit, and its integral diverges at q = 0. G is (1 + R∥)(ε − 1)/(2εq) with R∥ at
/// the intermediate wave's own angle, which cancels the pole.
let internal integralEquation (surface: Surface) (geometry: Bistatic) : float =
    let g = square (surface.Ks * geometry.CosI)
    let logG = log g
    twice surface geometry (fun qt -> exp (Spectrum.logSeries surface g qt - logG)) (Spectrum.lobeWidth surface g)

/// A single-scattering model's HH and VV, with `crossed` for HV and VH at backscatter. Elsewhere HV and VH are not
/// given: near the plane of incidence, the single-scattering values alone would be far too low. Nor are phases, since
/// circular and slanted polarisations would need the second order of HH and VV too.
let internal extend
    (name: string)
    (single: IScatteringModel)
    (crossed: Surface -> Bistatic -> float)
    : IScatteringModel =
    Model.create name refuse (fun surface geometry -> single.Validity(surface, geometry)) (fun surface geometry ->
        let once = single.Scatter(surface, geometry)
        let coPolar = { once.Matrix with HV = Complex.Zero; VH = Complex.Zero }
        if geometry.IsBackscatter then
            let amplitude = real (sqrt (crossed surface geometry))
            { Matrix = coPolar
              Second = { ScatteringMatrix.Zero with HV = amplitude; VH = amplitude }
              Polarimetry = Polarimetry.LinearPowers }
        else
            { Matrix = coPolar; Second = ScatteringMatrix.Zero; Polarimetry = Polarimetry.CoPolarPowers })

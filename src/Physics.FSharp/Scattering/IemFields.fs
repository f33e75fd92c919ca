/// The Kirchhoff and complementary field coefficients of the IEM family, for single scattering, in vector form.
/// It stands for the scalar expressions of Soja (2009), appendices C.5 to C.7. Each term of `IemSeries` is a triple
/// (A, x, E). Transmit is e, with m = ki × e; receive is p, with r = ks × p; and ρ is R∥ for v and −R⊥ for h.
///
/// 1. The Kirchhoff triple is ((ci + cs) f, ci + cs, ci cs).
/// 2. There is a complementary wave for each side (incident or scattered), sign σ and medium. With κ and c the side's
///    direction and cosine, q is c above the surface and Q(c) below it, and the wave vector is w = (κx, κy, σq).
/// 3. Its phase keeps ζ of σq, as `Green` says. Then x = cs − ζ on the incident side, and ci + ζ on the scattered one.
/// 4. The normals at the two points are z and the tilt (ksx − kix, ksy − kiy, x): N is the tilt and N′ is z on the
///    incident side, and the reverse on the scattered one. The tilt carries one power of x, so nothing is divided by x.
/// 5. With a = 1 + ρ, b = 1 − ρ, and u = 1 above or ε below, the fields that the currents at N′ radiate are
///    U = a N′×m − b (N′×e)×w − (a/u)(N′·e) w and V = u b N′×e + a (N′×m)×w + b (N′·m) w.
/// 6. The receiver sees P = r·(N×U) and T = p·(N×V), as F = b P + a T from above and F = −(a P + b T) from below.
/// 7. The complementary triple is (F/(4q), x, ζ² − ζ(cs − ci)).
module internal Multipath.Physics.IemFields

open System.Numerics
open Multipath.Physics.IemSeries

/// What a model keeps of the vertical part of the Green's function.
type Green =
    /// Nothing (IEM).
    | Dropped
    /// The phase of the upper medium in both media (I2EM).
    | UpperPhase
    /// All of it (AIEM).
    | Whole

let refuse (surface: Surface) : string =
    if surface.Material.IsPerfectConductor || surface.Material.Permeability <> Complex.One then
        "needs a non-magnetic dielectric; use ssa, spm or kirchhoff for permeability or a perfect conductor"
    else
        ""

/// Step 1: the Kirchhoff triple for a matrix M of the tangent plane: (ci + cs) f = −q² M.
let kirchhoff (geometry: Bistatic) (mirror: ScatteringMatrix) : Triple =
    { A = mirror * -square geometry.Q; X = real geometry.Qz; E = real (geometry.CosI * geometry.CosS) }

/// The co-polarised Kirchhoff triple in which each polarisation uses its own coefficient throughout.
let coPolarKirchhoff (geometry: Bistatic) (r: Reflectivity) : Triple =
    let mirror = TangentPlane.matrixWith { Perpendicular = Complex.One; Parallel = -Complex.One } geometry
    kirchhoff geometry { ScatteringMatrix.Zero with HH = mirror.HH * r.Perpendicular; VV = -mirror.VV * r.Parallel }

/// Steps 5 and 6: the three scalar products that P or T is made of: (N′×a)·c, ((N′×b)×w)·c and (N′·b)(w·c),
/// with c = far × N.
[<Struct>]
type private Products = { Flat: Complex; Curl: Complex; Normal: Complex }

/// Steps 2 and 4. Of N and N′ one is z, and the other is `tilt`, whose height alone is complex;
/// so is that of w = (κx, κy, wz).
[<Struct>]
type private Wave = { Incident: bool; Tilt: Vec3; TiltZ: Complex; Kappa: Vec3; Wz: Complex }

let private products (wave: inref<Wave>) (far: Vec3) (a: Vec3) (b: Vec3) =
    let z = Vec3.UnitZ
    if wave.Incident then
        // N′ = z, and c = far × tilt + TiltZ (far × z).
        let c0 = cross far wave.Tilt
        let c1 = cross far z
        let turned = cross z b
        let flat = cross z a
        let level = cross turned wave.Kappa
        let lifted = cross turned z
        { Flat = dot flat c0 + wave.TiltZ * dot flat c1
          Curl = dot level c0 + wave.Wz * (dot lifted c0 + wave.TiltZ * dot lifted c1)
          Normal = b.Z * (dot wave.Kappa c0 + wave.TiltZ * dot wave.Kappa c1 + wave.Wz * c0.Z) }
    else
        // N = z, so c is real and level; ((N′×b)×w)·c = (N′·w)(b·c) − (b·w)(N′·c).
        let c = cross far z
        let turned = cross a c
        let alongTilt = dot wave.Tilt wave.Kappa + wave.TiltZ * wave.Wz
        { Flat = dot wave.Tilt turned + wave.TiltZ * turned.Z
          Curl = alongTilt * dot b c - (dot b wave.Kappa + wave.Wz * b.Z) * dot wave.Tilt c
          Normal = (dot wave.Tilt b + wave.TiltZ * b.Z) * dot wave.Kappa c }

/// Step 6: F for receive p and transmit e, with r = ks × p and m = ki × e.
/// `u` is 1 in the upper medium and ε in the lower.
let private coefficient (wave: inref<Wave>) upper (u: Complex) (perU: Complex) (rho: Complex) p r e m =
    let a = 1.0 + rho
    let b = 1.0 - rho
    let magnetic = products &wave r m e
    let electric = products &wave p e m
    let pTerm = a * (magnetic.Flat - perU * magnetic.Normal) - b * magnetic.Curl
    let tTerm = b * (u * electric.Flat + electric.Normal) + a * electric.Curl
    if upper then b * pTerm + a * tTerm else -(a * pTerm + b * tTerm)

/// The Kirchhoff triple followed by the complementary ones: for each side, each sign and each medium. Where the two
/// media share x and E they make one triple. Only `Whole` fills the cross-polarised terms.
let triples (green: Green) (surface: Surface) (geometry: Bistatic) (first: Triple) : Triple[] =
    let medium = surface.Material
    let ci = geometry.CosI
    let cs = geometry.CosS
    let r = Fresnel.reflect medium ci
    let rhoH = -r.Perpendicular
    let rhoV = r.Parallel
    let perEpsilon = 1.0 / medium.Permittivity
    // A cross-polarised term takes the mean of the two coefficients.
    let rhoX = 0.5 * (rhoH + rhoV)
    let hi = geometry.Hi
    let vi = geometry.Vi
    let hs = geometry.Hs
    let vs = geometry.Vs
    let levelI = { geometry.Ki with Z = 0.0 }
    let levelS = { geometry.Ks with Z = 0.0 }
    let whole = green.IsWhole
    let result = Array.zeroCreate<Triple>(if whole then 9 else 5)
    result[0] <- first
    let lowerI = Fresnel.verticalWavenumber medium ci
    let lowerS = Fresnel.verticalWavenumber medium cs
    for index in 0..7 do
        // Step 2: the side, the medium and the sign.
        let incident = index < 4
        let upper = index % 2 = 0
        let sign = if index % 4 < 2 then 1.0 else -1.0
        let c = if incident then ci else cs
        let q =
            if upper then real c
            elif incident then lowerI
            else lowerS
        // Step 3: the phase.
        let zeta =
            if whole then sign * q
            elif green.IsUpperPhase then real (sign * c)
            else Complex.Zero
        let x = if incident then cs - zeta else ci + zeta
        // Step 4: the normals.
        let wave =
            { Incident = incident
              Tilt = levelS - levelI
              TiltZ = x
              Kappa = (if incident then levelI else levelS)
              Wz = (if green.IsDropped then Complex.Zero else sign * q) }
        let u = if upper then Complex.One else medium.Permittivity
        let perU = if upper then Complex.One else perEpsilon
        let scale = conj q * (0.25 / norm q)
        // Steps 5 and 6 for each polarisation, where k × h = −v and k × v = h.
        let hh = scale * coefficient &wave upper u perU rhoH hs -vs hi -vi
        let vv = scale * coefficient &wave upper u perU rhoV vs hs vi hi
        let hv = if whole then scale * coefficient &wave upper u perU rhoX hs -vs vi hi else Complex.Zero
        let vh = if whole then scale * coefficient &wave upper u perU rhoX vs hs hi -vi else Complex.Zero
        // Step 7: the triple, added to that of the other medium where they share a slot.
        let slot = 1 + (if whole then index else index / 2)
        let sofar = result[slot].A
        result[slot] <-
            { A = { HH = sofar.HH + hh; HV = hv; VH = vh; VV = sofar.VV + vv }
              X = x
              E = zeta * (zeta - (cs - ci)) }
    result

/// The Kirchhoff and complementary field coefficients of the IEM family, for single scattering, in vector form.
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

/// The Kirchhoff triple for a matrix M of the tangent plane: (ci + cs) f = −q² M.
let kirchhoff (geometry: Bistatic) (mirror: ScatteringMatrix) : Triple =
    { A = mirror * -square geometry.Q; X = real geometry.Qz; E = real (geometry.CosI * geometry.CosS) }

/// The co-polarised Kirchhoff triple in which each polarisation uses its own coefficient throughout.
let coPolarKirchhoff (geometry: Bistatic) (r: Reflectivity) : Triple =
    let mirror = TangentPlane.matrixWith { Perpendicular = Complex.One; Parallel = -Complex.One } geometry
    kirchhoff geometry { ScatteringMatrix.Zero with HH = mirror.HH * r.Perpendicular; VV = -mirror.VV * r.Parallel }

/// The three scalar products that P or T is made of: (N′×a)·c, ((N′×b)×w)·c and (N′·b)(w·c), with c = far × N.
[<Struct>]
type private Products = { Flat: Complex; Curl: Complex; Normal: Complex }

/// Of N and N′ one is z, and the other is `tilt`, whose height alone is complex; so is that of w = (κx, κy, wz).
[<Struct>]
type private Wave = { Incident: bool; Tilt: Vec3; TiltZ: Complex; Kappa: Vec3; Wz: Complex }

let private products (wave: inref<Wave>) (far: Vec3) (a: Vec3) (b: Vec3) =
    let z = Vec3.UnitZ
    if wave.Incident then
        // N′ = z, and c = far × tilt + TiltZ (far × z).
        let c0, c1, turned, flat = cross far wave.Tilt, cross far z, cross z b, cross z a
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

/// F for receive p and transmit e, with r = ks × p and m = ki × e. `u` is 1 in the upper medium and ε in the lower.
let private coefficient (wave: inref<Wave>) upper (u: Complex) (perU: Complex) (rho: Complex) p r e m =
    let a, b = 1.0 + rho, 1.0 - rho
    let magnetic, electric = products &wave r m e, products &wave p e m
    let pTerm = a * (magnetic.Flat - perU * magnetic.Normal) - b * magnetic.Curl
    let tTerm = b * (u * electric.Flat + electric.Normal) + a * electric.Curl
    if upper then b * pTerm + a * tTerm else -(a * pTerm + b * tTerm)

/// The Kirchhoff triple followed by the complementary ones: for each side, each sign and each medium. Where the two
/// media share x and E they make one triple. Only `Whole` fills the cross-polarised terms.
let triples (green: Green) (surface: Surface) (geometry: Bistatic) (first: Triple) : Triple[] =
    let medium, ci, cs = surface.Material, geometry.CosI, geometry.CosS
    let r = Fresnel.reflect medium ci
    let rhoH, rhoV, perEpsilon = -r.Perpendicular, r.Parallel, 1.0 / medium.Permittivity
    let rhoX = 0.5 * (rhoH + rhoV)
    let hi, vi, hs, vs = geometry.Hi, geometry.Vi, geometry.Hs, geometry.Vs
    let levelI, levelS = { geometry.Ki with Z = 0.0 }, { geometry.Ks with Z = 0.0 }
    let whole = green.IsWhole
    let result = Array.zeroCreate<Triple>(if whole then 9 else 5)
    result[0] <- first
    let lowerI, lowerS = Fresnel.verticalWavenumber medium ci, Fresnel.verticalWavenumber medium cs
    for index in 0..7 do
        let incident, upper = index < 4, index % 2 = 0
        let sign, c = (if index % 4 < 2 then 1.0 else -1.0), (if incident then ci else cs)
        let q =
            if upper then real c
            elif incident then lowerI
            else lowerS
        let zeta =
            if whole then sign * q
            elif green.IsUpperPhase then real (sign * c)
            else Complex.Zero
        let x = if incident then cs - zeta else ci + zeta
        let wave =
            { Incident = incident
              Tilt = levelS - levelI
              TiltZ = x
              Kappa = (if incident then levelI else levelS)
              Wz = (if green.IsDropped then Complex.Zero else sign * q) }
        let u, perU = (if upper then Complex.One else medium.Permittivity), (if upper then Complex.One else perEpsilon)
        let scale = conj q * (0.25 / norm q)
        // k × h = −v and k × v = h.
        let hh = scale * coefficient &wave upper u perU rhoH hs -vs hi -vi
        let vv = scale * coefficient &wave upper u perU rhoV vs hs vi hi
        let hv = if whole then scale * coefficient &wave upper u perU rhoX hs -vs vi hi else Complex.Zero
        let vh = if whole then scale * coefficient &wave upper u perU rhoX vs hs hi -vi else Complex.Zero
        let slot = 1 + (if whole then index else index / 2)
        let sofar = result[slot].A
        result[slot] <-
            { A = { HH = sofar.HH + hh; HV = hv; VH = vh; VV = sofar.VV + vv }
              X = x
              E = zeta * (zeta - (cs - ci)) }
    result

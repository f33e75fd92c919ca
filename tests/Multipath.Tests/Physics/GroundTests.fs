/// Rough ground near grazing: the coherent factor, the conserving factor and the two-scale model.
module Multipath.Tests.GroundTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private metal = Material.PerfectConductor

let private gaussian ks kl medium = surface ks kl Correlation.Gaussian medium

let private conserving model ground = RoughGround(ground, model, Shadowing.Conserving)

/// Barrick and Peake's soil, 2 cm at 27°, at a wavenumber.
let private overSoil (k: float) = TwoScale(0.02 * k, 0.0785 * k) :> IScatteringModel

/// A gentle conductor of a given κ, on which P is 100 times the sine.
let private withKappa (kappa: float) shadowing =
    RoughGround(gaussian 100.0 (1e4 / kappa) metal, QuasiGo.model, shadowing)

let private rho (kappa: float) (p: float) =
    (withKappa kappa Shadowing.Conserving).CoherentFactor(p / 100.0)

/// An integral from 0 to `span` by midpoints that crowd toward 0, where the integrand may have a sharp peak.
let private peaked (points: int) (span: float) (f: float -> float) =
    let finest = 2e-5
    let step = Math.Asinh(span / finest) / float points
    seq { for i in 0 .. points - 1 -> (float i + 0.5) * step }
    |> Seq.sumBy (fun t -> f (finest * sinh t) * finest * cosh t * step)

/// The power that a ray scatters into a radian of elevation, in h or in v.
let private ring (ground: RoughGround) (vertical: bool) (grazing: float) (elevation: float) =
    let power (azimuth: float) =
        let sigma =
            ground.Scatter
                { SinI = cos grazing
                  CosI = sin grazing
                  SinS = cos elevation
                  CosS = sin elevation
                  SinPhi = sin azimuth
                  CosPhi = cos azimuth }
        if vertical then sigma.VV + sigma.HV.Value else sigma.HH + sigma.VH.Value
    2.0 * peaked 44 Math.PI power * cos elevation / (4.0 * Math.PI * sin grazing)

/// Coherent plus diffuse power over the incident power, for a conductor.
let private returned (ground: RoughGround) (vertical: bool) (degrees: float) =
    let grazing = radians degrees
    ground.CoherentFactor(sin grazing).Magnitude ** 2.0
    + peaked 40 grazing (fun down -> ring ground vertical grazing (grazing - down))
    + peaked 60 (Math.PI / 2.0 - grazing) (fun up -> ring ground vertical grazing (grazing + up))

/// The middle and the half-width of 0.85 to 1.03.
let private middle = 0.94

let private margin = 0.09

let private anyRoughness =
    Gen.zip (logUniform 0.02 3000.0) (Gen.oneof [ logUniform 0.01 0.51; Gen.constant 0.51 ])

let private anyGrazing = Gen.oneof [ logUniform 0.25 60.0; uniform 0.25 60.0; Gen.elements [ 0.25; 60.0 ] ]

let private anyKappa = logUniform 1e-6 1e4

let private coherent =
    testList
        "coherent factor"
        [ test "it meets the reference table" {
              csv (shared "reference/rough-plane.csv")
              |> Seq.map (fun row -> (rho row?kappa row?P - Complex(row?rho_re, row?rho_im)).Magnitude)
              |> within "coherent factor against the Monte Carlo table, complex" 0.05
          }
          test "it meets the integral equation over soil" {
              [ 0.4, 0.65, 49.0; 0.7, 0.45, 82.0; 1.0, 0.30, 99.0 ]
              |> Seq.map (fun (p, size, lead) ->
                  (rho 2.9 p - Complex.FromPolarCoordinates(size, radians lead)).Magnitude)
              |> within "coherent factor against the integral equation over soil, complex" 0.08
          }
          law "coherent factor: it tends to exp(-2P^2) for gentle ground" 2e-3 200 (uniform 0.0 3.0) (fun p ->
              (rho 1e-3 p - exp (-2.0 * p * p)).Magnitude)
          law
              "coherent factor: it tends to phase perturbation at grazing, relative"
              0.02
              20
              (Gen.zip (logUniform 1e-5 1e-3) (Gen.elements [ Correlation.Gaussian; Correlation.Exponential ]))
              (fun (kappa, correlation) ->
                  // ln ρ = −2P (1 − j) √κ ⟨√|K|⟩ / √2, over the spectrum of one profile. K is tan² of the variable.
                  let density (k: float) =
                      if correlation = Correlation.Gaussian then
                          exp (-k * k / 4.0) / sqrt Math.PI
                      else
                          2.0 / (Math.PI * (1.0 + k * k))
                  let meanRoot =
                      simpson 500 0.0 1.5707 (fun t -> density (tan t ** 2.0) * 2.0 * (tan t / cos t) ** 2.0)
                  let p = 0.01 * sqrt kappa
                  let found =
                      (conserving Kirchhoff.model (surface 1.0 (1.0 / kappa) correlation metal)).CoherentFactor p
                  (Complex.Log found / (Complex(-1.0, 1.0) * p * sqrt (2.0 * kappa) * meanRoot) - 1.0).Magnitude)
          law
              "coherent factor: it is 1 at grazing, never above, and falls smoothly"
              0.0
              300
              (Gen.zip anyKappa (uniform 0.0 4.0))
              (fun (kappa, p) ->
                  let here = rho kappa p
                  let next = rho kappa (p + 0.01)
                  let holds =
                      rho kappa 0.0 = Complex.One
                      && here.Magnitude <= 1.0
                      && next.Magnitude <= here.Magnitude
                      && (next - here).Magnitude < 0.1
                  if holds then 0.0 else 1.0)
          law
              "coherent factor: what is left past the steepest ray"
              0.0031
              200
              (Gen.zip anyKappa (uniform 1.0 3.0))
              (fun (kappa, past) ->
                  let ground = withKappa kappa Shadowing.Conserving
                  Expect.isGreaterThan
                      (ground.CoherentFactor(0.9 * ground.SteepestCoherent).Magnitude)
                      0.003
                      "before it"
                  ground.CoherentFactor(past * ground.SteepestCoherent).Magnitude)
          test "the older shadowings keep exp(-2P^2), and both scales weaken the reflection" {
              let large = gaussian 3.0 40.0 soil
              for shadowing in [ Shadowing.None; Shadowing.Smith; Shadowing.S1; Shadowing.S2 ] do
                  let ground = RoughGround(large, QuasiGo.model, shadowing, 4.0, 16.0)
                  near 1e-15 0.0 (ground.CoherentFactor 0.1 - exp -0.18).Magnitude
                  near 1e-15 (2.0 / 3.0) ground.SteepestCoherent
                  Expect.equal (ground.ShadowingFactor(0.1, 0.3)) (Smith.factor shadowing large.Slope 0.1 0.3) "factor"
                  near
                      1e-15
                      0.0
                      (RoughGround(large, TwoScale(4.0, 16.0), shadowing).CoherentFactor 0.1 - exp -0.5).Magnitude
              let alone ground = (conserving Kirchhoff.model ground).CoherentFactor 0.1
              let both = (conserving (TwoScale(4.0, 16.0)) large).CoherentFactor 0.1
              near 1e-12 0.0 (both - alone large * alone (gaussian 4.0 16.0 soil)).Magnitude
          }
          test "smooth ground reflects all, and ground past the checked range says so" {
              let smooth = conserving QuasiGo.model (gaussian 0.0 10.0 soil)
              Expect.equal (smooth.CoherentFactor 0.3) Complex.One "factor"
              Expect.equal smooth.SteepestCoherent infinity "steepest"
              Expect.equal (smooth.Scatter(angles 80.0 70.0 5.0)).HH 0.0 "diffuse"
              let holds (ground: RoughGround) = ground.CoherentValidity |> Array.forall _.Holds
              Expect.isTrue (holds (withKappa 42.0 Shadowing.Conserving)) "42"
              Expect.isFalse (holds (withKappa 100.0 Shadowing.Conserving)) "100"
              Expect.isFalse
                  (holds (conserving Kirchhoff.model (surface 2.0 10.0 Correlation.Exponential soil)))
                  "exponential"
          } ]

/// Both factors against a wave solution over an explicit profile.
let private waves =
    testList
        "wave solution"
        [ for kappa, p, dz, dx in [ 0.3, 0.4, 0.05, 0.01; 2.9, 0.4, 0.025, 0.02; 11.0, 1.0, 0.016, 0.02 ] do
              test $"kappa {kappa}" {
                  let truth = RoughPlane.solve kappa p dz dx (1 <<< 18)
                  within
                      "coherent factor against a parabolic equation, complex"
                      0.06
                      [ (rho kappa p - truth.Coherent).Magnitude ]
                  let error shadowing (low: float, high: float) =
                      let ground = withKappa kappa shadowing
                      let found =
                          simpson 6 (asin (low / 100.0)) (asin (high / 100.0)) (ring ground false (asin (p / 100.0)))
                      decibels (found / truth.Diffuse low high)
                  let bands = [ 0.05, 0.85; 0.85, 1.7; 1.7, 3.4 ]
                  bands
                  |> Seq.map (error Shadowing.Conserving)
                  |> within "low diffuse power against a parabolic equation, in dB" 3.0
                  if kappa = 2.9 then
                      measured
                          "lowest diffuse power with Smith's shadowing against a parabolic equation, in dB"
                          (error Shadowing.Smith bands.Head)
              } ]

let private anyConserving =
    gen {
        let! ks, slope = Gen.zip (logUniform 0.01 60.0) (logUniform 0.02 1.0)
        let! medium, correlation = Gen.zip anyMaterial (Gen.elements [ Correlation.Gaussian; Correlation.Exponential ])
        let! model =
            Gen.elements
                [ QuasiGo.model
                  Kirchhoff.model
                  GeometricalOptics.model
                  GoExponential.model
                  SmallPerturbation.model
                  SmallSlope.model
                  overSoil 9.0
                  overSoil 176.0 ]
        return model, surface ks (2.0 * ks / slope) correlation medium
    }
    |> Gen.filter (fun (model, ground) -> model.Refusal ground = "")

let private anyPolar =
    Gen.oneof [ uniform 0.0 90.0; uniform 85.0 90.0; Gen.elements [ 0.0; 45.0; 89.9999; 90.0 ] ]

let private energy =
    let balance
        (name: string)
        (cases: int)
        (grounds: FsCheck.Gen<IScatteringModel * Surface>)
        (polarisations: bool list)
        =
        law
            $"conserving, {name}: a conductor's power from 0.94 of the incident"
            margin
            cases
            (Gen.zip3 grounds (Gen.elements polarisations) (Gen.listOfLength 3 anyGrazing))
            (fun ((model, ground), vertical, grazings) ->
                let rough = conserving model ground
                grazings |> Seq.map (fun degrees -> abs (returned rough vertical degrees - middle)) |> greatest)
    let single (models: IScatteringModel list) correlation =
        Gen.map2
            (fun model (ks, slope) -> model, surface ks (2.0 * ks / slope) correlation metal)
            (Gen.elements models)
            anyRoughness
    let lunar =
        Gen.map3
            (fun k height slope -> overSoil k, gaussian (k * height) (2.0 * k * height / slope) metal)
            (logUniform 8.0 700.0)
            (logUniform 0.03 5.0)
            (logUniform 0.01 0.51)
    let either = [ false; true ]
    testList
        "conserving factor"
        [ balance "quasi-go" 16 (single [ QuasiGo.model ] Correlation.Gaussian) either
          balance "kirchhoff" 12 (single [ Kirchhoff.model ] Correlation.Gaussian) either
          balance "kirchhoff, exponential" 6 (single [ Kirchhoff.model ] Correlation.Exponential) either
          balance "two-scale" 12 lunar either
          balance
              "go and go-exponential"
              12
              (single [ GeometricalOptics.model; GoExponential.model ] Correlation.Gaussian)
              either
          balance
              "spm, ssa and po, in h"
              12
              (single [ SmallPerturbation.model; SmallSlope.model; PhysicalOptics.model ] Correlation.Gaussian)
              [ false ]
          law
              "conserving: finite, reciprocal and mirror-symmetric"
              1e-6
              30
              (Gen.zip anyConserving (Gen.listOfLength 20 (Gen.zip3 anyPolar anyPolar (uniform -180.0 180.0))))
              (fun ((model, ground), directions) ->
                  let rough = conserving model ground
                  directions
                  |> Seq.map (fun (i, s, phi) ->
                      let forward = linear (rough.Scatter(angles i s phi))
                      let back = linear (rough.Scatter(angles s i phi))
                      Expect.all forward (fun power -> Double.IsFinite power && power >= 0.0) "finite"
                      mismatch forward [ back[0]; back[1]; back[3]; back[2] ]
                      + mismatch forward (linear (rough.Scatter(angles i s -phi))))
                  |> greatest)
          test "slight roughness scatters forward as perturbation theory says" {
              let ground = gaussian 0.1 200.0 soil
              let rough = conserving Kirchhoff.model ground
              [ for i in [ 89.5; 88.0; 85.0 ] do
                    for s in [ 89.5; 88.0; 85.0 ] do
                        let geometry = angles i s 0.0
                        decibels (rough.Scatter(geometry).HH / SmallPerturbation.model.Scatter(ground, geometry).HH) ]
              |> within "conserving kirchhoff against spm, forward at grazing, in dB" 1.5
          }
          test "a slope alone gives no conserving factor" {
              Expect.throwsT<ArgumentException>
                  (fun () -> Smith.factor Shadowing.Conserving 0.5 0.1 0.1 |> ignore)
                  "Smith"
          }
          test "a model that refuses a conductor takes kirchhoff's factor" {
              let factor model =
                  (conserving model (gaussian 1.0 8.0 soil)).ShadowingFactor(0.02, 0.3)
              Expect.equal (factor ImprovedIem.model) (factor Kirchhoff.model) "factor"
          } ]

/// The first-order small-slope σ⁰ of two Gaussian scales, by quadrature of its integral over the separation.
let private smallSlopeIntegral (large: Surface) (small: Surface) (geometry: Bistatic) =
    let exponent (r: float) (scale: Surface) =
        (geometry.Qz * scale.Ks) ** 2.0 * (exp (-((r / scale.Kl) ** 2.0)) - 1.0)
    let both (r: float) = exp (exponent r large + exponent r small)
    let integral =
        simpson 4000 0.0 (4.0 * large.Kl) (fun r ->
            r * MathNet.Numerics.SpecialFunctions.BesselJ(0.0, geometry.Qt * r) * (both r - both infinity))
    Sigma0.OfMatrix(SmallPerturbation.amplitudes large.Material geometry, 8.0 * integral / geometry.Qz ** 2.0)

let private twoScale =
    let against (expected: Sigma0) (found: Sigma0) = mismatch (linear expected) (linear found)
    let scatter (smallKs: float) (smallKl: float) ground geometry =
        (TwoScale(smallKs, smallKl) :> IScatteringModel).Scatter(ground, geometry)
    testList
        "two-scale"
        [ law
              "two-scale: the small scale alone is ssa"
              1e-9
              100
              (Gen.zip3 (logUniform 0.01 15.0) anyDielectric (anglesUpTo 89.0))
              (fun (ks, medium, (i, s, phi)) ->
                  against
                      (SmallSlope.model.Scatter(gaussian ks (4.0 * ks) medium, angles i s phi))
                      (scatter ks (4.0 * ks) (gaussian 0.0 100.0 medium) (angles i s phi)))
          law
              "two-scale: the large scale alone is kirchhoff at equal angles"
              1e-9
              100
              (Gen.zip3 (logUniform 0.01 100.0) anyMaterial (anglesUpTo 89.0))
              (fun (ks, medium, (i, _, phi)) ->
                  let ground = gaussian ks (8.0 * ks) medium
                  against (Kirchhoff.model.Scatter(ground, angles i i phi)) (scatter 0.0 1.0 ground (angles i i phi)))
          law
              "two-scale: slight soil under rough relief is go plus spm"
              0.02
              100
              (Gen.zip anyDielectric (anglesUpTo 60.0))
              (fun (medium, (i, s, phi)) ->
                  let ground = gaussian 2000.0 4e5 medium
                  let composite = Composite.create GeometricalOptics.model 0.02 1.0
                  [ angles i s phi; angles i (i + 0.3) 0.0 ]
                  |> Seq.map (fun geometry ->
                      against (composite.Scatter(ground, geometry)) (scatter 0.02 1.0 ground geometry))
                  |> greatest)
          test "it meets the integral that it splits" {
              [ for k in [ 9.2; 46.0; 176.0 ] do
                    for theta in [ 0.0; 2.0; 5.0; 10.0; 30.0; 50.0 ] do
                        let large = gaussian (0.05 * k) (2.0 * k) soil
                        let geometry = angles theta theta 180.0
                        let expected = smallSlopeIntegral large (gaussian (0.02 * k) (0.0785 * k) soil) geometry
                        let found = (overSoil k).Scatter(large, geometry)
                        decibels (found.HH / expected.HH)
                        decibels (found.VV / expected.VV) ]
              // The lobe has the tangent plane's polarisation, which is 0.1 dB from the integral's at 10°.
              |> within "two-scale against the small-slope integral, UHF to X band, in dB" 0.2
          }
          test "lunar ground meets its rules from UHF to X band, and not at Ka band" {
              let holds (k: float) (height: float, length: float) =
                  (overSoil k).Validity(gaussian (k * height) (k * length) soil, angles 89.0 88.0 0.0)
                  |> Array.forall _.Holds
              for relief in [ 0.03, 2.0; 0.15, 5.0; 5.0, 200.0 ] do
                  Expect.all [ 8.4; 46.0; 178.0 ] (fun k -> holds k relief) "UHF to X band"
                  Expect.isFalse (holds 670.0 relief) "Ka band"
          }
          test "it refuses what it has no formula for" {
              Expect.stringContains
                  ((overSoil 9.0).Refusal(surface 1.0 50.0 Correlation.Exponential soil))
                  "gaussian"
                  "exponential"
              Expect.throwsT<ArgumentException>
                  (fun () -> scatter 0.1 0.0 (gaussian 1.0 50.0 soil) (angles 1.0 1.0 0.0) |> ignore)
                  "no small length"
          } ]

[<Tests>]
let tests = testList "ground" [ coherent; waves; energy; twoScale ]

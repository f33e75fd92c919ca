/// The laws that every scattering model is held to. Where a model lacks one by its nature, the shortfall is measured.
module Multipath.Tests.LawTests

open System
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private models = [ yield! Models.all; Composite.create GeometricalOptics.model 0.1 1.0 ]

let private reciprocal = [ "quasi-go"; "kirchhoff"; "go"; "go-exponential"; "spm"; "ssa"; "composite" ]

let private anySurface (model: IScatteringModel) (mostKs: float) =
    gen {
        let! ks, slope = Gen.zip (logUniform 0.01 mostKs) (logUniform 0.02 1.0)
        let! correlation = Gen.elements [ Correlation.Gaussian; Correlation.Exponential ]
        let! medium = anyMaterial
        return surface ks (2.0 * ks / slope) correlation medium
    }
    |> Gen.filter (fun ground -> model.Refusal ground = "")

/// Angles that are often exactly normal, grazing, specular or backward.
let private awkwardAngles =
    let polar = Gen.oneof [ uniform 0.0 90.0; Gen.elements [ 0.0; 1e-7; 45.0; 89.9999; 90.0 ] ]
    Gen.zip3 polar polar (Gen.oneof [ uniform -180.0 180.0; Gen.elements [ 0.0; 90.0; 180.0 ] ])

let private reversed (sigma: Sigma0) = let p = linear sigma in [ p[0]; p[1]; p[3]; p[2] ]

/// Coherent plus non-coherent power over the incident power, for a conductor or, where the model needs one, a dielectric.
let private energy (model: IScatteringModel) shadowing (ground: Surface) (theta: float) =
    let c = cos (radians theta)
    let scattered =
        simpson 90 0.0 90.0 (fun s ->
            simpson 90 0.0 1.0 (fun u ->
                // Azimuths crowd toward the forward direction, where the lobe is narrow at grazing.
                let g = angles theta (min s 90.0) (180.0 * u ** 3.0)
                let sigma = model.Scatter(ground, g)
                // As in a terrain run, a model with no cross-polarised terms takes the Kirchhoff ones.
                let crossed = if sigma.HV.HasValue then sigma else Kirchhoff.model.Scatter(ground, g)
                let power =
                    (sigma.HH + sigma.VV + crossed.HV.Value + crossed.VH.Value) / 2.0
                    * Smith.factor shadowing ground.Slope g.CosI g.CosS
                power * g.SinS * radians 1.0 * 2.0 * Math.PI * 3.0 * u * u))
    let mirror = Fresnel.reflectRough ground.Material ground.Ks c
    scattered / (4.0 * Math.PI * c)
    + (mirror.Parallel.Magnitude ** 2.0 + mirror.Perpendicular.Magnitude ** 2.0) / 2.0

let private everyModel (model: IScatteringModel) =
    let name = model.Name
    testList
        name
        [ law
              $"{name}: finite and not negative"
              0.0
              400
              (Gen.zip (anySurface model 60.0) awkwardAngles)
              (fun (ground, (i, s, phi)) ->
                  let sigma =
                      model.Scatter(ground, angles i s phi)
                      * Smith.factor Shadowing.Smith ground.Slope (angles i s phi).CosI (angles i s phi).CosS
                  linear sigma |> List.sumBy (fun power -> if Double.IsFinite power && power >= 0.0 then 0.0 else 1.0))
          law
              $"{name}: mirror symmetry in azimuth"
              1e-9
              200
              (Gen.zip (anySurface model 5.0) (anglesUpTo 89.0))
              (fun (ground, (i, s, phi)) ->
                  mismatch
                      (linear (model.Scatter(ground, angles i s phi)))
                      (linear (model.Scatter(ground, angles i s -phi))))
          if List.contains name reciprocal then
              law
                  $"{name}: reciprocity"
                  1e-9
                  200
                  (Gen.zip (anySurface model 60.0) (anglesUpTo 89.0))
                  (fun (ground, (i, s, phi)) ->
                      mismatch
                          (linear (model.Scatter(ground, angles i s phi)))
                          (reversed (model.Scatter(ground, angles s i phi))))
          else
              test "is not reciprocal" {
                  let ground = surface 1.0 8.0 Correlation.Exponential (dielectric 9.0 0.5)
                  let gaps =
                      [| for i in 10.0..10.0..70.0 do
                             for s in 5.0..10.0..65.0 do
                                 for phi in 0.0..36.0..180.0 do
                                     let there = model.Scatter(ground, angles i s phi)
                                     let back = model.Scatter(ground, angles s i phi)
                                     yield! [ abs (decibels (there.HH / back.HH)); abs (decibels (there.VV / back.VV)) ] |]
                      |> Array.sort
                  figures[$"measured: {name} reciprocity, median dB"] <- (gaps[gaps.Length / 2], nan)
                  figures[$"measured: {name} reciprocity, 95th percentile dB"] <- (gaps[gaps.Length * 95 / 100], nan)
                  Expect.isGreaterThan
                      gaps[gaps.Length / 2]
                      0.01
                      "a reciprocal model belongs in the list of those that are"
              }
          test "returns about the power of a smooth plane when its slopes are gentle" {
              // With gentle slopes at 30°, nothing is shadowed and each facet reflects as the plane does.
              let ks =
                  if name = "spm" then 0.05
                  elif name.StartsWith "go" || name = "composite" then 10.0
                  else 1.0
              let ground = surface ks (20.0 * max ks 1.0) Correlation.Gaussian (dielectric 9.0 0.5)
              let ratio =
                  energy model Shadowing.None ground 30.0
                  / energy Kirchhoff.model Shadowing.None { ground with Ks = 0.0 } 30.0
              // The composite's small scale adds 4 (ks)² cos²θ, which nothing takes from its large scale.
              within
                  $"{name}: energy at 30° with gentle slopes"
                  (if name = "composite" then 0.05 else 0.02)
                  [ ratio - 1.0 ]
          } ]

let private limit
    name
    (model: IScatteringModel)
    (target: IScatteringModel)
    (tolerance: float)
    (ground: Surface)
    (geometries: FsCheck.Gen<float * float * float>)
    =
    law name tolerance 200 geometries (fun (i, s, phi) ->
        let actual = model.Scatter(ground, angles i s phi)
        let expected = target.Scatter(ground, angles i s phi)
        let count = if actual.HV.HasValue then 4 else 2
        mismatch (List.take count (linear expected)) (List.take count (linear actual)))

let private limits =
    let slight = surface 1e-4 1.5 Correlation.Exponential (dielectric 9.0 0.5)
    let rough = surface 100.0 400.0 Correlation.Gaussian (dielectric 9.0 0.5)
    let inLobe = Gen.zip3 (uniform 20.0 50.0) (uniform 20.0 50.0) (uniform -60.0 60.0)
    let inPlane = Gen.map2 (fun theta phi -> theta, theta, phi) (uniform 1.0 80.0) (Gen.elements [ 0.0; 180.0 ])
    testList
        "limits"
        [ limit "ssa tends to spm" SmallSlope.model SmallPerturbation.model 1e-5 slight (anglesUpTo 89.0)
          limit
              "iem tends to spm where θs = θi"
              Iem.model
              SmallPerturbation.model
              1e-5
              slight
              (Gen.map2 (fun theta phi -> theta, theta, phi) (uniform 1.0 80.0) (uniform -180.0 180.0))
          limit
              "i2em tends to spm in the specular and backward directions"
              ImprovedIem.model
              SmallPerturbation.model
              1e-5
              slight
              inPlane
          limit
              "aiem tends to spm in the specular and backward directions"
              AdvancedIem.model
              SmallPerturbation.model
              1e-5
              slight
              inPlane
          limit "kirchhoff tends to go" Kirchhoff.model GeometricalOptics.model 1e-3 rough inLobe
          limit
              "aiem tends to go"
              AdvancedIem.model
              GeometricalOptics.model
              5e-3
              { rough with Ks = 20.0; Kl = 80.0 }
              inLobe
          limit
              "po equals kirchhoff in the specular direction"
              PhysicalOptics.model
              Kirchhoff.model
              1e-9
              { rough with Ks = 1.0 }
              (uniform 0.0 85.0 |> Gen.map (fun theta -> theta, theta, 0.0))
          test "a conductor under quasi-go scatters the documented multiples of its incident power" {
              let ground =
                  surface
                      (0.25 * Math.Tau / wavelength)
                      (Math.Tau / wavelength)
                      Correlation.Gaussian
                      Material.PerfectConductor
              let total shadowing grazing = energy QuasiGo.model shadowing ground (90.0 - grazing)
              for grazing in [ 0.5; 2.0; 5.0; 10.0; 30.0 ] do
                  figures[$"measured: quasi-go energy with Smith shadowing at {grazing}° grazing"] <-
                      (total Shadowing.Smith grazing, nan)
              within
                  "table: quasi-go energy at 2° and 0.5° grazing"
                  0.05
                  [ total Shadowing.Smith 2.0 - 1.5; total Shadowing.Smith 0.5 - 1.9 ]
          } ]

[<Tests>]
let tests = testList "laws" (limits :: List.map everyModel models)

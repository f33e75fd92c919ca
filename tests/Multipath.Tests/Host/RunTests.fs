/// Whole runs against closed forms and the reference tables.
module Multipath.Tests.RunTests

open System
open System.IO
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private smooth = [ "surface.rms_height_m=0"; "model.diffraction=none" ]

/// Earth low in the sky of a site on the equator, where it climbs and sinks fastest.
let private lowEarth =
    [ earth
      "transmitter.latitude_deg=0"
      "transmitter.longitude_deg=80"
      "time.step=1m"
      "time.stop=2020-01-10T00:02:00Z" ]

let private geometry =
    testList
        "geometry"
        [ law
              "a plane gives the two-ray answer"
              0.02
              16
              (Gen.zip
                  (Gen.zip3 (logUniform 9e8 3.2e10) (uniform 2.0 12.0) (logUniform 2.5 80.0))
                  (Gen.zip (Gen.elements [ "h"; "v"; "rhcp" ]) (uniform 0.0 360.0)))
              (fun ((frequency, height, elevation), (polarization, azimuth)) ->
                  let changes =
                      [ $"link.frequency_hz={frequency}"
                        $"transmitter.height_m={height}"
                        $"receiver.elevation_deg={elevation}"
                        $"receiver.azimuth_deg={azimuth}" ]
                  let row = one plane (smooth @ polarised polarization @ changes @ [ "terrain.extent_m=6000" ])
                  (coherent row - imageRay polarization frequency height elevation).Magnitude)
          test "a plane gives the two-ray answer up to the zenith" {
              [ for polarization in [ "h"; "v" ] do
                    for frequency, height in [ 2.2e9, 4.0; 4e8, 6.0 ] do
                        let changes =
                            [ $"link.frequency_hz={frequency}"
                              $"transmitter.height_m={height}"
                              "receiver.elevation_deg=[40, 50, 60, 75, 85, 89, 90]" ]
                        for row in run plane (smooth @ polarised polarization @ changes) do
                            (coherent row - imageRay polarization frequency height row?elevation_deg).Magnitude ]
              |> within "a plane gives the two-ray answer up to the zenith" 0.02
          }
          test "a reflection of under a wavelength's detour is warned of, and the facet obliquity halves its error" {
              let low =
                  smooth
                  @ polarised "h"
                  @ [ "link.frequency_hz=4e8"
                      "transmitter.height_m=2"
                      "receiver.elevation_deg=2"
                      "terrain.extent_m=40000"
                      "terrain.spacing_m=500" ]
              let image = imageRay "h" 4e8 2.0 2.0
              let error obliquity =
                  (coherent (one plane ($"model.obliquity={obliquity}" :: low)) - image).Magnitude
              for obliquity in [ "specular"; "facet" ] do
                  measured $"facets alone under a 2 m mast at 400 MHz and 2°, {obliquity} obliquity" (error obliquity)
              Expect.isLessThan (error "facet") (0.5 * error "specular") "error"
              Expect.stringContains (warnings (runInto plane low)) "model.obliquity" "warnings"
          }
          test "the free-space power is Friis's, and a lone reflection has its own delay" {
              let row =
                  one
                      plane
                      (smooth @ [ "transmitter.power_w=20"; "transmitter.antenna=dipole"; "receiver.range_m=1e6" ])
              let dipole = 1.6409 * (cos (Math.PI / 2.0 * sin (radians 6.0)) / cos (radians 6.0)) ** 2.0
              near 1e-6 (decibels (20.0 * dipole * (wavelength / (4e6 * Math.PI)) ** 2.0)) row?free_space_dbw
              near 1e-10 (10.0 * sin (radians 6.0) / 299792458.0) row?mean_delay_s
              Expect.equal
                  (row["noncoherent_dbw"], row["rice_k_db"], row["time_utc"], row["status"])
                  ("", "", "", "clear")
                  "cells"
          }
          test "a receiver at the zenith gets the plane's normal reflection" {
              let antenna =
                  [ "transmitter.antenna={type='patch', gain_dbi=1, elevation_deg=0}"
                    "receiver.elevation_deg=90"
                    "receiver.azimuth_deg=0" ]
              near
                  0.02
                  (mirror "h" (Math.PI / 2.0)).Magnitude
                  (coherent (one plane (smooth @ polarised "h" @ antenna))).Magnitude
          }
          test "a 2 m mast on the smooth Moon has its horizon at 2,636 m" {
              let row =
                  one
                      plane
                      [ "terrain.synthetic=sphere"
                        "terrain.extent_m=7000"
                        "terrain.spacing_m=20"
                        "transmitter.height_m=2" ]
              near 20.0 2636.0 row?horizon_range_m
              near 1e-5 (-acos(1737400.0 / 1737402.0) / radians 1.0) row?horizon_deg
          }
          test "a site exactly at either pole works, and its longitude only turns the compass" {
              for latitude, day in [ -90, "2020-01-16"; 90, "2020-01-03" ] do
                  let at longitude =
                      one
                          plane
                          [ earth
                            "terrain.synthetic=sphere"
                            $"time.start={day}"
                            $"time.stop={day}"
                            $"transmitter.latitude_deg={latitude}"
                            $"transmitter.longitude_deg={longitude}" ]
                  let first, turned = at 0, at 40
                  near 1e-6 first?elevation_deg turned?elevation_deg
                  near
                      1e-6
                      (40.0 * float (sign latitude))
                      (Math.IEEERemainder(turned?azimuth_deg - first?azimuth_deg, 360.0))
                  near 0.05 first?noncoherent_dbw turned?noncoherent_dbw
                  near 0.02 0.0 (coherent first - coherent turned).Magnitude
          }
          test "the Doppler shifts are the rates of change of the phases" {
              let rows = run plane (smooth @ polarised "h" @ lowEarth)
              let turn = (coherent rows[2] / coherent rows[0]).Phase / Math.Tau / 120.0
              within
                  "a reflection's Doppler shift against its phase, relative"
                  0.02
                  [ relative turn rows[1]?mean_doppler_hz ]
              near 0.01 ((rows[0]?range_m - rows[2]?range_m) / wavelength / 120.0) rows[1]?los_doppler_hz
          }
          test "the null-to-null time over a plane is λ / (2h cos e de/dt)" {
              [ for height in [ 2.0; 10.0 ] do
                    let rows = run plane (smooth @ polarised "h" @ lowEarth @ [ $"transmitter.height_m={height}" ])
                    let climb = radians (abs (rows[2]?elevation_deg - rows[0]?elevation_deg)) / 120.0
                    relative
                        (wavelength / (2.0 * height * cos (radians rows[1]?elevation_deg) * climb))
                        rows[1]?null_to_null_s ]
              |> within "the null-to-null time over a plane, relative" 0.02
          }
          test "loss is continuous as Earth sets behind a ridge" {
              let ridge = polarDem "ridge.tif" 50.0 30 (fun _ y -> if y = 1000.0 then 40.0 else 0.0)
              let rows =
                  run
                      plane
                      (onPole [ ridge ]
                       @ [ earth
                           "time.start=2020-01-19T00:00:00Z"
                           "time.stop=2020-01-25T00:00:00Z"
                           "time.step=10m"
                           "model.diffraction=knife-edge"
                           "model.accuracy=draft" ])
              Expect.equal
                  (rows |> Array.map (fun row -> row["status"]) |> Array.distinct)
                  [| "clear"; "diffracted"; "blocked" |]
                  "the order of states"
              let setting = rows |> Array.filter (fun row -> row?clearance_deg < 0.6)
              within
                  "the step in loss between epochs 10 minutes apart, dB"
                  0.25
                  [ for a, b in Array.pairwise setting -> a?diffraction_loss_db - b?diffraction_loss_db ]
              near 0.1 6.02 (rows |> Array.minBy (fun row -> abs row?clearance_deg))?diffraction_loss_db
          }
          test "output is the same bytes at any thread count" {
              let files threads =
                  let folder = scratch "results"
                  succeed (
                      [ "run"; plane; "--out"; folder; "--threads"; threads; "--contributions"; "1" ]
                      @ sets (massif @ [ earth; "time.step=3h"; "link.bandwidth_hz=2e7" ])
                  )
                  |> ignore
                  Directory.GetFiles folder |> Array.sort |> Array.map File.ReadAllBytes
              Expect.isTrue (files "1" = files "5") "every file"
          } ]

/// The non-coherent power from a level plane under a 5 m mast, by quadrature over the directions from the antenna.
let private overPlane (sigma: Bistatic -> float) (elevation: float) =
    simpson 150 (log 0.05) (log 1500.0) (fun logRange ->
        let r = exp logRange
        simpson 100 0.0 1.0 (fun u ->
            let g = angles (atan (r / 5.0) / radians 1.0) (90.0 - elevation) (180.0 * u * u)
            sigma g * r * r / (r * r + 25.0) * u))

let private models =
    testList
        "facet model"
        [ for name in
              [ "quasi-go"
                "kirchhoff"
                "go"
                "go-exponential"
                "po"
                "spm"
                "ssa"
                "composite"
                "iem"
                "i2em"
                "aiem" ] do
              test $"{name} over a plane equals the integral of its σ⁰" {
                  let k = Math.Tau / wavelength
                  let ground = surface (k * 0.02) (k * 0.2) Correlation.Gaussian soil
                  let model =
                      if name = "composite" then
                          Composite.create GeometricalOptics.model (k * 0.002) (k * 0.03)
                      else
                          Models.named name
                  let changes =
                      [ $"model.scattering={name}"
                        "surface.rms_height_m=0.02"
                        "surface.correlation_length_m=0.2"
                        "receiver.elevation_deg=25" ]
                  let small = [ "surface.small_rms_height_m=0.002"; "surface.small_correlation_length_m=0.03" ]
                  let expected =
                      overPlane
                          (fun g ->
                              model.Scatter(ground, g).HH * Smith.factor Shadowing.Smith ground.Slope g.CosI g.CosS)
                          25.0
                  within
                      "a plane's non-coherent power against quadrature, dB"
                      0.1
                      [ level "noncoherent_dbw" (one plane (polarised "h" @ facetsAlone @ changes @ small))
                        - decibels expected ]
              }
          test "a model without phases gives a circular antenna about what kirchhoff does, where both hold" {
              let power name =
                  level
                      "noncoherent_dbw"
                      (one
                          plane
                          [ $"model.scattering={name}"; "surface.rms_height_m=0.04"; "receiver.elevation_deg=20" ])
              near 0.5 (power "kirchhoff") (power "aiem")
          }
          test "a run reports the power from outside a model's validity" {
              let share changes = (one plane changes)?outside_validity_share
              Expect.equal
                  (share [ "model.scattering=spm" ],
                   share [ "model.scattering=kirchhoff" ],
                   share [ "receiver.elevation_deg=30" ])
                  (1.0, 0.0, 0.0)
                  "shares"
          }
          test "the published preset leaves out shadowing and the direct ray's phase" {
              let published = one plane [ "model.preset=published"; "receiver.elevation_deg=2" ]
              near
                  0.2
                  (one plane [ "model.shadowing=none"; "receiver.elevation_deg=2" ])?noncoherent_dbw
                  published?noncoherent_dbw
              Expect.equal published?los_phase_deg 0.0 "phase"
          }
          test "a run measures its own convergence" {
              let folder = runInto plane (massif @ [ "model.convergence_epochs=1"; "model.accuracy=draft" ])
              use summary = Text.Json.JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))
              let change =
                  (coherent (one plane massif) - coherent (csv (Path.Combine(folder, "epochs.csv"))).[0]).Magnitude
              near
                  1e-9
                  change
                  (summary.RootElement.GetProperty("convergence").GetProperty("coherent_amplitude").GetDouble())
          } ]

let private reference (name: string) =
    test name {
        let isPlane = name.StartsWith "plane"
        let facetsAlone = facetsAlone @ (if isPlane then [ "model.diffraction=none" ] else [])
        let scenario, table = shared $"reference/terrain/{name}.toml", csv (shared $"reference/terrain/{name}.csv")
        let listed (column: string) =
            $"""receiver.{column}=[{String.Join(",", table |> Array.map (fun row -> row[column]))}]"""
        let pairs =
            Array.zip
                table
                (run scenario (facetsAlone @ [ "receiver.kind=sky"; listed "azimuth_deg"; listed "elevation_deg" ]))
        let check what limit (errors: float seq) = within $"table: {name}, {what}" limit errors
        check
            "coherent amplitude"
            (if isPlane then 0.02 else 0.05)
            [ for e, a in pairs -> (coherent a - Complex(e?coherent_re, e?coherent_im)).Magnitude ]
        check "diffraction, dB" 0.7 [ for e, a in pairs -> a?diffraction_loss_db - e?diffraction_loss_db ]
        if name <> "plane-smooth" then
            check
                "non-coherent power, dB"
                0.3
                [ for e, a in pairs do
                      if e?noncoherent_db > -30.0 then
                          level "noncoherent_dbw" a - e?noncoherent_db ]
            [ for e, a in pairs do
                  if (coherent a).Magnitude ** 2.0 < 0.01 * 10.0 ** (e?noncoherent_db / 10.0) then
                      yield!
                          [ relative e?noncoherent_mean_delay_s a?mean_delay_s
                            relative e?noncoherent_delay_spread_s a?delay_spread_s ] ]
            |> check "delays, relative" 0.1
        if not isPlane then
            check "horizon, degrees" 0.02 [ for e, a in pairs -> a?horizon_deg - e?horizon_deg ]
            [ for e, a in Array.zip table (run scenario facetsAlone) do
                  Expect.equal a["time_utc"] e["time_utc"] "time"
                  yield! [ a?elevation_deg - e?elevation_deg; Math.IEEERemainder(a?azimuth_deg - e?azimuth_deg, 360.0) ] ]
            |> check "direction, degrees" 0.02
    }

[<Tests>]
let tests =
    testList
        "run"
        [ geometry
          models
          testList "reference" (List.map reference [ "plane-smooth"; "plane-rough"; "ridge-10m"; "malapert-40m" ]) ]

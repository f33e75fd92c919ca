/// The ground past the mesh.
module Multipath.Tests.HorizonTests

open System
open Expecto

/// The elevation in degrees of ground at a height and an arc length, from an antenna at another height.
let private elevationOf (antenna: float) (ground: float) (arc: float) =
    let angle = arc / MoonRadius
    let radius = MoonRadius + ground
    atan2 (radius * cos angle - MoonRadius - antenna) (radius * sin angle) / radians 1.0

let private flat = lazy (polarDem "near.tif" 50.0 30 (fun _ _ -> 0.0))

/// A square of walls 2 km high and one pixel wide, 20 km from the pole.
let private wide =
    lazy (polarDem "wide.tif" 1000.0 30 (fun x y -> if max (abs x) (abs y) = 20000.0 then 2000.0 else 0.0))

let private behindRange =
    lazy (onPole [ flat.Value; wide.Value ] @ [ "terrain.extent_m=2000"; "receiver.azimuth_deg=0" ])

[<Tests>]
let tests =
    testList
        "horizon"
        [ test "a listed DEM makes the skyline without being meshed, and hides the ground's reflections too" {
              let skyline = elevationOf 5.0 2000.0 20000.0
              for diffraction in [ "wave"; "knife-edge" ] do
                  let changes =
                      [ listOf "receiver.elevation_deg" [ skyline - 1.0; skyline + 1.0 ]
                        $"model.diffraction={diffraction}" ]
                  let epochs = epochsOf plane (behindRange.Value @ changes)
                  within "a skyline past the mesh, degrees" 0.002 [ for epoch in epochs -> epoch.HorizonDeg - skyline ]
                  Expect.equal [ for epoch in epochs -> epoch.InView ] [ false; true ] "in view"
                  Expect.equal [ for epoch in epochs -> epoch.NonCoherentPower > 0.0 ] [ false; true ] "diffuse power"
                  Expect.isLessThan (amplitudeDb (steady epochs[0])) -25.0 "the field behind the range"
              let meshOnly =
                  (epochsOf plane (behindRange.Value @ [ "terrain.beyond=nothing"; "receiver.elevation_deg=2" ]))[0]
              Expect.isTrue meshOnly.InView "with nothing beyond"
          }
          test "a wall one pixel wide is found on a fine grid too" {
              let walled = polarDem "walled.tif" 10.0 1300 (fun _ y -> if y = 12340.0 then 90.0 else 0.0)
              let epoch = (epochsOf plane (onPole [ walled ] @ [ "terrain.extent_m=500"; "receiver.azimuth_deg=0" ]))[0]
              within "a skyline past the mesh, degrees" 0.002 [ epoch.HorizonDeg - elevationOf 5.0 90.0 12340.0 ]
          }
          test "past the last DEM the body blocks, and a warning counts the epochs that it decides" {
              let plateau = polarDem "plateau.tif" 50.0 30 (fun _ y -> 1000.0 - 0.2 * abs y)
              let limb = -acos(MoonRadius / (MoonRadius + 1005.0)) / radians 1.0
              let changes =
                  [ "receiver.azimuth_deg=0"; listOf "receiver.elevation_deg" [ limb - 0.5; limb + 0.5; 40.0 ] ]
              let result = simulate plane (onPole [ plateau ] @ changes)
              within
                  "the bare limb from a mountain, degrees"
                  0.002
                  [ for epoch in result.Epochs -> epoch.HorizonDeg - limb ]
              Expect.equal [ for epoch in result.Epochs -> epoch.InView ] [ false; true; true ] "in view"
              Expect.isLessThan (steady result.Epochs[0]).Magnitude 0.01 "the field half a degree behind the limb"
              let warning = result.Warnings |> Seq.find (fun warning -> warning.Code = "assumed-body")
              Expect.isFalse warning.IsNote "a warning"
              Expect.equal warning.Data["epochs"] 2.0 "the low epochs"
              Expect.stringContains warning.Message "LDEM_75S_240M" "the DEM to add"
          }
          test "a hole past the mesh that could hide a hill is warned of" {
              let holed =
                  polarDem "holed.tif" 100.0 80 (fun x y ->
                      if abs x < 900.0 && abs (y - 5000.0) < 900.0 then nan else 0.0)
              let codes (elevation: float) =
                  warningCodes (
                      simulate
                          plane
                          (onPole [ holed ] @ [ "receiver.azimuth_deg=0"; $"receiver.elevation_deg={elevation}" ])
                  )
              Expect.contains (codes 7.0) "far-holes" "under a hill that would fit in it"
              Expect.isFalse (List.contains "far-holes" (codes 20.0)) "over any such hill"
          }
          test "a site map and a series see the same far range" {
              let changes = sets (behindRange.Value @ [ "receiver.elevation_deg=2"; "model.accuracy=draft" ])
              let folder = scratch "study"
              succeed (
                  [ "study"; plane; "--out"; folder; "--set"; "study.map={rows=2, columns=2, spacing_m=100}" ] @ changes
              )
              |> ignore
              Expect.equal
                  [ for site in table folder "sites.csv" -> site?availability ]
                  [ 0.0; 0.0; 0.0; 0.0 ]
                  "availability"
              let name = scratch "gain.csv"
              succeed (
                  [ "series"; plane; "--at"; "2020-01-10"; "--duration"; "10s"; "--rate"; "1"; "--out"; name ] @ changes
              )
              |> ignore
              Expect.isLessThan
                  (greatest [ for sample in csv name -> Double.Hypot(sample?re, sample?im) ])
                  0.03
                  "the gain"
          }
          test "Earth is not seen through the Moon from the real ridge" {
              let result = simulate (shared "faults/earth-through-moon/case.toml") []
              // The site is about 1.8 km above the datum, from where the bare limb is 2.6° down.
              for epoch in result.Epochs do
                  Expect.equal epoch.InView (epoch.ElevationDeg > -2.6) $"at {epoch.ElevationDeg}°"
              Expect.isLessThan result.Outcome.Availability 0.547 "no more than with terrain to 100 km"
              Expect.contains (warningCodes result) "assumed-body" "warnings"
          } ]

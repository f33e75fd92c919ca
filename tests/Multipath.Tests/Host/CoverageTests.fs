/// Coverage maps against closed forms, against Maxwell's equations, and against runs at their own cells.
module Multipath.Tests.CoverageTests

open System
open System.Numerics
open Expecto
open Multipath.Physics
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

let private cover (scenario: string) changes (size: float) (spacing: float) =
    Simulator.Coverage(ScenarioFile.Load(scenario, changes), size, spacing)

let private oneSolution = [ "model.realizations=0"; "model.sampling=rows" ]

/// The epochs of a rover that stands at each of some cells in turn.
let private runAt (scenario: string) changes (map: CoverageResult) (cells: int[]) =
    let dateOf (day: int) = DateTime(2020, 1, 1).AddDays(float day).ToString "s" + "Z"
    let rows =
        [ for day, cell in Array.indexed cells do
              let place = map.Layers.PlaceOf(cell % map.Layers.Columns, cell / map.Layers.Columns)
              $"{dateOf day},{place.Latitude},{place.Longitude}" ]
    let track = write "cells.csv" (String.Join("\n", "time_utc,latitude_deg,longitude_deg" :: rows))
    let daily = [ "time.start=2020-01-01"; $"time.stop={dateOf (cells.Length - 1)}"; "time.step=1d" ]
    epochsOf scenario (changes @ oneSolution @ daily @ [ $"transmitter.track='{track}'" ])

let private codes (map: CoverageResult) (isNote: bool) =
    [ for warning in map.Warnings do
          if warning.IsNote = isNote then
              warning.Code ]

/// A mast 3 m tall on the pole of a synthetic DEM 400 m wide, and a rover of 1.5 m.
let private roundMast (height: float -> float -> float) =
    onPole [ polarDem "ground.tif" 10.0 20 height ]
    @ [ "terrain.extent_m=400"
        "transmitter.latitude_deg=-89.999"
        "transmitter.height_m=1.5"
        "receiver.kind=surface"
        "receiver.latitude_deg=-90"
        "receiver.longitude_deg=0"
        "receiver.height_m=3"
        "link.required_power_dbw=-130" ]

let private againstRuns =
    testList
        "against runs"
        [ test "a large map's margin is a run's" {
              let job = shared "jobs/rover-to-lander.toml"
              let changes = [ "terrain.extent_m=800" ]
              let map = cover job changes 800.0 19.0
              let margins = map.Layers[CoverageResult.Margin]
              let cells = [| 3..23 .. margins.Count - 1 |] |> Array.filter ((<>) (margins.Count / 2))
              let excesses =
                  [| for cell, epoch in Array.zip cells (runAt job changes map cells) do
                         if epoch.TotalPower > 1e-3 * epoch.FreeSpacePower then
                             float margins[cell] - decibels epoch.LinkMargin |]
              Expect.isGreaterThan excesses.Length 30 "cells over −30 dB"
              let sizes = excesses |> Array.map abs |> Array.sort
              within "a map's margin against a run's, median dB" 1.0 [ sizes[sizes.Length / 2] ]
              [ excesses |> Array.averageBy (fun excess -> if excess > 3.0 then 1.0 else 0.0) ]
              |> within "the share of a map's cells that are over 3 dB more hopeful than a run" 0.05
              let own = map.Warnings |> Seq.find (fun warning -> warning.Code = "steady-only")
              Expect.isTrue (own.IsNote && own.Data["checked_cells"] = 200.0) "the map has checked itself"
              near 0.3 sizes[sizes.Length / 2] own.Data["median_db"]
          }
          test "cells beside a narrow shadow are not given it" {
              let pillar (x: float) (y: float) = if x = 10.0 && y = 40.0 then 6.0 else 0.0
              let changes = roundMast pillar @ polarised "v"
              let map = cover plane changes 360.0 20.0
              let cells =
                  [| for row in 1..4 do
                         for column in 9..13 -> 19 * row + column |]
              let gains = runAt plane changes map cells |> Array.map (steady >> amplitudeDb)
              Expect.isTrue (least gains < -10.0 && greatest gains > 0.0) "the cells straddle the shadow"
              [ for cell, gain in Array.zip cells gains -> float (map.Layers[CoverageResult.TerrainGain][cell]) - gain ]
              |> within "a small map beside a narrow shadow against a run, dB" 0.05
              Expect.isFalse
                  (map.Warnings |> Seq.exists (fun warning -> warning.Code = "steady-only"))
                  "nothing is left out"
          }
          test "on smooth ground they have the reflections from the side" {
              let scenario = ScenarioFile.Load(shared "faults/coverage-off-radial/case.toml", [])
              let ground = CoverageGround(scenario, 400.0, 20.0)
              Expect.isTrue ground.IsSolvedWhole "the map is of runs"
              let nearest (place: Place) =
                  let struct (column, row) = ground.Cells.Pixel place
                  ground.Side * int (round row) + int (round column)
              [ for place, right in Seq.zip ground.Given.Route.Places [ -2.0; -1.3; 1.5 ] ->
                    (ground.Solve(nearest place)).TerrainGainDb - right ]
              |> within "three cells beside a shadow on smooth ground, dB" 0.1
          }
          test "a large map that a run contradicts warns of it" {
              let cell (steady: float32) = CoverageCell(HasGround = true, Steady = steady)
              let check (hopeful: int) =
                  CoverageCheck.Of(
                      [ for i in 1..100 -> struct (cell (if i <= hopeful then 1.0f else 0.4f), cell 0.4f) ],
                      FadeTable 0.99
                  )
              near 1e-12 0.06 (check 6).HopefulShare
              Expect.isTrue ((check 5).Holds && not (check 6).Holds) "5 % is the limit"
          }
          test "the table of fades is Rice's distribution" {
              let table = FadeTable 0.99
              [ for riceDb in -30.0 .. 1.7..50.0 do
                    let k = 10.0 ** (riceDb / 10.0)
                    decibels (table.PowerExceeded(k, 1.0)) - 2.0 * decibels (Rice.quantile k (k + 1.0) 0.01) ]
              |> within "a map's tabulated 99 % level, dB" 0.01
              near 1e-12 2.0 (table.PowerExceeded(2.0, 0.0))
          } ]

let private warnings =
    let level = lazy (roundMast (fun _ _ -> 0.0))
    testList
        "warnings"
        [ test "ground off the DEM is not usable" {
              let map = cover plane (level.Value @ [ "link.required_power_dbw=-190" ]) 700.0 70.0
              // Five rows of five cells are within the DEM's 200 m, and the mast's is not counted.
              near 1e-9 (24.0 / 120.0) map.UsableShare
              Expect.contains (codes map false) "coverage-off-dem" "warnings"
          }
          test "with opposite hands the level is real, and there is no terrain gain" {
              let hands = [ "transmitter.polarization=rhcp"; "receiver.polarization=lhcp"; "surface.rms_height_m=0" ]
              let map = cover plane (level.Value @ hands) 200.0 50.0
              Expect.isTrue (Seq.exists Single.IsFinite map.Layers[CoverageResult.Level]) "levels"
              Expect.isTrue (Double.IsNaN map.MedianTerrainGainDb && not (Seq.contains true map.NoSignal)) "no silence"
              Expect.contains (codes map false) "no-coupling" "warnings"
          }
          test "a tracking mast and another method are warned of" {
              let changes = [ "receiver.antenna={type='dish', diameter_m=0.5}"; "model.diffraction=knife-edge" ]
              Expect.contains
                  (codes (cover plane (level.Value @ changes) 200.0 100.0) true)
                  "coverage-tracking"
                  "a small map"
              let found = codes (cover plane ("model.accuracy=draft" :: level.Value @ changes) 220.0 10.0) false
              Expect.containsAll found [ "coverage-tracking"; "coverage-method" ] "a large one"
          }
          test "a mast's ellipse of unknown tilt is noted" {
              let changes = [ "receiver.antenna={type='isotropic', axial_ratio_db=3}"; "receiver.polarization=rhcp" ]
              Expect.contains (codes (cover plane (level.Value @ changes) 200.0 100.0) true) "coverage-tilt" "notes"
          }
          test "a pit and the ground behind a hill are warned of" {
              let ground (x: float) (y: float) =
                  if x > 95.0 then -80.0 else 30.0 * exp (-(((x + 80.0) / 40.0) ** 2.0 + (y / 300.0) ** 2.0))
              let map = cover plane (roundMast ground @ [ "link.required_power_dbw=-140" ]) 360.0 20.0
              Expect.containsAll (codes map false) [ "wave-limit"; "deep-shadow" ] "warnings"
              Expect.contains (codes map true) "no-signal" "what is under the floor could not close"
              let keen = cover plane (roundMast ground @ [ "link.required_power_dbw=-200" ]) 360.0 60.0
              Expect.contains (codes keen false) "no-signal" "now it could"
          } ]

let private fields =
    testList
        "fields"
        [ test "over a plane every cell has two rays, and its margin follows its level" {
              let changes =
                  [ "link.frequency_hz=4e8"
                    "link.required_power_dbw=-75"
                    "link.losses_db=2"
                    "surface.rms_height_m=0"
                    "transmitter.height_m=1.5"
                    "receiver.kind=surface"
                    "receiver.latitude_deg=-86.001"
                    "receiver.longitude_deg=2"
                    "receiver.height_m=6" ]
              let map = cover plane (changes @ polarised "v") 400.0 40.0
              let lambda = 299792458.0 / 4e8
              [ for cell in 0..120 do
                    let level = 40.0 * Double.Hypot(float (cell % 11 - 5), float (cell / 11 - 5))
                    if level > 0.0 then
                        let direct = Double.Hypot(level, 4.5)
                        let image = Double.Hypot(level, 7.5)
                        let turn = Complex.FromPolarCoordinates(direct / image, Math.Tau / lambda * (direct - image))
                        let gain = amplitudeDb (1.0 + mirror "v" (atan2 7.5 level) * turn)
                        let power = gain + 2.0 * decibels (lambda / (4.0 * Math.PI * direct))
                        float (map.Layers[CoverageResult.TerrainGain][cell]) - gain
                        float (map.Layers[CoverageResult.Level][cell]) - power
                        float (map.Layers[CoverageResult.Margin][cell]) - (power - 2.0 + 75.0) ]
              |> within "coverage over a plane against two rays, dB" 0.3
          }
          test "over the smooth Moon its cells are those of Maxwell's equations" {
              let table =
                  csv (shared "reference/wave/link-sphere-uhf.csv")
                  |> Array.filter (fun row -> row?range_m % 1500.0 = 0.0 && row?range_m <= 6000.0)
              let gains =
                  (cover (shared "reference/wave/link-sphere-uhf.toml") (polarised "v") 12000.0 1500.0).Layers[CoverageResult
                                                                                                                   .TerrainGain]
              [ for row in table ->
                    float gains[(4 - int (row?range_m / 1500.0)) * 9 + 4] - amplitudeDb (Complex(row?v_re, row?v_im)) ]
              |> within "coverage along link-sphere-uhf, dB" 1.5
          }
          test "only a receiver on the ground has a map round it" {
              let refusal = Expect.throwsC (fun () -> cover plane [] 400.0 40.0 |> ignore) _.Message
              Expect.stringContains refusal "receiver.kind" "the remedy"
          } ]

[<Tests>]
let tests = testList "coverage" [ fields; againstRuns; warnings ]

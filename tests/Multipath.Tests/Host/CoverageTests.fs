/// Coverage maps against closed forms and against Maxwell's equations.
module Multipath.Tests.CoverageTests

open System
open System.Numerics
open Expecto
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

let private cover (scenario: string) changes (size: float) (spacing: float) =
    Simulator.Coverage(ScenarioFile.Load(scenario, changes), size, spacing)

[<Tests>]
let tests =
    testList
        "coverage"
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
              Expect.exists map.Warnings (fun warning -> warning.Code = "steady-only") "it says what it leaves out"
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

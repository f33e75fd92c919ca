/// Every warning's code is raised by some test. Those that no other topic raises are raised here.
module Multipath.Tests.WarningTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open Multipath.Simulation.Common
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs
open Multipath.Simulation.Studies

let private small = [ "terrain.extent_m=400"; "model.accuracy=draft" ]

let private ofRun (changes: string list) () : Warning seq = (simulate plane (small @ changes)).Warnings

let private start = DateTime(2020, 1, 10, 0, 0, 0, DateTimeKind.Utc)

let private ofSeries (rate: float) (samples: int64) (changes: string list) () : Warning seq =
    let series = FadingSeries(ScenarioFile.Load(plane, small @ changes), start, rate, samples)
    series.Stretches() |> Seq.truncate 200 |> Seq.iter ignore
    series.Warnings

let private ofStudy (changes: string list) () : Warning seq = Study.Load(plane, small @ changes).Run().Warnings

/// Two captures at some frequencies.
let private ofRecording (first: float) (second: float) () : Warning seq =
    let path = recording 1e3 (Array.create 4 Numerics.Complex.One)
    let capture (sample: int) (hertz: float) =
        $"{{\"core:sample_start\": {sample}, \"core:frequency\": {hertz}}}"
    let header =
        "{\"global\": {\"core:datatype\": \"cf32_le\", \"core:sample_rate\": 1000, \"core:version\": \"1.0.0\"}"
    File.WriteAllText(path, $"{header}, \"captures\": [{capture 0 first}, {capture 2 second}]}}")
    use input = new Multipath.Simulation.Formats.Recordings.Recording(path)
    let run = SeriesRun(ScenarioFile.Load(plane, small), SeriesPlan.Of(input, Nullable start), 1L, input)
    run.Blocks() |> Seq.iter ignore
    run.Warnings

let private cases =
    let smooth = "surface.rms_height_m=0"
    let hill = lazy (onPole [ polarDem "hills.tif" 10.0 60 hills ])
    [ "dish-gain", ofRun [ "transmitter.antenna={gain_dbi=40, beamwidth_deg=30}" ]
      "loss-sign", ofRun [ "surface.permittivity='3.7+0.01j'" ]
      "no-diffuse-power", ofRun [ smooth ]
      "coherent-extrapolated", ofRun [ "link.frequency_hz=9e10" ]
      "grazing-energy", ofRun ("receiver.elevation_deg=1" :: facetsAlone)
      "terrain-edge", ofRun facetsAlone
      "low-antenna", ofRun ("transmitter.height_m=0.1" :: facetsAlone)
      "shallow-reflection", ofRun (smooth :: "transmitter.height_m=1" :: "receiver.elevation_deg=1" :: facetsAlone)
      "not-converged",
      (fun () ->
          ofRun
              (hill.Value
               @ [ "surface.rms_height_m=0.002"
                   "link.frequency_hz=8e9"
                   "model.convergence_epochs=4"
                   "receiver.elevation_deg=[5, 6, 7, 8, 9, 11, 13, 15]" ])
              ())
      "outside-validity", ofRun ("surface.rms_height_m=0.01" :: facetsAlone)
      "columns-ignored",
      (fun () ->
          let rows =
              "time_utc,latitude_deg,longitude_deg,speed\n2020-01-10T00:00:00Z,0,0,1\n2020-01-10T00:01:00Z,0.001,0,1\n"
          ofRun [ $"""transmitter.track='{write "track.csv" rows}'"""; "time.stop=2020-01-10T00:00:00Z" ] ())
      "coverage-no-range",
      (fun () ->
          let mast =
              [ "receiver.kind=surface"
                "receiver.latitude_deg=-86.001"
                "receiver.longitude_deg=2"
                "receiver.height_m=4" ]
          Simulator.Coverage(ScenarioFile.Load(lander, mast), 40.0, 20.0).Warnings)
      "far-reflections", (fun () -> ofRun hill.Value ())
      "behind-skyline", ofSeries 1.0 2L [ "receiver.elevation_deg=-2" ]
      "aliased", ofSeries 0.1 2L [ northward 1.0 60.0; "receiver.elevation_deg=40" ]
      "one-station", ofSeries 1.0 2L [ "receiver.kind=station"; "receiver.station=dsn" ]
      "series-approximate",
      ofSeries
          2e-6
          60000L
          [ earth; "terrain.spacing_m=200"; "model.diffraction=none"; smooth; "transmitter.height_m=0.05" ]
      "recording-frequency", ofRecording 7e7 7e7
      "recording-band", ofRecording 2.2e9 8.4e9
      "no-uncertainty", ofStudy [ "study.uncertainty.realizations=2" ]
      "cells-empty", (fun () -> ofStudy (hill.Value @ [ "study.map={rows=1, columns=3, spacing_m=2000}" ]) ()) ]

[<Tests>]
let tests =
    testList
        "warning"
        [ for code, raise in cases do
              test code { Expect.contains [ for warning in raise () -> warning.Code ] code "the codes" }
          test "run says that it ignores a study" {
              let folder = runInto plane ("study.uncertainty.realizations=2" :: small)
              Expect.exists
                  ((summaryOf folder).GetProperty("warning_details").EnumerateArray())
                  (fun each -> each.GetProperty("code").GetString() = "study-ignored")
                  "the codes"
          }
          test "scatter says that a model has HV only in backscatter" {
              let log = WarningLog()
              let cases =
                  write
                      "cases.csv"
                      "model,ks,kl,correlation,permittivity,theta_i_deg,theta_s_deg,phi_s_deg\nspm2,0.1,1,gaussian,9,30,40,20\n"
              Scattering.ScatterRun.WarnOfBackscatterOnly(
                  Scattering.ScatterCase.Read(cases, log) |> Seq.map _.Specimen,
                  log
              )
              Expect.exists log.All (fun each -> each.Code = "hv-backscatter-only") "the codes"
          }
          test "every code in the manual is named by a test" {
              let sources =
                  Directory.GetFiles(Path.Combine(root, "tests/Multipath.Tests/Host"), "*.fs")
                  |> Array.map File.ReadAllText
                  |> String.concat "\n"
              let rows =
                  Regex.Matches(
                      File.ReadAllText(Path.Combine(root, "docs/warnings.md")),
                      @"^\| `[^|]*",
                      RegexOptions.Multiline
                  )
              let codes =
                  [ for row in rows do
                        for found in Regex.Matches(row.Value, "`([a-z0-9-]+)`") -> found.Groups[1].Value ]
              Expect.isGreaterThan codes.Length 70 "the codes"
              Expect.isEmpty
                  (codes |> List.filter (fun code -> not (sources.Contains $"\"{code}\"")))
                  "codes that no test names"
          } ]

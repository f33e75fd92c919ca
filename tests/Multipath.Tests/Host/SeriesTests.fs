/// Realisations of the channel, and recordings passed through it.
module Multipath.Tests.SeriesTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open Expecto
open Multipath.Physics

let private samplesOf (name: string) = Captures.readSamples (name + ".sigmf-data")

let private series (options: string list) (changes: string list) =
    let name = scratch "series"
    succeed ([ "series"; plane; "--at"; "2020-01-10T00:00:00Z"; "--out"; name ] @ options @ sets changes)
    |> ignore
    name

[<Tests>]
let tests =
    // A rover on a plane sees a channel whose statistics stay the same.
    let driving =
        [ northward 1.0 1000.0
          "receiver.elevation_deg=25"
          "model.diffraction=none"
          "time.stop=2020-01-10T00:00:00Z" ]
    let drive (seed: int) =
        series [ "--duration"; "1000s"; "--rate"; "100"; "--seed"; string seed ] driving
    testList
        "series"
        [ test "a realisation is Rice, with the run's K, mean power and Doppler spread" {
              let row = one plane driving
              let x = samplesOf (drive 1)
              let k = 10.0 ** (row?rice_k_db / 10.0)
              let omega = 10.0 ** (level "total_dbw" row / 10.0)
              let steady = total id x / float x.Length
              let random = x |> Array.map (fun sample -> sample - steady)
              let power = Array.averageBy (fun (sample: Complex) -> sample.Magnitude ** 2.0)
              within "a realisation's mean power, dB" 0.1 [ decibels (power x / omega) ]
              within "a realisation's Rice factor, dB" 0.5 [ decibels (steady.Magnitude ** 2.0 / power random / k) ]
              let lag =
                  Array.pairwise random
                  |> total (fun (a, b) -> b * Complex.Conjugate a)
                  |> (fun sum -> sum / float (x.Length - 1) / power random)
              within
                  "a realisation's Doppler spread, relative"
                  0.05
                  [ relative row?noncoherent_doppler_spread_hz (100.0 / Math.Tau * sqrt (-2.0 * log lag.Magnitude)) ]
              near 0.05 row?noncoherent_mean_doppler_hz (100.0 / Math.Tau * lag.Phase)
              // Samples a second apart are independent, and 1.63/√n is Kolmogorov's 1 % limit.
              let envelope = [| for i in 0..100 .. x.Length - 1 -> x[i].Magnitude |] |> Array.sort
              envelope
              |> Array.mapi (fun i r -> abs (Rice.distribution k omega r - (float i + 0.5) / 1000.0) + 0.5 / 1000.0)
              |> within "a realisation's Kolmogorov distance from the Rice distribution" (1.63 / sqrt 1000.0)
              let falls =
                  Array.pairwise x
                  |> Array.filter (fun (a, b) -> a.Magnitude >= 10.0 ** -0.1 && b.Magnitude < 10.0 ** -0.1)
              within
                  "a realisation's level-crossing rate, relative"
                  0.1
                  [ relative
                        (one plane ("link.fade_threshold_db=2" :: driving))?level_crossing_rate_hz
                        (float falls.Length / 1000.0) ]
              Expect.isLessThan
                  (Array.pairwise x |> Seq.map (fun (a, b) -> (b - a).Magnitude) |> greatest)
                  0.3
                  "no jump"
          }
          test "the same seed gives the same bytes, and another gives others" {
              let bytes seed =
                  File.ReadAllBytes(
                      series [ "--duration"; "20s"; "--rate"; "50"; "--seed"; seed ] driving + ".sigmf-data"
                  )
              Expect.isTrue (bytes "7" = bytes "7" && bytes "7" <> bytes "8") "bytes"
          }
          test "a script is told what was written" {
              let options = [ "--at"; "2020-01-10"; "--duration"; "3s"; "--rate"; "10"; "--json" ]
              let _, output, _ = cli ([ "series"; plane; "--out"; scratch "gain.csv" ] @ options)
              let told = System.Text.Json.Nodes.JsonNode.Parse output
              Expect.equal (int told["samples"], float told["sample_rate_hz"]) (30, 10.0) "the samples"
              Expect.stringEnds (string (told["files"][0])) "gain.csv" "the file"
          }
          test "the coherent part follows the geometry" {
              let changes = [ earth; "surface.rms_height_m=0"; "model.diffraction=none"; "transmitter.height_m=20" ]
              let name = scratch "gain.csv"
              succeed (
                  [ "series"; plane; "--at"; "2020-01-10"; "--duration"; "2d"; "--rate"; "0.01"; "--out"; name ]
                  @ sets changes
              )
              |> ignore
              let samples = csv name
              let rows = run plane ("time.step=5000s" :: changes)
              within
                  "a realisation's coherent part against a run"
                  0.03
                  [ for i in 0 .. rows.Length - 1 ->
                        (Complex(samples[50 * i]?re, samples[50 * i]?im) - 1.0 - coherent rows[i]).Magnitude ]
          }
          test "a relay's pass is not lost between two times when it is hidden" {
              let orbit =
                  [ "terrain.synthetic=sphere"
                    "model.accuracy=draft"
                    "model.diffraction=none"
                    "receiver.kind=orbit"
                    "receiver.semi_major_axis_m=1837400"
                    "receiver.inclination_deg=90"
                    "time.stop=2020-01-10T01:56:00Z"
                    "time.step=100s" ]
              let seen = run plane orbit |> Array.map (fun row -> row["in_view"] = "1")
              let x = samplesOf (series [ "--duration"; "7000s"; "--rate"; "1" ] orbit)
              Expect.contains seen true "a pass"
              Expect.equal (Array.init seen.Length (fun i -> x[100 * i].Magnitude > 0.01)) seen "when there is a signal"
          }
          test "the fading starts and stops with a rover" {
              let track =
                  write
                      "t.csv"
                      "time,lat,lon\n2020-01-10T00:00Z,0,0\n2020-01-10T00:06Z,0,0\n2020-01-10T00:09Z,0.003,0\n2020-01-10T00:15Z,0.003,0\n"
              let changes = $"transmitter.track='{track}'" :: driving.Tail
              let x = samplesOf (series [ "--duration"; "15m"; "--rate"; "20" ] changes)
              let variance (first: int) (last: int) =
                  let part = x[20 * first + 1 .. 20 * last - 1]
                  let mean = total id part / float part.Length
                  part |> Array.averageBy (fun sample -> (sample - mean).Magnitude ** 2.0)
              near 1e-6 0.0 (variance 0 360 + variance 540 900)
              near 1.0 (level "noncoherent_dbw" (one plane changes)) (decibels (variance 360 540))
          }
          test "the metadata is SigMF with no place on Earth, and a slow rate is refused" {
              use meta =
                  JsonDocument.Parse(File.ReadAllText(series [ "--duration"; "2s"; "--rate"; "10" ] [] + ".sigmf-meta"))
              let top = meta.RootElement.GetProperty "global"
              Expect.equal
                  (top.GetProperty("core:datatype").GetString(), top.GetProperty("core:sample_rate").GetDouble())
                  ("cf32_le", 10.0)
                  "global"
              Expect.isFalse (top.ToString().Contains "geolocation") "geolocation"
              refuse
                  [ "1 Hz"; ".csv" ]
                  [ "series"; plane; "--at"; "2020-01-10"; "--duration"; "1h"; "--rate"; "0.1"; "--out"; scratch "x" ]
          }
          test "a recording is never replaced, and one at another carrier is warned of" {
              let input = recording 1e3 (Array.create 8 Complex.One)
              File.WriteAllText(
                  input,
                  File.ReadAllText(input).Replace("\"captures\": []", "\"captures\": [{\"core:frequency\": 4e8}]")
              )
              let apply output =
                  [ "series"; plane; "--at"; "2020-01-10"; "--apply"; input; "--out"; output ]
              refuse [ "is an input" ] (apply (beside input "in"))
              Expect.equal (samplesOf (beside input "in")) (Array.create 8 Complex.One) "the recording"
              let code, _, errors = cli (apply (scratch "out"))
              Expect.isTrue (code = 0 && errors.Contains "core:frequency is 4E+08") errors
          }
          test "a recording comes back with the plane's echo at 0.5, 1 and 2.5 samples" {
              let pulse (t: float) =
                  Complex(exp (-(((t - 10000.0) / 5.0) ** 2.0)) + exp (-(((t - 8190.0) / 5.0) ** 2.0)), 0.0)
              [ for delay in [ 0.5; 1.0; 2.5 ] do
                    // At 30° the echo's extra path equals the mast's height.
                    let height = delay * 299792458.0 / 2e7
                    let changes =
                        [ "surface.rms_height_m=0"
                          "surface.permittivity=pec"
                          "model.diffraction=none"
                          "receiver.elevation_deg=30"
                          $"transmitter.height_m={height}"
                          "transmitter.polarization=h"
                          "receiver.polarization=h"
                          "link.bandwidth_hz=1.3e7" ]
                    let output =
                        samplesOf (series [ "--apply"; recording 2e7 (Array.init 12000 (float >> pulse)) ] changes)
                    let echo = -Complex.FromPolarCoordinates(1.0, -Math.Tau * height / wavelength)
                    Expect.hasLength output 12000 "samples"
                    yield!
                        output
                        |> Array.mapi (fun i sample ->
                            (sample - pulse (float i) - echo * pulse (float i - delay)).Magnitude) ]
              |> within "a recording through a plane's taps against two rays" 0.02
          } ]

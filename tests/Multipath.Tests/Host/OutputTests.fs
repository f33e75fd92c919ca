/// Fade statistics, taps, maps, realisations and the report.
module Multipath.Tests.OutputTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open System.Text.RegularExpressions
open Expecto
open Multipath.Physics

let private table (folder: string) (name: string) = csv (Path.Combine(folder, name))

let private gainOf (tap: Record) = Complex(tap?coherent_re, tap?coherent_im)

let private statistics =
    testList
        "statistics"
        [ test "the margin is the level at which the outage is 1 %" {
              let first = one plane []
              near
                  1e-7
                  0.01
                  (one plane [ $"link.required_power_dbw={first?free_space_dbw - first?fade_margin_99_db}" ])?outage_probability
              Expect.isAscending
                  [ first?fade_margin_50_db
                    first?fade_margin_90_db
                    first?fade_margin_99_db
                    first?fade_margin_999_db ]
                  "percentiles"
          }
          test "windows are the runs of epochs that meet a C/N0" {
              let month = [ earth; "time.start=2020-01-01"; "time.stop=2020-02-10"; "time.step=12h" ]
              let folder = runInto plane ("link.required_cn0_dbhz=-9" :: "link.noise_temperature_k=100" :: month)
              let rows, required = table folder "epochs.csv", -9.0 + decibels (1.380649e-23 * 100.0)
              let usable =
                  [ for row in rows do
                        if row?free_space_dbw - row?fade_margin_99_db >= required then
                            row["time_utc"] ]
              let listed =
                  [ for w in table folder "windows.csv" do
                        for row in rows do
                            if w["start_utc"] <= row["time_utc"] && row["time_utc"] <= w["stop_utc"] then
                                row["time_utc"] ]
              Expect.equal listed usable "epochs in windows"
              Expect.isTrue (usable.Length > 10 && usable.Length < rows.Length - 10) "some of each"
              Expect.stringContains (warnings folder) "too coarse" "warnings"
          } ]

let private taps =
    let wide = massif @ [ "link.bandwidth_hz=5e7"; "receiver.elevation_deg=[1, 6]"; "surface.rms_height_m=0.08" ]
    let reflected folder epoch =
        table folder "taps.csv" |> Array.filter (fun tap -> tap["kind"] = "reflected" && tap?epoch = float epoch)
    testList
        "taps"
        [ test "sum to the run's totals" {
              let folder = runInto plane wide
              for epoch, row in Array.indexed (table folder "epochs.csv") do
                  near 1e-8 0.0 (total gainOf (reflected folder epoch) - coherent row).Magnitude
                  near
                      1e-7
                      (level "noncoherent_dbw" row)
                      (decibels (reflected folder epoch |> Array.sumBy (fun tap -> tap?noncoherent_power)))
          }
          test "do not change when the mesh is refined" {
              let normal, fine = runInto plane wide, runInto plane ("model.accuracy=fine" :: wide)
              let pairs =
                  [ for epoch in 0..1 do
                        for a in reflected fine epoch do
                            for b in reflected normal epoch do
                                if a["tap"] = b["tap"] then
                                    a, b ]
              within
                  "a tap's coherent gain at the next accuracy"
                  0.02
                  [ for a, b in pairs -> (gainOf a - gainOf b).Magnitude ]
              within
                  "a tap's non-coherent power above -50 dB at the next accuracy, dB"
                  0.3
                  [ for a, b in pairs do
                        if a?noncoherent_power > 1e-5 then
                            decibels (a?noncoherent_power / b?noncoherent_power) ]
          }
          test "the map of contributions sums to the totals, and GDAL finds its peak toward the receiver" {
              let dem, folder = polarDem "level.tif" 10.0 60 (fun _ _ -> 0.0), scratch "results"
              succeed (
                  [ "run"; plane; "--out"; folder; "--contributions"; "0" ]
                  @ sets (onPole [ dem ] @ [ "receiver.azimuth_deg=90" ])
              )
              |> ignore
              let band (number: int) =
                  (program
                      "gdal_translate"
                      [ "-q"
                        "-of"
                        "XYZ"
                        "-b"
                        string number
                        Path.Combine(folder, "contributions.tif")
                        "/vsistdout/" ])
                      .Trim()
                      .Split('\n')
                  |> Array.map (fun line -> Array.map float (line.Split ' '))
              let row, sum = (table folder "epochs.csv")[0], band >> Array.sumBy Array.last
              near 0.1 (level "noncoherent_dbw" row) (decibels (sum 1))
              near 1e-5 0.0 (Complex(sum 2, sum 3) - coherent row).Magnitude
              let peak = band 1 |> Array.maxBy Array.last
              Expect.isTrue
                  (peak[0] > 0.0 && peak[0] < 50.0 && abs peak[1] = 5.0)
                  $"the peak is at {peak[0]}, {peak[1]}"
          } ]

let private samplesOf (name: string) =
    let bytes = File.ReadAllBytes(name + ".sigmf-data")
    Array.init (bytes.Length / 8) (fun i ->
        Complex(float (BitConverter.ToSingle(bytes, 8 * i)), float (BitConverter.ToSingle(bytes, 8 * i + 4))))

let private series (options: string list) (changes: string list) =
    let name = scratch "series"
    succeed ([ "series"; plane; "--at"; "2020-01-10T00:00:00Z"; "--out"; name ] @ options @ sets changes)
    |> ignore
    name

let private realisations =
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
              let row, x = (one plane driving), samplesOf (drive 1)
              let k, omega = 10.0 ** (row?rice_k_db / 10.0), 10.0 ** (level "total_dbw" row / 10.0)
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
              Expect.isLessThan (Array.pairwise x |> Seq.map (fun (a, b) -> (b - a).Magnitude) |> Seq.max) 0.3 "no jump"
          }
          test "the same seed gives the same bytes, and another gives others" {
              let bytes seed =
                  File.ReadAllBytes(
                      series [ "--duration"; "20s"; "--rate"; "50"; "--seed"; seed ] driving + ".sigmf-data"
                  )
              Expect.isTrue (bytes "7" = bytes "7" && bytes "7" <> bytes "8") "bytes"
          }
          test "the coherent part follows the geometry" {
              let changes = [ earth; "surface.rms_height_m=0"; "model.diffraction=none"; "transmitter.height_m=20" ]
              let name = scratch "gain.csv"
              succeed (
                  [ "series"; plane; "--at"; "2020-01-10"; "--duration"; "2d"; "--rate"; "0.01"; "--out"; name ]
                  @ sets changes
              )
              |> ignore
              let samples, rows = csv name, run plane ("time.step=5000s" :: changes)
              within
                  "a realisation's coherent part against a run"
                  0.03
                  [ for i in 0 .. rows.Length - 1 ->
                        (Complex(samples[50 * i]?re, samples[50 * i]?im) - 1.0 - coherent rows[i]).Magnitude ]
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

/// The page after its scripts have run in a browser.
let rendered (page: string) =
    let flags =
        [ "--headless"
          "--disable-gpu"
          "--disable-quic"
          "--no-first-run"
          "--disable-background-networking"
          "--disable-component-update"
          "--disable-sync" ]
    let asRoot = if Environment.IsPrivilegedProcess then [ "--no-sandbox" ] else []
    let dom =
        program
            "chromium"
            (flags
             @ asRoot
             @ [ $"""--user-data-dir={scratch "profile"}"""
                 "--virtual-time-budget=20000"
                 "--dump-dom"
                 Uri(page).AbsoluteUri ])
    let count = Regex.Count(File.ReadAllText page, "<div class=\"figure\"")
    Expect.stringContains dom $"data-drawn=\"{count}\"" "every figure is drawn"
    Regex.Replace(dom, "<script.*?</script>", "", RegexOptions.Singleline)

let private report =
    testList
        "report"
        [ test "draws every figure offline, opens with the answer, and keeps users' text as text" {
              let hostile = "<img src=x onerror=alert(1)>&amp;<b>"
              let dem = polarDem (hostile + ".tif") 50.0 30 hills
              let folder =
                  runInto
                      (write (hostile + ".toml") planeText)
                      (onPole [ dem ] @ [ earth; "time.start=2020-01-01"; "time.stop=2020-02-01" ])
              let page = rendered (Path.Combine(folder, "report.html"))
              Expect.isFalse (page.Contains "<img") "no element is made from a name"
              Expect.stringContains page "&lt;img src=x onerror=alert(1)&gt;&amp;amp;&lt;b&gt;.tif" "the name is shown"
              Expect.isAscending
                  [ for words in
                        [ "Margin needed"
                          "Power (dBW)"
                          "East (km)"
                          "Azimuth (°"
                          "Delay profile"
                          "link.frequency_hz" ] -> page.IndexOf words ]
                  "order"
              Expect.isGreaterThan (page.IndexOf "Margin needed") 0 "the answer"
          }
          test "10,000 epochs stay under 15 MB, and their gaps stay gaps" {
              let path =
                  Path.Combine(
                      runInto
                          plane
                          [ earth
                            "terrain.extent_m=40"
                            "terrain.spacing_m=10"
                            "model.accuracy=draft"
                            "time.stop=2020-03-19T10:30"
                            "time.step=10m" ],
                      "report.html"
                  )
              Expect.isLessThan (FileInfo path).Length 15_000_000L "bytes"
              Expect.stringContains (rendered path) "Rice factor K" "drawn"
              Expect.stringContains (File.ReadAllText path) "null,null,null" "gaps"
          } ]

[<Tests>]
let tests = testList "output" [ statistics; taps; realisations; report ]

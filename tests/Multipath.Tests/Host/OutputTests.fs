/// Fade statistics, taps, maps and the report.
module Multipath.Tests.OutputTests

open System
open System.IO
open System.Numerics
open System.Text.RegularExpressions
open Expecto
open Multipath.Physics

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
              let month =
                  [ earth; "time.start=2020-01-01"; "time.stop=2020-02-10"; "time.step=12h"; "model.sampling=rows" ]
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
          }
          test "a link through the body is an outage, however little power it needs" {
              let rows =
                  run
                      plane
                      [ "terrain.synthetic=sphere"; "link.required_power_dbw=-300"; "receiver.elevation_deg=[30, -30]" ]
              Expect.equal
                  [ for row in rows -> row["usable"], round row?outage_probability ]
                  [ "1", 0.0; "0", 1.0 ]
                  "usable and outage"
          }
          test "a result never replaces an input" {
              let text = "time_utc,lat,lon\n2020-01-10,0,0\n2020-01-13,0,0\n"
              let track, cases = write "epochs.csv" text, write "cases.csv" casesText
              let driven = [ plane; "--set"; $"transmitter.track='{track}'"; "--out" ]
              refuse [ "is an input" ] ("run" :: driven @ [ Path.GetDirectoryName track ])
              refuse
                  [ "is an input" ]
                  ("series" :: driven @ [ track; "--at"; "2020-01-10"; "--duration"; "2s"; "--rate"; "1" ])
              refuse [ "is an input" ] [ "scatter"; "--cases"; cases; "--plot"; cases ]
              refuse
                  [ "cases.csv" ]
                  [ "study"; plane; "--set"; "study.uncertainty.realizations=2"; "--out"; Path.GetDirectoryName cases ]
              Expect.equal (File.ReadAllText track, File.ReadAllText cases) (text, casesText) "the inputs"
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
              let peak = band 1 |> Array.sortBy Array.last |> Array.last
              Expect.isTrue
                  (peak[0] > 0.0 && peak[0] < 50.0 && abs peak[1] = 5.0)
                  $"the peak is at {peak[0]}, {peak[1]}"
          } ]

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
                        [ "Fade margin"
                          "Power (dBW)"
                          "Azimuth (°"
                          "East (km)"
                          "Delay profile"
                          "link.frequency_hz" ] -> page.IndexOf words ]
                  "order"
              Expect.isGreaterThan (page.IndexOf "Fade margin") 0 "the answer"
          }
          test "no table is clipped on a phone" {
              let folder =
                  runInto
                      plane
                      [ "receiver.kind=station"; "receiver.station=dsn"; "terrain.extent_m=500"; "model.sampling=rows" ]
              let page = File.ReadAllText(Path.Combine(folder, "report.html"))
              let still = Regex.Replace(page, "(?s)<script.*?</script>", "")
              // Chromium's window is never as narrow as a phone, so the page is shown in a frame.
              let count =
                  "const all = [...contentDocument.querySelectorAll('.table')];"
                  + "parent.document.title = all.filter(t => t.scrollWidth > t.clientWidth).length + ' clipped of ' + all.length"
              let framed =
                  $"""<body data-drawn="0"><iframe width="375" onload="{count}" srcdoc="{Net.WebUtility.HtmlEncode(still.Replace("<details", "<details open"))}">"""
              Expect.isMatch (rendered (write "phone.html" framed)) @"<title>0 clipped of [1-9]" "the tables"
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
                            "model.sampling=rows"
                            "time.stop=2020-03-19T10:30"
                            "time.step=10m" ],
                      "report.html"
                  )
              Expect.isLessThan (FileInfo path).Length 15_000_000L "bytes"
              Expect.stringContains (rendered path) "Rice factor K" "drawn"
              Expect.stringContains (File.ReadAllText path) "null,null,null" "gaps"
          } ]

[<Tests>]
let tests = testList "output" [ statistics; taps; report ]

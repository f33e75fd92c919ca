/// What the user sees: the verdict, the budget, the pages of each kind of link, and coverage.
module Multipath.Tests.ReportTests

open System
open System.IO
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto

let private read (folder: string) (name: string) = File.ReadAllText(Path.Combine(folder, name))

let private summary (folder: string) = JsonNode.Parse(read folder "summary.json")

let private result (folder: string) (key: string) = (summary folder).["results"].[key]

/// What a command prints, and the folder that it wrote.
let private shown (command: string list) (changes: string list) =
    let folder = scratch "results"
    succeed (command @ [ "--out"; folder ] @ sets changes), folder

let private printed (pattern: string) (text: string) =
    let found = Regex.Match(text, pattern)
    Expect.isTrue found.Success $"{pattern} in {text}"
    float found.Groups[1].Value

/// A page's body without its scripts.
let private prose (folder: string) =
    let page = read folder "report.html"
    page[page.IndexOf "<body>" .. page.IndexOf "<script" - 1]

let private figures (folder: string) =
    let data = Regex.Match(read folder "report.html", "id=\"data\">(.*?)</script>").Groups[1].Value
    JsonNode.Parse(data).["figures"].AsArray()

let private traces (figure: JsonNode) = figure.["data"].AsArray()

let private traceNames (folder: string) =
    [ for figure in figures folder do
          for trace in traces figure -> string trace.["name"] ]

let private small = [ "terrain.extent_m=400"; "model.accuracy=draft" ]

/// Ground of ε = 1 reflects nothing, so a link that is well clear of it is in free space.
let private clear = [ "surface.permittivity=1"; "surface.rms_height_m=0" ] @ small

let private radio (rate: float) =
    [ $"link.data_rate_bps={rate}"
      "link.required_ebn0_db=4"
      "link.losses_db=1.5"
      "link.noise_temperature_k=150" ]

/// From so tall a mast, the ripple that the skyline diffracts is under 0.003 dB.
let private overhead =
    clear
    @ [ "receiver.elevation_deg=60"; "receiver.range_m=1e6"; "transmitter.power_w=2"; "transmitter.height_m=2000" ]

/// The rate that `overhead` carries between isotropic antennas, by Friis's formula.
let private friisRate =
    let power = 2.0 * (wavelength / (4.0 * Math.PI * 1e6)) ** 2.0
    power / (1.380649e-23 * 150.0) / 10.0 ** ((4.0 + 1.5) / 10.0)

let private month = [ earth; "time.start=2020-01-01"; "time.stop=2020-01-29"; "time.step=1d" ] @ small

let private mast =
    [ "receiver.kind=surface"
      "receiver.latitude_deg=-86.004"
      "receiver.longitude_deg=2"
      "receiver.height_m=8" ]

let private verdicts =
    testList
        "verdict"
        [ test "a link in free space closes, or fails, by Friis's margin" {
              for rate, opening, verdict in
                  [ 1e3, @"^The link closes with (\S+) dB to spare\.", "closes"
                    1e6, @"^The link does not close: it is (\S+) dB short\.", "fails" ] do
                  let output, folder = shown [ "run"; plane ] (overhead @ radio rate)
                  let margin = decibels (friisRate / rate)
                  near 0.06 (abs margin) (printed opening output)
                  Expect.equal (string (result folder "verdict")) verdict "the verdict"
                  within
                      "the link margin, promised rate and closing power in free space, against Friis, dB"
                      0.01
                      [ float (result folder "link_margin_db") - margin
                        decibels (float (result folder "promised_rate_bps") / friisRate)
                        decibels (float (result folder "closing_power_w") / 2.0) + margin ]
                  Expect.stringContains (prose folder) (output.Split('\n')[0]) "the page's verdict"
          }
          test "the printed power, and the printed rate, each just close a failing link" {
              let output, _ = shown [ "run"; plane ] (month @ radio 2.0)
              let power = printed @"raise the power from 1 W to (\S+) W" output
              let rate = printed @"data rate from 2 bit/s to (\S+) bit/s" output
              for remedy in [ $"transmitter.power_w={power}" :: radio 2.0; radio rate ] do
                  let margin = float (result (runInto plane (month @ remedy)) "link_margin_db")
                  Expect.isTrue (margin >= 0.0 && margin < 0.05) $"{remedy} leaves {margin} dB"
          }
          test "a link that closes says first for how much of the time it is in view" {
              let output, folder = shown [ "run"; plane ] (month @ radio 0.001)
              let share = printed @"^The link closes .* only while the receiver is in view, which is (\d+) %" output
              let rows = table folder "epochs.csv"
              // Each of the month's two crossings of the skyline is within half a day of an epoch.
              near (100.0 / 28.0) (100.0 * Array.averageBy (fun row -> row?in_view) rows) share
              Expect.equal (string (result folder "verdict")) "closes-in-view" "the verdict"
              let parts = [ "availability"; "lost_out_of_view_share"; "lost_to_fades_share" ]
              near 1e-9 1.0 (parts |> List.sumBy (result folder >> float))
              Expect.contains (traceNames folder) "out of view" "the shading"
          }
          test "no headline is missing and no chart is empty, whatever the link" {
              let below = [ "terrain.synthetic=sphere"; "receiver.elevation_deg=[-30, -20]" ]
              let crossed =
                  [ "transmitter.polarization=h"; "receiver.polarization=v"; "receiver.elevation_deg=[30, 40]" ]
              let links =
                  [ "never in view", below
                    "never in view", "model.diffraction=knife-edge" :: below
                    "no signal", clear @ crossed
                    "The link", crossed
                    "no gain", clear @ [ "transmitter.antenna=dipole"; "receiver.elevation_deg=90" ]
                    "The link", [ "receiver.elevation_deg=[-30, 5, 30]" ]
                    "The link", mast ]
              for words, changes in links do
                  for level in [ []; radio 1.0 ] do
                      let output, folder = shown [ "run"; plane ] (small @ changes @ level)
                      Expect.stringContains output words $"{changes}"
                      for text in [ output; prose folder ] do
                          Expect.isFalse (Regex.IsMatch(text, @"\bnone\b|NaN|Infinity|∞|<b></b>")) $"{changes}: {text}"
                      for figure in figures folder do
                          let hasValues (trace: JsonNode) =
                              let values = if isNull trace.["z"] then trace.["y"] else trace.["z"]
                              isNull trace.["yaxis"] && Regex.IsMatch(values.ToJsonString(), @"\d")
                          Expect.exists (traces figure) hasValues $"""{changes}: {figure.["layout"]}"""
          } ]

let private budget =
    test "the printed budget adds up, to the margins of epochs.csv" {
        for level in [ radio 1.0; [ "link.required_power_dbw=-200"; "link.losses_db=0.333" ] ] do
            let output, folder =
                shown [ "run"; plane ] (month @ [ "transmitter.antenna=patch"; "model.sampling=rows" ] @ level)
            let lines = Regex.Matches(output, @"^([= ]) \S.*  +(-?\d+\.\d\d) +(-?\d+\.\d\d)$", RegexOptions.Multiline)
            Expect.isGreaterThan lines.Count 10 output
            for column, epoch in [ 2, "median_time_utc"; 3, "worst_time_utc" ] do
                let mutable sum = 0m
                for line in lines do
                    let figure = decimal line.Groups[column].Value
                    if line.Groups[1].Value = "=" then Expect.equal figure sum line.Value else sum <- sum + figure
                    Expect.stringContains (prose folder) $">{line.Groups[column].Value}<" "the page's budget"
                let time = string (summary folder).["budget"].[epoch]
                let row = table folder "epochs.csv" |> Array.find (fun row -> row["time_utc"] = time)
                // Each of eleven lines is rounded by at most 0.005 dB.
                near 0.055 row?link_margin_db (float sum)
    }

let private pages =
    testList
        "page"
        [ test "a fixed surface link shows its path and no series" {
              let folder = runInto plane (small @ mast)
              Expect.containsAll (traceNames folder) [ "ground"; "direct ray"; "first Fresnel zone" ] "the path"
              Expect.isFalse (List.contains "mean" (traceNames folder)) "no series"
              Expect.stringContains ((figures folder).[0].ToJsonString()) "Field over free space" "the field"
          }
          test "a traverse is coloured by the margins of epochs.csv" {
              let changes = [ northward 1.0 60.0; "time.stop=2020-01-10T00:01:00Z"; "time.step=20s" ]
              let folder = runInto plane (small @ changes @ radio 1.0)
              let dots = traces ((figures folder).[0]) |> Seq.find (fun trace -> string trace.["name"] = "margin")
              let rows = table folder "epochs.csv"
              for i, row in Array.indexed rows do
                  near 1e-4 row?link_margin_db (float dots.["marker"].["color"].[i])
                  near 0.01 (20.0 * float i) (float dots.["y"].[i] - float dots.["y"].[0])
          }
          test "several stations are listed, with their handovers, and shown on the chart" {
              let day = [ "receiver.kind=station"; "receiver.station=dsn"; "time.stop=2020-01-11"; "time.step=2h" ]
              let output, folder = shown [ "run"; plane ] (small @ day @ [ "transmitter.latitude_deg=0" ])
              let used = table folder "epochs.csv" |> Array.map (fun row -> row["station"])
              let changes = used |> Array.pairwise |> Array.filter (fun (before, after) -> before <> after)
              let listed = (summary folder).["stations"].["handovers"].AsArray()
              Expect.sequenceEqual
                  [ for each in listed -> string each.["from"], string each.["to"] ]
                  changes
                  "handovers"
              Expect.stringContains output $"{changes.Length} handovers" "the terminal"
              Expect.containsAll (traceNames folder) (Array.distinct used) "the chart"
          }
          test "an uncertainty study gives a range for availability and for the link margin" {
              let draws = [ "study.uncertainty.realizations=4"; "study.uncertainty.roughness_percent=30" ]
              let output, folder = shown [ "study"; plane ] (small @ draws @ radio 0.1)
              for label, key in [ "Availability", "availability"; "Link margin", "link_margin_db" ] do
                  Expect.isMatch output $"{label} .* to .* from the 5th to the 95th" label
                  let range = (summary folder).["uncertainty"].[0].[key]
                  Expect.isLessThan (float range.["p05"]) (float range.["p95"]) key
          }
          test "every command's help has an example" {
              for command in
                  [ "run"; "coverage"; "init"; "check"; "inspect"; "series"; "study"; "merge"; "scatter"; "sphere" ] do
                  Expect.isMatch
                      (succeed [ command; "--help" ])
                      $@"Examples?:\s+multipath-sim [\s\S]*{command} "
                      command
          } ]

let private coverage =
    /// The mast is 100 m along +y from the pole, where the map's metres are true.
    let nearPole (dem: string) =
        let latitude = -90.0 + 100.0 / 1737400.0 / radians 1.0
        onPole [ dem ]
        @ [ "link.frequency_hz=4e8"; "receiver.kind=surface"; $"receiver.latitude_deg={latitude}" ]
        @ [ "receiver.longitude_deg=0"; "receiver.height_m=8" ]
    let square = [ "--size-m"; "400"; "--spacing-m"; "50" ]
    testList
        "coverage"
        [ test "GDAL finds each layer round the mast, with Friis's level and margin in it" {
              let dem = polarDem "level.tif" 20.0 30 (fun _ _ -> 0.0)
              // Smooth ground has no fading, so the power is the steady one.
              let changes =
                  nearPole dem @ [ "link.required_power_dbw=-70"; "link.losses_db=2"; "surface.rms_height_m=0" ]
              let output, folder = shown ([ "coverage"; plane ] @ square) changes
              let at (layer: string) (x: float) (y: float) =
                  program
                      "gdallocationinfo"
                      [ "-valonly"; "-geoloc"; Path.Combine(folder, layer + ".tif"); $"{x}"; $"{y}" ]
                  |> float
              let corner =
                  JsonNode.Parse(program "gdalinfo" [ "-json"; Path.Combine(folder, "level_dbw.tif") ]).["geoTransform"]
              near 0.01 -225.0 (float corner.[0])
              near 0.01 325.0 (float corner.[3])
              for x, y in [ 200.0, 100.0; -100.0, -50.0 ] do
                  let range = sqrt (x * x + (y - 100.0) ** 2.0 + 3.0 ** 2.0)
                  let free = 2.0 * decibels (299792458.0 / 4e8 / (4.0 * Math.PI * range))
                  let level = at "level_dbw" x y
                  near 0.01 free (level - at "terrain_gain_db" x y)
                  near 1e-4 (level - 2.0 + 70.0) (at "link_margin_db" x y)
              for text in [ output; prose folder ] do
                  Expect.stringContains text "with diffuse fading" "what the power is"
              Expect.containsAll (traceNames folder) [ "mast"; "edge of the usable area" ] "the marks"
              Expect.equal (int (summary folder).["format_version"]) 1 "the version"
          }
          test "users' text stays text" {
              let hostile = "<img src=x onerror=alert(1)>&amp;<b>"
              let dem = polarDem (hostile + ".tif") 20.0 30 hills
              let scenario = write (hostile + ".toml") planeText
              for command in [ [ "coverage"; scenario ] @ square; [ "run"; scenario ] ] do
                  let _, folder = shown command ("surface.type=lunar" :: "model.accuracy=draft" :: nearPole dem)
                  Expect.isFalse ((read folder "report.html").Contains "<img src=x") "no element is made from a name"
                  Expect.stringContains
                      (prose folder)
                      "&lt;img src=x onerror=alert(1)&gt;&amp;amp;&lt;b&gt;.tif"
                      "the name"
          }
          test "bad input gives one message, and leaves no folder" {
              let folder = scratch "results"
              let map (size: string) (spacing: string) (changes: string list) =
                  [ "coverage"; plane; "--size-m"; size; "--spacing-m"; spacing; "--out"; folder ] @ sets changes
              refuse [ "receiver.kind" ] (map "400" "50" [])
              refuse [ "--size-m" ] (map "wide" "50" mast)
              refuse [ "size" ] (map "-400" "50" mast)
              refuse [ "spacing" ] (map "400" "0" mast)
              refuse [ "--spacing-m" ] [ "coverage"; plane; "--size-m"; "400" ]
              Expect.isFalse (Directory.Exists folder) "the folder"
          } ]

[<Tests>]
let tests = testList "report" [ verdicts; budget; pages; coverage ]

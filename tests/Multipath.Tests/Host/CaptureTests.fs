/// Recordings of several captures, and their metadata.
module Multipath.Tests.CaptureTests

open System
open System.IO
open System.Numerics
open System.Security.Cryptography
open System.Text.Json.Nodes
open Expecto
open Multipath.Tests.Captures

/// A recording of ones at 1 kHz. The JSON is written with apostrophes for quotes.
let private ones (count: int) (extra: string) (captures: string list) =
    let path = recording 1e3 (Array.create count Complex.One)
    let listed = captures |> List.map (fun capture -> "{" + capture + "}") |> String.concat ","
    let text =
        "{'global': {'core:datatype': 'cf32_le', 'core:sample_rate': 1000"
        + extra
        + "}, 'captures': ["
        + listed
        + "], 'annotations': [{'core:sample_start': 9007199254740993, 'core:label': 'a−b'}]}"
    File.WriteAllText(path, text.Replace(''', '"'))
    path

let private apply (changes: string list) (options: string list) (input: string) =
    let name = scratch "out"
    succeed ([ "series"; plane; "--apply"; input; "--out"; name ] @ options @ sets changes) |> ignore
    readSamples (name + ".sigmf-data"), name

let private meta (name: string) = JsonNode.Parse(File.ReadAllText(name + ".sigmf-meta"))

let private at (start: int) (clock: string) =
    $"'core:sample_start': {start}, 'core:datetime': '2020-01-10T{clock}Z'"

let private mirrored =
    [ "surface.rms_height_m=0"
      "surface.permittivity=pec"
      "model.diffraction=none"
      "transmitter.polarization=h"
      "receiver.polarization=h" ]

let private relay =
    mirrored
    @ [ "transmitter.latitude_deg=0"
        "transmitter.longitude_deg=0"
        "receiver.kind=orbit"
        "receiver.semi_major_axis_m=1837400"
        "receiver.inclination_deg=90"
        "receiver.mean_anomaly_deg=-10" ]

/// The direct ray and its image in a perfect conductor, under the 5 m mast.
let private twoRays (frequency: float) (elevation: float) =
    1.0 - Complex.FromPolarCoordinates(1.0, -Math.Tau * frequency / 299792458.0 * 10.0 * sin (radians elevation))

/// The relay's gain at the start, and after 61 s.
let private passing =
    lazy
        (run plane (relay @ [ "time.stop=2020-01-10T00:01:01Z"; "time.step=61s" ])
         |> Array.map (fun row -> twoRays 2.2e9 row?elevation_deg))

let private times =
    testList
        "time"
        [ for name, extra, captures, options in
              [ "its own", "", [ at 0 "00:00:00"; at 100 "00:01:01" ], []
                "counted from the offset", ", 'core:offset': 5000", [ at 5000 "00:00:00"; at 5100 "00:01:01" ], []
                "counted from the file", ", 'core:offset': 5000", [ at 0 "00:00:00"; at 100 "00:01:01" ], []
                "after lost samples",
                "",
                [ at 0 "00:00:00"; "'core:sample_start': 100, 'core:global_index': 61000" ],
                []
                "before the first that is given",
                "",
                [ "'core:sample_start': 0"; at 100 "00:01:01" + ", 'core:global_index': 61000" ],
                []
                "moved by --at", "", [ at 0 "07:00:00"; at 100 "07:01:01" ], [ "--at"; "2020-01-10" ] ] do
              test name {
                  let samples, _ = apply relay options (ones 200 extra captures)
                  Expect.hasLength samples 200 "samples"
                  Expect.isGreaterThan (passing.Value[0] - passing.Value[1]).Magnitude 0.3 "the two times differ"
                  within
                      "each capture of a recording against two rays at its own time"
                      0.03
                      [ (samples[0] - passing.Value[0]).Magnitude; (samples[100] - passing.Value[1]).Magnitude ]
              } ]

let private rules =
    testList
        "rule"
        [ test "a capture has its own frequency, or its step from the first" {
              for first, carrier in [ 2.21e9, 2.21e9; 7e7, 2.2e9; 0.0, 2.2e9 ] do
                  let captures =
                      [ at 0 "00:00:00" + $", 'core:frequency': {first}"
                        $"'core:sample_start': 50, 'core:frequency': {first + 3e7}" ]
                  let samples, _ = apply ("receiver.elevation_deg=30" :: mirrored) [] (ones 100 "" captures)
                  within
                      "each capture of a recording against two rays at its own frequency"
                      0.03
                      [ (samples[25] - twoRays carrier 30.0).Magnitude
                        (samples[75] - twoRays (carrier + 3e7) 30.0).Magnitude ]
          }
          test "fading runs on across captures, and is drawn anew after a long drive" {
              let driving = [ northward 1.0 100.0; "receiver.elevation_deg=25"; "model.diffraction=none" ]
              let faded count captures = apply driving [] (ones count "" captures) |> fst
              let whole = faded 600 [ at 0 "00:00:00" ]
              Expect.equal (faded 600 [ at 0 "00:00:00"; at 300 "00:00:00.3" ]) whole "with no gap"
              let gapped = faded 300 [ at 0 "00:00:00"; at 100 "00:00:00.4" ]
              near 1e-3 0.0 (gapped[200] - whole[500]).Magnitude
              let later = faded 200 [ at 0 "00:00:00"; at 100 "00:01:00" ]
              Expect.isGreaterThan (later[150] - later[50]).Magnitude 0.03 "the same fading is not repeated"
          }
          test "a channel that stands still fades alike in every capture" {
              let samples, _ = apply [] [] (ones 200 "" [ at 0 "00:00:00"; at 100 "05:00:00" ])
              near 1e-6 0.0 (samples[150] - samples[50]).Magnitude
          }
          test "metadata is kept, but for what no longer holds" {
              let extra =
                  ", 'core:version': '1.0.0', 'core:offset': 7, 'core:author': 'Zoë', 'core:description': 'bench', "
                  + "'core:recorder': 'rx', 'core:sha512': 'ab', 'core:data_doi': '10.1/x', 'antenna:gain': 3.50, "
                  + "'core:extensions': [{'name': 'antenna', 'version': '1.0.0', 'optional': false}]"
              let input =
                  ones
                      20
                      extra
                      [ at 7 "00:00:00.123456789" + ", 'core:frequency': 2.2e9, 'x:y': [1]"; at 17 "00:00:09" ]
              let _, name = apply mirrored [] input
              let before = JsonNode.Parse(File.ReadAllText input)
              let after = meta name
              let field (root: JsonNode) (key: string) = root["global"].[key]
              for key in [ "captures"; "annotations" ] do
                  Expect.isTrue (JsonNode.DeepEquals(before[key], after[key])) key
              for key in [ "core:version"; "core:offset"; "core:author"; "core:description"; "antenna:gain" ] do
                  Expect.isTrue (JsonNode.DeepEquals(field before key, field after key)) key
              Expect.equal
                  [ for each in (field after "core:extensions").AsArray() -> string each["name"] ]
                  [ "antenna"; "multipath" ]
                  "extensions"
              Expect.equal
                  (string (field after "core:sha512"))
                  (Convert.ToHexStringLower(SHA512.HashData(File.ReadAllBytes(name + ".sigmf-data"))))
                  "the new checksum"
              Expect.isNull (field after "core:data_doi") "the old data's DOI"
              let _, moved = apply mirrored [ "--at"; "2020-01-11" ] input
              Expect.equal
                  (string (meta moved).["captures"].[1].["core:datetime"])
                  "2020-01-11T00:00:08.8765432Z"
                  "--at"
          }
          test "captures out of order, or with no time at all, are refused" {
              let series captures =
                  [ "series"; plane; "--apply"; ones 20 "" captures; "--out"; scratch "out" ]
              refuse [ "capture 2"; "rising order" ] (series [ at 10 "00:00:00"; at 0 "00:00:01" ])
              refuse [ "--at"; "core:datetime" ] (series [ "'core:sample_start': 0" ])
          } ]

[<Tests>]
let tests = testList "capture" [ times; rules ]

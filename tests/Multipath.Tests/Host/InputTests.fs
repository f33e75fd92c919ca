/// Files as people save them, mistakes, and damage.
module Multipath.Tests.InputTests

open System
open System.IO
open System.Text
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common

let private saved (name: string) (bytes: byte[]) =
    let path = scratch name
    File.WriteAllBytes(path, bytes)
    path

let private utf8 (text: string) = Encoding.UTF8.GetBytes text

let private encodings (text: string) =
    [ Array.append (Encoding.UTF8.GetPreamble()) (Encoding.UTF8.GetBytes text)
      Array.append (Encoding.Unicode.GetPreamble()) (Encoding.Unicode.GetBytes text)
      Encoding.BigEndianUnicode.GetBytes text
      Encoding.Latin1.GetBytes("Caf\u00e9 warnings, by me\n\n" + text)
      Encoding.UTF8.GetBytes(text.Replace("\n", "\r\n"))
      Encoding.UTF8.GetBytes(text.Replace("\n", "\n\n"))
      Encoding.UTF8.GetBytes(text.ToUpperInvariant()) ]

let private spreadsheets (text: string) =
    let quoted = text.Trim().Split('\n') |> Array.map (fun line -> "\"" + line.Replace(",", "\",\"") + "\"")
    [ text.Replace(',', ';').Replace('.', ',')
      text.Replace(',', '\t')
      text.Replace(",", ", ")
      text + ",,\n"
      String.Join('\n', quoted) ]
    |> List.map utf8

let private asSaved =
    let same name (text: string) (variants: byte[] list) (result: string -> string) =
        test $"{name} gives one result however it is saved" {
            let expected = result (write name text)
            variants |> List.iteri (fun i bytes -> Expect.equal (result (saved name bytes)) expected $"variant {i}")
        }
    let table changes scenario =
        File.ReadAllText(Path.Combine(runInto scenario ("terrain.extent_m=200" :: changes), "epochs.csv"))
    let typed =
        [ planeText.Replace("0.25", "0,25")
          planeText.Replace("\"plane\"", "\u201Cplane\u201D")
          planeText.Replace("3.7-0.01j", "3.7 \u2212 0.01 i") ]
    testList
        "as saved"
        [ same "s.toml" planeText (encodings planeText @ List.map utf8 typed) (table [ earth ])
          same "cases.csv" casesText (encodings casesText @ spreadsheets casesText) (fun path ->
              succeed [ "scatter"; "--cases"; path ])
          same "track.csv" trackText (encodings trackText @ spreadsheets trackText) (fun path ->
              succeed [ "inspect"; path ])
          same "p.csv" csvPattern (encodings csvPattern @ spreadsheets csvPattern) (fun path ->
              table [ $"transmitter.antenna.file='{path}'" ] plane)
          for name, text in [ "p.msi", msiPattern; "p.cut", graspPattern; "p.out", necPattern; "o.oem", oemText ] do
              same name text (encodings text) (fun path -> succeed [ "inspect"; path ])
          test "the usual spellings of a time" {
              for text in
                  [ "2026-03-14T15:09:00Z"
                    "2026-03-14 15:09"
                    "2026/3/14 15:09:00 UTC"
                    "2026-073T15:09:00"
                    "2026:073:15:09:00.000"
                    "2026-073/15:09:00"
                    "14.03.2026 15:09"
                    "14/03/2026 15:09"
                    "3/14/2026 3:09 PM"
                    "2026 MAR 14 15:09:00"
                    "14-Mar-2026 15:09"
                    "March 14, 2026 15:09"
                    "20260314T150900Z"
                    "2026-03-14T17:39:00+02:30"
                    "2026-03-14T10:09-05" ] do
                  Expect.equal (Times.Instant(text, "x")) (DateTime(2026, 3, 14, 15, 9, 0)) text
              for text in [ "1.5h"; "90m"; "1h 30min"; "5400"; "0,0625 d" ] do
                  near 1e-9 5400.0 (Times.Duration(text, "x"))
          }
          test "the spellings of a permittivity" {
              for text in [ "3.7-0.01j"; "3.7 - 0.01i"; "3.7-j0.01"; "(3.7-1e-2J)"; "3,7-0,01j"; "3.7+0.01i" ] do
                  let notes = WarningLog()
                  Expect.equal (Values.Lossy(text, "x", notes)) (Numerics.Complex(3.7, -0.01)) text
                  Expect.equal notes.All.Count (if text.Contains '+' then 1 else 0) "a positive part is noted"
              Expect.equal (Values.Lossy("4", "x", WarningLog())).Real 4.0 "a plain number"
          } ]

let private mistakes =
    let dem = lazy (spikeTiff ())
    testList
        "mistake"
        [ for change, words in
              [ "link.frequncy_hz=2e9", [ "frequncy_hz"; "Did you mean link.frequency_hz?" ]
                "transmitter.height=2", [ "Did you mean transmitter.height_m?" ]
                "link.frequency_hz=2.2", [ "plane.toml"; "link.frequency_hz"; "2.2 GHz" ]
                "transmitter.height_m=-1", [ "plane.toml"; "transmitter.height_m"; "-1"; "from 0.01" ]
                "transmitter.latitude_deg=nan", [ "latitude_deg" ]
                "transmitter.height_m=[1,2]", [ "study.sweep" ]
                "terrain.extent_m=6,000", [ "thousands" ]
                "terrain.spacing_m=0.01", [ "extent_m"; "facets"; "GB" ]
                "terrain.dem=nothing.tif", [ "terrain.dem"; "nothing.tif"; "no such file" ]
                "surface.permittivity=wet", [ "surface.permittivity"; "wet" ]
                "model.scattering=aeim", [ "Did you mean aiem?" ]
                "model.diffraction=delta-bullington", [ "both ends" ]
                "time.start=01/02/2020", [ "ambiguous" ]
                "time.stop=2019-01-01", [ "before time.start" ]
                "time.step=0.001s", [ "epochs"; "2,000,000" ]
                "format_version=2", [ "format_version" ] ] do
              test change { refuse words [ "check"; plane; "--set"; earth; "--set"; change ] }
          test "a site off the DEM is told what the DEM covers" {
              refuse
                  [ "outside"; "spike.tif"; "latitudes -90 to -89.9" ]
                  [ "run"; plane; "--out"; scratch "r"; "--set"; $"terrain.dem='{dem.Value}'" ]
          }
          test "an empty word, a bare folder and a range in another order are refused" {
              refuse [ "--out"; "empty" ] [ "run"; plane; "--out"; "" ]
              refuse
                  [ "names no file" ]
                  [ "series"
                    plane
                    "--at"
                    "2020-01-10"
                    "--duration"
                    "1s"
                    "--rate"
                    "1"
                    "--out"
                    scratch "x" + "/" ]
              refuse [ "whole number" ] [ "run"; plane; "--threads"; "abc" ]
              refuse
                  [ "step last" ]
                  [ "scatter"
                    "--model"
                    "go"
                    "--ks"
                    "3"
                    "--kl"
                    "9"
                    "--permittivity"
                    "4"
                    "--theta-i-deg"
                    "0:5:80" ]
          }
          test "a broken or repeated line is named" {
              refuse [ "s.toml, line 2" ] [ "check"; write "s.toml" (planeText.Replace("2.2e9", "2.2 GHz")) ]
              refuse
                  [ "s.toml, line 3" ]
                  [ "check"; write "s.toml" (planeText.Replace("2.2e9", "2.2e9\nfrequency_hz = 8e9")) ]
              refuse [ "s.toml" ] [ "check"; write "s.toml" ("a = " + String('[', 5000)) ]
              refuse
                  [ "cases.csv, line 3"; "exponential" ]
                  [ "scatter"; "--cases"; write "cases.csv" (casesText.Replace("go,gaussian", "go,exponential")) ]
              refuse
                  [ "track.csv, line 3"; "Sort" ]
                  [ "inspect"; write "track.csv" (trackText.Replace("13T00:10", "12T00:10")) ]
          }
          test "the command line's own mistakes" {
              refuse [ "Did you mean run?" ] [ "rnu" ]
              refuse [ "Did you mean --out?" ] [ "run"; "--ot"; "x" ]
              refuse [ "--threads" ] [ "run"; "--threads"; "0" ]
              refuse [ "already exists" ] [ "init"; plane ]
              refuse
                  [ "5,000,000" ]
                  [ "scatter"
                    "--model"
                    "go"
                    "--ks"
                    "1:100:1e-9"
                    "--kl"
                    "9"
                    "--permittivity"
                    "3"
                    "--theta-i-deg"
                    "3" ]
          }
          test "a failed run leaves earlier results as they were" {
              let folder = runInto plane [ "link.bandwidth_hz=1e6" ]
              let contents () =
                  Directory.GetFileSystemEntries folder
                  |> Array.sort
                  |> Array.map (fun path -> path, File.ReadAllBytes path)
              let before = contents ()
              // The track's first row is on the DEM and its second on a hole, so this fails midway.
              let holed = polarDem "holed.tif" 100.0 20 (fun _ y -> if y > 550.0 then nan else 0.0)
              let track = write "t.csv" "time,lat,lon\n2020-01-10,-90,0\n2020-01-12,-89.97,0\n"
              refuse
                  [ "t.csv"; "no-data" ]
                  ([ "run"; plane; "--out"; folder ] @ sets [ $"terrain.dem='{holed}'"; $"transmitter.track='{track}'" ])
              Expect.isTrue (contents () = before) "the folder"
              succeed [ "run"; plane; "--out"; folder ] |> ignore
              Expect.isFalse (File.Exists(Path.Combine(folder, "taps.csv"))) "an outdated table is removed"
          } ]

/// Cuts a file short, or overwrites a few bytes, most often near its ends, where the structure is.
let private damage (bytes: byte[]) (seed: Seed) =
    let draw (index: int) (count: int) = int (seed.Uniform(int64 index) * float count)
    let copy = if draw 0 4 = 0 then bytes[.. draw 1 bytes.Length] else Array.copy bytes
    for i in 1 .. (if copy.Length < bytes.Length then 0 else 1 + draw 2 3) do
        let offset = draw (10 + i) (min copy.Length 600)
        let at = [| offset; copy.Length - 1 - offset; draw (20 + i) copy.Length |].[draw (30 + i) 3]
        copy[at] <-
            [| 0uy; 255uy; 127uy; byte '9'; byte '"'; byte '\n'; byte '-'; byte (draw (40 + i) 256) |].[draw (50 + i) 8]
    copy

let private damaged =
    let inspect path = [ "inspect"; path ]
    let text name contents = name, (fun () -> write name contents), inspect
    let gdal name (options: string) =
        name,
        (fun () ->
            let path = scratch name in
            program "gdal_translate" (List.ofArray (options.Split ' ') @ [ spikeTiff (); path ]) |> ignore
            path),
        inspect
    testList
        "damage"
        [ for name, make, arguments in
              [ "lzw.tif", spikeTiff, inspect
                gdal "big.tif" "-co BIGTIFF=YES -co TILED=YES -co COMPRESS=ZSTD -co PREDICTOR=3"
                gdal "deflate.tif" "-ot Int16 -co COMPRESS=DEFLATE -co PREDICTOR=2"
                "pds3", (fun () -> labelled "spike.lbl" pds3Label), inspect
                "pds4", (fun () -> labelled "spike.xml" pds4Label), inspect
                for kind in [ 2; 8; 13 ] do
                    $"spk {kind}", (fun () -> spk kind false), inspect
                text "x.tf" frameKernel
                text "o.oem" oemText
                text "p.csv" csvPattern
                text "p.msi" msiPattern
                text "p.cut" graspPattern
                text "p.out" necPattern
                text "track.csv" trackText
                "cases", (fun () -> write "c.csv" casesText), (fun path -> [ "scatter"; "--cases"; path ])
                "scenario",
                (fun () -> write "s.toml" planeText),
                (fun path -> [ "check"; path; "--set"; earth; "--set"; "terrain.extent_m=100" ])
                "sigmf",
                (fun () -> recording 1e3 (Array.create 8 Numerics.Complex.One)),
                (fun path ->
                    [ "series"
                      plane
                      "--apply"
                      path
                      "--at"
                      "2020-01-10"
                      "--out"
                      beside path "out"
                      "--set"
                      "terrain.extent_m=100" ]) ] do
              let sample = lazy (let path = make () in path, File.ReadAllBytes path)
              law $"damage to {name} gives a result or exit 2" 0.0 150 (Gen.choose (0, Int32.MaxValue - 1)) (fun seed ->
                  let path, bytes = sample.Value
                  File.WriteAllBytes(path, damage bytes { Value = uint64 seed })
                  let before = GC.GetAllocatedBytesForCurrentThread()
                  let code, _, errors = cli (arguments path)
                  Expect.isTrue (code = 0 || (code = 2 && errors.Trim().Split('\n').Length = 1)) errors
                  if GC.GetAllocatedBytesForCurrentThread() - before < 200_000_000L then 0.0 else 1.0) ]

[<Tests>]
let tests = testList "input" [ asSaved; mistakes; damaged ]

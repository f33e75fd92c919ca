/// The examples in Python and Octave, and the document of the SigMF extension.
module Multipath.Tests.ScriptExampleTests

open System
open System.IO
open System.Numerics
open System.Text.Json
open Expecto

/// Runs a program in a folder of its own, with this build on the PATH. Returns its table, once it has drawn its figure.
let private sweep (words: string list) =
    let figure = scratch "sweep.png"
    let path = AppContext.BaseDirectory + ":" + Environment.GetEnvironmentVariable "PATH"
    let output = program "env" ([ "-C"; Path.GetDirectoryName figure; $"PATH={path}" ] @ words)
    Expect.equal (File.ReadAllBytes figure).[1..3] "PNG"B "the figure"
    Array.exactlyOne (records output)

let private example (name: string) = Path.Combine(root, "docs/examples", name)

/// The direct and the image ray of the examples' 1.5 m mast, in dB over free space.
let private twoRays = amplitudeDb (1.0 + imageRay "h" 401e6 1.5 8.0)

[<Tests>]
let tests =
    testList
        "script examples"
        [ test "Python sweeps a scenario from standard input" {
              program "/usr/bin/python3" [ "--version" ] |> ignore
              let freeSpace = 10.0 + 2.0 * decibels (299792458.0 / 401e6 / (4.0 * Math.PI * 1e6))
              // The ground's slight roughness scatters a little, and the promise allows for it.
              let row = sweep [ "/usr/bin/python3"; example "sweep.py"; "1.5" ]
              near 0.3 (freeSpace + twoRays + 150.0) row?link_margin_db
          }
          test "Octave sums the taps" {
              program "octave-cli" [ "--version" ] |> ignore
              let row = sweep [ "octave-cli"; "-q"; "--eval"; $"""heights_m = 1.5; source('{example "sweep.m"}')""" ]
              near 0.05 twoRays row?gain_db
          }
          test "the extension's document names every field that a recording is given" {
              let captures =
                  """[{"core:sample_start": 0, "core:frequency": 7e7}, {"core:sample_start": 4, "core:frequency": 1e9}]"""
              let input = recording 100.0 (Array.create 8 Complex.One)
              let described = "\"core:recorder\": \"a radio\", \"core:description\": \"a tone\", \"core:datatype\""
              File.WriteAllText(
                  input,
                  File
                      .ReadAllText(input)
                      .Replace("\"core:datatype\"", described)
                      .Replace("\"captures\": []", $"\"captures\": {captures}")
              )
              let name = scratch "faded"
              let changes = sets [ "terrain.extent_m=200"; "model.accuracy=draft" ]
              let code, _, errors =
                  cli ([ "series"; plane; "--apply"; input; "--at"; "2020-01-10T00:00:00Z"; "--out"; name ] @ changes)
              Expect.equal code 0 errors
              for words in [ "The recording's core:frequency is"; "split the recording by band" ] do
                  Expect.stringContains errors words "a carrier that is not the link's is warned of"
              use metadata = JsonDocument.Parse(File.ReadAllText(name + ".sigmf-meta"))
              let whole = metadata.RootElement.GetProperty "global"
              let fields =
                  [ for field in whole.EnumerateObject() do
                        if field.Name.StartsWith "multipath:" then
                            field.Name.Split(':')[1]
                    for field in whole.GetProperty("multipath:channels").[0].EnumerateObject() do
                        field.Name ]
              let document = File.ReadAllText(Path.Combine(root, "docs/multipath.sigmf-ext.md"))
              for field in fields do
                  Expect.stringContains document $"| `{field}` |" "the document"
          } ]

/// What the first release wrote, against what is given today.
module Multipath.Tests.ReleaseTests

open System
open System.IO
open Expecto

let private stored (name: string) = Path.Combine(root, "tests/Multipath.Tests/Formats", name)

/// Rounding; or, where the diffuse sum counts, the part in 10,000 by which that sum moves with the order of its facets.
let private slack (column: string) =
    let isDiffuse =
        [ "noncoherent"
          "total"
          "beta"
          "gamma"
          "rice"
          "delay"
          "doppler_spread"
          "fade"
          "coherence"
          "validity" ]
        |> List.exists column.Contains
    if isDiffuse then 1e-4 else 1e-6

/// A lone ray has no delay spread. The release gave it the square root of a rounding error, and a bandwidth from that.
let private corrected (row: Record) =
    let isLoneRay =
        row.ContainsKey "delay_spread_s"
        && row["delay_spread_s"] <> ""
        && row?delay_spread_s < 1e-7 * row?mean_delay_s
    if isLoneRay then
        row.Add("delay_spread_s", "0").Add("noncoherent_delay_spread_s", "0").Add("coherence_bandwidth_hz", "")
    else
        row

/// Every released cell is still there, and the same.
let private expectSame (released: Record[]) (today: Record[]) =
    for before, now in Array.zip released today do
        for KeyValue(column, cell) in corrected before do
            match Double.TryParse cell with
            | true, number ->
                Expect.isLessThanOrEqual (abs ((?) now column - number)) (slack column * abs number) column
            | _ -> Expect.equal now[column] cell column

let private surfaceLink =
    [ "receiver.kind=surface"
      "receiver.latitude_deg=-85.97"
      "receiver.longitude_deg=2.2"
      "receiver.height_m=1" ]

[<Tests>]
let tests =
    testList
        "release"
        [ for name, changes in
              [ "published", [ "model.preset=published" ]
                "knife-edge", facetsAlone
                "delta-bullington", facetsAlone @ "model.diffraction=delta-bullington" :: surfaceLink ] do
              test $"{name} gives what it gave" {
                  expectSame
                      (csv (stored $"release-1/{name}.csv"))
                      (run (stored "release-1/scenario.toml") ("surface.type=uniform" :: changes))
              }
          test "a study that the release began finishes with the release's settings" {
              let copy () =
                  let folder = scratch "study"
                  for file in Directory.GetFiles(stored "release-1/study", "*", SearchOption.AllDirectories) do
                      let target = Path.Combine(folder, Path.GetRelativePath(stored "release-1/study", file))
                      Directory.CreateDirectory(Path.GetDirectoryName target) |> ignore
                      File.Copy(file, target)
                  folder
              let finish (folder: string) =
                  succeed [ "study"; Path.Combine(folder, "scenario.toml"); "--out"; folder ] |> ignore
                  table folder "study.csv"
              let begun = copy ()
              File.Delete(Path.Combine(begun, "cases/000001.json"))
              let whole = finish (copy ()) |> Array.map (Map.filter (fun _ cell -> cell <> ""))
              expectSame whole (finish begun)
          } ]

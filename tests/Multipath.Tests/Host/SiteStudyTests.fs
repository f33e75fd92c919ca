/// Studies that rank by a range, move a mast or cover a landing ellipse; and folders that version 0.2 began.
module Multipath.Tests.SiteStudyTests

open System
open System.IO
open Expecto
open Multipath.Simulation.Studies

let private study (scenario: string) (changes: string list) =
    let folder = scratch "study"
    succeed ([ "study"; scenario; "--out"; folder ] @ sets changes) |> ignore
    folder

/// A wall 30 m high runs east and west, 100 m north of the pole, and ends at x = 0.
let private wall =
    lazy (polarDem "wall.tif" 10.0 60 (fun x y -> if abs (y - 100.0) < 15.0 && x <= 0.0 then 30.0 else 0.0))

let private behindWall =
    lazy
        (onPole [ wall.Value ]
         @ [ "terrain.extent_m=600"; "terrain.beyond=nothing"; "model.accuracy=draft"; "surface.rms_height_m=0.25" ])

let private ranked =
    [ test "cases rank by the low end of their ranges, which are those of runs" {
          let changes = [ "model.realizations=9"; "study.sweep.transmitter.height_m=[1, 2, 3, 5]" ]
          let result = Study.Load(lander, changes).Run()
          let lows = [ for i in result.Ranking -> result.Points[i].Headline.Ranges.LinkMarginDb.Low ]
          Expect.equal lows (List.sortDescending lows) "the order"
          Expect.equal result.Points[1].Headline.Ranges (simulate lander [ changes[0] ]).Outcome.Ranges "a run's"
      }
      test "an uncertainty study draws the very grounds that a run does" {
          let run = (simulate lander [ "model.realizations=19" ]).Outcome
          let drawn = Study.Load(lander, [ "study.uncertainty.realizations=19" ]).Run().UncertaintyAt 0
          near 0.01 run.Ranges.MarginDb.Low drawn.MarginDb.Low
          near 0.01 run.MarginDb drawn.MarginDb.Median
          near 0.01 run.Ranges.MarginDb.High drawn.MarginDb.High
      }
      test "a sweep finds the spacing that gains most, which is half a lobe" {
          // A lobe at 6° is λ/(2 sin 6°) = 0.652 m, and 5.215 m is in a null.
          let pairs = [ for spacing in [ 0.05; 0.33; 0.6 ] -> $"[{{}}, {{height_m={5.215 + spacing}}}]" ]
          let folder =
              study
                  plane
                  ([ "surface.rms_height_m=0"
                     "transmitter.height_m=5.215"
                     $"""study.sweep.transmitter.branches=[{String.Join(", ", pairs)}]""" ]
                   @ polarised "h")
          let gains =
              [ for case in (summaryOf folder).GetProperty("results").GetProperty("cases").EnumerateArray() ->
                    case.GetProperty("diversity_gain_db").GetDouble() ]
          Expect.equal (greatest gains) gains[1] $"{gains}"
      } ]

let private ellipse =
    test "the chance of closing over an ellipse is the chance of landing where the link closes" {
        // The receiver is north and under the wall's top, so the link closes east of x = 0, and that is 1/2 of any ellipse that lies
        // about it, less the sites on the line.
        let changes =
            [ "receiver.azimuth_deg=0"
              "receiver.elevation_deg=8"
              "link.required_power_dbw=-222"
              "study.ellipse.semi_major_m=60"
              "study.ellipse.semi_minor_m=25"
              "study.ellipse.azimuth_deg=90"
              "study.ellipse.spacing_m=20"
              "model.diffraction=knife-edge" ]
        let folder = study plane (behindWall.Value @ changes)
        let sites = table folder "sites.csv"
        near 1e-9 1.0 (sites |> Array.sumBy (fun site -> site?landing_chance))
        let weight (site: Record) =
            0.01 ** (((site?column - 3.0) / 3.0) ** 2.0 + ((site?row - 3.0) * 20.0 / 25.0) ** 2.0)
        within
            "ellipse: the chance of each site, relative"
            1e-3
            [ for site in sites -> relative (weight site / Array.sumBy weight sites) site?landing_chance ]
        let closing = sites |> Array.filter (fun site -> site?link_margin_db >= 0.0)
        Expect.isTrue (closing.Length > 0 && closing.Length < sites.Length) "some close"
        near
            1e-9
            (closing |> Array.sumBy (fun site -> site?landing_chance))
            ((summaryOf folder).GetProperty("results").GetProperty("ellipse_closing_chance").GetDouble())
        Expect.isTrue (File.Exists(Path.Combine(folder, "link_margin_db.tif"))) "the map of link margin"
        Expect.stringContains (File.ReadAllText(Path.Combine(folder, "report.html"))) "Worst site" "the report"
    }

let private masts =
    let mast =
        [ "receiver.kind=surface"
          "receiver.latitude_deg=-90"
          "receiver.longitude_deg=0"
          "receiver.height_m=4"
          "link.required_power_dbw=-105"
          "study.map.moves=receiver"
          "study.map.rows=1"
          "study.map.columns=3"
          "study.map.spacing_m=150" ]
    [ test "a mast that sees the rover ranks first: past the wall's end, or over its top" {
          // The rover is north of the wall, 50 m west of its end.
          let rover =
              [ "transmitter.latitude_deg=-89.99320"
                "transmitter.longitude_deg=-14.04"
                "transmitter.height_m=2"
                "study.map.heights_m=[4, 90]" ]
          let sites = table (study plane (behindWall.Value @ mast @ rover)) "sites.csv"
          let served =
              [ for site in sites do
                    if site?availability > 0.5 then
                        site?column, site?height_m ]
          Expect.equal (Set served) (Set [ 0.0, 90.0; 1.0, 90.0; 2.0, 90.0; 2.0, 4.0 ]) "the masts that serve"
          Expect.all sites[..3] (fun site -> site?availability > 0.5) "they come first"
      }
      test "a mast's share of an area is what the wall's shadow leaves" {
          let area =
              [ "study.map.area_m=400"
                "study.map.area_spacing_m=25"
                "transmitter.latitude_deg=-89.999"
                "transmitter.height_m=2"
                "study.map.columns=1" ]
          let sites = table (study plane (behindWall.Value @ mast @ area)) "sites.csv"
          // From the middle, the wall hides the north-west quarter past its crest: an eighth of the square.
          near 0.05 0.875 sites[0]?availability
          refuse
              [ "study.map.moves" ]
              ([ "study"; plane; "--out"; scratch "s" ]
               @ sets [ "study.map.rows=1"; "study.map.columns=1"; "study.map.spacing_m=9"; "study.map.area_m=400" ])
      } ]

let private released =
    let copy (cases: string list) =
        let folder = scratch "study"
        Directory.CreateDirectory(Path.Combine(folder, "cases")) |> ignore
        let source = Path.Combine(root, "tests/Multipath.Tests/Formats/study-2")
        for name in "study.json" :: List.map (fun case -> $"cases/{case}.json") cases do
            File.Copy(Path.Combine(source, name), Path.Combine(folder, name))
        source, folder
    [ test "a finished study of version 0.2 opens with the results that it had" {
          let source, folder = copy [ "000000"; "000001" ]
          succeed [ "study"; Path.Combine(source, "scenario.toml"); "--out"; folder ] |> ignore
          for was, now in Array.zip (table source "cases-as-released.csv") (table folder "cases.csv") do
              Expect.isTrue (was |> Map.forall (fun column cell -> now[column] = cell)) $"{was} {now}"
      }
      test "a half-done one is run again whole, and says so" {
          let source, folder = copy [ "000000" ]
          let scenario = Path.Combine(source, "scenario.toml")
          let code, _, errors = cli [ "study"; scenario; "--out"; folder ]
          Expect.isTrue (code = 0 && errors.Contains "all its cases are run again") errors
          Expect.stringContains
              ((summaryOf folder).GetProperty("warning_details").ToString())
              "study-restarted"
              "its code"
          Expect.equal (table folder "cases.csv") (table (study scenario []) "cases.csv") "as a new study"
      } ]

[<Tests>]
let tests = testList "site studies" (ellipse :: ranked @ masts @ released)

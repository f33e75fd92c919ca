module Multipath.Tests.StudyTests

open System
open System.IO
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Runs
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Output
open Multipath.Simulation.Studies

let private small = [ "terrain.extent_m=600"; "receiver.elevation_deg=[3, 9]" ]

let private sweepText =
    "[study.sweep]\n\"transmitter.height_m\" = [2, 4, 9]\n\"surface.permittivity\" = [\"3-0.1j\", 5]\n"

let private studyInto folder (scenario: string) (changes: string list) (options: string list) =
    succeed ([ "study"; scenario; "--out"; folder ] @ sets changes @ options) |> ignore
    folder

let private study (section: string) changes =
    studyInto (scratch "study") (write "s.toml" (planeText + section)) changes []

let private results (folder: string) =
    Directory.GetFiles folder
    |> Array.sort
    |> Array.map (fun path -> Path.GetFileName path, File.ReadAllBytes path)

let private sweeps =
    testList
        "sweep"
        [ test "has a column for each key, then the rows of each plain run" {
              let folder = study sweepText small
              let lines = File.ReadAllLines(Path.Combine(folder, "study.csv"))
              let plain =
                  File.ReadAllLines(
                      Path.Combine(
                          runInto plane (small @ [ "transmitter.height_m=4"; "surface.permittivity=5" ]),
                          "epochs.csv"
                      )
                  )
              Expect.equal lines[0] ("transmitter.height_m,surface.permittivity," + plain[0]) "header"
              Expect.equal lines[7..8] (plain[1..] |> Array.map ((+) "4,5,")) "the fourth case"
              Expect.hasLength lines 13 "lines"
          }
          test "gives each warning once, in the words of its worst case" {
              let section =
                  "[study.sweep]\n\"receiver.elevation_deg\" = [[0.5, 40, 50], [0.5, 0.6, 0.7], [0.5, 0.6, 50]]\n"
              let dem = polarDem "small.tif" 50.0 10 (fun _ _ -> 0.0)
              let given = warnings (study section (onPole [ dem ] @ [ "terrain.extent_m=600" ]))
              Expect.stringContains given "3 of 3 epochs" "the worst case"
              Expect.isFalse (given.Contains "1 of 3 epochs" || given.Contains "2 of 3 epochs") given
          }
          test "reuses terrain that does not change" {
              let first = simulator plane small
              let next change =
                  EpochSolver((simulator plane (small @ [ change ])).Prepared, first).Land
              Expect.isTrue (obj.ReferenceEquals(first.Land, next "transmitter.height_m=9")) "the same terrain"
              Expect.isFalse (obj.ReferenceEquals(first.Land, next "terrain.spacing_m=40")) "other terrain"
          }
          test "is checked whole before any case runs" {
              let folder = scratch "study"
              refuse
                  [ "height_m"; "-4" ]
                  [ "study"; write "s.toml" (planeText + sweepText.Replace("4, 9", "-4, 9")); "--out"; folder ]
              refuse
                  [ "Did you mean transmitter.height_m?" ]
                  [ "study"; write "s.toml" (planeText + sweepText.Replace("height_m", "hieght_m")); "--out"; folder ]
              Expect.isFalse (Directory.Exists folder) "nothing is written"
          }
          test "a file's name stays text in a spreadsheet" {
              let dem = polarDem "=1+1,x.tif" 50.0 10 hills
              File.WriteAllText(beside dem "s.toml", planeText + "[study.sweep]\n\"terrain.dem\" = ['=1+1,x.tif']\n")
              let folder = studyInto (scratch "study") (beside dem "s.toml") [ "transmitter.latitude_deg=-90" ] []
              Expect.stringStarts
                  (File.ReadAllLines(Path.Combine(folder, "study.csv"))).[1]
                  "\"'=1+1,x.tif\","
                  "the cell"
          } ]

let private uncertainty =
    testList
        "uncertainty"
        [ test "with zero error is the plain run" {
              let folder = study "[study.uncertainty]\nrealizations = 3\ndem_rms_m = 0\n" (massif @ small)
              for band, row in Array.zip (table folder "uncertainty.csv") (run plane (massif @ small)) do
                  for percentile in [ "p05"; "p50"; "p95" ] do
                      Expect.equal
                          (band[$"total_dbw_{percentile}"], band[$"fade_margin_99_db_{percentile}"])
                          (row["total_dbw"], row["fade_margin_99_db"])
                          percentile
              Expect.stringContains (warnings folder) "is zero" "warnings"
          }
          test "puts the asked rms into the heights" {
              let path =
                  write "s.toml" (planeText + "[study.uncertainty]\ndem_rms_m = 0.5\ndem_correlation_length_m = 30\n")
              let terrain = EpochSolver(PreparedScenario(Study.Load(path, [ "terrain.spacing_m=15" ]).Case 1)).Land
              near 0.02 0.5 (terrain.Layers[0].Heights |> Array.averageBy (fun h -> float (h * h)) |> sqrt)
          }
          test "has the percentiles of a roughness error's closed form, and names the input that matters" {
              let section =
                  "[study.uncertainty]\nrealizations = 200\nroughness_percent = 20\npermittivity_percent = 0.1\n"
              let changes =
                  [ "terrain.extent_m=1000"
                    "terrain.spacing_m=250"
                    "model.accuracy=draft"
                    "receiver.elevation_deg=5" ]
                  @ facetsAlone
              let folder = study section changes
              let band, plain = (table folder "uncertainty.csv")[0], (one plane changes)
              // The coherent power falls by exp(-g), and g goes as the square of the height, which is log-normal.
              let loss = 10.0 / log 10.0 * (2.0 * Math.Tau / wavelength * 0.25 * sin (radians 5.0)) ** 2.0
              let z (column: string) =
                  log (1.0 + (plain?coherent_dbw - (?) band column) / loss) / 0.4
              near 0.35 1.645 (z "coherent_dbw_p05")
              near 0.2 0.0 (z "coherent_dbw_p50")
              near 0.35 -1.645 (z "coherent_dbw_p95")
              Expect.equal
                  (table folder "sensitivity.csv" |> Array.map (fun row -> row["input"]))
                  [| "roughness"; "permittivity"; "all" |]
                  "order"
          }
          test "moves a track across the pole as a whole" {
              let track = write "t.csv" "time,lat,lon\n2020-01-10,-89.997,0\n2020-01-13,-89.997,180\n"
              let scenario = ScenarioFile.Load(plane, [ $"transmitter.track='{track}'" ])
              let plain = PreparedScenario scenario
              let moved =
                  PreparedScenario(
                      Study(scenario, [| Uncertainty(Realizations = 2, PositionRms = 30.0) :> Variation |]).Case 1
                  )
              let shifts =
                  Array.map2
                      (fun (a: Place) (b: Place) -> Ellipsoid.Moon.Position(a, 0.0) - Ellipsoid.Moon.Position(b, 0.0))
                      moved.Route.Places
                      plain.Route.Places
              Expect.isGreaterThan shifts[0].Length 1.0 "the shift"
              near 0.01 0.0 (shifts[0] - shifts[1]).Length
          }
          test "moves the site over terrain that stays still" {
              let band =
                  (table
                      (study "[study.uncertainty]\nrealizations = 6\nposition_rms_m = 40\n" (massif @ small))
                      "uncertainty.csv")[0]
              Expect.isGreaterThan (band?clearance_deg_p95 - band?clearance_deg_p05) 0.05 "the skyline changes"
          } ]

let private maps =
    test "a map's cell equals a single run there, where GDAL finds it" {
        let dem = polarDem "hills.tif" 40.0 30 (fun x y -> if x > 250.0 && y > 100.0 then nan else hills x y)
        let changes =
            onPole [ dem ]
            @ [ earth
                "terrain.extent_m=800"
                "time.start=2020-01-01"
                "time.stop=2020-01-28"
                "time.step=3d"
                "link.required_power_dbw=-216" ]
        let folder = study "[study.map]\nrows = 2\ncolumns = 3\nspacing_m = 300\n" changes
        let sites = table folder "sites.csv"
        Expect.equal
            (sites
             |> Array.filter (fun site -> site["rank"] = "")
             |> Array.map (fun site -> site["row"], site["column"]))
            [| "0", "2" |]
            "the cell on a hole"
        Expect.isDescending [ for site in sites[..4] -> Math.Round(site?availability, 4) ] "rank"
        for site in sites[..1] do
            let single =
                runInto
                    plane
                    (changes
                     @ [ $"transmitter.latitude_deg={site?latitude_deg}"
                         $"transmitter.longitude_deg={site?longitude_deg}" ])
            use summary = Text.Json.JsonDocument.Parse(File.ReadAllText(Path.Combine(single, "summary.json")))
            for name in [ "availability"; "margin_db"; "longest_outage_s" ] do
                let expected = summary.RootElement.GetProperty("results").GetProperty(name).GetDouble()
                near 1e-9 expected ((?) site name)
                let found =
                    program
                        "gdallocationinfo"
                        [ "-valonly"
                          "-l_srs"
                          "+proj=longlat +R=1737400"
                          Path.Combine(folder, name + ".tif")
                          site["longitude_deg"]
                          site["latitude_deg"] ]
                near 1e-6 0.0 (relative expected (float found))
    }

let private folders =
    let scenario =
        lazy
            (write
                "s.toml"
                (planeText
                 + sweepText
                 + "[study.uncertainty]\nrealizations = 2\ndem_rms_m = 0.1\ndem_correlation_length_m = 80\n"))
    let whole = lazy (results (studyInto (scratch "study") scenario.Value small []))
    testList
        "folder"
        [ test "shards merge to the bytes of one run, and a missing one is named" {
              let folder = scratch "study"
              for shard in [ "2/3"; "0/3" ] do
                  studyInto folder scenario.Value small [ "--shard"; shard; "--threads"; "1" ] |> ignore
              refuse [ "shard 1/3" ] [ "merge"; folder ]
              succeed [ "merge"; studyInto folder scenario.Value small [ "--shard"; "1/3" ] ] |> ignore
              Expect.isTrue (results folder = whole.Value) "every file"
          }
          test "a study resumes without loss or repetition" {
              let folder = studyInto (scratch "study") scenario.Value small []
              let case (number: int) = Path.Combine(folder, "cases", $"{number:D6}.json")
              File.Delete(case 3)
              File.WriteAllText(case 4, (File.ReadAllText(case 4)).Replace(",clear,", ",blocked,"))
              File.SetLastWriteTimeUtc(case 5, DateTime.UnixEpoch)
              let _, _, errors = cli ([ "study"; scenario.Value; "--out"; folder ] @ sets small)
              Expect.stringContains errors "Running 2 of" "the lost and the altered case"
              Expect.equal (File.GetLastWriteTimeUtc(case 5)) DateTime.UnixEpoch "a finished case is left alone"
              Expect.isTrue (results folder = whole.Value) "every file"
          }
          test "changed inputs are noticed by checksum" {
              let dem = polarDem "d.tif" 50.0 10 hills
              let path = write "s.toml" (planeText + sweepText)
              let folder = studyInto (scratch "study") path (onPole [ dem ]) []
              refuse
                  [ "transmitter.power_w" ]
                  ([ "study"; path; "--out"; folder ] @ sets ("transmitter.power_w=2" :: onPole [ dem ]))
              File.Copy(polarDem "d.tif" 50.0 10 (fun x y -> hills y x), dem, true)
              refuse [ "checksum"; "d.tif" ] ([ "study"; path; "--out"; folder ] @ sets (onPole [ dem ]))
          }
          test "a folder of format version 1 opens whole" {
              let stored, folder = Path.Combine(root, "tests/Multipath.Tests/Formats/study-1"), scratch "study"
              for file in Directory.GetFiles(stored, "*", SearchOption.AllDirectories) do
                  let copy = Path.Combine(folder, Path.GetRelativePath(stored, file))
                  Directory.CreateDirectory(Path.GetDirectoryName copy) |> ignore
                  File.Copy(file, copy)
              let _, _, errors = cli [ "study"; Path.Combine(folder, "scenario.toml"); "--out"; folder ]
              Expect.stringContains errors "Running 0 of the study's 2 cases" "resumed"
              Expect.equal
                  [ for row in table folder "study.csv" -> row?``transmitter.height_m``, row?elevation_deg ]
                  [ 2.0, 6.0; 4.0, 6.0 ]
                  "rows"
          }
          test "a Slurm array's variables give the shard" {
              let shard (values: (string * int) list) =
                  Slurm.Shard(
                      null,
                      (fun name ->
                          values
                          |> List.tryFind (fun (key, _) -> name = "SLURM_ARRAY_TASK_" + key)
                          |> Option.map (snd >> string)
                          |> Option.toObj)
                  )
              Expect.equal
                  (shard [ "ID", 5; "MIN", 1; "MAX", 7; "STEP", 2; "COUNT", 4 ])
                  (Nullable(struct (2, 4)))
                  "the third of 1, 3, 5 and 7"
              Expect.isFalse (shard []).HasValue "outside an array"
              Expect.throwsT<InputException>
                  (fun () -> shard [ "ID", 1; "MIN", 0; "MAX", 9; "COUNT", 3 ] |> ignore)
                  "an uneven array"
          }
          test "the Slurm scripts run under awkward paths" {
              let folder = scratch "it's a $(study) `x`"
              studyInto folder scenario.Value small [ "--slurm"; "2" ] |> ignore
              for task in 0..1 do
                  program "env" [ $"SLURM_ARRAY_TASK_ID={task}"; "sh"; Path.Combine(folder, "slurm/array.sbatch") ]
                  |> ignore
              program "sh" [ Path.Combine(folder, "slurm/merge.sbatch") ] |> ignore
              Expect.equal
                  (File.ReadAllBytes(Path.Combine(folder, "study.csv")))
                  (Map.ofArray whole.Value).["study.csv"]
                  "study.csv"
          } ]

[<Tests>]
let tests = testList "study" [ sweeps; uncertainty; maps; folders ]

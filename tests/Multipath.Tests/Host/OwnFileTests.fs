/// A user's files are never lost, and results never mix.
module Multipath.Tests.OwnFileTests

open System
open System.Diagnostics
open System.IO
open System.Threading.Tasks
open Expecto
open Multipath.Simulation.Common

let private small = sets [ "terrain.extent_m=400"; "model.accuracy=draft"; "model.diffraction=none" ]

let private bare (folder: string) = [ "run"; plane; "--out"; folder ] @ small

let private full (folder: string) =
    bare folder @ [ "--contributions"; "0" ] @ sets [ "link.bandwidth_hz=1e6"; "link.required_power_dbw=-200" ]

let private study (folder: string) =
    [ "study"; plane; "--out"; folder ] @ small @ sets [ "study.sweep={\"transmitter.height_m\"=[2, 3, 4, 5]}" ]

let private series (duration: string) (name: string) =
    [ "series"; plane; "--at"; "2020-01-10"; "--duration"; duration; "--rate"; "1000"; "--out"; name ] @ small

let private plot (path: string) =
    [ "sphere"; "--model"; "go"; "--ks"; "100"; "--slope-deg"; "10"; "--permittivity"; "3"; "--plot"; path ]

let private ok = succeed >> ignore

let private newFolder () = Path.GetDirectoryName(scratch "x")

let private inside (folder: string) (name: string) = Path.Combine(folder, name)

/// Everything in a folder, hidden or not, with each file's checksum.
let private contents (folder: string) =
    [ for path in Directory.GetFileSystemEntries(folder, "*", SearchOption.AllDirectories) |> Array.sort ->
          Path.GetRelativePath(folder, path), (if File.Exists path then Files.Sha256 path else "") ]

let private refusedUntouched (words: string list) (folder: string) (command: string list) =
    let before = contents folder
    refuse words command
    Expect.equal (contents folder) before "the folder"

let private released (kind: string) =
    let folder = newFolder ()
    for file in Directory.GetFiles(Path.Combine(root, "tests/Multipath.Tests/Formats/results-0.1.0", kind)) do
        File.Copy(file, inside folder (Path.GetFileName file))
    folder

let private host = Path.Combine(AppContext.BaseDirectory, "multipath-sim.dll")

let private ownership =
    let writers =
        [ [ "epochs.csv"; "taps.csv"; "windows.csv"; "contributions.tif"; "summary.json"; "report.html" ], full
          [ "study.csv"; "summary.json"; "report.html" ], study
          [ "f.sigmf-meta"; "f.sigmf-data" ], (fun folder -> series "1s" (inside folder "f"))
          [ "f.csv" ], (fun folder -> series "1s" (inside folder "f.csv"))
          [ "p.html" ], (fun folder -> plot (inside folder "p.html")) ]
    testList
        "ownership"
        [ test "no command replaces a file that it did not write" {
              let others =
                  [ [ "cases/000001.json" ], study
                    [ "slurm/submit.sh" ], (fun folder -> study folder @ [ "--slurm"; "2" ])
                    [ "s.toml" ], (fun folder -> [ "init"; inside folder "s.toml" ]) ]
              for names, command in writers @ others do
                  for name in names do
                      let folder = newFolder ()
                      Directory.CreateDirectory(Path.GetDirectoryName(inside folder name)) |> ignore
                      File.WriteAllText(inside folder name, "mine\n")
                      refusedUntouched [ name ] folder (command folder)
          }
          test "every command replaces its own results, until the user edits one" {
              for names, command in writers do
                  let folder = newFolder ()
                  ok (command folder)
                  ok (command folder)
                  // The edit keeps the file's length and time.
                  let path = inside folder names.Head
                  let time = File.GetLastWriteTimeUtc path
                  let bytes = File.ReadAllBytes path
                  File.WriteAllBytes(path, Array.updateAt 3 (bytes[3] ^^^ 1uy) bytes)
                  File.SetLastWriteTimeUtc(path, time)
                  refusedUntouched [ names.Head; "changed" ] folder (command folder)
          }
          test "only its own outdated files are deleted" {
              let folder = newFolder ()
              ok (full folder)
              File.AppendAllText(inside folder "taps.csv", "mine\n")
              File.Copy(inside folder "windows.csv", inside folder "kept.csv")
              ok (bare folder)
              File.Move(inside folder "kept.csv", inside folder "windows.csv")
              ok (bare folder)
              Expect.equal
                  [ for name in [ "taps.csv"; "windows.csv"; "contributions.tif" ] -> File.Exists(inside folder name) ]
                  [ true; true; false ]
                  "the edited, the user's copy, and its own"
          }
          test "a link is the user's, and an input is known through one" {
              let folder = newFolder ()
              File.CreateSymbolicLink(inside folder "p.html", "nowhere") |> ignore
              refuse [ "p.html" ] (plot (inside folder "p.html"))
              ok (series "1s" (inside folder "f"))
              let link = Directory.CreateSymbolicLink(scratch "link", folder).FullName
              refuse [ "is an input" ] [ "series"; plane; "--apply"; inside folder "f"; "--out"; inside link "f" ]
          }
          test "one command does not replace a part of another's results" {
              let folder = newFolder ()
              ok (bare folder)
              refusedUntouched [ "report.html"; "mixed" ] folder (plot (inside folder "report.html"))
          }
          test "the first release's results are known by their content" {
              let fresh = newFolder ()
              ok (bare fresh)
              let folder = released "run"
              ok (bare folder)
              Expect.equal (contents folder) (contents fresh) "as if the folder had been empty"
              let signals = released "series"
              ok (series "1s" (inside signals "f"))
              ok (series "1s" (inside signals "f.csv"))
              for name in [ "epochs.csv"; "taps.csv"; "windows.csv"; "summary.json"; "report.html" ] do
                  let edited = released "run"
                  File.AppendAllText(inside edited name, "mine\n")
                  refusedUntouched [ "left as it is" ] edited (full edited)
          } ]

let private sharing =
    testList
        "sharing"
        [ test "a run is refused while another holds its names, and a series is not" {
              let folder = newFolder ()
              use other = new Staging(folder, [])
              other.Reserve [| "summary.json" |]
              refuse [ "another Multipath command" ] (bare folder)
              refuse [ "another Multipath command" ] (study folder)
              ok (series "1s" (inside folder "f"))
              other.Write("summary.json", "{}")
              other.Commit()
          }
          test "writers that race leave one's files whole" {
              let folder = newFolder ()
              let names = [ for i in 0..9 -> $"{i}.txt" ]
              let attempt (writer: int) =
                  try
                      use staging = new Staging(folder, [])
                      for name in names[.. 5 + writer % 5] do
                          staging.Write(name, string writer)
                      staging.Commit(Array.ofList names)
                  with :? InputException as e when e.Message.Contains "another Multipath command" ->
                      ()
              for _ in 1..20 do
                  Parallel.For(0, 4, attempt) |> ignore
                  let texts = Directory.GetFiles(folder, "*.txt") |> Array.map File.ReadAllText
                  Expect.equal texts (Array.create (6 + int texts[0] % 5) texts[0]) "one writer's"
          }
          test "shards and series share a folder at once" {
              let together = scratch "study"
              let alone = scratch "study"
              let shards = [ for i in 0..3 -> study together @ [ "--shard"; $"{i}/4" ] ]
              let signals folder =
                  [ for name in [ "a"; "b"; "c.csv" ] -> series "1s" (inside folder name) ]
              Parallel.ForEach(shards @ signals together, ok) |> ignore
              ok [ "merge"; together ]
              List.iter ok (study alone :: List.rev (signals alone))
              let results = contents >> List.filter (fun (name, _) -> name <> "cases/shards.txt")
              Expect.equal (results together) (results alone) "every file"
          } ]

let private failures =
    testList
        "failure"
        [ test "a killed command blocks nobody, and its leftovers are cleared" {
              let folder = newFolder ()
              let command = series "1s" (inside folder "f")
              ok command
              let before = contents folder
              use running = Process.Start("dotnet", host :: series "100d" (inside folder "f"))
              let hasClaimed () =
                  Directory.GetDirectories folder
                  |> Array.exists (fun draft -> File.Exists(inside draft "files/f.sigmf-meta"))
              try
                  while not (hasClaimed () || running.HasExited) do
                      Threading.Thread.Sleep 10
                  refuse [ "another Multipath command" ] command
              finally
                  running.Kill()
                  running.WaitForExit()
              File.WriteAllText(inside folder ".multipath-lock", "")
              ok command
              Expect.equal (contents folder) before "the folder"
          }
          test "half-written cases are cleared" {
              let folder = newFolder ()
              ok (study folder)
              let before = contents folder
              File.WriteAllText(inside folder $"cases/.unfinished-{Guid.Empty:N}", "{")
              ok (study folder)
              Expect.equal (contents folder) before "the folder"
          }
          test "a file-size limit gives one message, and earlier results stay" {
              let folder = newFolder ()
              ok (series "1s" (inside folder "f"))
              let before = contents folder
              // 12,000 blocks of 512 bytes are 6 MB, and the series is 16 MB.
              let limited = "ulimit -f 12000; dotnet \"$@\" 2>&1; echo $?"
              let lines = program "sh" ([ "-c"; limited; "sh"; host ] @ series "2000s" (inside folder "f"))
              Expect.isMatch lines "^error: [^\n]*file-size limit[^\n]*\n1\n$" "the message and the exit code"
              Expect.equal (contents folder) before "the folder"
          }
          test "a full disk gives one message" {
              if not (File.Exists "/dev/full") then
                  skiptest "/dev/full is not here"
              let lines = program "sh" [ "-c"; "dotnet \"$@\" 2>&1 >/dev/full; echo $?"; "sh"; host; "--help" ]
              Expect.isMatch lines "^error: the disk is full[^\n]*\n1\n$" "the message and the exit code"
          } ]

let private help =
    test "help has an example" {
        for command in [ []; [ "series" ]; [ "study" ]; [ "merge" ]; [ "init" ] ] do
            Expect.isMatch (succeed (command @ [ "--help" ])) @"Example:\s+multipath-sim " $"{command}"
    }

[<Tests>]
let tests = testList "files" [ ownership; sharing; failures; help ]

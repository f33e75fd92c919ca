/// The scripts of --slurm, with a mock of sbatch.
module Multipath.Tests.SlurmTests

open System
open System.IO
open Expecto

let private scripts (cases: int) (tasks: int) (folder: string) =
    [ "study"; plane; "--out"; folder; "--slurm"; string tasks ]
    @ sets [ $"study.uncertainty={{realizations={cases - 1}, roughness_percent=5}}" ]

let private written (cases: int) (tasks: int) =
    let folder = scratch "study"
    succeed (scripts cases tasks folder) |> ignore
    Path.Combine(folder, "slurm")

[<Tests>]
let tests =
    testList
        "slurm"
        [ test "an array has no more tasks than cases, or than Slurm allows by default" {
              for cases, wanted, tasks in [ 6, 4, 4; 6, 50, 6; 3000, 2000, 1001 ] do
                  let folder = written cases wanted
                  let script = File.ReadAllText(Path.Combine(folder, "array.sbatch"))
                  Expect.stringContains script $"--array=0-{tasks - 1}\n" "the array"
                  Expect.stringContains script $"$SLURM_ARRAY_TASK_ID/{tasks}\"" "the shards"
                  refuse [ $"0/{tasks}" ] [ "merge"; Path.GetDirectoryName folder ]
          }
          test "the user's array goes to the shards, and never to the merge" {
              let folder = written 6 4
              let mock = scratch "sbatch"
              File.CreateSymbolicLink(mock, Path.Combine(root, "tests/slurm/mock-sbatch.sh")) |> ignore
              let path = Path.GetDirectoryName mock + ":" + Environment.GetEnvironmentVariable "PATH"
              let others = [ "-Jalpha"; "--comment"; "-a b"; "-A"; "lab"; "--account=a"; "-pa100" ]
              for array, left in
                  [ [], []
                    [ "--array=0-3%2" ], []
                    [ "--array"; "1,2" ], []
                    [ "--arr=1" ], []
                    [ "--ar"; "1" ], []
                    [ "-a"; "0-1" ], []
                    [ "-a0-1" ], []
                    [ "-Hva"; "2" ], [ "-Hv" ]
                    [ "-Qa2" ], [ "-Q" ] ] do
                  let submit = [ "sh"; Path.Combine(folder, "submit.sh") ] @ array @ others
                  program "env" ([ $"PATH={path}"; "SBATCH_ARRAY_INX=0-2" ] @ submit) |> ignore
                  let words (script: string) =
                      File.ReadAllLines(Path.Combine(folder, script + ".words")) |> List.ofArray
                  Expect.equal
                      (words "array.sbatch")
                      ("--parsable" :: array @ others @ [ "array.sbatch"; "SBATCH_ARRAY_INX=0-2" ])
                      "the shards"
                  Expect.equal
                      (words "merge.sbatch")
                      (left @ others @ [ "--dependency=afterany:4242"; "merge.sbatch"; "SBATCH_ARRAY_INX=" ])
                      "the merge"
          }
          test "a script that the user has edited is kept, and so is the number of shards" {
              let folder = Path.GetDirectoryName(written 6 4)
              succeed (scripts 6 3 folder) |> ignore
              File.AppendAllText(Path.Combine(folder, "slurm/array.sbatch"), "# mine\n")
              refuse [ "array.sbatch"; "changed" ] (scripts 6 2 folder)
              refuse [ "0/3" ] [ "merge"; folder ]
          } ]

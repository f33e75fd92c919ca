/// Folders, outside data and outside programs.
[<AutoOpen>]
module Multipath.Tests.Files

open System
open System.Diagnostics
open System.IO
open Expecto

let root = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "../../.."))

let scratchRoot = Directory.CreateTempSubdirectory("multipath-tests-").FullName

/// A new path in a folder of its own.
let scratch (name: string) =
    Path.Combine(Directory.CreateDirectory(Path.Combine(scratchRoot, Guid.NewGuid().ToString "N")).FullName, name)

let write (name: string) (text: string) =
    let path = scratch name
    File.WriteAllText(path, text)
    path

let beside (path: string) (name: string) = Path.Combine(Path.GetDirectoryName path, name)

let private absent (what: string) : 'T =
    if Environment.GetEnvironmentVariable "CI" = "true" then
        failtest $"{what} is needed under CI"
    else
        skiptest $"{what} is not here"

/// A file of the outside data, which lies beside the checkout. Without it the test is skipped, except under CI.
let shared (name: string) =
    let path = Path.GetFullPath(Path.Combine(root, "../shared", name))
    if Path.Exists path then path else absent "../shared"

/// Runs a program from the PATH, and returns its standard output. Without it the test is skipped, except under CI.
let program (name: string) (arguments: string list) =
    let start = ProcessStartInfo(name, arguments, RedirectStandardOutput = true, RedirectStandardError = true)
    use running =
        try
            Process.Start start
        with :? ComponentModel.Win32Exception ->
            absent $"the program {name}"
    let errors = running.StandardError.ReadToEndAsync()
    let output = running.StandardOutput.ReadToEnd()
    running.WaitForExit()
    Expect.equal running.ExitCode 0 $"{name}: {errors.Result}{output}"
    output

type Record = Map<string, string>

/// The rows of CSV text that has no quoted cells.
let records (text: string) : Record[] =
    let lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries ||| StringSplitOptions.TrimEntries)
    lines[1..] |> Array.map (fun line -> Seq.zip (lines[0].Split ',') (line.Split ',') |> Map.ofSeq)

let csv (path: string) = records (File.ReadAllText path)

let table (folder: string) (name: string) = csv (Path.Combine(folder, name))

/// A cell as a number; NaN if it is empty.
let (?) (row: Record) (column: string) = if row[column] = "" then nan else float row[column]

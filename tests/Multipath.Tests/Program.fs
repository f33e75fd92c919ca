module Multipath.Tests.Program

open System
open System.IO
open Expecto

/// Runs the tests. With --figures it also prints each check's worst error, as in docs/verification.md.
[<EntryPoint>]
let main arguments =
    let mutable totals = "0 passed, 0 failed"
    let counts = ref None
    let options = [ Append_Summary_Handler(SummaryHandler(fun summary -> counts.Value <- Some summary)); No_Spinner ]
    let code = runTestsInAssemblyWithCLIArgs options (arguments |> Array.filter ((<>) "--figures"))
    Directory.Delete(scratchRoot, true)
    if Array.contains "--figures" arguments then
        for KeyValue(name, (worst, limit)) in figures |> Seq.sortBy _.Key do
            printfn $"""| {name} | {worst:G3} | {if Double.IsNaN limit then "" else limit.ToString "G3"} |"""
    for summary in Option.toList counts.Value do
        for test, result in summary.ignored do
            printfn $"""skipped: {String.Join(".", test.name)}: {result.result}"""
        totals <- $"{summary.passed.Length} passed, {summary.failed.Length + summary.errored.Length} failed"
        if not summary.ignored.IsEmpty then
            printfn $"{summary.ignored.Length} skipped"
    printfn $"{totals}"
    code

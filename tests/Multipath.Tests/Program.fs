module Multipath.Tests.Program

open System
open System.IO
open Expecto

/// Runs the tests. With --figures it also prints each check's worst error, as in docs/verification.md.
[<EntryPoint>]
let main arguments =
    let outcome = ref None
    let options =
        [ Append_Summary_Handler(SummaryHandler(fun summary -> outcome.Value <- Some summary))
          No_Spinner
          if Console.IsOutputRedirected then
              Colours 0 ]
    let expectoArguments =
        [| for before, word in Array.pairwise (Array.append [| "" |] arguments) do
               if word <> "--figures" && word <> "--seed" && before <> "--seed" then
                   word |]
    let code = runTestsInAssemblyWithCLIArgs options expectoArguments
    Directory.Delete(scratchRoot, true)
    // Expecto's console pads its lines and leaves a colour code at the start of the next.
    use output = new StreamWriter(Console.OpenStandardOutput())
    output.WriteLine()
    if Array.contains "--figures" arguments then
        for KeyValue(name, (worst, limit)) in figures |> Seq.sortBy _.Key do
            output.WriteLine $"""| {name} | {worst:G3} | {if Double.IsNaN limit then "" else limit.ToString "G3"} |"""
    for summary in Option.toList outcome.Value do
        for test, result in summary.ignored do
            output.WriteLine $"""skipped: {String.Join(".", test.name)}: {result.result}"""
        output.WriteLine $"{summary.passed.Length} passed, {summary.failed.Length + summary.errored.Length} failed"
    code

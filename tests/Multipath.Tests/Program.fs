module Multipath.Tests.Program

open System
open System.IO
open Expecto

/// Runs the tests. With --figures it also prints each check's worst error, as in docs/verification.md.
[<EntryPoint>]
let main arguments =
    let summaries = ResizeArray<Impl.TestRunSummary>()
    let options =
        [ Append_Summary_Handler(SummaryHandler summaries.Add)
          No_Spinner
          if Console.IsOutputRedirected then
              Colours 0 ]
    let expectoArguments =
        [| for before, word in Array.pairwise (Array.append [| "" |] arguments) do
               if word <> "--figures" && word <> "--seed" && before <> "--seed" then
                   word |]
    let code = runTestsInAssemblyWithCLIArgs options expectoArguments
#if SOME_FILES
    let isWholeSuite = false
#else
    let isWholeSuite = Array.forall ((=) "--figures") arguments && summaries[0].ignored.IsEmpty
#endif
    let isRequired = Environment.GetEnvironmentVariable "CI" = "true"
    let pageCode =
        if isWholeSuite && code = 0 then runTestsWithCLIArgs options [||] Verification.check
        elif isRequired then 1
        else 0
    Directory.Delete(scratchRoot, true)
    // Expecto's console pads its lines and leaves a colour code at the start of the next.
    use output = new StreamWriter(Console.OpenStandardOutput())
    output.WriteLine()
    if Array.contains "--figures" arguments then
        for KeyValue(name, (worst, limit)) in figures |> Seq.sortBy _.Key do
            output.WriteLine $"""| {name} | {worst:G3} | {if Double.IsNaN limit then "" else limit.ToString "G3"} |"""
    for test, result in summaries |> Seq.collect _.ignored do
        output.WriteLine $"""skipped: {String.Join(".", test.name)}: {result.result}"""
    if not isWholeSuite then
        output.WriteLine
            $"""docs/verification.md was not checked, since not every test ran{if isRequired then "; under CI it must be" else ""}."""
    let failed = summaries |> Seq.sumBy (fun summary -> summary.failed.Length + summary.errored.Length)
    output.WriteLine $"{summaries |> Seq.sumBy _.passed.Length} passed, {failed} failed"
    max code pageCode

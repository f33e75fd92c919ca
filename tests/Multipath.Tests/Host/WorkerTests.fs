/// Parallel loops do each piece once, and fail as a plain loop would.
module Multipath.Tests.WorkerTests

open System
open System.Threading
open Expecto
open Multipath.Simulation.Common

let private loops = [ "in order", Workers.For; "apart", Workers.ForApart ]

let private onThreads (threads: int) (work: unit -> unit) =
    Workers.Within(Nullable threads, Func<unit>(work), CancellationToken.None)

[<Tests>]
let tests =
    testList
        "workers"
        [ test "two jobs side by side keep their threads" {
              onThreads 3 (fun () ->
                  let struct (first, second) = Workers.Both((fun () -> Workers.Threads), (fun () -> -Workers.Threads))
                  Expect.equal (first, second, Workers.Threads) (3, -3, 3) "threads")
          }
          test "a log hears of progress once a minute" {
              let seconds = ref 0L
              let clock =
                  { new TimeProvider() with
                      member _.TimestampFrequency = 1L
                      member _.GetTimestamp() = seconds.Value }
              let lines = ResizeArray<string>()
              let progress =
                  Multipath.Simulation.Commands.LoggedProgress(
                      "Epochs",
                      Action<string>(fun line -> lines.Insert(lines.Count, line)),
                      clock
                  )
              for second in 0L..10L..150L do
                  seconds.Value <- second
                  progress.Report(float second / 240.0)
              Expect.sequenceEqual lines [ "Epochs: 25 % done after 1 min."; "Epochs: 50 % done after 2 min." ] "lines"
          }
          for name, loop in loops do
              test $"a loop {name} takes each index once" {
                  for threads, count in List.allPairs [ 1; 2; 5 ] [ 0; 1; 3; 101 ] do
                      let taken = Array.zeroCreate<int> count
                      onThreads threads (fun () ->
                          loop (count, Action<int>(fun i -> Interlocked.Increment &taken[i] |> ignore)))
                      Expect.allEqual taken 1 $"{count} on {threads} threads"
              }
              test $"a loop {name} throws the error of its lowest index" {
                  let body =
                      Action<int>(fun i ->
                          if i >= 37 then
                              failwith (string i))
                  Expect.equal
                      (Expect.throwsC (fun () -> onThreads 4 (fun () -> loop (100, body))) _.Message)
                      "37"
                      "index"
              } ]

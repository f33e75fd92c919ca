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
        [ for name, loop in loops do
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

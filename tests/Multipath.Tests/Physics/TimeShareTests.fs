/// Levels over time, and the search for rises and sets.
module Multipath.Tests.TimeShareTests

open System
open Expecto
open FsCheck.FSharp
open Multipath.Physics

[<Tests>]
let tests =
    testList
        "time share"
        [ law
              "the level of two Rayleigh spells has its share of the time under it"
              1e-3
              100
              (Gen.zip3 (logUniform 1e-3 1e3) (uniform 0.05 0.95) (uniform 0.5 0.999))
              (fun (power, share, availability) ->
                  let spells =
                      [| { RiceFactor = 0.0; Power = 1.0; Weight = share }
                         { RiceFactor = 0.0; Power = power; Weight = 1.0 - share } |]
                  let found = Levels.exceeded spells availability
                  relative (1.0 - availability) (1.0 - share * exp -found - (1.0 - share) * exp (-found / power)))
          law
              "no other rate moves more than the best one"
              1e-12
              100
              (Gen.nonEmptyListOf (Gen.zip (logUniform 1.0 1e6) (uniform 1.0 100.0)))
              (fun spans ->
                  let volumeAt (rate: float) =
                      spans |> List.sumBy (fun (most, seconds) -> if most >= rate then rate * seconds else 0.0)
                  let best =
                      Levels.bestRate [| for rate, _ in spans -> rate |] [| for _, seconds in spans -> seconds |]
                  greatest
                      [ relative (greatest [ for rate, _ in spans -> volumeAt rate ]) best.Volume
                        relative (volumeAt best.Rate) best.Volume ])
          law
              "every crossing of a sine is found, in seconds"
              0.05
              50
              (Gen.zip (logUniform 100.0 1e5) (uniform 0.0 0.999))
              (fun (period, threshold) ->
                  let sight (time: float) : Sight =
                      let clearance = -cos(Math.Tau * time / period) - threshold
                      { InView = clearance >= 0.0; Steady = abs clearance * period / Math.Tau }
                  let found = Passes.crossings (Func<_, _> sight) 0.0 (sight 0.0) (3.0 * period) (sight (3.0 * period))
                  let half = acos threshold / Math.Tau
                  let expected =
                      [| for turn in 0.5 .. 2.5 do
                             for side in [ -half; half ] -> (turn + side) * period |]
                  if found.Length = 6 then greatest (Array.map2 (fun a b -> abs (a - b)) expected found) else infinity)
          law
              "the samples' times fill the run and hold their samples"
              0.0
              100
              (Gen.listOfLength 8 (uniform 0.0 100.0))
              (fun times ->
                  let samples = times[..4] |> List.sort |> Array.ofList
                  let bounds = Service.bounds samples (times[5..] |> List.sort |> Array.ofList)
                  let holds =
                      samples
                      |> Array.indexed
                      |> Array.forall (fun (i, time) -> bounds[i] <= time && time <= bounds[i + 1])
                  if holds && bounds[0] = samples[0] && bounds[5] = samples[4] then 0.0 else 1.0) ]

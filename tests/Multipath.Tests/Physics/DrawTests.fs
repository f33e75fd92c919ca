/// Drawn craters, the ranges that draws give, and the rules for rates and handovers.
module Multipath.Tests.DrawTests

open System
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private grid: PixelGrid =
    { Corner = Draw.vec 3.0 -2.0 0.0; Across = Draw.vec 8.0 6.0 0.0; Down = Draw.vec 6.0 -8.0 0.0 }

let private field (seed: int) = CraterField({ Value = uint64 seed }, grid, 0.13)

let private heightAt (craters: CraterField) (point: Vec3) =
    (craters.Along(point, Draw.vec 1.0 0.0 0.0, [| 0.0 |], [| 0.0 |]))[0]

let private craters =
    [ test "drawn craters have the rms height that the DEM hides" {
          let distances = Array.init 1500 (fun i -> 1.7 * float i)
          let heights =
              Array.init 20 (fun seed ->
                  (field seed).Along(Vec3.Zero, Draw.vec 0.28 0.96 0.0, distances, Array.zeroCreate 1500))
          within
              "craters: rms height against that asked for, relative"
              0.05
              [ relative 0.13 (rms (Array.concat heights)) ]
      }
      test "they are zero at every pixel centre, so they agree with the DEM" {
          within
              "craters: height at pixel centres, m"
              1e-2
              [ for i in -20 .. 20 -> heightAt (field 1) (grid.At(i, 7 - 3 * i)) ]
      }
      test "a line gives the heights that its points do" {
          let ahead = Draw.vec -0.6 0.8 0.0
          let distances = Array.init 200 float
          let line = (field 2).Along(Vec3.Zero, ahead, distances, Array.zeroCreate 200)
          within
              "craters: a line against its points, m"
              1e-2
              (Array.map2 (fun x z -> z - heightAt (field 2) (ahead * x)) distances line)
      }
      test "their average across a line is that of a numerical integral" {
          let sigma = 1.2
          within
              "craters: the average across a path, m"
              0.02
              [ for x in 0.0..13.0..300.0 do
                    let weighted (y: float) =
                        heightAt (field 3) (Draw.vec x y 0.0) * exp (-0.5 * (y / sigma) ** 2.0)
                        / (sigma * sqrt Math.Tau)
                    let closed = ((field 3).Along(Draw.vec x 0.0 0.0, Draw.vec 1.0 0.0 0.0, [| 0.0 |], [| sigma |]))[0]
                    closed - simpson 60 (-4.0 * sigma) (4.0 * sigma) weighted ]
      } ]

let private ranges =
    test "a range of draws holds the next as often as it claims" {
        let random = Random 5
        let skewed _ = -log(random.NextDouble())
        for draws, confidence in [ 20, 0.9; 40, 0.9; 25, 0.6 ] do
            let holds _ =
                let values, next = Array.init draws skewed, skewed 0
                let at side = OrderStatistics.at values (0.5 + side * confidence / 2.0)
                if at -1.0 <= next && next <= at 1.0 then 1.0 else 0.0
            near 0.015 confidence (Array.init 10000 holds |> Array.average)
        Expect.equal (List.map OrderStatistics.needed [ 0.9; 0.95; 0.99 ]) [ 19; 39; 199 ] "the draws that are needed"
    }

let private bestRate =
    law
        "rates: the best rate against trying every one, relative"
        1e-12
        200
        (Gen.zip (Gen.arrayOfLength 30 (Gen.choose (0, 8))) (uniform 0.0 6.0))
    <| fun (steps, leastWindow) ->
        let rates = Array.map float steps
        let volume (rate: float) =
            (String(rates |> Array.map (fun each -> if each >= rate then '#' else ' '))).Split ' '
            |> Array.sumBy (fun window ->
                if float window.Length >= leastWindow then rate * float window.Length else 0.0)
        relative (greatest (Array.map volume rates)) (Rates.best rates (Array.create 30 1.0) leastWindow).Volume

let private pass (receiver: int) (start: float) (stop: float) : Contact =
    { Receiver = receiver; Start = start; Stop = stop }

let private bookings =
    [ law
          "bookings: a schedule covers every time in view, with a receiver that is"
          0.0
          200
          (Gen.arrayOfLength 8 (Gen.zip (uniform 0.0 100.0) (uniform 1.0 30.0)))
      <| fun spans ->
          let passes = spans |> Array.mapi (fun i (start, length) -> pass i start (start + length))
          let schedule = Bookings.schedule 5.0 passes
          let holding (time: float) =
              Array.filter (fun (each: Contact) -> each.Start < time && time < each.Stop) >> Array.map _.Receiver
          let isRight (time: float) =
              match holding time schedule, holding time passes with
              | [| booked |], inView -> Array.contains booked inView
              | booked, inView -> booked.Length = 0 && inView.Length = 0
          [ 0.0501..0.1..130.0 ] |> List.filter (isRight >> not) |> List.length |> float
      test "a handover is in the middle of the overlap, unless the next receiver needs longer" {
          let handover least =
              (Bookings.schedule least [| pass 0 0.0 100.0; pass 1 60.0 110.0; pass 2 70.0 90.0 |]).[1]
          Expect.equal (handover 10.0) (pass 1 80.0 110.0) "the middle"
          Expect.equal (handover 45.0) (pass 1 65.0 110.0) "its least time"
      } ]

let private noise =
    test "the Moon fills a narrow beam, and a broad one as its solid angle says" {
        let radius = radians 0.26
        near 2.4 240.0 (StationNoise.moon 1e9 radius)
        within
            "noise: the Moon in a broad beam, relative"
            0.01
            [ relative (240.0 * 100.0 * radius ** 2.0 / 4.0) (StationNoise.moon 100.0 radius) ]
    }

let private alike =
    test "draws that are all alike have no variance, not even from rounding" {
        let fields = Array.create 40 (System.Numerics.Complex(0.1, -1.0 / 3.0))
        Expect.equal (Ensemble.covariance 40 fields fields) System.Numerics.Complex.Zero "the variance"
    }

[<Tests>]
let tests = testList "draws" (craters @ bookings @ [ ranges; alike; bestRate; noise ])

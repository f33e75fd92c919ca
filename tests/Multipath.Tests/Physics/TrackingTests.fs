/// The errors of tracking loops, against the textbook's envelope and a simulated loop.
module Multipath.Tests.TrackingTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

[<Literal>]
let private Chip = 300.0

let private echo (amplitude: Complex) (excess: float) = Rays.OfCoherent [| struct (amplitude, excess, 0.0) |]

let private bias spacing amplitude excess =
    (TrackingErrors.range Chip spacing Complex.One (echo amplitude excess) Rays.Empty).Bias

/// The envelope of an echo in or out of phase, in chips (Van Nee, 1993), for d chips between early and late.
let private envelope (d: float) (a: float) (delay: float) =
    if delay <= (1.0 + a) * d / 2.0 then a * delay / (1.0 + a)
    elif delay <= 1.0 - (1.0 - a) * d / 2.0 then a * d / 2.0
    elif delay <= 1.0 + d / 2.0 then a * (1.0 + d / 2.0 - delay) / (2.0 - a)
    else 0.0

[<Tests>]
let tests =
    testList
        "tracking"
        [ law
              "tracking: a short echo's bias is δ Re(a/(1 + a)), over δ"
              2e-3
              200
              (Gen.zip3 (uniform 0.01 0.8) (uniform 0.0 6.28) (uniform 0.01 0.1))
          <| fun (size, phase, excess) ->
              let a = Complex.FromPolarCoordinates(size, phase)
              abs (bias 1.0 a excess / excess - (a / (1.0 + a)).Real) / (1.0 + 1.0 / (1.0 + a).Magnitude ** 2.0)
          law
              "tracking: the error envelope of a long echo, in chips"
              1e-6
              300
              (Gen.zip3 (uniform 0.05 1.0) (uniform -0.7 0.7) (uniform 0.0 1.7))
          <| fun (spacing, a, delay) ->
              abs (bias spacing (Complex(a, 0.0)) (delay * Chip) / Chip - envelope spacing a delay)
          test "the scatter is that of a loop on drawn diffuse echoes" {
              let delays = [| 5.0; 40.0; 120.0; 380.0 |]
              let power = 1e-3
              let random = Random 3
              let drawn _ =
                  let normal () =
                      Complex.FromPolarCoordinates(
                          sqrt (-power * log (1.0 - random.NextDouble())),
                          Math.Tau * random.NextDouble()
                      )
                  let rays =
                      Array.append
                          [| struct (Complex(0.3, 0.4), 20.0, 0.0) |]
                          [| for delay in delays -> struct (normal (), delay, 0.0) |]
                  (TrackingErrors.range Chip 0.5 Complex.One (Rays.OfCoherent rays) Rays.Empty).Bias
              let diffuse = Rays.OfCoherent [| for delay in delays -> struct (Complex(power, 0.0), delay, 0.0) |]
              let found = TrackingErrors.range Chip 0.5 Complex.One (echo (Complex(0.3, 0.4)) 20.0) diffuse
              let spread = Array.init 4000 drawn |> Array.map (fun each -> each - found.Bias) |> rms
              within "tracking: scatter of range against Monte Carlo, relative" 0.05 [ relative spread found.Scatter ]
          }
          test "the percentiles of a normal error are its quantiles" {
              let error: LoopError = { Bias = 0.0; Scatter = 2.0 }
              near 1e-3 (2.0 * 1.959964) (TrackingErrors.percentile [| error |] [| 1.0 |] 0.95)
              let steady = [| for size in [ -1.0; 2.0; -3.0 ] -> { error with Bias = size; Scatter = 0.0 } |]
              near 1e-3 2.0 (TrackingErrors.percentile steady [| 1.0; 8.0; 1.0 |] 0.5)
          } ]

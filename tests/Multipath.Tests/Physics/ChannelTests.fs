module Multipath.Tests.ChannelTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics
open Multipath.Physics

let private light = 299792458.0

/// Rays from two results, an excess path and a Doppler shift each.
let private rays (rows: (float * float * float * float) list) : Rays =
    { Columns = rows |> List.map (fun (a, b, excess, doppler) -> [| a; b; excess; doppler |]) |> Array.transpose
      Count = rows.Length }

let private anyRice =
    Gen.zip (Gen.oneof [ logUniform 1e-3 1e8; Gen.elements [ 0.0; 1e8 ] ]) (logUniform 1e-22 10.0)

/// The integral of a function times the density, from well below the peak up to x.
let private upTo (k: float) (omega: float) (x: float) f =
    let sigma, peak = sqrt (omega / (2.0 * (k + 1.0))), sqrt (omega * k / (k + 1.0))
    simpson 2000 (max 0.0 (peak - 12.0 * sigma)) (min x (peak + 12.0 * sigma)) (fun r -> f r * Rice.density k omega r)

let private rice =
    testList
        "rice"
        [ law "the Rice density integrates to one, up to K = 80 dB" 1e-9 100 anyRice (fun (k, omega) ->
              abs (upTo k omega infinity (fun _ -> 1.0) - 1.0))
          law "the Rice density's second moment is Ω, up to K = 80 dB" 1e-9 100 anyRice (fun (k, omega) ->
              relative omega (upTo k omega infinity (fun r -> r * r)))
          law
              "the Rice quantile has its share of the density below it"
              1e-7
              200
              (Gen.zip anyRice (Gen.oneof [ logUniform 1e-9 0.5; uniform 0.5 0.9999 ]))
              (fun ((k, omega), p) -> relative p (upTo k omega (Rice.quantile k omega p) (fun _ -> 1.0)))
          law
              "the Rice distribution is a Poisson mixture of gamma distributions"
              1e-10
              100
              (Gen.zip (logUniform 1e-2 100.0) (uniform 0.01 2.5))
              (fun (k, x) ->
                  let term n =
                      Distributions.Poisson.PMF(k, n)
                      * SpecialFunctions.GammaLowerRegularized(float n + 1.0, (k + 1.0) * x * x)
                  abs (Seq.sumBy term (seq { 0..300 }) - Rice.distribution k 1.0 x))
          law
              "the crossing rate is the density times the mean falling slope"
              1e-9
              100
              (Gen.zip (logUniform 1e-2 1e4) (uniform -3.0 3.0))
              (fun (k, z) ->
                  let sigma = sqrt (0.5 / (k + 1.0))
                  let x = max 0.05 (1.0 + z * sigma)
                  relative (Rice.density k 1.0 x * sqrt Math.Tau * 3.0 * sigma) (Rice.crossingRate k 1.0 3.0 0.0 x))
          test "the crossing rate with an offset is that counted in a simulation" {
              let seed, lines, step, samples = { Value = 5UL }, 128, 0.01, 200_000
              let tones =
                  Array.init lines (fun i ->
                      Distributions.Normal.InvCDF(0.0, 1.0, (float i + seed.Uniform(int64 i)) / float lines),
                      seed.Split(1L).Uniform(int64 i))
              let envelope (t: float) =
                  let random =
                      tones
                      |> total (fun (f, phase) ->
                          Complex.FromPolarCoordinates(sqrt (0.25 / float lines), Math.Tau * (f * t + phase)))
                  (random + Complex.FromPolarCoordinates(sqrt 0.75, Math.Tau * 2.0 * t)).Magnitude
              let falls =
                  Array.init samples (fun i -> envelope (step * float i))
                  |> Array.pairwise
                  |> Array.filter (fun (a, b) -> a >= 0.7 && b < 0.7)
              near
                  0.05
                  0.0
                  (relative (float falls.Length / (step * float samples)) (Rice.crossingRate 3.0 1.0 1.0 2.0 0.7))
          }
          test "the margin over Rayleigh epochs is the closed form" {
              near 2e-3 (-decibels(-log 0.99)) (float (LinkBudget.marginOver [| 0.0; 0.0 |] [| 1.0; 1.0 |] 0.99))
              near 1e-2 -148.6 (float (LinkBudget.requiredPower 60.0<dB> 100.0))
          } ]

let private channel =
    let antenna = Antennas.upright Pattern.Isotropic Jones.Vertical Vec3.UnitZ
    let at position =
        { Position = position; Velocity = Vec3.Zero; Antenna = antenna }
    let link = Link(2.2e9<Hz>, at Vec3.Zero, at (vec 1e8 0.0 0.0), 1.0<m>)
    testList
        "channel"
        [ test "β, γ and K are the paper's eqs. 134 to 136" {
              let c =
                  Channel.OfRays(
                      link,
                      Complex(0.8, 0.0),
                      rays [ 0.1, 0.0, 1.0, 0.0; -0.4, 0.0, 1.0, 0.0 ],
                      rays [ 0.01, 0.0, 1.0, 0.0 ]
                  )
              for expected, actual in [ 6.4, c.Beta; 0.9, c.Gamma; 25.0, c.RiceFactor; 0.26, c.TotalPower ] do
                  near 1e-9 expected actual
          }
          law
              "a reflection cut into facets keeps its power, delay and Doppler shift"
              1e-3
              100
              (Gen.zip (uniform 1.0 500.0) (Gen.choose (1, 40)))
              (fun (excess, pieces) ->
                  let steady = rays (List.replicate pieces (0.3 / float pieces, 0.4 / float pieces, excess, 2.0))
                  let m = Channel.OfRays(link, Complex.One, steady, rays [ 0.25, 0.0, 3.0 * excess, -4.0 ]).Reflected()
                  greatest
                      [ relative 0.5 m.Power
                        relative (2.0 * excess / light) m.MeanDelay
                        relative (excess / light) m.DelaySpread
                        relative -1.0 m.MeanDoppler
                        relative 3.0 m.DopplerSpread ])
          law
              "coherent taps have the rays' frequency response over half the band"
              3e-3
              100
              (Gen.zip (uniform 0.0 900.0) (uniform -0.25 0.25))
              (fun (excess, frequency) ->
                  let taps = Taps.coherent (rays [ 1.0, 0.0, excess, 0.0 ]) 30.0<m> 0.0
                  let response =
                      taps
                      |> total (fun tap ->
                          tap.Amplitude * Complex.FromPolarCoordinates(1.0, -Math.Tau * frequency * float tap.Index))
                  (response - Complex.FromPolarCoordinates(1.0, -Math.Tau * frequency * excess / 30.0)).Magnitude)
          law
              "non-coherent taps keep the power and the mean delay"
              1e-12
              100
              (Gen.listOfLength 20 (Gen.zip (uniform 0.1 1.0) (logUniform 0.1 1e5)))
              (fun patches ->
                  let taps = Taps.diffuse (rays [ for power, excess in patches -> power, 0.0, excess, 0.0 ]) 30.0<m> 0
                  relative (List.sumBy fst patches) (taps |> Array.sumBy _.Moments.Power)
                  + relative
                      (List.sumBy (fun (p, e) -> p * e) patches)
                      (taps |> Array.sumBy (fun tap -> tap.Moments.Power * 30.0 * float tap.Index)))
          test "spectral lines keep the spread that a rare fast ray gives" {
              let lines =
                  (Taps.diffuse (rays [ 0.9999, 0.0, 1.0, 0.0; 0.0001, 0.0, 1.0, 100.0 ]) (infinity * 1.0<m>) 64)
                      .[0].Lines
              near 1e-9 (1.0 - 1e-4) (lines |> Array.averageBy (fun f -> (f - 0.01) ** 2.0))
          }
          test "delays of 0, 0.5 and 1 sample keep their power and position" {
              let pulse (t: float) =
                  Complex.FromPolarCoordinates(exp (-(((t - 100.0) / 4.0) ** 2.0)), 0.9 * t)
              [ for delay in [ 0.0; 0.5; 1.0; 7.3 ] do
                    let response = DelayLine.response [| delay |] [| Complex.One |]
                    let span = response.Coefficients.Length - 1
                    let output =
                        DelayLine.filter
                            response
                            response
                            (Array.init (200 + span) (fun i -> pulse (float (i - span - response.First))))
                    yield! output |> Array.mapi (fun i sample -> (sample - pulse (float i - delay)).Magnitude) ]
              |> within "a fractional delay moves a pulse unchanged" 1e-4
          } ]

let private fields =
    testList
        "random field"
        [ for spacing, length in [ 10.0, 40.0; 40.0, 30.0 ] do
              test $"has the rms and correlation asked for, at {spacing} m spacing and {length} m length" {
                  let side = 480
                  let field =
                      RandomField.gaussian
                          { Value = 9UL }
                          side
                          side
                          (spacing * 1.0<m>)
                          (spacing * 1.0<m>)
                          0.5<m>
                          (length * 1.0<m>)
                  let covariance across down =
                      Seq.average (
                          seq {
                              for row in 0 .. side - 10 do
                                  for column in 0 .. side - 10 ->
                                      field[row * side + column] * field[(row + down) * side + column + across]
                          }
                      )
                  [ for across, down in [ 0, 0; 1, 0; 0, 1; 2, 2; 4, 0; 0, 8 ] ->
                        covariance across down / 0.25
                        - exp (-float(across * across + down * down) * (spacing / length) ** 2.0) ]
                  |> within "a random field's covariance, over its variance" 0.04
              } ]

[<Tests>]
let tests = testList "statistics" [ rice; channel; fields ]

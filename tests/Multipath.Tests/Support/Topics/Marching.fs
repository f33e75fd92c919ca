/// Grounds, profiles and measures for the wave solver's tests.
module Multipath.Tests.Marching

open System
open System.Numerics
open Multipath.Physics

let normal = WaveAccuracy.Normal

let cis (phase: float) = Complex.FromPolarCoordinates(1.0, phase)

let smoothSoil () = WaveGround(soil, fun _ -> Complex.One)

let absorbing () = WaveGround(soil, fun _ -> Complex.Zero)

/// The coherent factor of soil with an rms height in metres and a correlation length of one.
let roughness (frequency: float) (height: float) (shadowing: Shadowing) : float -> Complex =
    let surface = Surface.AtFrequency(frequency * 1.0<Hz>, height * 1.0<m>, 1.0<m>, Correlation.Gaussian, soil)
    RoughGround(surface, QuasiGo.model, shadowing, 0.0, 1.0).CoherentFactor

/// The larger of the differences in h and in v.
let distance (a: Jones) (b: Jones) = Math.Max((a.H - b.H).Magnitude, (a.V - b.V).Magnitude)

let rms (errors: float seq) = sqrt (errors |> Seq.averageBy (fun error -> error * error))

let sum (echoes: WaveEcho seq) =
    let all = Seq.toArray echoes
    { H = all |> total _.Field.H; V = all |> total _.Field.V }

/// Synthetic hills from x = 0, whose slope wanders with a given rms and forgets itself in about twenty steps.
let hills (seed: int) (step: float) (steps: int) (slope: float) : float[] * float[] =
    let random = Random seed
    let next (last: float) _ = 0.95 * last + 1.08 * slope * (random.NextDouble() - 0.5)
    let slopes = Array.scan next 0.0 [| 2..steps |]
    Array.init (steps + 1) (fun i -> step * float i), slopes |> Array.scan (fun z rise -> z + step * rise) 0.0

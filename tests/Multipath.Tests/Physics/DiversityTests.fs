/// Combined branches, against closed forms and a Monte Carlo that shares nothing with them.
module Multipath.Tests.DiversityTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics

let private fadesOf (steady: Complex list) (covariance: Complex list list) (isMaximalRatio: bool) =
    Fades.Of(Array.ofList steady, array2D covariance, isMaximalRatio)

let private rayleigh (branches: int) (isMaximalRatio: bool) =
    let identity = Array2D.init branches branches (fun i j -> Complex((if i = j then 1.0 else 0.0), 0.0))
    Fades.Of(Array.zeroCreate branches, identity, isMaximalRatio)

let private anyField =
    Gen.map2 (fun size phase -> Complex.FromPolarCoordinates(size, phase)) (uniform 0.0 1.2) (uniform 0.0 6.28)

/// The 1 % power of branches that are each a steady part plus a row of weights on independent normal fields.
let private simulated (steady: Complex[]) (weights: Complex[][]) (isMaximalRatio: bool) =
    let random = Random 7
    let normal () =
        Complex.FromPolarCoordinates(sqrt (-log(1.0 - random.NextDouble())), Math.Tau * random.NextDouble())
    let combined _ =
        let sources = Array.init weights[0].Length (fun _ -> normal ())
        let power (field: Complex) (row: Complex[]) =
            (field + total id (Array.map2 (*) row sources)).Magnitude ** 2.0
        let powers = Array.map2 power steady weights
        if isMaximalRatio then Array.sum powers else greatest powers
    (Array.init 60000 combined |> Array.sort)[600]

let private combining =
    [ test "independent Rayleigh branches meet the closed forms" {
          let errors =
              [ for branches in [ 2; 3; 4 ] do
                    for power in [ 0.003; 0.03; 0.3; 1.5 ] do
                        let selection = (1.0 - exp -power) ** float branches
                        let maximalRatio =
                            MathNet.Numerics.SpecialFunctions.GammaLowerRegularized(float branches, power)
                        // The chance goes as the power to the number of branches, so this is the error in power.
                        decibels ((rayleigh branches false).Below power / selection) / float branches
                        decibels ((rayleigh branches true).Below power / maximalRatio) / float branches ]
          within "diversity: independent Rayleigh branches, dB" 0.15 errors
      }
      law
          "diversity: two branches in one place gain 0 dB by selection and 3 dB by maximal ratio"
          0.1
          40
          (Gen.zip anyField (logUniform 1e-3 1.0))
          (fun (field, diffuse) ->
              let alone = (fadesOf [ field ] [ [ Complex(diffuse, 0.0) ] ] false).Exceeded 0.99
              let same = List.replicate 2 (List.replicate 2 (Complex(diffuse, 0.0)))
              let gain isMaximalRatio =
                  decibels ((fadesOf [ field; field ] same isMaximalRatio).Exceeded 0.99 / alone)
              greatest [ abs (gain false); abs (gain true - decibels 2.0) ])
      law
          "diversity: correlated Rice branches against Monte Carlo, dB"
          0.4
          12
          (Gen.zip3
              (Gen.arrayOfLength 3 anyField)
              (Gen.arrayOfLength 9 anyField)
              (Gen.elements [ 2, false; 2, true; 3, false; 3, true ]))
          (fun (fields, parts, (count, isMaximalRatio)) ->
              let weights = (parts |> Array.map (fun part -> part * 0.3) |> Array.chunkBySize 3)[.. count - 1]
              let covariance =
                  Array2D.init count count (fun i j ->
                      total id (Array.map2 (fun (a: Complex) b -> a * Complex.Conjugate b) weights[i] weights[j]))
              let found = Fades.Of(fields[.. count - 1], covariance, isMaximalRatio).Exceeded 0.99
              abs (decibels (found / simulated fields[.. count - 1] weights isMaximalRatio))) ]

let private correlation =
    test "a ring of scatterers gives two antennas Clarke's correlation" {
        let antenna = Antennas.upright Pattern.Isotropic Jones.RightCircular Vec3.UnitZ
        let terminal (position: Vec3) : Terminal =
            { Position = position; Velocity = Vec3.Zero; Antenna = antenna }
        let linkFrom (x: float) =
            Link(299792458.0<Hz>, terminal (Draw.vec x 0.0 0.0), terminal (Draw.vec 0.0 1e3 1e9), 1e4<m>)
        let ring =
            [| for i in 0..719 -> Draw.vec (cos (radians (0.5 * float i))) (sin (radians (0.5 * float i))) 0.0 * 1e4 |]
        let rays = Rays.OfCoherent [| for _ in ring -> struct (Complex.One, 1e4, 0.0) |]
        within
            "diversity: correlation in a ring of scatterers, against J0"
            0.01
            [ for spacing in [ 0.0; 0.1; 0.38; 0.6; 3.0 ] do
                  let found =
                      BranchCorrelation.between soil [| linkFrom 0.0; linkFrom spacing |] ring rays (0.0, infinity)
                  (found[0, 1] - MathNet.Numerics.SpecialFunctions.BesselJ(0.0, Math.Tau * spacing)).Magnitude ]
    }

[<Tests>]
let tests = testList "diversity" (correlation :: combining)

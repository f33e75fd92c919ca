/// Generators of physical things.
[<AutoOpen>]
module Multipath.Tests.Draw

open System.Numerics
open FsCheck.FSharp
open Multipath.Physics

let vec x y z : Vec3 = { X = x; Y = y; Z = z }

let dielectric (real: float) (loss: float) = Material.Dielectric(Complex(real, -loss))

let soil = dielectric 3.7 0.01

let surface ks kl correlation medium : Surface =
    { Ks = ks; Kl = kl; Correlation = correlation; Material = medium }

let angles (i: float) (s: float) (phi: float) =
    Bistatic.OfDegrees(i * 1.0<deg>, s * 1.0<deg>, phi * 1.0<deg>)

let anyDirection =
    Gen.map2
        (fun (z: float) (a: float) -> vec (sqrt (1.0 - z * z) * cos a) (sqrt (1.0 - z * z) * sin a) z)
        (uniform -1.0 1.0)
        (uniform 0.0 6.28)

let anyDielectric =
    Gen.map2 (fun real tangent -> dielectric real (real * tangent)) (uniform 2.0 30.0) (uniform 0.0 0.15)

/// Dielectrics, magnetic media and the perfect conductor.
let anyMaterial =
    Gen.frequency
        [ 4, anyDielectric
          2,
          Gen.map2
              (fun (medium: Material) mu -> { medium with Permeability = Complex(mu, -0.05) })
              anyDielectric
              (uniform 1.0 4.0)
          1, Gen.constant Material.PerfectConductor ]

let anglesUpTo (most: float) =
    Gen.zip3 (uniform 0.0 most) (uniform 0.0 most) (uniform -180.0 180.0)

let linear (sigma: Sigma0) =
    [ sigma.HH; sigma.VV; sigma.HV.GetValueOrDefault(); sigma.VH.GetValueOrDefault() ]

/// The greatest difference between two lists of powers, over the greatest of the first.
let mismatch (expected: float list) (actual: float list) =
    List.map2 (fun a b -> abs (a - b)) expected actual
    |> greatest
    |> (fun worst -> worst / (greatest expected + 1e-250))

let total (part: 'T -> Complex) (items: 'T[]) =
    items |> Array.fold (fun sum item -> sum + part item) Complex.Zero

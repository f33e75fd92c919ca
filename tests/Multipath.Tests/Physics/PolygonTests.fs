module Multipath.Tests.PolygonTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.Integration
open Multipath.Physics

let private rule = GaussLegendreRule(0.0, 1.0, 64)

/// The mean over a triangle of a function of its barycentric coordinates.
let private meanOver (f: float -> float -> float -> Complex) =
    let points = Array.zip rule.Abscissas rule.Weights
    Array.allPairs points points
    |> total (fun ((u, a), (v, b)) -> 2.0 * a * b * u * f (1.0 - u) (u * (1.0 - v)) (u * v))

let private quadrature (vertices: Vec3[]) (q: Vec3) =
    Array.pairwise vertices[1..]
    |> total (fun (b, c) ->
        let a = vertices[0]
        0.5
        * (b - a).Cross(c - a).Z
        * meanOver (fun x y z -> Complex.FromPolarCoordinates(1.0, q.Dot(a * x + b * y + c * z))))

/// Three to nine sides round the origin, often not convex.
let private anyPolygon =
    gen {
        let! radii = Gen.choose (3, 9) |> Gen.bind (fun sides -> Gen.arrayOfLength sides (uniform 0.4 1.5))
        let! start = uniform 0.0 6.0
        return
            radii
            |> Array.mapi (fun i r ->
                let a = start + Math.Tau * float i / float radii.Length in vec (r * cos a) (r * sin a) 0.0)
    }

let private anyQ = Gen.map2 (*) anyDirection (uniform 0.0 15.0)

let private mean (a: Complex) (b: Complex) (c: Complex) phases bulges =
    let struct (x, y, z) = Polygon.triangleWeights phases bulges
    a * x + b * y + c * z

let private againstQuadrature (polygon, q) =
    (Polygon.integral polygon Vec3.UnitZ q - quadrature polygon q).Magnitude

[<Tests>]
let tests =
    testList
        "polygon"
        [ law "the polygon integral equals quadrature" 1e-11 60 (Gen.zip anyPolygon anyQ) againstQuadrature
          law
              "the polygon integral holds on qx = qy"
              1e-11
              30
              (Gen.zip anyPolygon (uniform -10.0 10.0 |> Gen.map (fun q -> vec q q 1.0)))
              againstQuadrature
          law
              "the polygon integral holds as q tends to 0"
              1e-11
              100
              (Gen.zip anyPolygon (Gen.map2 (*) anyDirection (logUniform 1e-12 0.1)))
              againstQuadrature
          law
              "the polygon integral is unchanged by rotation"
              1e-11
              100
              (Gen.zip3 anyPolygon anyQ anyDirection)
              (fun (polygon, q, turn) ->
                  let r = Rotation.Euler(3.0 * turn.X, 3.0 * turn.Y, 3.0 * turn.Z)
                  (Polygon.integral (Array.map r.Apply polygon) (r.Apply Vec3.UnitZ) (r.Apply q)
                   - Polygon.integral polygon Vec3.UnitZ q)
                      .Magnitude)
          law "the polygon integral is the sum of its pieces" 1e-11 100 (Gen.zip anyPolygon anyQ) (fun (polygon, q) ->
              let pieces =
                  Array.pairwise (Array.append polygon [| polygon[0] |])
                  |> total (fun (a, b) -> Polygon.integral [| Vec3.Zero; a; b |] Vec3.UnitZ q)
              (pieces - Polygon.integral polygon Vec3.UnitZ q).Magnitude)
          law
              "a square facet's cross section is the paper's eq. 227"
              1e-10
              200
              (Gen.zip3 (anglesUpTo 80.0) (uniform 0.05 0.5) anyDielectric)
              (fun ((i, s, phi), half, medium) ->
                  let g, k, ks = angles i s phi, 20.0, 0.4
                  let square = [| vec half half 0.0; vec -half half 0.0; vec -half -half 0.0; vec half -half 0.0 |]
                  let along (v: Vec3) = ComplexVec3.Along(v, Complex.One)
                  let q = (g.Ks - g.Ki) * k
                  let peak = k * k / (4.0 * Math.PI) * (2.0 * half) ** 4.0
                  let shape = (sin (q.X * half) / (q.X * half) * sin (q.Y * half) / (q.Y * half)) ** 2.0
                  let expected =
                      peak * exp (-((ks * g.Qz) ** 2.0)) * (TangentPlane.factors medium g).HV.Magnitude ** 2.0 * shape
                  abs (
                      Facet.coherentRcs
                          (k * 1.0<1 / m>)
                          (surface ks 10.0 Correlation.Gaussian medium)
                          square
                          Vec3.UnitZ
                          g.Ki
                          g.Ks
                          (along g.Hs)
                          (along g.Vi)
                      - expected
                  )
                  / peak)
          law
              "a triangle with a linear amplitude and a small bulge equals quadrature"
              2e-4
              100
              (Gen.zip3 anyQ anyDirection anyDirection)
              (fun (phases, sizes, bulges) ->
                  let a, b, c, s =
                      Complex(1.0, sizes.X),
                      Complex(1.0 + 0.02 * sizes.Y, sizes.X),
                      Complex(1.0, sizes.X + 0.02 * sizes.Z),
                      bulges * 0.02
                  let exact =
                      meanOver (fun x y z ->
                          (a * x + b * y + c * z)
                          * Complex.FromPolarCoordinates(
                              1.0,
                              phases.Dot(vec x y z) + 4.0 * s.Dot(vec (x * y) (y * z) (z * x))
                          ))
                  (mean a b c phases s - exact).Magnitude)
          test "a triangle's mean is finite where its corners are in phase" {
              for phases in [ Vec3.Zero; vec 0.0 0.0 3.0; vec 2.0 0.0 0.0; vec 0.0 0.0015 0.001; vec 1.0 1.004 1.0 ] do
                  let exact = meanOver (fun x y z -> Complex.FromPolarCoordinates(1.0, phases.Dot(vec x y z)))
                  near 2.1e-3 0.0 (mean Complex.One Complex.One Complex.One phases Vec3.Zero - exact).Magnitude
          } ]

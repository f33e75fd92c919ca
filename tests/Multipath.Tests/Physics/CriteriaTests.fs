/// The rules that cut facets and leave them out, against the geometry that they stand for.
module Multipath.Tests.CriteriaTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Propagation.Facets

let private anyTriangle =
    Gen.map3 (fun a b c -> { A = a * 3.0; B = b * 2.0; C = c }) anyDirection anyDirection anyDirection

let private longest (sides: SideCosts) = greatest [ sides.AB; sides.BC; sides.CA ]

/// A mast at the origin of level ground, and a receiver near or far.
let private anyLink =
    gen {
        let! height, elevation, range = Gen.zip3 (uniform 1.0 20.0) (uniform 1.0 60.0) (logUniform 300.0 1e6)
        let at (position: Vec3) =
            { Position = position
              Velocity = Vec3.Zero
              Antenna = Antennas.upright Pattern.Isotropic Jones.Vertical Vec3.UnitZ }
        let mast = vec 0.0 0.0 height
        return Link(2.2e9<Hz>, at mast, at (mast + Horizon.direction 0.0<deg> (elevation * 1.0<deg>) * range), 300.0<m>)
    }

let private anyLevelFacet =
    gen {
        let! x, y, size = Gen.zip3 (uniform -30.0 30.0) (uniform -30.0 100.0) (logUniform 0.1 10.0)
        return { A = vec x y 0.0; B = vec (x + size) y 0.0; C = vec x (y + size) 0.0 }
    }

/// The excess length of the ray from the mast's image in level ground.
let private imageExcess (link: Link) =
    let mast = link.Transmitter.Position
    (link.Receiver.Position - vec mast.X mast.Y -mast.Z).Length - link.Range

let private pointsOf (t: Triangle) =
    [ for i in 0..8 do
          for j in 0 .. 8 - i -> t.A + (t.B - t.A) * (float i / 8.0) + (t.C - t.A) * (float j / 8.0) ]

// fsharplint:disable-next-line EnsureTailCallDiagnosticsInRecursiveFunctions
let rec private cut (costs: Triangle -> SideCosts) (whole: Triangle) =
    if (costs whole).AnyOver 1.0 then
        let struct (first, second) = whole.Bisect(costs whole)
        cut costs first @ cut costs second
    else
        [ whole ]

/// How far apart the pieces of the vector cutter and of the scalar one are, corner by corner.
let private cutsApart price (costs: Triangle -> SideCosts) (facets: Triangle[]) =
    let pieces = ResizeArray()
    let cutter = Cutter()
    cutter.Start
        { new ICutting with
            member _.Price(batch, first, count, column) = price (batch, first, count, column)
            member _.Take(batch, count) = pieces.AddRange(Array.init count batch.Shape) }
    for facet in facets do
        cutter.Add(&facet, Vec3.Zero, 1e9)
    cutter.Flush()
    let expected = facets |> Seq.collect (cut costs) |> Seq.sort |> Seq.toArray
    Expect.equal pieces.Count expected.Length "pieces"
    Seq.map2 (fun a b -> (a.A - b.A).Length + (a.B - b.B).Length + (a.C - b.C).Length) (Seq.sort pieces) expected
    |> greatest

let private ground = surface 3.0 60.0 Correlation.Gaussian soil

let private rough = RoughGround(ground, Kirchhoff.model, Shadowing.Smith)

let private anyRays =
    Gen.map3
        (fun (a: Vec3) excess doppler -> struct (Complex(a.X, a.Y), excess, doppler))
        anyDirection
        (uniform 0.0 50.0)
        (uniform -9.0 9.0)
    |> Gen.arrayOfLength 5

[<Tests>]
let tests =
    testList
        "criteria"
        [ law "a triangle's halves and quarters share its area and normal" 1e-14 100 anyTriangle (fun t ->
              let struct (first, second) = t.Bisect(t.SquaredSides())
              [ for half in [ first; second ] -> (half.AreaVector() * 2.0 - t.AreaVector()).Length / 4.0
                for quarter in t.Quarters() -> (quarter.AreaVector() * 4.0 - t.AreaVector()).Length / 4.0
                yield ((first.Centroid() + second.Centroid()) * 0.5 - t.Centroid()).Length ]
              |> greatest)
          law "bisection cuts the longest side" 1e-14 100 anyTriangle (fun t ->
              let struct (first, second) = t.Bisect(t.SquaredSides())
              relative (sqrt (longest (t.SquaredSides()))) (second.B - first.A).Length)
          law
              "a facet left out of the coherent sum has no weight"
              0.0
              300
              (Gen.zip anyLink anyLevelFacet)
              (fun (link, t) ->
                  let criteria = CoherentCriteria(link, rough, 8.0, 600.0, 0.1, 0.2)
                  let centre = t.Centroid()
                  let path = link.Via centre
                  let radius = greatest [ for corner in [ t.A; t.B; t.C ] -> (corner - centre).Length ]
                  let miss =
                      least [ for p in pointsOf t -> (path.Ks - Refinement.mirror (link.Via p).Ki Vec3.UnitZ).Length ]
                  let weight (p: Vec3) =
                      Refinement.window ((link.Via(p).Excess - imageExcess link) / criteria.LongestDetour)
                  let leftOut =
                      criteria.IsFarFromMirror(&t, centre, &path, imageExcess link)
                      || criteria.RulesOutSphere(&path, radius, miss)
                  if leftOut then pointsOf t |> List.map weight |> greatest else 0.0)
          test "ground far behind the mast is left out of the coherent sum" {
              let link = anyLink |> Gen.sampleWithSeed (FsCheck.Rnd 1UL) 1 1 |> Array.head
              let criteria = CoherentCriteria(link, rough, 8.0, 600.0, 0.1, 0.2)
              let behind = { A = vec 0.0 -200.0 0.0; B = vec 1.0 -200.0 0.0; C = vec 0.0 -199.0 0.0 }
              let path = link.Via(behind.Centroid())
              Expect.isTrue (criteria.IsFarFromMirror(&behind, behind.Centroid(), &path, imageExcess link)) "the facet"
              Expect.isTrue (criteria.RulesOutSphere(&path, 1.0, 1.0)) "its sphere"
          }
          law
              "a coherent facet's phase sags by its share of π/N"
              1.2
              60
              (Gen.zip anyLink anyLevelFacet)
              (fun (link, t) ->
                  // An edge e across the ray sags by k e²/8R, and N (e/2)² ≤ λR.
                  let zones = 8.0
                  let criteria = CoherentCriteria(link, rough, zones, 600.0, 0.1, 0.2)
                  let costs (facet: Triangle) =
                      let path = link.Via(facet.Centroid())
                      criteria.Costs(&facet, &path)
                  let sag (a: Vec3) (b: Vec3) =
                      link.Wavenumber
                      * (0.5 * (link.Via(a).Excess + link.Via(b).Excess) - link.Via((a + b) * 0.5).Excess)
                  greatest [ for f in cut costs t -> greatest [ sag f.A f.B; sag f.B f.C; sag f.C f.A ] ] * zones
                  / Math.PI)
          law "a patch fills its share of the scattered lobe" 1.2 60 (Gen.zip anyLink anyLevelFacet) (fun (link, t) ->
              let step = 0.6
              let criteria = PatchCriteria(link, rough, step, 0.3, 0.12, PatchDetail(infinity, infinity, infinity))
              [ for patch in cut (fun patch -> criteria.Costs(&patch, Vec3.UnitZ)) t do
                    let path = link.Via(patch.Centroid())
                    let q = path.Ks - path.Ki
                    let lobe = 2.0 * sqrt (1.0 + (ground.Ks * q.Length) ** 2.0) / ground.Kl
                    let fromMirror = (path.Ks - vec path.Ki.X path.Ki.Y -path.Ki.Z).Length
                    for a, b in [ patch.A, patch.B; patch.B, patch.C; patch.C, patch.A ] do
                        (link.Via(a).Ki - link.Via(b).Ki).Length / (step * Math.Max(lobe, 0.5 * fromMirror)) ]
              |> greatest)
          law "a patch spans its share of a tap" 1.2 60 (Gen.zip anyLink anyLevelFacet) (fun (link, t) ->
              let spacing = 1.5
              let criteria = PatchCriteria(link, rough, 0.6, 0.3, 0.12, PatchDetail(spacing, infinity, infinity))
              [ for patch in cut (fun patch -> criteria.Costs(&patch, Vec3.UnitZ)) t do
                    let paths = [ for corner in [ patch.A; patch.B; patch.C ] -> link.Via(corner).Excess ]
                    (greatest paths - least paths) / Taps.patchExtent spacing (greatest paths) ]
              |> greatest)
          law
              "the vector cutter gives the scalar one's pieces"
              1e-12
              12
              (Gen.zip anyLink (Gen.arrayOfLength 7 anyLevelFacet))
              (fun (link, facets) ->
                  let coherent = CoherentCriteria(link, rough, 8.0, 600.0, 0.1, 0.2)
                  let diffuse = PatchCriteria(link, rough, 0.6, 0.3, 0.12, PatchDetail(1.5, 2.0, 40.0))
                  let coherentCosts (facet: Triangle) =
                      let path = link.Via(facet.Centroid())
                      coherent.Costs(&facet, &path)
                  cutsApart coherent.Price coherentCosts facets
                  + cutsApart diffuse.Price (fun patch -> diffuse.Costs(&patch, Vec3.UnitZ)) facets)
          law
              "the vector phasor is the scalar one"
              2e-15
              300
              (Gen.zip (logUniform 1e-4 1e6) (Gen.elements [ -1.0; 1.0 ]))
              (fun (size, sign) ->
                  let found = Lanes.turn (Vector.Create(sign * size))
                  (Complex(found.Real[0], found.Imaginary[0]) - Complex.FromPolarCoordinates(1.0, sign * size))
                      .Magnitude)
          law "the scaled Bessel function is the library's" 1e-13 300 (logUniform 1e-3 600.0) (fun x ->
              abs (Special.besselI0Scaled x / (exp -x * MathNet.Numerics.SpecialFunctions.BesselI0 x) - 1.0))
          law
              "joined and scaled rays keep their named values"
              1e-14
              50
              (Gen.zip anyRays anyRays)
              (fun (first, second) ->
                  let factor (excess: float) = Complex.FromPolarCoordinates(0.5, excess)
                  let rays = Rays.OfCoherent(first).Join(Rays.Empty).Join(Rays.OfCoherent second).Scaled factor
                  Expect.equal rays.Count 10 "rays"
                  Array.append first second
                  |> Array.mapi (fun row (struct (amplitude, excess, doppler)) ->
                      (rays.Amplitude row - amplitude * factor excess).Magnitude
                      + (rays.Rate row - amplitude * factor excess * doppler).Magnitude
                      + abs (rays.Excess row - excess))
                  |> greatest) ]

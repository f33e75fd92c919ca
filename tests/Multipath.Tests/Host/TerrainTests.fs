module Multipath.Tests.TerrainTests

open System
open System.IO
open Expecto
open FsCheck.FSharp
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Runs
open Multipath.Simulation.Propagation.Facets
open Multipath.Simulation.Terrain

let private bumpy =
    lazy (simulator plane (onPole [ polarDem "hills.tif" 20.0 25 hills ] @ [ "terrain.extent_m=1000" ]))

/// Sides that belong to one triangle alone. In a mesh with no gap they are its outline.
let private openSides (mesh: Mesh) =
    mesh.Corners
    |> Seq.chunkBySize 3
    |> Seq.collect (fun t -> [ t[0], t[1]; t[1], t[2]; t[2], t[0] ])
    |> Seq.countBy (fun (a, b) -> min a b, max a b)
    |> Seq.filter (fun (_, uses) -> uses <> 2)
    |> Seq.map fst

let private expectWatertight (mesh: Mesh) =
    for a, b in openSides mesh do
        near 1e-4 1.0 (float (min mesh.Rims[a] mesh.Rims[b]))

let private octree =
    testList
        "octree"
        [ law
              "the octree agrees with testing every triangle"
              0.0
              1500
              (Gen.zip3 anyDirection anyDirection (logUniform 5.0 2000.0))
              (fun (at, direction, limit) ->
                  let terrain = bumpy.Value.Land
                  let origin, ray =
                      vec (600.0 * at.X) (600.0 * at.Y) (25.0 * at.Z), vec direction.X direction.Y (0.08 * direction.Z)
                  let hit =
                      Seq.init terrain.Mesh.Count (fun i -> terrain.Mesh[i].Hit(origin, ray))
                      |> Seq.exists (fun distance -> distance < limit)
                  if hit = Double.IsFinite(terrain.Octree.Cast(origin, ray, limit)) then 0.0 else 1.0)
          test "a ray that skims hundreds of facets still meets the step at their end" {
              // The ground leans across the ray, which so runs through the box of every facet under it.
              let terrain =
                  Lands.ofFormula [ 1.0, 150 ] (fun x y -> y + 0.01 * sin x + (if x > 139.5 then 0.4 else 0.0))
              let origin, ray = vec -149.0 0.5 0.7, vec 1.0 0.0 0.0
              let first = Seq.init terrain.Mesh.Count (fun i -> terrain.Mesh[i].Hit(origin, ray)) |> Seq.min
              near 0.1 288.5 first
              near 1e-9 first (terrain.Octree.Cast(origin, ray, 1e3))
          }
          law
              "a sphere is screened by a far ridge just when its top is hidden"
              0.0
              200
              (Gen.zip3 anyDirection (uniform 0.0 80.0) (uniform -5.0 5.0))
              (fun (at, radius, elevation) ->
                  let plane = PathPlane.Toward(Vec3.Zero, Vec3.UnitZ, vec 1.0 0.0 0.0)
                  let toward = plane.Direction(radians elevation)
                  let screen = Screen.Across(plane, toward * 2e4, toward * 4e8)
                  let view = Visibility().Aim(bumpy.Value.Land.Octree, toward * 4e8, screen, null)
                  let centre = at * 100.0
                  // The edge of the shadow passes through the origin, at that elevation.
                  let depth = centre.X * sin (radians elevation) - centre.Z * cos (radians elevation)
                  if abs (depth - radius) < 0.01 || view.IsScreened(&centre, radius) = (depth > radius) then
                      0.0
                  else
                      1.0)
          law
              "a ray meets a triangle where it was aimed"
              1e-6
              200
              (Gen.zip3 anyDirection (uniform 0.0 1.2) (uniform 0.01 0.99))
              (fun (from, u, v) ->
                  let t = { A = vec 1.0 0.0 2.0; B = vec 0.0 3.0 2.5; C = vec -1.0 -1.0 3.0 }
                  let distance = t.Hit(from, (t.A * (1.0 - u) + t.B * (u * v) + t.C * (u * (1.0 - v)) - from) * 0.5)
                  if u <= 1.0 then abs (distance - 2.0) else 1.0 / distance)
          law "the skyline is the lowest ray that escapes" 0.0 100 (uniform 0.0 360.0) (fun azimuth ->
              let terrain, toward =
                  bumpy.Value.Land,
                  (fun (elevation: float) -> Horizon.direction (azimuth * 1.0<deg>) (elevation * 1.0<deg>))
              let skyline = float (terrain.Skyline(vec 3.0 4.0 6.0, Vec3.UnitZ, toward 0.0).Elevation)
              let escapes offset =
                  Double.IsInfinity(terrain.Octree.Cast(vec 3.0 4.0 6.0, toward (skyline + offset), 1e9))
              if escapes 1e-4 && not (escapes -1e-4) then 0.0 else 1.0)
          law
              "raising the mast never hides a facet"
              0.0
              12
              (Gen.zip (logUniform 1.0 30.0) (uniform 1.05 3.0))
              (fun (height, factor) ->
                  let terrain = bumpy.Value.Land
                  let lit h =
                      LitFacets.Find(terrain, [| vec 0.0 0.0 h |], Accuracy.Normal) |> Seq.map _.Triangle |> Set.ofSeq
                  let view = Visibility().Aim(terrain.Octree, vec 0.0 0.0 (height * factor))
                  let low = Visibility().Aim(terrain.Octree, vec 0.0 0.0 height)
                  let hidden =
                      terrain.Mesh.Vertices |> Array.filter (fun point -> low.Sees point && not (view.Sees point))
                  float (hidden.Length + max 0 ((lit height).Count - (lit (height * factor)).Count)))
          test "a higher mast reports more visible facets" {
              let counts =
                  [ for height in [ 1; 3; 10; 30 ] ->
                        (one plane (massif @ [ $"transmitter.height_m={height}" ]))?visible_facets ]
              Expect.isAscending counts "visible facets"
          } ]

let private nesting =
    let wide = lazy (polarDem "wide.tif" 90.0 40 hills)
    testList
        "mesh"
        [ test "each cell is split from its lower left to its upper right" {
              let dem = polarDem "one.tif" 100.0 5 (fun x y -> if x = 100.0 && y = 100.0 then 8.0 else 0.0)
              let terrain = (simulator plane (onPole [ dem ])).Land
              let height x y =
                  100.0 - terrain.Octree.Cast(vec x y 100.0, -Vec3.UnitZ, 1e3)
              near 0.02 4.0 (height 50.0 50.0)
              near 0.02 0.0 (height 150.0 50.0)
          }
          test "nested grids meet with no gap and no step" {
              // The fine grid is 5 m too high, as two real products can disagree.
              let fine = polarDem "fine.tif" 13.0 70 (fun x y -> hills x y + 5.0)
              let terrain = (simulator plane (onPole [ fine; wide.Value ] @ [ "terrain.extent_m=6000" ])).Land
              expectWatertight terrain.Mesh
              let normals = Array.init terrain.Mesh.Count (fun i -> terrain.Mesh[i].AreaVector())
              Expect.isGreaterThan (normals |> Seq.map _.Unit().Z |> least) (cos (radians 15.0)) "the steepest facet"
              near 1e-4 0.0 (relative (5940.0 ** 2.0) (normals |> Array.sumBy _.Z))
              near 1e-3 5.0 (terrain.Ground(place -90.0 0.0).Value.Z)
          }
          test "a crop nested in its own grid gives that grid's result" {
              let table dems =
                  File.ReadAllText(
                      Path.Combine(runInto plane (onPole dems @ [ "terrain.extent_m=6000" ]), "epochs.csv")
                  )
              Expect.equal (table [ polarDem "crop.tif" 90.0 9 hills; wide.Value ]) (table [ wide.Value ]) "epochs.csv"
          }
          test "an inner extent equals a DEM cropped to it" {
              let table half changes =
                  let dems = onPole [ polarDem "fine.tif" 13.0 half hills; wide.Value ]
                  File.ReadAllText(
                      Path.Combine(
                          runInto plane (dems @ [ "terrain.extent_m=6000"; "terrain.beyond=nothing" ] @ changes),
                          "epochs.csv"
                      )
                  )
              Expect.equal (table 300 [ "terrain.inner_extent_m=1040" ]) (table 40 []) "epochs.csv"
          }
          test "a DEM that reaches past the next one is refused" {
              refuse
                  [ "wide.tif"; "small.tif"; "inside the next" ]
                  ([ "check"; plane ]
                   @ sets ("terrain.extent_m=9000" :: onPole [ wide.Value; polarDem "small.tif" 200.0 5 hills ]))
          }
          test "a coarse grid fills a fine one's holes" {
              let holed =
                  polarDem "holed.tif" 30.0 60 (fun x y -> if abs x < 100.0 && abs y < 100.0 then nan else hills x y)
              refuse [ "no-data"; "holed.tif" ] ([ "check"; plane ] @ sets (onPole [ holed ]))
              expectWatertight (simulator plane (onPole [ holed; wide.Value ])).Land.Mesh
          }
          test "holes and a DEM that ends early are reported, and reflect nothing" {
              let dem = polarDem "half.tif" 50.0 20 (fun _ y -> if y > 20.0 && y < 900.0 then nan else 0.0)
              let folder =
                  runInto
                      plane
                      (onPole [ dem ] @ [ "receiver.azimuth_deg=0"; "receiver.elevation_deg=3" ] @ facetsAlone)
              for words in [ $"{41 * 17} pixels"; "DEM ends inside"; "edge of the terrain" ] do
                  Expect.stringContains (warnings folder) words "warnings"
              Expect.isLessThan
                  (coherent (csv (Path.Combine(folder, "epochs.csv"))).[0]).Magnitude
                  0.05
                  "the mirror point is in the hole"
          }
          test "distant cells merge within the stated bound, and leave no crack" {
              let gentle x y = 0.02 * hills (x / 4.0) (y / 4.0)
              let terrain =
                  (simulator
                      plane
                      (onPole [ polarDem "far.tif" 100.0 200 gentle ]
                       @ [ "terrain.extent_m=40000"; "model.accuracy=draft" ]))
                      .Land
              Expect.isLessThan terrain.Mesh.Count (2 * 400 * 400 / 2) "facets"
              near 1.0 (2.0 * 400.0 * 400.0) (terrain.Mesh.Shares |> Array.sumBy float)
              expectWatertight terrain.Mesh
              [ for x in -19900.0 .. 700.0..19900.0 do
                    for y in -19900.0 .. 300.0..19900.0 do
                        let exact = terrain.Frame.Position({ X = x; Y = y }, gentle x y)
                        let gap = abs (10.0 - terrain.Octree.Cast(exact + Vec3.UnitZ * 10.0, -Vec3.UnitZ, 1e3))
                        gap
                        / (1e-6 + Accuracy.Draft.MergeTolerance * max 0.0 (Double.Hypot(x, y) - MeshBuilder.FullDetail)) ]
              |> within "merged terrain's error, over its bound" 1.0
          } ]

[<Tests>]
let tests = testList "terrain" [ octree; nesting ]

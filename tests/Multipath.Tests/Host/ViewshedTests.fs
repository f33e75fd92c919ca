/// What an antenna sees by its crests, against a ray to every point.
module Multipath.Tests.ViewshedTests

open System
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Propagation.Facets
open Multipath.Simulation.Terrain

/// Synthetic hills on two nested grids.
let private rugged =
    lazy (Lands.ofFormula [ 40.0, 30; 10.0, 40 ] (fun x y -> hills x y + 0.8 * sin (x / 9.0) * cos (y / 13.0)))

let private antennaAt (x: float, y: float, height: float) =
    let over = vec x y 100.0
    over - Vec3.UnitZ * (rugged.Value.Octree.Cast(over, -Vec3.UnitZ, 1e3) - height)

[<Tests>]
let tests =
    testList
        "viewshed"
        [ test "it sees the triangles that a ray does, from a vertex, a hollow and a tower" {
              let terrain = rugged.Value
              [ for antenna in List.map antennaAt [ 0.0, 0.0, 1.5; -263.0, 17.0, 2.0; 311.0, -90.0, 40.0 ] do
                    let viewshed = terrain.SeenFrom antenna
                    let byRays = Visibility().Aim(terrain.Octree, antenna)
                    let byCrests = Visibility().Aim viewshed
                    let answers =
                        [ for index in 0 .. terrain.Mesh.Count - 1 do
                              let triangle = terrain.Mesh[index]
                              if triangle.AreaVector().Dot(antenna - triangle.A) > 0.0 then
                                  let isKept = (viewshed.Facing[index / 64] >>> (index % 64)) &&& 1UL = 1UL
                                  byRays.Sees(triangle.Centroid()), isKept && byCrests.Sees(triangle.Centroid()) ]
                    let seen = answers |> List.filter fst |> List.length
                    Expect.isTrue (seen > 50 && seen < answers.Length) "some of the ground is seen, and some hidden"
                    float (answers |> List.filter (fun (ray, crest) -> ray <> crest) |> List.length) / float seen ]
              |> within "triangles on which a viewshed and a ray differ, over those seen" 0.002
          }
          test "facets that see a cell's probe see all of the cell" {
              let terrain = rugged.Value
              let facets = LitFacets.Find(terrain, [| antennaAt (20.0, -35.0, 10.0) |], Accuracy.Normal)
              let sky = ClearSky(terrain, facets.Count)
              let standing (position: Vec3) =
                  { Position = position
                    Velocity = Vec3.Zero
                    Antenna = Antennas.upright Pattern.Isotropic Jones.Vertical Vec3.UnitZ }
              for azimuth, elevation in [ 10.01, 1.51; 10.99, 1.51; 200.99, 3.01; 77.0, 6.7 ] do
                  let far = Horizon.direction (azimuth * 1.0<deg>) (elevation * 1.0<deg>) * 4e8
                  let link = Link(2.2e9<Hz>, standing Vec3.Zero, standing far, 4e3<m>)
                  let byRays = Visibility().Aim(terrain.Octree, far)
                  let byProbe = Visibility().Aim(terrain.Octree, far, cell = sky.Toward link)
                  let middles = [ for number in 0 .. facets.Count - 1 -> number, facets[number].Shape.Centroid() ]
                  let expected = middles |> List.map (snd >> byRays.Sees)
                  Expect.equal (middles |> List.map byProbe.SeesMiddle) expected "what each facet sees"
                  Expect.exists (sky.Toward link).Middles _.IsClear "some rays are saved"
          }
          test "each side inside a mesh has its twin" {
              let mesh = (Lands.ofFormula [ 10.0, 6 ] hills).Mesh
              let neighbours = mesh.FindNeighbours()
              Expect.equal (neighbours |> Array.filter ((>) 0)).Length (4 * 12) "only the outline is open"
              for side, other in Array.indexed neighbours do
                  if other >= 0 then
                      Expect.contains neighbours[3 * other .. 3 * other + 2] (side / 3) "the twin points back"
          }
          test "a bearing is the number of the sector that starts there" {
              [ for sector, struct (x, y) in Array.indexed Compass.Starts ->
                    Math.IEEERemainder(Compass.Bearing(x, y) - float sector, float Compass.Sectors) ]
              |> within "a sector's start against its bearing" 1e-9
          } ]

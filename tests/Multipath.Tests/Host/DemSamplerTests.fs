module Multipath.Tests.DemSamplerTests

open System
open System.IO
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Terrain
open Multipath.Simulation.Formats.Dems

let private samplerWith (cacheBytes: int64) (paths: string list) =
    let dems = [| for path in paths -> openDem path |]
    DemSampler(dems, dems[0].Lattice.Map, cacheBytes)

let private sampler (paths: string list) = samplerWith DemSampler.DefaultCacheBytes paths

let private at (x: float) (y: float) = polarPlace x y ||> place

let private scattered (count: int) (half: float) =
    let random = Random 7
    [| for _ in 1..count -> half * (2.0 * random.NextDouble() - 1.0), half * (2.0 * random.NextDouble() - 1.0) |]

let private sampling =
    testList
        "sampler"
        [ test "heights are those of the mesh's triangles, whatever the cache holds and whichever thread asks" {
              let plain = polarDem "hills.tif" 10.0 200 hills
              let whole = (openDem plain).Read((openDem plain).Lattice.Box)
              let points = Array.append (scattered 400 2000.0) [| 2000.0, 2000.0; -2000.0, -720.0; -720.0, 720.0 |]
              for path in
                  [ plain; gdalCopy plain "-co COMPRESS=DEFLATE"; gdalCopy plain "-co COMPRESS=LZW -co TILED=YES" ] do
                  let heights = samplerWith 300_000L [ path ]
                  points
                  |> Array.Parallel.map (fun (x, y) -> heights.HeightAt(at x y) - whole.HeightAt { X = x; Y = y })
                  |> within "a sampled height against the mesh's, m" 1e-5
                  Expect.equal (heights.At(at 2001.0 0.0).Dem) -1 "no DEM beyond the last pixel"
                  Expect.isTrue (Double.IsNaN(heights.HeightAt(at 0.0 -2001.0))) "no height either"
          }
          test "one DEM fades into the next at its edge and at its holes" {
              let fine =
                  polarDem "fine.tif" 10.0 300 (fun x y -> if abs (x - 850.0) < 55.0 && abs y < 55.0 then nan else 30.0)
              let heights = sampler [ fine; polarDem "wide.tif" 100.0 50 (fun _ _ -> 0.0) ]
              Expect.equal
                  [ for x in [ 0.0; 850.0; 2000.0; 4000.0 ] -> heights.At(at x 0.0).Dem ]
                  [ 0; 1; 0; 1 ]
                  "the DEM"
              near 1e-9 30.0 (heights.HeightAt(at 0.0 0.0))
              near 1e-9 0.0 (heights.HeightAt(at 850.0 0.0))
              // A raised cosine over three coarse pixels is at most π/2 times as steep as a ramp, and √2 more on a diagonal.
              for y in [ 0.0; 52.0; 65.0; 2900.0 ] do
                  let line = [| for x in -4000.0 .. 2.0..4000.0 -> heights.HeightAt(at x y) |]
                  let slopes = line |> Array.pairwise |> Array.map (fun (a, b) -> abs (b - a) / 2.0)
                  Expect.isLessThan (greatest slopes) (Math.PI / 2.0 * 30.0 / 280.0 * sqrt 2.0) "the steepest slope"
          }
          test "a global grid has heights across its seam and at its poles" {
              for west, columns in [ 0.0, 720; -180.0, 720; -180.25, 721 ] do
                  let heights = sampler [ shiftedGlobe west columns ]
                  [ for latitude in [ -90.0; -89.9; -89.75; -30.0; 0.0; 89.8; 90.0 ] do
                        for longitude in [ -180.0; -179.9; -0.1; 0.0; 0.1; 64.1; 179.9; 359.9 ] ->
                            heights.HeightAt(place latitude longitude)
                            - 300.0 * cos (radians latitude) * cos (radians longitude) ]
                  |> within "a sampled height of a global grid against its formula, m" 0.01
                  near 1.0 (Math.PI * 1737400.0) (heights.Reach(place 10.0 20.0))
          }
          test "the reach is just past the farthest corner" {
              let reach = (sampler [ polarDem "hills.tif" 100.0 50 hills ]).Reach(at 1000.0 0.0)
              near 30.0 (Double.Hypot(6050.0, 5050.0) + 30.0) reach
          }
          test "a filler met on the way is warned of" {
              let heights =
                  sampler [ polarDem "filled.tif" 10.0 200 (fun x y -> if x > 1900.0 then 0.0 else hills x y - 900.0) ]
              heights.HeightAt(at 0.0 0.0) |> ignore
              Expect.isEmpty heights.Doubts "nothing near the middle"
              heights.HeightAt(at 1890.0 0.0) |> ignore
              Expect.equal [ for doubt in heights.Doubts -> doubt.Code ] [ "dem-void" ] "at the edge"
          }
          test "no strip is unpacked more than twice" {
              let counts = Array.zeroCreate 20
              let unpack index =
                  counts[index] <- counts[index] + 1
                  Array.init 1000 (fun i -> byte (i + index))
              let store = BlockStore(Func<_, _> unpack, true, 3000L)
              for pass in 0..4 do
                  for index in 0..19 do
                      Expect.equal (store.Read(index, 10 * pass, 1).ToArray()) [| byte (10 * pass + index) |] "the byte"
              if DriveInfo(Path.GetTempPath()).AvailableFreeSpace < (3L <<< 30) then
                  skiptest "the temporary folder has no room"
              Expect.allEqual counts 2 "times unpacked"
          }
          test "a line across the 1.8 GB polar product reads only its own band" {
              let label = write "LDEM_875S_5M.LBL" (File.ReadAllText(shared "data/labels/LDEM_875S_5M.LBL"))
              do
                  use image = File.Create(beside label "ldem_875s_5m.img")
                  image.SetLength(2L * 30336L * 30336L)
                  image.Position <- 2L * (12167L * 30336L + 17168L)
                  image.Write [| 200uy; 0uy |]
              let heights = sampler [ label ]
              let before = GC.GetAllocatedBytesForCurrentThread()
              near
                  1e-3
                  100.0
                  (greatest [ for i in -15000 .. 15000 -> heights.HeightAt(at (2.5 + 5.0 * float i) 15002.5) ])
              Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 200_000_000L "bytes"
          }
          test "the locator without trigonometry is the projection" {
              let mars = { Radius = 3396190.0; Flattening = 0.00589 }
              [ for body in [ Ellipsoid.Moon; mars ] do
                    for kind, latitude in
                        [ ProjectionKind.PolarStereographic, 90.0
                          ProjectionKind.PolarStereographic, -90.0
                          ProjectionKind.Stereographic, -50.0 ] do
                        let map =
                            { Projections.create kind body (place latitude 33.0) with
                                Scale = 0.99
                                Offset = { X = 5.0; Y = -7.0 } }
                        for x, y in scattered 20 1e6 do
                            let normal = Ellipsoid.LocalFrame(Projections.inverse map { X = x; Y = y }).Row3
                            let found = (Projections.locator map).Invoke normal
                            Double.Hypot(found.X - x, found.Y - y) ]
              |> within "a map point from its vertical, m" 1e-6
          } ]

let private patchOf (columns: int) (rows: int) (height: float -> float -> float) =
    { Heights = Array.init (columns * rows) (fun i -> float32 (height (float (i % columns)) (float (i / columns))))
      Columns = columns }

let private estimate (step: float) (patch: HeightPatch) =
    HiddenRelief.estimate 10.0<m> 10.0<m> (step * 1.0<m>) [| patch |]

let private roughness =
    testList
        "hidden roughness"
        [ test "a thinned LOLA grid knows what it lost" {
              [ for name in
                    [ "haworth_40m.tif"
                      "malapert_massif_40m.tif"
                      "nobile_rim_1_40m.tif"
                      "shackleton_rim_40m.tif"
                      "site01_connecting_ridge_10m.tif"
                      "southpole_240m.tif"
                      "ldem_6_cut.tif"
                      "ldem_4.lbl" ] do
                    let dem = openDem (shared $"data/moon/{name}")
                    let full = dem.Read dem.Lattice.Box
                    let l = full.Lattice
                    let columns = (l.Columns + 3) / 4
                    let rows = (l.Rows + 3) / 4
                    let thin =
                        HeightGrid(
                            Lattice(l.Map, l.X0, l.Y0, 4.0 * l.Dx, 4.0 * l.Dy, columns, rows),
                            Array.init (columns * rows) (fun i -> full[4 * (i % columns), 4 * (i / columns)])
                        )
                    let residual (i: int) =
                        float full.Heights[i] - thin.HeightAt(float (i % l.Columns) / 4.0, float (i / l.Columns) / 4.0)
                    let truth =
                        Array.init full.Heights.Length residual
                        |> Array.filter Double.IsFinite
                        |> Array.averageBy (fun r -> r * r)
                        |> sqrt
                    let hidden = DemRoughness.Of thin
                    let slope = atan (2.0 * hidden.Rms / hidden.CorrelationLength) / radians 1.0
                    Expect.isTrue (slope > 0.5 && slope < 8.0) $"{name}: an rms slope of {slope}°"
                    float (DemRoughness.Measure(thin, float (Terraces.step 0.0<m> thin.Patch))).Rms / truth - 1.0 ]
              |> within "the hidden rms height of eight lunar grids thinned by four, relative" 0.35
          }
          test "a parabola hides its sag, through holes and unequal pixels" {
              // Under chords one pixel long, c x² sags by c/√30 rms.
              let patch =
                  patchOf 120 90 (fun x y -> if (7.0 * x + 13.0 * y) % 11.0 = 0.0 then nan else 0.01 * x * x + y)
              let hidden = HiddenRelief.estimate 3.0<m> 10.0<m> 0.0<m> [| patch |]
              within
                  "the hidden rms height of a parabola, relative"
                  0.06
                  [ relative (0.01 / sqrt 30.0) (float hidden.Rms) ]
              near 0.02 2.0 hidden.Exponent
          }
          test "a plane hides nothing, rounded or not, and any grid has an answer" {
              let tilted x y = 0.37 * x + 0.618 * y
              Expect.isLessThan (float (estimate 0.0 (patchOf 60 60 tilted)).Rms) 1e-5 "a plane"
              let rounded = patchOf 60 60 (fun x y -> round (tilted x y))
              Expect.isLessThan (float (estimate 1.0 rounded).Rms) (0.4 / sqrt 12.0) "well under the rounding error"
              for columns, rows in [ 0, 0; 1, 1; 2, 9; 3, 3; 5, 5; 40, 1 ] do
                  for height in [ hills; (fun _ _ -> nan); (fun x y -> (x + y) % 2.0) ] do
                      let hidden = HiddenRelief.onTheMoon (estimate 0.0 (patchOf columns rows height))
                      Expect.isTrue (hidden.Rms >= HiddenRelief.lunarFloor 10.0<m> && hidden.Rms < 1.0<m>) $"{hidden}"
                      Expect.isTrue
                          (hidden.CorrelationLength >= 5.0<m> && hidden.CorrelationLength < 10.0<m>)
                          $"{hidden}"
          }
          test "inspect gives the roughness of the whole DEM, or of the ground at a place" {
              let dem = polarDem "half.tif" 10.0 120 (fun x _ -> if x > 0.0 then 0.02 * x * x else 0.0)
              let sag = 2.0 / sqrt 30.0
              near (0.06 * sag) sag (inspected "hidden_rms_m" dem [ "--at"; "-89.967,90" ])
              near (0.06 * sag) (sag / sqrt 2.0) (inspected "hidden_rms_m" dem [])
              // The craters' floor, from a numerical Hankel transform of one bowl, summed over Trask's law.
              near 1e-5 0.131597 (inspected "hidden_rms_m" dem [ "--at"; "-89.967,-90" ])
          } ]

[<Tests>]
let tests = testList "relief" [ sampling; roughness ]

/// Whether a DEM answers the question: across its seam, at its spacing, and through a label.
module Multipath.Tests.DemFitnessTests

open System.IO
open Expecto
open Multipath.Physics
open Multipath.Simulation.Common
open Multipath.Simulation.Model
open Multipath.Simulation.Formats.Dems
open Multipath.Simulation.Formats.Scenarios
open Multipath.Simulation.Runs

let private metresInDegree = MoonRadius * radians 1.0

let private saved (lattice: Lattice) (height: MapPoint -> float) =
    let path = scratch "dem.tif"
    let heights = HeightGrid.Sample(lattice, height).Heights
    Multipath.Simulation.Output.GeoTiffWriter.Write(path, lattice, [| struct ("height", heights) |])
    path

/// The same hills about any meridian, on a cylindrical map about another.
let private about (kind: ProjectionKind) (origin: float) (meridian: float) (spacing: float) (half: int) =
    let map = MapProjection(Projections.create kind Ellipsoid.Moon (place 0.0 origin))
    let perMetre = if kind = ProjectionKind.Geographic then 1.0 / metresInDegree else 1.0
    let middle = (meridian - origin) * metresInDegree * perMetre
    let step = spacing * perMetre
    let lattice = Lattice(map, middle - step * float half, step * float half, step, -step, 2 * half + 1, 2 * half + 1)
    saved lattice (fun point -> 0.3 * hills ((point.X - middle) / perMetre) (point.Y / perMetre))

let private quick =
    [ "model.realizations=0"; "model.sampling=rows"; "model.accuracy=draft"; "link.frequency_hz=1e8" ]

/// The steady fields of a sky link and a rover's link, and a coverage map, each across a meridian.
let private across (kind: ProjectionKind) (origin: float) (meridian: float) (coarseMeridian: float) =
    let site =
        [ $"terrain.dem=['{about kind origin meridian 20.0 12}', '{about kind origin coarseMeridian 60.0 20}']"
          "terrain.extent_m=1000"
          "transmitter.latitude_deg=0.0003"
          $"transmitter.longitude_deg={meridian - 0.002}" ]
        @ quick
    let track =
        $"time_utc,latitude_deg,longitude_deg\n2020-01-10,0.002,{meridian - 0.004}\n2020-01-12,0.002,{meridian + 0.003 - 360.0}\n"
    let mast =
        [ "receiver.kind=surface"
          "receiver.latitude_deg=-0.001"
          $"receiver.longitude_deg={meridian + 0.001 - 360.0}"
          "receiver.height_m=4" ]
    let map = Simulator.Coverage(ScenarioFile.Load(plane, site @ mast), 200.0, 50.0)
    [ for changes in
          [ [ "receiver.azimuth_deg=85"; "receiver.elevation_deg=[1, 4]" ]
            $"""transmitter.track='{write "track.csv" track}'""" :: mast ] do
          for epoch in epochsOf plane (site @ changes) do
              yield! [ (steady epoch).Real; (steady epoch).Imaginary ]
      for gain in map.Layers[CoverageResult.TerrainGain] do
          if System.Single.IsFinite gain then
              10.0 ** (float gain / 20.0) ]

let private codes (changes: string list) =
    [ for warning in Simulator.Check(ScenarioFile.Load(plane, "terrain.extent_m=1000" :: changes)).Warnings ->
          warning.Code, warning.IsNote ]

let private warns (code: string) (changes: string list) = List.contains (code, false) (codes changes)

let private spike = [ "--at"; (let latitude, longitude = polarPlace 700.0 300.0 in $"{latitude},{longitude}") ]

/// A label whose image is another file.
let private pointing (name: string) (label: string) (image: byte[]) =
    let path = write name label
    File.WriteAllBytes(beside path "spike.img", image)
    path

[<Tests>]
let tests =
    testList
        "a DEM's fitness"
        [ test "no seam of a map changes a link" {
              let wanted = across ProjectionKind.Geographic 0.0 90.0 90.0
              [ for found in
                    [ across ProjectionKind.Geographic 0.0 180.0 -180.0
                      across ProjectionKind.Geographic 0.0 360.0 0.0
                      across ProjectionKind.Equirectangular 180.0 360.0 0.0 ] do
                    yield! List.map2 (-) wanted found ]
              |> within "fields across a map's seam against the same ground elsewhere" 0.005
          }
          test "a global grid that runs on past its seam goes round once" {
              near 0.01 -300.0 (inspected "height_m" (shiftedGlobe -182.0 728) [ "--at"; "0,180" ])
              Expect.isTrue (openDem (shiftedGlobe -182.0 728)).Lattice.Wraps "it wraps"
          }
          test "a DEM too coarse for the antenna or the path is warned of" {
              let coarse = polarDem "coarse.tif" 240.0 20 hills
              let fine = polarDem "fine.tif" 10.0 20 hills
              let low = [ "transmitter.height_m=2" ]
              Expect.isTrue (warns "dem-coarse" (onPole [ coarse ] @ low)) "a low mast"
              Expect.isFalse (warns "dem-coarse" (onPole [ fine; coarse ] @ low)) "with a fine DEM"
              Expect.isFalse (warns "dem-coarse" (onPole [ polarDem "flat.tif" 240.0 20 (fun _ _ -> 0.0) ])) "a plane"
              let tall = onPole [ coarse ] @ [ "transmitter.height_m=60" ]
              Expect.isFalse (warns "dem-coarse" tall) "a tall mast"
              let close =
                  [ "receiver.kind=surface"
                    "receiver.latitude_deg=-89.99"
                    "receiver.longitude_deg=0"
                    "receiver.height_m=60" ]
              Expect.isTrue (warns "dem-coarse" (tall @ close)) "a path of one pixel"
          }
          test "a DEM or a band that is not used is warned of" {
              let ground = polarDem "ground.tif" 100.0 20 hills
              let holes = polarDem "holes.tif" 10.0 20 (fun _ _ -> nan)
              Expect.isTrue (warns "dem-unused" (onPole [ holes; ground ])) "all holes"
              Expect.isTrue
                  (warns
                      "dem-unused"
                      (onPole [ ground ] @ [ $"terrain.dem=['{holes}', '{ground}']"; "transmitter.latitude_deg=-89.96" ]))
                  "elsewhere"
              Expect.isTrue (warns "dem-bands" (onPole [ gdalCopy ground "-b 1 -b 1" ])) "two bands"
          }
          test "how a DEM was fitted to the mesh is recorded" {
              let raised (code: string) changes = Expect.contains (List.map fst (codes changes)) code code
              raised
                  "dem-holes"
                  (onPole [ polarDem "hole.tif" 100.0 20 (fun x y -> if x = 300.0 then nan else hills x y) ])
              raised "dem-ends" (onPole [ polarDem "small.tif" 10.0 20 hills ])
              raised "dem-resampled" (onPole [ shiftedGlobe 0.0 720 ])
              let onMars (shape: Ellipsoid) (step: float) =
                  let map = MapProjection(Projections.create ProjectionKind.Geographic shape (place 0.0 0.0))
                  saved (Lattice(map, -20.0 * step, 20.0 * step, step, -step, 41, 41)) (fun _ -> 0.0)
              let small: Ellipsoid = { Radius = 3394000.0; Flattening = 0.0 }
              let oblate: Ellipsoid = { Radius = 3396190.0; Flattening = 1.0 / 169.8944 }
              let dems = $"terrain.dem=['{onMars small 0.0002}', '{onMars oblate 0.002}']"
              for code in [ "dem-datum"; "planetocentric-grid" ] do
                  raised code [ dems; "transmitter.latitude_deg=0"; "transmitter.longitude_deg=0" ]
          }
          test "a label defers to the TIFF that it names" {
              let floats = File.ReadAllBytes(spikeTiff ())
              // Stored as the labels say, in half metres, with and without a place of its own.
              let halves = "-ot Int16 -scale 0 500 0 1000 -co COMPRESS=DEFLATE"
              let placed = File.ReadAllBytes(gdalCopy (spikeTiff ()) halves)
              let bare = File.ReadAllBytes(gdalCopy (spikeTiff ()) (halves + " -co PROFILE=BASELINE"))
              for name, label in [ "spike.lbl", pds3Label; "spike.xml", pds4Label ] do
                  for image, expected in [ floats, [ "label-overruled" ]; placed, []; bare, [] ] do
                      let path = pointing name label image
                      near 1e-3 500.0 (inspected "height_m" path spike)
                      let log = WarningLog()
                      Dem.Open(path, System.Nullable(), log) |> ignore
                      Expect.equal [ for warning in log.All -> warning.Code ] expected name
              let lroc = shared "faults/lroc-label-on-geotiff/NAC_DTM_SAMPLE.LBL"
              near 0.005 -1499.47 (inspected "height_m" lroc [ "--at"; "20.1949155,30.7070383" ])
              near 0.005 11.46 (one (shared "faults/lroc-label-on-geotiff/case.toml") [])?horizon_deg
          }
          test "a label that names a packed file or text is refused" {
              for kind, start in
                  [ "JPEG 2000", [| 0uy; 0uy; 0uy; 12uy; 106uy; 80uy |]
                    "gzip", [| 31uy; 139uy; 8uy; 0uy |]
                    "text", Array.concat (List.replicate 30 "1000 "B) ] do
                  for name, label in [ "spike.lbl", pds3Label; "spike.xml", pds4Label ] do
                      refuse [ kind ] [ "inspect"; pointing name label (Array.append start (Array.zeroCreate 4000)) ]
          } ]

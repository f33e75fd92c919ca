module Multipath.Tests.DemTests

open System
open System.IO
open Expecto
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Terrain
open Multipath.Simulation.Formats.Dems

let private heightAt (path: string) (latitude: float, longitude: float) =
    let line = (succeed [ "inspect"; path; "--at"; $"{latitude},{longitude}" ]).Trim().Split('\n') |> Array.last
    float (line.Replace("height_m: ", ""))

/// The spike is where it was put, and a quarter of a pixel east of it the ground is a quarter lower.
let private expectSpike (path: string) =
    within
        "a spike's height from every format, m"
        0.01
        [ heightAt path (polarPlace 700.0 300.0) - 500.0; heightAt path (polarPlace 725.0 300.0) - 375.0 ]

let private words (text: string) = text.Split ' ' |> List.ofArray

let private translated (source: string) (options: string list) =
    let path = scratch "copy.tif"
    program "gdal_translate" (options @ [ source; path ]) |> ignore
    path

let private formats =
    testList
        "format"
        [ test "GeoTIFF" { expectSpike (spikeTiff ()) }
          test "PDS3, by its label or its image, in any letter case" {
              let label = labelled "Spike.LBL" pds3Label
              List.iter
                  expectSpike
                  [ label
                    beside label "spike.img"
                    labelled "spike.lbl" (pds3Label.ToLowerInvariant().Replace("\n", "\r\n")) ]
          }
          test "PDS3 with its label attached" {
              let label = pds3Label.Replace("\"SPIKE.IMG\"", "21").PadRight(20 * 82)
              let path = labelled "attached.img" label
              File.AppendAllBytes(path, File.ReadAllBytes(beside path "spike.img"))
              expectSpike path
          }
          test "PDS4" { expectSpike (labelled "spike.xml" pds4Label) }
          for options in
              [ "-co BIGTIFF=YES -co ENDIANNESS=BIG"
                "-co BIGTIFF=YES -co ENDIANNESS=BIG -co COMPRESS=LZW -co TILED=YES"
                "-co PROFILE=GeoTIFF -a_nodata none -ot Int16 -scale 0 500 -200 800 -a_scale 0.5 -a_offset 100"
                "-of COG -co COMPRESS=ZSTD -co PREDICTOR=YES"
                "-a_nodata none -ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG"
                "-a_nodata none -ot UInt32 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16"
                "-ot Float64 -co COMPRESS=LZW -co PREDICTOR=3 -co BLOCKYSIZE=7"
                "-co COMPRESS=PACKBITS -mo AREA_OR_POINT=Point"
                "-ot Int16 -scale 0 500 -1000 1000 -a_scale 0.25 -a_offset 1737650"
                "-ot Float64 -scale 0 500 1737.4 1737.9" ] do
              test $"GeoTIFF as GDAL writes it with {options}" {
                  expectSpike (translated (spikeTiff ()) (words options))
              } ]

let private projections =
    testList
        "projection"
        [ for system, corner, step in
              [ "+proj=stere +lat_0=90 +lat_ts=80 +lon_0=30 +R=1737400", (50000.0, -20000.0), 100.0
                "+proj=stere +lat_0=-90 +lon_0=0 +k=0.994 +x_0=500 +a=3396190 +b=3376200", (-90000.0, 70000.0), 100.0
                "+proj=eqc +lat_ts=20 +lon_0=180 +R=1737400", (900000.0, 700000.0), 100.0
                "+proj=longlat +R=3396000", (350.0, -40.0), 0.01
                "EPSG:4326", (179.8, 10.0), 0.01
                "EPSG:32733", (300000.0, 6200000.0), 30.0
                "EPSG:3031", (300000.0, 900000.0), 30.0 ] do
              test $"{system} is read, and written, where GDAL puts it" {
                  let x, y = corner
                  let dem =
                      translated
                          (spikeTiff ())
                          ([ "-a_srs"; system; "-a_ullr" ] @ words $"{x} {y} {x + 41.0 * step} {y - 41.0 * step}")
                  let transform = write "points.txt" "27.5 17.5\n"
                  let geographic =
                      if system.StartsWith "EPSG" then
                          "EPSG:4326"
                      else
                          "+proj=longlat " + system[system.LastIndexOfAny([| 'R'; 'a' |]) - 1 ..]
                  let found =
                      program "sh" [ "-c"; "gdaltransform -t_srs \"$0\" \"$1\" < \"$2\""; geographic; dem; transform ]
                      |> words
                      |> List.map float
                  // Away from Earth users give planetocentric latitudes.
                  let latitude =
                      if system.Contains "+b=" then
                          atan (tan (radians found[1]) * (3376200.0 / 3396190.0) ** 2.0) / radians 1.0
                      else
                          found[1]
                  near 0.05 500.0 (heightAt dem (latitude, found[0]))
                  let copy, opened = scratch "copy.tif", Dem.Open(dem, Nullable(), WarningLog())
                  Multipath.Simulation.Output.GeoTiffWriter.Write(
                      copy,
                      opened.Lattice,
                      [| struct ("height", opened.Read(opened.Lattice.Box).Heights) |]
                  )
                  near
                      0.0
                      500.0
                      (float (
                          program
                              "gdallocationinfo"
                              [ "-valonly"; "-l_srs"; geographic; copy; $"{found[0]}"; $"{found[1]}" ]
                      ))
              } ]

let private windows =
    testList
        "window"
        [ test "a window across the seam or the pole has the right heights and no holes" {
              for west, columns in [ 0.0, 720; -180.0, 720; -180.25, 721 ] do
                  let dem = shiftedGlobe west columns
                  for latitude, longitude in [ 20.0, 0.1; -30.0, 179.9; 5.0, -180.0; 90.0, 0.0; -89.6, 359.0 ] do
                      let terrain =
                          (simulator
                              plane
                              [ $"terrain.dem='{dem}'"
                                "terrain.extent_m=120000"
                                $"transmitter.latitude_deg={latitude}"
                                $"transmitter.longitude_deg={longitude}" ])
                              .Land
                      let grid = terrain.Layers[0]
                      Expect.equal (grid.Holes, grid.IsClipped) (0, false) "whole"
                      for i in 0 .. grid.Heights.Length - 1 do
                          let at =
                              grid.Lattice.Map.PlaceAt(
                                  grid.Lattice.Point(float (i % grid.Lattice.Columns), float (i / grid.Lattice.Columns))
                              )
                          near
                              0.02
                              (300.0 * cos (radians (float at.Latitude)) * cos (radians (float at.Longitude)))
                              (float grid.Heights[i])
          }
          test "NaN, declared no-data and values near -3.4e38 are counted holes" {
              let dem =
                  polarDem "holes.tif" 100.0 5 (fun x y ->
                      if y <> 300.0 then 1.0
                      elif x = 0.0 then nan
                      elif x = 100.0 then -3.4028e38
                      elif x = 200.0 then -9999.0
                      else 1.0)
              Expect.stringContains
                  (succeed [ "inspect"; translated dem [ "-a_nodata"; "-9999" ] ])
                  "holes: 3 of 121"
                  "inspect"
          }
          test "a scale stored with a vertical system is applied" {
              let options =
                  words
                      "-a_srs EPSG:32632+5773 -a_ullr 500000 5000000 504100 4995900 -a_nodata none -ot Int16 -scale 0 500 -100 2400 -a_scale 0.2 -a_offset 20"
              Expect.stringContains
                  (succeed [ "inspect"; translated (spikeTiff ()) options ])
                  "heights: 0 to 500 m"
                  "inspect"
          }
          test "a mask is refused, not read as level ground" {
              for options in
                  [ "-b 1 -b mask -co ALPHA=YES"
                    "-mask 1 --config GDAL_TIFF_INTERNAL_MASK YES"
                    "-mask 1 --config GDAL_TIFF_INTERNAL_MASK NO" ] do
                  refuse
                      [ "mask"; "gdalwarp" ]
                      [ "inspect"; translated (spikeTiff ()) (words ("-a_nodata none " + options)) ]
          }
          test "a window of the 1.8 GB polar product reads only itself" {
              let label = write "LDEM_875S_5M.LBL" (File.ReadAllText(shared "data/labels/LDEM_875S_5M.LBL"))
              do
                  use image = File.Create(beside label "ldem_875s_5m.img")
                  image.SetLength(2L * 30336L * 30336L)
                  image.Position <- 2L * (12167L * 30336L + 17168L)
                  image.Write [| 200uy; 0uy |]
              let latitude, longitude = polarPlace 10002.5 15002.5
              near 1e-3 100.0 (heightAt label (latitude, longitude))
              let dem, before = Dem.Open(label, Nullable(), WarningLog()), GC.GetAllocatedBytesForCurrentThread()
              Expect.equal
                  (DemCutter.Cut(dem, dem.Lattice.Map, place latitude longitude, 3000.0).Heights.Length)
                  (1201 * 1201)
                  "pixels"
              Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 30_000_000L "bytes"
          } ]

let private real =
    testList
        "real file"
        [ test "heights at pixel centres are GDAL's" {
              for name in
                  [ "earth/elev_luxembourg.tif"
                    "earth/elev_vinschgau.tif"
                    "moon/ldem_6_cut.tif"
                    "moon/haworth_40m.tif"
                    "mars/MOLA_R_KOROLEV_TIGHTEST.tif" ] do
                  let dem = Dem.Open(shared $"data/{name}", Nullable(), WarningLog())
                  let heights = dem.Read(dem.Lattice.Box).Heights
                  let row, column =
                      Math
                          .DivRem(
                              Array.FindIndex(heights, heights.Length / 2 + 40, Predicate Single.IsFinite),
                              dem.Lattice.Columns
                          )
                          .ToTuple()
                  near
                      1e-3
                      (float (program "gdallocationinfo" [ "-valonly"; dem.Path; $"{column}"; $"{row}" ]))
                      (float heights[row * dem.Lattice.Columns + column])
          }
          test "the global grids have their highest points where the bodies do" {
              for name in [ "ldem_4.lbl"; "ldem_4.xml"; "ldem_4.img" ] do
                  near 1e-6 10504.0 (heightAt (shared $"data/moon/{name}") (5.375, -158.625))
              near 1e-6 21134.0 (heightAt (shared "data/mars/megt90n000cb.lbl") (17.375, 226.875))
          }
          test "every file is read, or refused with a remedy" {
              for path in
                  Directory.GetFiles(shared "data", "*.*", SearchOption.AllDirectories)
                  |> Array.filter (fun path -> not (path.EndsWith ".md")) do
                  match Path.GetFileName(Path.GetDirectoryName path), Path.GetExtension path with
                  | "labels", _ -> refuse [ "Download" ] [ "inspect"; path ]
                  | "horizons", _ -> refuse [ "SPK" ] [ "inspect"; path ]
                  | _ -> Expect.stringStarts (succeed [ "inspect"; path ]) "format: " path
          } ]

[<Tests>]
let tests = testList "dem" [ formats; projections; windows; real ]

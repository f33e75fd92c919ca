/// Heights mean what their files say: datums, units, holes, sidecars and labels.
module Multipath.Tests.DemMeaningTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto
open Multipath.Physics
open Multipath.Simulation.Model
open Multipath.Simulation.Common
open Multipath.Simulation.Terrain
open Multipath.Simulation.Formats.Dems

let private heightAt (path: string) (latitude: float, longitude: float) =
    inspected "height_m" path [ "--at"; $"{latitude},{longitude}" ]

let private pole = place -90.0 0.0

/// The layers of some DEMs round a site, and what is said of them at a wavelength.
let private terrainAt (site: Place) (halfSides: float list) (wavelength: float) (paths: string list) =
    let log = WarningLog()
    let dems = [| for path in paths -> Dem.Open(path, Nullable(), log) |]
    let layers = Nesting.Fit(DemLayers.Read(dems, Array.ofList halfSides, dems[0].Lattice.Map, site, log))
    log.AddRange(DemLayers.Doubts(layers, wavelength))
    layers, List.ofSeq log.All

let private doubts (paths: string list) =
    snd (terrainAt pole [ for _ in paths -> 2000.0 ] wavelength paths)

let private warned (all: Warning list) =
    [ for doubt in all do
          if not doubt.IsNote then
              doubt.Code ]

let private doubtsOnOpening (path: string) =
    let log = WarningLog()
    Dem.Open(path, Nullable(), log) |> ignore
    List.ofSeq log.All

let private inFolderOf (path: string) (command: string) =
    program "sh" [ "-c"; $"cd \"$0\" && {command}"; Path.GetDirectoryName path ] |> ignore

/// Runs the GDAL command that a message gives, beside the file, and returns what it made.
let private follow (message: string) (path: string) =
    inFolderOf path (Regex.Match(message, @"gdal\S* -.*?OUT\.tif").Value.Replace("IN.tif", Path.GetFileName path))
    beside path "OUT.tif"

let private refusal (path: string) =
    let code, _, errors = cli [ "inspect"; path ]
    Expect.equal code 2 errors
    errors

let private spike = polarPlace 700.0 300.0

let private onSphere (radius: float) (path: string) =
    let copy = scratch "sphere.tif"
    program "gdal_translate" [ "-a_srs"; $"+proj=stere +lat_0=-90 +R={radius}"; path; copy ] |> ignore
    copy

let private datums =
    testList
        "datum"
        [ test "nested DEMs on different radii share one datum, in the mesh and beyond it" {
              let fine = polarDem "fine.tif" 10.0 50 (fun _ _ -> -2500.0)
              // The same ground: as heights on the same datum, as heights over the larger sphere, and as radii.
              for stored in [ -2500.0; -3100.0; 1734900.0 ] do
                  let wide = onSphere 1738000.0 (polarDem "wide.tif" 200.0 20 (fun _ _ -> stored))
                  let layers, said = terrainAt pole [ 2000.0; 2000.0 ] wavelength [ fine; wide ]
                  Expect.isEmpty (warned said) $"{stored}"
                  let dems = [| openDem fine; openDem wide |]
                  let beyond = DemSampler(dems, dems[0].Lattice.Map).HeightAt(polarPlace 3000.0 0.0 ||> place)
                  within
                      "level ground nested on two map radii, m"
                      1e-3
                      (beyond + 2500.0
                       :: [ for layer in layers do
                                for height in layer.Heights -> float height + 2500.0 ])
          }
          test "a step at a seam is measured, and its remedy removes it" {
              let wide = polarDem "wide.tif" 50.0 50 hills
              let fine = polarDem "fine.tif" 10.0 60 (fun x y -> hills x y - 12.0)
              let seam = doubts [ fine; wide ] |> List.exactlyOne
              Expect.equal (seam.Code, seam.IsNote) ("dem-seam", false) seam.Message
              Expect.stringContains seam.Message "below" "the sign"
              near 0.5 12.0 seam.Data["step_m"]
              Expect.isEmpty (warned (doubts [ follow (seam.Message.Replace("METRES", "12")) fine; wide ])) "mended"
          }
          test "a seam that is the border of missing data is measured too" {
              let fine =
                  polarDem "fine.tif" 10.0 60 (fun x y -> if abs x + abs y > 500.0 then nan else hills x y + 12.0)
              Expect.equal (warned (doubts [ fine; polarDem "wide.tif" 50.0 50 hills ])) [ "dem-seam" ] "warnings"
          }
          test "LOLA's grids, alone and nested, give no warning" {
              for name in [ "site01_connecting_ridge_10m"; "malapert_massif_40m"; "haworth_40m"; "shackleton_rim_40m" ] do
                  let paths = [ shared $"data/moon/{name}.tif"; shared "data/moon/southpole_240m.tif" ]
                  for half in [ 450.0; 3000.0 ] do
                      let _, said = terrainAt (openDem paths[0]).Lattice.Middle [ half; 20000.0 ] 0.0357 paths
                      Expect.isEmpty (warned said) $"{name}: {said}"
          } ]

/// The spike's grid put on Earth, with a place on the spike and the system that the place is given in.
let private onEarth (system: string) (options: string) =
    gdalCopy (spikeTiff ()) ($"-a_srs {system} -a_ullr 400000 4000000 401230 3998770 {options}".Trim())

let private spikeOf (dem: string) (geographic: string) =
    let pixel = write "pixel.txt" "27.5 17.5\n"
    let found =
        (program "sh" [ "-c"; "gdaltransform -t_srs \"$0\" \"$1\" < \"$2\""; geographic; dem; pixel ]).Split ' '
    float found[1], float found[0]

let private systems =
    testList
        "coordinate system"
        [ test "a vertical system's unit and direction are honoured" {
              for code, metres in [ 6360, 1200.0 / 3937.0; 8228, 0.3048; 5703, 1.0; 6358, -1200.0 / 3937.0 ] do
                  let dem = openDem (onEarth $"EPSG:26912+{code}" "")
                  near 1e-4 (500.0 * metres) (float (dem.Read(dem.Lattice.Box).[27, 17]))
          }
          test "the unit of a system's third axis is honoured" {
              let path = scratch "feet.tif"
              let system = "+proj=utm +zone=12 +datum=WGS84 +vunits=us-ft"
              program "gdal_translate" [ "-a_srs"; system; spikeTiff (); path ] |> ignore
              near 1e-9 (1200.0 / 3937.0) (openDem path).Encoding.Unit.Value
          }
          test "a band's unit is read in any spelling, and an unknown one is warned of" {
              for name, metres in [ "US survey foot", 1200.0 / 3937.0; "Feet", 0.3048; "decimetre", 0.1; "kelvin", 1.0 ] do
                  let path = spikeTiff ()
                  File.WriteAllText(
                      path + ".aux.xml",
                      $"<PAMDataset><PAMRasterBand band='1'><UnitType>{name}</UnitType></PAMRasterBand></PAMDataset>"
                  )
                  near 1e-3 (500.0 * metres) (heightAt path spike)
                  Expect.equal
                      (warned (doubtsOnOpening path))
                      [ if name = "kelvin" then
                            "unit-assumed" ]
                      name
          }
          test "a map in feet with no unit for its heights is warned of, until the unit is named" {
              let path = onEarth "EPSG:26912" ""
              inFolderOf path "gdal_edit.py -a_srs '+proj=utm +zone=12 +datum=WGS84 +units=us-ft' copy.tif"
              let doubt = doubtsOnOpening path |> List.exactlyOne
              inFolderOf path (Regex.Match(doubt.Message, @"gdal_edit.*?\.tif").Value)
              Expect.isEmpty (doubtsOnOpening path) "settled"
              near 1e-9 0.3048 (openDem path).Encoding.Unit.Value
          }
          test "UTM on any datum is where GDAL puts it, and an old datum is warned of" {
              for projected, geographic, isOld in
                  [ 6341, 6318, false; 7855, 7844, false; 26712, 4267, true; 23032, 4230, true ] do
                  let dem = onEarth $"EPSG:{projected}" ""
                  near 0.05 500.0 (heightAt dem (spikeOf dem $"EPSG:{geographic}"))
                  Expect.equal
                      (warned (doubtsOnOpening dem))
                      [ if isOld then
                            "old-datum" ]
                      $"{projected}"
          }
          test "ESRI's keys are read" {
              for system, corners, geographic in
                  [ "IAU_2015:30100", "30 20 30.041 19.959", "IAU_2015:30100"
                    "IAU_2015:30135", "1000 9000 5100 4900", "IAU_2015:30100"
                    "IAU_2015:30110", "1000 9000 5100 4900", "IAU_2015:30100"
                    "EPSG:6341", "400000 4000000 401230 3998770", "EPSG:6318" ] do
                  let dem = gdalCopy (spikeTiff ()) $"-a_srs {system} -a_ullr {corners} -co GEOTIFF_KEYS_FLAVOR=ESRI_PE"
                  near 0.05 500.0 (heightAt dem (spikeOf dem geographic))
          }
          test "a sidecar's transform and system override the image's" {
              let path = spikeTiff ()
              let sidecar (body: string) =
                  File.WriteAllText(path + ".aux.xml", $"<PAMDataset>{body}</PAMDataset>")
              sidecar "<GeoTransform>-1050, 100, 0, 2550, 0, -100</GeoTransform>"
              near 1e-3 500.0 (heightAt path (polarPlace 1700.0 800.0))
              for dialect in [ "wkt1"; "wkt2"; "wkt_esri" ] do
                  let text =
                      program
                          "gdalsrsinfo"
                          [ "-o"; dialect; "+proj=stere +lat_0=90 +lat_ts=80 +lon_0=30 +x_0=900 +R=1737400" ]
                  sidecar $"<SRS>{text}</SRS>"
                  near 0.05 500.0 (heightAt path (spikeOf path "+proj=longlat +R=1737400"))
          }
          test "a plain TIFF is placed by its world file" {
              let path = gdalCopy (spikeTiff ()) "-co PROFILE=BASELINE -co TFW=YES"
              File.WriteAllText(
                  path + ".aux.xml",
                  Regex.Replace(File.ReadAllText(path + ".aux.xml"), "<GeoTransform>.*</GeoTransform>", "")
              )
              near 1e-3 500.0 (heightAt path spike)
          }
          test "a VRT and an ISIS cube are named, with a remedy that works" {
              for format, name, kind in [ "VRT", "dem.vrt", "VRT"; "ISIS3", "dem.cub", "ISIS cube" ] do
                  let path = scratch name
                  program "gdal_translate" [ "-of"; format; spikeTiff (); path ] |> ignore
                  Expect.stringContains (refusal path) kind "the message"
                  near 0.01 500.0 (heightAt (follow (refusal path) path) spike)
          } ]

let private holesOf (label: string) = inspected "holes" label []

/// A label in the style of LROC's DTMs for the spike's image: 5 m pixels, with the spike at 3.05° south and 21.5° east.
let private lroc (cornerSign: float) (boundsSlack: float option) =
    let degree = radians 1737400.0
    let across = degree * cos (radians 4.0)
    let left = (21.5 - 180.0) * across - 27.5 * 5.0
    let top = -3.05 * degree + 17.5 * 5.0
    let bounds (slack: float) =
        [ "west", 180.0 + (left - slack) / across
          "east", 180.0 + (left + 205.0 + slack) / across
          "north", (top + slack) / degree
          "south", (top - 205.0 - slack) / degree ]
        |> List.map (fun (side, value) -> $"<cart:{side}_bounding_coordinate>{value}</cart:{side}_bounding_coordinate>")
        |> String.concat ""
    let both (name: string) (unit: string) (value: float) =
        String.concat "" [ for axis in "xy" -> $"<cart:{name}_{axis} unit=\"{unit}\">{value}</cart:{name}_{axis}>" ]
    let cartography =
        (boundsSlack |> Option.map bounds |> Option.defaultValue "")
        + "<cart:map_projection_name>Equirectangular</cart:map_projection_name>"
        + "<cart:standard_parallel_1>-4</cart:standard_parallel_1>"
        + "<cart:longitude_of_central_meridian>180</cart:longitude_of_central_meridian>"
        + both "pixel_resolution" "deg/pixel" (5.0 / degree)
        + both "pixel_scale" "m/pixel" 5.0
        + $"<cart:upperleft_corner_x unit=\"m\">{cornerSign * left}</cart:upperleft_corner_x>"
        + $"<cart:upperleft_corner_y unit=\"m\">{top}</cart:upperleft_corner_y>"
    Regex.Replace(pds4Label, "<cart:map_projection_name>.*(?=<cart:a_axis)", cartography, RegexOptions.Singleline)

let private labels =
    testList
        "label"
        [ test "every PDS3 keyword for no data makes holes" {
              for line in
                  [ "DUMMY = 1000"
                    "CORE_HIGH_REPR_SATURATION = 16#03E8#"
                    "UNKNOWN_CONSTANT = 2#1111101000#"
                    "NOT_APPLICABLE_CONSTANT = \"1000\""
                    "INVALID_VALUE = (-20000,\n 1000)"
                    "VALID_MAXIMUM = 999\nMISSING_CONSTANT = \"N/A\"" ] do
                  Expect.equal
                      (holesOf (labelled "spike.lbl" (pds3Label.Replace("UNIT =", line + "\nUNIT ="))))
                      1.0
                      line
              Expect.equal
                  (holesOf (labelled "spike.lbl" (pds3Label.Replace("^IMAGE", "MISSING = 1000\n^IMAGE"))))
                  1.0
                  "outside"
              let table = "OBJECT = COLUMN\nMISSING_CONSTANT = 0\nEND_OBJECT\n^IMAGE"
              Expect.equal (holesOf (labelled "spike.lbl" (pds3Label.Replace("^IMAGE", table)))) 0.0 "a table's own"
          }
          test "every PDS4 special constant makes holes" {
              for name, value, holes in
                  [ "error_constant", "1000", 1.0
                    "high_instrument_saturation", "16#03E8#", 1.0
                    "saturated_constant", "0x03E8", 1.0
                    "valid_maximum", "1000", 0.0
                    "valid_minimum", "1", 1680.0 ] do
                  let constants = $"<Special_Constants><{name}>{value}</{name}></Special_Constants></Array_2D_Image>"
                  Expect.equal
                      (holesOf (labelled "spike.xml" (pds4Label.Replace("</Array_2D_Image>", constants))))
                      holes
                      name
          }
          test "LROC's labels are placed rightly, whatever the sign of their corner" {
              for sign, slack in
                  [ 1.0, None; 1.0, Some 0.0; -1.0, Some 0.0; -1.0, Some -2.5; -1.0, Some 4.0; 0.3, Some 4.0 ] do
                  let label = labelled "spike.xml" (lroc sign slack)
                  near 0.01 500.0 (heightAt label (-3.05, 21.5))
                  Expect.isEmpty (doubtsOnOpening label) "no doubt"
              Expect.equal
                  (warned (doubtsOnOpening (labelled "spike.xml" (lroc 0.3 (Some 500.0)))))
                  [ "label-position" ]
                  "no fit"
          }
          test "west longitudes, a unit on the offset, and an image stored from the bottom up" {
              let latitude, longitude = spike
              let west =
                  pds3Label.Replace(
                      "CENTER_LONGITUDE = 0",
                      "POSITIVE_LONGITUDE_DIRECTION = WEST\nCENTER_LONGITUDE = 30"
                  )
              near 0.01 500.0 (heightAt (labelled "spike.lbl" west) (latitude, longitude - 30.0))
              near
                  0.01
                  500.0
                  (heightAt (labelled "spike.lbl" (pds3Label.Replace("OFFSET = 1737.4", "OFFSET = 1737400 <M>"))) spike)
              let upward =
                  "<vertical_display_direction>Bottom to Top</vertical_display_direction><File_Area_Observational>"
              near
                  0.01
                  500.0
                  (heightAt
                      (labelled "spike.xml" (pds4Label.Replace("<File_Area_Observational>", upward)))
                      (polarPlace 700.0 -300.0))
          } ]

let private storage =
    testList
        "storage"
        [ test "an undeclared void is warned of, and its remedy makes it a hole" {
              for filler, options in
                  [ -9999.0, "-a_nodata none"; 0.0, "-a_nodata none"; -4321.0, "-q"; 9999.0, "-a_nodata -32768" ] do
                  let ground x y =
                      if abs (x - 300.0) < 25.0 && abs y < 25.0 then filler else hills x y - 700.0
                  let path = gdalCopy (polarDem "dem.tif" 20.0 40 ground) options
                  let doubt = doubts [ path ] |> List.exactlyOne
                  Expect.equal (doubt.Code, doubt.IsNote, doubt.Data["pixels"]) ("dem-void", false, 9.0) doubt.Message
                  Expect.equal (holesOf (follow doubt.Message path)) 9.0 doubt.Message
          }
          test "a square that lies wholly in a void is warned of" {
              Expect.equal
                  (warned (doubts [ polarDem "dem.tif" 20.0 10 (fun _ _ -> -9999.0) ]))
                  [ "dem-void" ]
                  "warnings"
          }
          test "no tile of the global grids is taken for a void" {
              for name in [ "moon/ldem_4.lbl"; "mars/megt90n000cb.lbl" ] do
                  let dem = openDem (shared $"data/{name}")
                  let heights = DemSampler([| dem |], dem.Lattice.Map)
                  for latitude in -89.0 .. 11.0..89.0 do
                      for longitude in 0.0..7.0..360.0 do
                          heights.HeightAt(place latitude longitude) |> ignore
                  Expect.isEmpty heights.Doubts name
          }
          test "walls, mesas and shores are not voids or steps" {
              for shape in
                  [ (fun x _ -> if abs (x - 300.0) < 25.0 then 200.0 else 0.0)
                    (fun x y -> if Double.Hypot(x, y) < 200.0 then 300.0 else 0.0)
                    (fun x _ -> Math.Clamp(300.0 - abs x, 0.0, 100.0))
                    (fun x y -> max 0.0 (hills x y)) ] do
                  Expect.isEmpty (doubts [ polarDem "dem.tif" 20.0 40 shape ]) "nothing is said"
          }
          test "heights in steps are warned of where the wavelength can see them" {
              let gentle x y = 0.2 * hills x y
              for step, path in
                  [ 0.125, polarDem "radii.tif" 5.0 60 (fun x y -> 1737400.0 + gentle x y)
                    0.5, polarDem "rounded.tif" 5.0 60 (fun x y -> 0.5 * round (2.0 * gentle x y) - 1234.3)
                    1.0, gdalCopy (polarDem "dem.tif" 5.0 60 gentle) "-ot Int16 -a_nodata none" ] do
                  let doubt = doubts [ path ] |> List.exactlyOne
                  Expect.equal (doubt.Code, doubt.IsNote) ("dem-steps", false) doubt.Message
                  near 1e-3 step doubt.Data["step_m"]
                  Expect.isEmpty (snd (terrainAt pole [ 2000.0 ] (5.0 * step) [ path ])) "a long wave"
              Expect.isEmpty (doubts [ polarDem "dem.tif" 5.0 60 gentle ]) "floats"
          }
          test "the half-metre steps of the global LOLA grid are only noted" {
              let _, said = terrainAt (place 10.0 20.0) [ 200000.0 ] wavelength [ shared "data/moon/ldem_4.lbl" ]
              Expect.equal [ for doubt in said -> doubt.Code, doubt.IsNote ] [ "dem-steps", true ] "what is said"
          } ]

[<Tests>]
let tests = testList "dem meaning" [ datums; systems; labels; storage ]
